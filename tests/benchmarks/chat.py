"""Chat turns, from Telegram's webhook call to the reply's arrival at the same loopback Bot API server.

Rate: one `luys serve` with its send rate lifted, then a bare aiogram echo bot. 200 linked customers at a time
send one message each. Half ask for their bill and half send a reading, each kind timed on its own.
Latency: both kinds in turn at 30 a second, while that server's scheduler runs the month's bills. Each run
has a new server, which bills its share of the cards. Customers are drawn at random, and never twice.
Each is timed after some turns to warm up. Below 100,000 cards the bill run is too short for a p99.
"""

import asyncio
import gc
import itertools
import os
import random
import statistics
import sys
import time
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from core.clock import Clock
from core.storage.columns import month_key
from tests.benchmarks import measuring
from tests.benchmarks.databases import without_triggers
from tests.benchmarks.measuring import Figure, measure_luys, report_medians
from tests.benchmarks.seeding import cards_at, seeded
from tests.benchmarks.seeding.customers import DUE, NOW, open_numbers, registers_of
from tests.support.bot_api import TOKEN, BotApi
from tests.support.command import environment
from tests.support.serving import Replica
from tests.support.waiting import until

_AT_ONCE = 200
_MOST_TURNS = 4000  # of each kind
_SHARES = {"BILL": 0.25, "a reading": 0.17}  # of the echo bot's rate
_TURNS_A_SECOND = 30
_SENDS_A_SECOND = 75  # meanwhile: 45 for the replies, and Telegram's whole 30 for the bill run's notices
_LONGEST_SECONDS = 60  # of each run
_WARMING_TURNS = 20
_UNLIMITED = 100_000
FIRST_USER = 7_000_000_000
# No bill or reading is due.
QUIET_DAY = NOW - timedelta(days=11)

_LINK = """
WITH met AS (
    INSERT INTO people (channel, address, reminders_off, blocked)
    SELECT 'telegram', CAST($1 + n AS text), false, false FROM unnest(CAST($2 AS bigint[])) n
    RETURNING id, address)
INSERT INTO links (person_id, account_id, linked_at) SELECT id, CAST(address AS bigint) - $1, $3 FROM met
"""
_REPLIES = "SELECT CAST(address AS bigint), text FROM outbox WHERE kind = 'reply' AND account_id = ANY($1)"
_UNANSWERED = """
SELECT 1 FROM inbox WHERE state = 'waiting' AND due >= 0
UNION ALL SELECT 1 FROM outbox WHERE state = 'waiting' AND channel = 'telegram' AND lane = 0
"""


