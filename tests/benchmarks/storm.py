"""One outage of a tenth of the cards, 100,000 at full size, entered while `luys serve` answers customers.

Every card has a Telegram chat, which is the dearer case: each notice also carries its text for SMS. The entry
and the end are each timed to their commit. Replies are timed while the notices drain at Telegram's own rate.
"""

import asyncio
import statistics
import time
from datetime import timedelta
from functools import partial
from pathlib import Path

from core.clock import Clock
from core.runtime import open_runtime
from core.services.outages.entering import Entry, change_outage, enter_outage
from core.settings import Settings
from tests.benchmarks.chat import FIRST_USER, QUIET_DAY, catch_up, link
from tests.benchmarks.measuring import Figure, report_medians
from tests.benchmarks.seeding import cards_at, seeded
from tests.benchmarks.seeding.customers import open_numbers
from tests.support.bot_api import BotApi
from tests.support.serving import Replica
from tests.support.waiting import until

_TURNS = 20
_MOST_REACHED = 5000  # Telegram's rate lets fewer notices go while a run lasts.
_CAUSE = "Ուժեղ քամի"
_WAITING = "SELECT count(*) FROM outbox WHERE state = 'waiting' AND channel > '' AND key LIKE 'outage:%'"


def main(scale: float) -> None:
    report_medians(partial(_measure, cards_at(scale / 10)))


def _measure(cards, run):
    with seeded(cards) as seed:
        if run == 1:
            print(seed)
        catch_up(seed)
        seed.sql("UPDATE accounts SET area = 'Storm', settlement = 'town'")
        seed.sql("DELETE FROM links")  # So that no card has two chats.
        link(seed, range(1, seed.cards + 1))
        seed.sql("VACUUM ANALYZE accounts, people, links")
        seed.sql("CHECKPOINT")
        return asyncio.run(_storm(seed))


async def _storm(seed):
    clock = Clock(QUIET_DAY)
    async with (
        BotApi() as telegram,
        Replica(Path.cwd(), clock=clock, database_url=seed.url, **telegram.settings()) as luys,
        open_runtime(Settings(database_url=seed.url), clock) as runtime,
    ):
        for number in range(1, _MOST_REACHED + 1):  # The server refuses a chat that it has not met.
            telegram.user(FIRST_USER + number)
        await telegram.user(FIRST_USER + seed.cards).asks("BILL")
        entry = Entry(start=clock.now() - timedelta(hours=1), areas=["Storm"], cause=_CAUSE)
        outage, entering = await _timed("queuing its notices", runtime, enter_outage, entry=entry)
        [(queued,)] = seed.sql("SELECT count(*) FROM outbox WHERE key LIKE 'outage:%'")
        assert queued == len(open_numbers(seed.cards)), queued
        await until(lambda: telegram.user(FIRST_USER + 1).heard)
        draining = await _replies("while they drain", telegram, range(seed.cards - _TURNS, seed.cards))
        waiting = Figure("notices still waiting after those", seed.sql(_WAITING)[0][0], "{:,.0f}")
        ending = asyncio.create_task(
            _timed("queuing those of its end", runtime, change_outage, outage_id=outage.id, end=clock.now())
        )
        meanwhile = await _replies(
            "while its end is queued", telegram, range(seed.cards - 2 * _TURNS, seed.cards - _TURNS)
        )
        _, ended = await ending
        await luys.stop()
    return [*entering, *draining, waiting, *ended, *meanwhile]


async def _timed(what, runtime, service, **arguments):
    started, cpu = time.perf_counter(), time.process_time()
    async with runtime.write() as tx:
        outage = await service(tx, **arguments)
    seconds, cpu = time.perf_counter() - started, time.process_time() - cpu
    return outage, [
        Figure(what, seconds, "{:.1f} s", ("under", 10)),
        Figure(f"{what}: its own CPU", cpu, "{:.1f} s"),
    ]


async def _replies(when, telegram, numbers):
    """These customers' own notices are the last in the queue, so what they hear next must be the reply."""
    seconds = []
    for number in numbers:
        started = time.perf_counter()
        heard = await telegram.user(FIRST_USER + number).asks("BILL")
        seconds.append(time.perf_counter() - started)
        assert _CAUSE not in heard.text, "a notice came before the reply"
    return [
        Figure(f"a reply {when}: median", statistics.median(seconds) * 1000, "{:.0f} ms"),
        Figure(f"a reply {when}: slowest", max(seconds) * 1000, "{:.0f} ms"),
    ]
