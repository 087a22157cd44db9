"""Chat turns, from Telegram's webhook call to the reply's arrival at the same loopback Bot API server.

Rate: one `luys serve` with its send rate lifted, then a bare aiogram echo bot. 200 linked customers at a time
send one message each. Half ask for their bill and half send a reading, each kind timed on its own.
Latency: both kinds in turn at 30 a second, while that same process's scheduler runs the month's bills.
Each is timed after some turns to warm up. Below 100,000 cards the bill run is too short for a p99.
"""

import asyncio
import itertools
import os
import statistics
import sys
import time
from contextlib import asynccontextmanager
from datetime import timedelta
from pathlib import Path

from core.clock import Clock
from core.storage.columns import month_key
from tests.benchmarks.measuring import measure_luys, report
from tests.benchmarks.seeding import cards_at, seeded
from tests.benchmarks.seeding.customers import DUE, NOW, open_numbers, registers_of
from tests.support.bot_api import TOKEN, BotApi
from tests.support.command import environment
from tests.support.serving import Replica
from tests.support.waiting import until

_AT_ONCE = 200
_MOST_TURNS = 4000  # of each kind
_TURNS_A_SECOND = 30
_LONGEST_SECONDS = 300
_WARMING_TURNS = 20
_UNLIMITED = 100_000
FIRST_USER = 7_000_000_000
# No bill or reading is due.
QUIET_DAY = NOW - timedelta(days=11)

LINK = """
WITH met AS (
    INSERT INTO people (channel, address, reminders_off, blocked)
    SELECT 'telegram', CAST($1 + n AS text), false, false FROM generate_series(1, CAST($2 AS bigint)) n
    RETURNING id, address)
INSERT INTO links (person_id, account_id, linked_at) SELECT id, CAST(address AS bigint) - $1, $3 FROM met
"""
_UNANSWERED = """
SELECT 1 FROM inbox WHERE state = 'waiting'
UNION ALL SELECT 1 FROM outbox WHERE state = 'waiting' AND lane = 0
"""


