"""What a load balancer and Prometheus ask."""

import asyncio
import logging
from datetime import datetime

from aiohttp import web
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, CollectorRegistry, Gauge, generate_latest

from bot.workers.counters import COUNTERS
from core.runtime import Runtime
from core.services.calendar import load_calendar
from core.services.cases.queue import open_cases_by_deadline
from core.services.messaging.network_faults import fault_since
from core.storage import inbox, outbox
from core.storage.outbox import Lane
from core.storage.transaction import Transaction

_READY_WITHIN_SECONDS = 3

log = logging.getLogger(__name__)


def add_monitoring(app: web.Application, runtime: Runtime) -> None:
    async def alive(_request: web.Request) -> web.Response:
        return web.json_response({"status": "ok"})

    async def ready(request: web.Request) -> web.Response:
        try:
            async with asyncio.timeout(_READY_WITHIN_SECONDS), runtime.read() as tx:
                await inbox.backlog(tx, "parked")
        except Exception:
            log.exception("the database does not answer")
            return web.json_response({"status": "no_database"}, status=503)
        return await alive(request)

    async def metrics(_request: web.Request) -> web.Response:
        gauges = CollectorRegistry()
        answers = Gauge("luys_database_up", "Whether the database answered.", registry=gauges)
        try:
            async with runtime.read() as tx:
                await _measure_queues(tx, gauges)
                await _measure_cases(tx, gauges)
            answers.set(1)
        except Exception:  # The counters matter most just then.
            log.exception("the database does not answer")
        body = generate_latest(gauges) + generate_latest(COUNTERS)
        return web.Response(body=body, headers={"Content-Type": CONTENT_TYPE_PLAIN_0_0_4})

    app.router.add_get("/healthz", alive)
    app.router.add_get("/readyz", ready)
    app.router.add_get("/metrics", metrics)


async def _measure_queues(tx: Transaction, gauges: CollectorRegistry) -> None:
    def gauge(name: str, meaning: str, *labels: str) -> Gauge:
        return Gauge(f"luys_{name}", meaning, labels, registry=gauges)

    def age(since: datetime | None) -> float:
        return max(0.0, (tx.now - since).total_seconds()) if since else 0.0

    count, since = await inbox.backlog(tx, "waiting")
    gauge("inbox_depth", "Messages waiting to be handled.").set(count)
    gauge("inbox_age_seconds", "How long the oldest has waited.").set(age(since))
    gauge("inbox_parked", "Messages that staff must look at.").set((await inbox.backlog(tx, "parked"))[0])
    down_since = await fault_since(tx, "sms_link")
    gauge("sms_link_down_seconds", "How long Kannel has had no link to the operator.").set(age(down_since))
    depth = gauge("outbox_depth", "Messages waiting to be sent.", "channel", "lane")
    oldest = gauge("outbox_age_seconds", "How long the oldest has waited.", "channel", "lane")
    waiting = {(channel, lane): (count, since) for channel, lane, count, since in await outbox.backlog(tx)}
    for channel in ("telegram", "sms", "email"):
        for lane in Lane:
            count, since = waiting.get((channel, lane), (0, None))
            depth.labels(channel, lane.name.lower()).set(count)
            oldest.labels(channel, lane.name.lower()).set(age(since))


async def _measure_cases(tx: Transaction, gauges: CollectorRegistry) -> None:
    cases = Gauge("luys_open_cases", "Open cases by when they are due.", ["due"], registry=gauges)
    next_business_day = (await load_calendar(tx)).after_business_days(tx.today, 1)
    counts = dict.fromkeys(("overdue", "today", "next_business_day", "later"), 0)
    for deadline, count in (await open_cases_by_deadline(tx)).items():
        if deadline <= tx.today:
            counts["today" if deadline == tx.today else "overdue"] += count
        else:
            counts["next_business_day" if deadline <= next_business_day else "later"] += count
    for due, count in counts.items():
        cases.labels(due).set(count)