def main(scale: float) -> None:
    with seeded(cards_at(scale)) as seed:
        print(seed)
        cards = open_numbers(seed.cards)
        turns = min(_MOST_TURNS, len(cards) // (8 * measuring.runs))
        needed = measuring.runs * (3 * turns + _TURNS_A_SECOND * _LONGEST_SECONDS)
        linked = random.Random(1).sample(cards, min(len(cards), needed))
        catch_up(seed)
        link(seed, linked)
        customers = iter(linked)
        report_medians(lambda _run: asyncio.run(_rates(seed, customers, turns)))
        replace(seed, url=without_triggers(seed.url)).add_closing_readings()
        seed.sql("CHECKPOINT")
        report_medians(
            lambda run: asyncio.run(_latency(seed, customers, cards[len(cards) * run // measuring.runs - 1]))
        )


def catch_up(seed):
    """Does the jobs that the town's history left due, and counts their messages as sent long ago."""
    measure_luys("--now", QUIET_DAY.isoformat(), "jobs", database_url=seed.url)
    seed.sql("UPDATE outbox SET state = 'sent', settled_at = at WHERE state = 'waiting' AND channel > ''")
    seed.sql("VACUUM outbox")


def link(seed, numbers):
    """Gives each of these cards a customer on Telegram, whose id is FIRST_USER plus its number."""
    seed.sql(_LINK, FIRST_USER, list(numbers), QUIET_DAY)
    seed.sql("ANALYZE people, links")


def _bill(_number):
    return "ՀԱՇԻՎ"


def _reading(number):
    return " ".join(["ՑՈՒՑՄՈՒՆՔ", *map(str, registers_of(number).values())])


def _later_reading(number):
    return " ".join(["ՑՈՒՑՄՈՒՆՔ", *(str(kwh + 2) for kwh in registers_of(number).values())])


async def _rates(seed, customers, turns):
    def readings():
        return seed.sql("SELECT max(id) FROM readings")[0][0]

    timed, before = {}, readings()
    async with _luys(seed, QUIET_DAY) as (telegram, pid):
        for name, words in (("BILL", _bill), ("a reading", _reading)):
            await _converse(telegram, itertools.islice(customers, turns // 4), words)
            timed[name] = await _rate(name, telegram, pid, itertools.islice(customers, turns), words)
            await _until_all_answered(seed, telegram)
    assert readings() - before >= turns, "the readings were not taken"
    async with _echo_bot() as (telegram, pid):
        await _converse(telegram, range(turns // 4), _bill)
        echo = await _rate("aiogram echo bot", telegram, pid, range(turns, 5 * turns), _bill)
    return [
        *itertools.chain(*timed.values(), echo),
        *(
            Figure(
                f"{name} against the echo bot",
                rate.value / echo[0].value,
                "{:.3f}",
                ("at least", _SHARES[name]),
            )
            for name, (rate, _) in timed.items()
        ),
    ]


async def _rate(name, telegram, pid, numbers, words):
    numbers = list(numbers)
    started, cpu = time.perf_counter(), _cpu_seconds(pid)
    await _converse(telegram, numbers, words)
    rate, cpu = len(numbers) / (time.perf_counter() - started), _cpu_seconds(pid) - cpu
    return (
        Figure(name, rate, "{:.0f} turns a second"),
        Figure(f"{name}: its own CPU", cpu / len(numbers) * 1000, "{:.2f} ms a turn"),
    )


async def _until_all_answered(seed, telegram):
    await until(lambda: not telegram.unconfirmed and not seed.sql(_UNANSWERED), seconds=None, every=1)


async def _converse(telegram, numbers, words):
    async def one_after_another(numbers):
        for number in numbers:
            await telegram.user(FIRST_USER + number).asks(words(number))

    shared = iter(numbers)
    await asyncio.gather(*(one_after_another(shared) for _ in range(_AT_ONCE)))


async def _latency(seed, customers, last_card):
    def last_bill():
        return seed.sql("SELECT max(id) FROM bills")[0][0]

    async def is_done():
        query = "SELECT 1 FROM bills WHERE account_id = $1 AND month = $2"
        return await asyncio.to_thread(seed.sql, query, last_card, month_key(DUE))

    asked = {}
    async with _luys(seed, NOW, sends_a_second=_SENDS_A_SECOND) as (telegram, _):
        for words in (_bill, _later_reading):
            await _converse(telegram, itertools.islice(customers, _WARMING_TURNS), words)
        before = last_bill()
        await until(lambda: last_bill() > before, seconds=600, every=0.5)
        finished = asyncio.create_task(until(is_done, seconds=None, every=1))
        first_bill, started = last_bill(), time.monotonic()
        for turn, number in enumerate(itertools.islice(customers, _TURNS_A_SECOND * _LONGEST_SECONDS)):
            if finished.done() and turn >= _TURNS_A_SECOND:
                break
            # From when it was meant to go, so that a stall here hides no slow turn.
            user, at = telegram.user(FIRST_USER + number), started + turn / _TURNS_A_SECOND
            await asyncio.sleep(at - time.monotonic())
            asked[user] = at
            user.says((_bill, _later_reading)[turn % 2](number))
        finished.cancel()
        bills_a_second = (await asyncio.to_thread(last_bill) - first_bill) / (time.monotonic() - started)
        await _until_all_answered(seed, telegram)
    replies = set(seed.sql(_REPLIES, [user.id - FIRST_USER for user in asked]))
    milliseconds = [
        1000 * (next(one.at for one in user.heard if (user.id, one.message.get("text")) in replies) - at)
        for user, at in asked.items()
    ]
    median, p99 = (statistics.quantiles(milliseconds, n=100, method="inclusive")[at] for at in (49, 98))
    return [
        Figure("turns during the bill run", len(asked), "{:,.0f}"),
        Figure("bills meanwhile", bills_a_second, "{:,.0f} a second"),
        Figure("the median turn", median, "{:.0f} ms"),
        Figure("the slowest turn", max(milliseconds), "{:.0f} ms"),
        Figure("p99 of a turn during the bill run", p99, "{:.0f} ms", ("under", 100)),
    ]


@asynccontextmanager
async def _luys(seed, now, *, sends_a_second=_UNLIMITED):
    async with BotApi(per_second=_UNLIMITED) as telegram:
        for (chat,) in seed.sql("SELECT CAST(address AS bigint) FROM people WHERE channel = 'telegram'"):
            telegram.user(chat)  # The server refuses a chat that it has not met.
        gc.freeze()  # Or this process's pauses would be timed.
        settings = telegram.settings(webhook_at=telegram.url) | {
            "telegram_messages_per_second": sends_a_second
        }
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