def main(scale: float) -> None:
    with seeded(cards_at(scale)) as seed:
        print(seed)
        turns = min(_MOST_TURNS, seed.cards // 8)
        linked = min(seed.cards, 3 * turns + _TURNS_A_SECOND * _LONGEST_SECONDS)
        measure_luys("--now", QUIET_DAY.isoformat(), "jobs", database_url=seed.url)
        seed.sql(LINK, FIRST_USER, linked, QUIET_DAY)
        seed.sql("ANALYZE people, links")
        customers = iter(open_numbers(linked))
        asyncio.run(_rates(seed, customers, turns))
        seed.add_closing_readings()
        asyncio.run(_latency(seed, customers))


def _bill(_number):
    return "ՀԱՇԻՎ"


def _reading(number):
    return " ".join(["ՑՈՒՑՄՈՒՆՔ", *map(str, registers_of(number).values())])


def _later_reading(number):
    return " ".join(["ՑՈՒՑՄՈՒՆՔ", *(str(kwh + 2) for kwh in registers_of(number).values())])


async def _rates(seed, customers, turns):
    rates = {}
    async with _luys(seed, QUIET_DAY) as (telegram, pid):
        for name, words in (("BILL", _bill), ("a reading", _reading)):
            await _converse(telegram, itertools.islice(customers, turns // 4), words)
            rates[name] = await _rate(f"  {name}", telegram, pid, itertools.islice(customers, turns), words)
    [(recorded,)] = seed.sql(
        "SELECT count(*) FROM readings WHERE source = 'customer' AND entered_at >= $1", QUIET_DAY
    )
    assert recorded >= turns, "the readings were not taken"
    async with _echo_bot() as (telegram, pid):
        await _converse(telegram, range(turns // 4), _bill)
        baseline = await _rate("  aiogram echo bot", telegram, pid, range(turns, 5 * turns), _bill)
    for name, rate in rates.items():
        report(
            f"{name} against the echo bot", f"{rate / baseline:.3f}", "at least 0.1", rate >= baseline / 10
        )


async def _rate(name, telegram, pid, numbers, words):
    numbers = list(numbers)
    started, cpu = time.perf_counter(), _cpu_seconds(pid)
    await _converse(telegram, numbers, words)
    rate, cpu = len(numbers) / (time.perf_counter() - started), _cpu_seconds(pid) - cpu
    report(name, f"{rate:.0f} turns a second; its own CPU {cpu / len(numbers) * 1000:.2f} ms a turn")
    return rate


async def _converse(telegram, numbers, words):
    async def one_after_another(numbers):
        for number in numbers:
            await telegram.user(FIRST_USER + number).asks(words(number))

    shared = iter(numbers)
    await asyncio.gather(*(one_after_another(shared) for _ in range(_AT_ONCE)))


async def _latency(seed, customers):
    async def billed(account_id):
        query = "SELECT 1 FROM bills WHERE account_id = $1 AND month = $2"
        return await asyncio.to_thread(seed.sql, query, account_id, month_key(DUE))

    asked = {}
    async with _luys(seed, NOW) as (telegram, _):
        for words in (_bill, _later_reading):
            await _converse(telegram, itertools.islice(customers, _WARMING_TURNS), words)
        await until(lambda: billed(1), seconds=None, every=0.5)
        finished = asyncio.create_task(until(lambda: billed(seed.cards), seconds=None, every=1))
        started = time.monotonic()
        for turn, number in enumerate(itertools.islice(customers, _TURNS_A_SECOND * _LONGEST_SECONDS)):
            if finished.done() and turn >= _TURNS_A_SECOND:
                break
            # From when it was meant to go, so that a stall here hides no slow turn.
            user, at = telegram.user(FIRST_USER + number), started + turn / _TURNS_A_SECOND
            await asyncio.sleep(at - time.monotonic())
            asked[user] = at
            user.says((_bill, _later_reading)[turn % 2](number))
        finished.cancel()
        await until(lambda: not telegram.unconfirmed and not seed.sql(_UNANSWERED), seconds=None, every=1)
    replies = set(seed.sql("SELECT CAST(address AS bigint), text FROM outbox WHERE kind = 'reply'"))
    milliseconds = [
        1000 * (next(one.at for one in user.heard if (user.id, one.message.get("text")) in replies) - at)
        for user, at in asked.items()
    ]
    median, p99 = (statistics.quantiles(milliseconds, n=100, method="inclusive")[at] for at in (49, 98))
    report(
        f"  {len(asked):,} turns during the bill run",
        f"median {median:.0f} ms, slowest {max(milliseconds):.0f} ms",
    )
    report("p99 of a turn during the bill run", f"{p99:.0f} ms", "under 250", p99 < 250)


@asynccontextmanager
async def _luys(seed, now):
    async with BotApi(per_second=_UNLIMITED) as telegram:
        settings = telegram.settings(webhook_at=telegram.url) | {"telegram_messages_per_second": _UNLIMITED}
        async with Replica(Path.cwd(), clock=Clock(now), database_url=seed.url, **settings) as luys:
            # Its port is known only now, and a proxy between would be timed too.
            webhook = await until(lambda: telegram.webhook)
            telegram.webhook_reaches = webhook["url"].replace(telegram.url, luys.url)
            yield telegram, luys.pid
            await luys.stop()


@asynccontextmanager
async def _echo_bot():
    async with BotApi(per_second=_UNLIMITED) as telegram:
        command = [sys.executable, "-m", "tests.benchmarks.echo_bot", telegram.url, TOKEN]
        bot = await asyncio.create_subprocess_exec(*command, env=environment())
        try:
            await until(lambda: telegram.webhook)
            yield telegram, bot.pid
        finally:
            bot.kill()
            await bot.wait()


def _cpu_seconds(pid):
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
