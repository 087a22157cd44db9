"""Health, readiness and metrics."""

from datetime import timedelta

from prometheus_client.parser import text_string_to_metric_families

from core.services.messaging.notifications import notify
from core.storage import inbox
from locales import Text
from tests.channels.marks import on_postgres
from tests.support.cases import claim, move_to
from tests.support.customers import household
from tests.support.relay import Relay
from tests.support.waiting import until


async def metrics(service):
    """By name and label values: `figures["luys_outbox_depth sms notice"]`."""
    async with service.http.get("/metrics", raise_for_status=True) as response:
        families = text_string_to_metric_families(await response.text())
    return {
        " ".join([one.name, *one.labels.values()]): one.value for family in families for one in family.samples
    }


async def status(service, path):
    async with service.http.get(path) as response:
        return response.status


async def test_metrics_show_what_waits_what_failed_and_which_cases_are_nearly_due(serve, telegram, clock):
    service = await serve()
    runtime, before = service.runtime, await metrics(service)
    telegram.fail("sendMessage", 400)
    telegram.user().says("EN")
    await service.settled()
    account = await household(runtime)
    for day in ("04-27", "05-05", "05-06", "05-08", "05-11"):
        move_to(runtime, f"2026-{day}T10:00")
        await claim(runtime, account, f"wrong on {day}")
    move_to(runtime, "2026-05-12T10:00")
    async with runtime.write() as tx:
        await notify(tx, account_id=account.id, key="a", text=Text("messages.apology"), reminder=True)
        await inbox.store(tx, [inbox.Arrival(key="a", channel="telegram", address="1")])
        await inbox.claim(tx, limit=1, seconds=600, with_files=True)
    clock.advance(timedelta(hours=1))

    figures = await metrics(service)

    for counter in ("luys_send_failures_total rejected telegram", "luys_turns_total telegram handled"):
        assert figures[counter] - before.get(counter, 0) == 1
    for queue in ("inbox_{}", "outbox_{} sms bulk"):
        assert figures["luys_" + queue.format("depth")] == 1
        assert 3600 <= figures["luys_" + queue.format("age_seconds")] < 3700
    assert figures["luys_outbox_depth telegram reply"] == figures["luys_inbox_parked"] == 0
    due = [figures[f"luys_open_cases {when}"] for when in ("overdue", "today", "next_business_day", "later")]
    assert due == [1, 1, 1, 2]


@on_postgres
async def test_without_its_database_it_is_alive_but_not_ready_and_acknowledges_nothing(
    serve, telegram, database_url
):
    async with Relay(database_url) as cable:
        service = await serve(database_url=cable.instead_of(database_url))
        user = telegram.user()
        await user.asks("HY")
        cable.cut()
        assert (await status(service, "/healthz"), await status(service, "/readyz")) == (200, 503)
        assert (await metrics(service))["luys_database_up"] == 0
        pushes = telegram.calls["webhook"]
        user.says("EN")
        await until(lambda: telegram.calls["webhook"] > pushes + 1)
        assert len(telegram.unconfirmed) == 1

        cable.mend()
        assert "Hello" in (await user.hears()).text
        assert (await status(service, "/readyz"), (await metrics(service))["luys_database_up"]) == (200, 1)
        await service.settled()
        assert len(user.heard) == 2
