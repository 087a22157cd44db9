"""Real processes are killed and cut off while messages, a bill run and reminders are in flight.

PostgreSQL has two replicas and a synchronous standby, which is promoted. SQLite has one process.
Telegram calls through a proxy, and SMS leaves by a real Kannel.
LUYS_TEST_FAULT_MESSAGES and LUYS_TEST_FAULT_SEED choose the size and the order of events.
"""

import asyncio
import os
import random
import time
from contextlib import AsyncExitStack, suppress
from functools import partial

from aiohttp import ClientError, ClientSession

from core.storage.tables.messages import inbox, outbox
from tests.faults import promises
from tests.faults.errands import Errands
from tests.faults.mishaps import Mishaps
from tests.faults.records import bills_of_the_run, count, rows_by
from tests.faults.standby import url_of
from tests.faults.town import MESSAGES_EACH, found_town
from tests.support.bot_api import PAYMENT_TOKEN, BotApi
from tests.support.command import luys
from tests.support.kannel import INBOUND_KEY, running_kannel
from tests.support.poison import claims_poisoned
from tests.support.relay import Relay
from tests.support.serving import Replica
from tests.support.waiting import until

MESSAGES = int(os.environ.get("LUYS_TEST_FAULT_MESSAGES", "300"))
SEED = int(os.environ.get("LUYS_TEST_FAULT_SEED", "1"))
# Below what the customers ask for, so that there is a queue to hold back.
SENDS_A_SECOND = max(20, MESSAGES // 200)
TALKING_SECONDS = max(8, MESSAGES / 60)
MEAN_GAP_SECONDS = max(0.6, MESSAGES / 2500)
ERRANDS_OF_A_KIND = max(4, MESSAGES // 200)
TALKERS_IN_THE_RUSH = 8
# On a slow machine each restart takes so long that the talk would hardly get on between kills.
LONGEST_STRIKING_SECONDS = 4 * TALKING_SECONDS
SETTLING_SECONDS = 240 + MESSAGES / 4


async def test_nothing_is_lost_doubled_or_out_of_order(runtime, database_url, pair, clock, tmp_path):
    async with AsyncExitStack() as stack:
        enter = stack.enter_async_context
        telegram, proxy = await enter(BotApi(per_second=1.5 * SENDS_A_SECOND)), await enter(Relay())
        operator = await enter(running_kannel(tmp_path, luys_at=proxy.url))
        town = await found_town(runtime, telegram, talkers=MESSAGES // MESSAGES_EACH)
        rush, over = asyncio.Event(), asyncio.Event()
        errands = Errands(runtime, rush)
        await errands.prepare(telegram, each=ERRANDS_OF_A_KIND)
        await enter(claims_poisoned(runtime))
        to_kannel = await enter(Relay(operator.settings["kannel_url"]))
        to_database = [await enter(Relay(server.url)) for server in pair.servers] if pair else []
        settings = {
            **telegram.settings(webhook_at=proxy.url),
            **operator.settings,
            "kannel_url": to_kannel.instead_of(operator.settings["kannel_url"]),
            "database_url": url_of(*to_database) if pair else database_url,
            "telegram_payment_token": PAYMENT_TOKEN,
            "telegram_messages_per_second": SENDS_A_SECOND,
            "sms_per_second": SENDS_A_SECOND,
        }
        replicas = [
            Replica(tmp_path, clock=clock, proxy=proxy, **settings) for _ in range(2 if to_database else 1)
        ]
        for replica in replicas:
            stack.push_async_callback(replica.kill)
        await asyncio.gather(*(replica.start() for replica in replicas))
        mishaps = Mishaps(
            random.Random(SEED),
            runtime=runtime,
            town=town,
            replicas=replicas,
            telegram=telegram,
            pair=pair,
            rush=rush,
            to_database=to_database,
            to_kannel=to_kannel,
        )
        started, http = time.monotonic(), await enter(ClientSession(proxy.url))

        async with asyncio.timeout(TALKING_SECONDS + SETTLING_SECONDS), asyncio.TaskGroup() as group:
            talks = [
                group.create_task(talk(talker, http, rush if n < TALKERS_IN_THE_RUSH else None))
                for n, talker in enumerate(town.talkers)
            ]
            for errand in errands.all(http):
                group.create_task(errand)
            group.create_task(errands.bank(http, over=over))
            await mishaps.strike_until(
                partial(nearly_through, runtime, talks, started), mean_gap=MEAN_GAP_SECONDS
            )
            over.set()
        handled_meanwhile = await count(runtime, inbox, state="handled")
        await settle(runtime, town, replicas, telegram)

        await promises.each_message_had_one_effect_in_its_turn(runtime, town)
        await promises.the_poisoned_message_is_parked_for_staff(runtime)
        await promises.nothing_is_doubled_in_the_books(runtime, town)
        await promises.every_bill_was_announced_and_every_reminder_queued_once(runtime, town, operator)
        await errands.each_was_done_once()
        repeats = await promises.every_reply_arrived_in_order(runtime, town, operator)
        fastest = promises.the_send_rate_held(telegram.sent_at, SENDS_A_SECOND)
        blocked = await count(runtime, outbox, reason="blocked")
        assert blocked and to_kannel.turned_away
    checked = await asyncio.to_thread(
        luys, "--now", clock.now().isoformat(), "check", database_url=database_url
    )
    assert checked.returncode == 0, checked.stdout + checked.stderr
    print(
        f"\n{MESSAGES} messages and {town.bills} bills in {time.monotonic() - started:.0f} s, seed {SEED}:",
        *(f"{name}: {times}" for name, times in mishaps.tally.items()),
        f"messages handled before the last of these: {handled_meanwhile}",
        f"payments by the bank: {len(errands.banked)}; in the chat, and moves: {ERRANDS_OF_A_KIND} each",
        f"messages to a chat that had blocked the bot: {blocked}",
        f"replies that arrived twice: {repeats}",
        f"fastest sending: {fastest:.1f} a second of {SENDS_A_SECOND} allowed",
        sep="\n  ",
    )


async def talk(talker, http, rush):
    """Some messages follow each other at once, and some are delivered again after their acknowledgement."""
    chance = random.Random(f"{SEED}:{talker.phone}")
    moments = sorted(chance.choices([chance.uniform(0, TALKING_SECONDS) for _ in range(6)], k=MESSAGES_EACH))
    sent = []
    for number, (text, _) in enumerate(talker.script):
        await asyncio.sleep(moments[number] - moments[number - 1] if number else moments[0] / 4)
        if rush and number == MESSAGES_EACH // 2:
            await rush.wait()
        if talker.user:
            sent.append(talker.user.says(text))
            if chance.random() < 0.1:
                talker.user.is_redelivered(chance.choice(sent))
        else:
            sent.append({"key": INBOUND_KEY, "id": number, "from": talker.phone, "text": text})
            for query in (sent[-1], *([chance.choice(sent)] if chance.random() < 0.1 else [])):
                await until(lambda query=query: acknowledged(http, query), seconds=None, every=0.2)
    if talker.blocks_the_bot:
        talker.user.blocked = True


async def acknowledged(http, query):
    """Kannel's call. The real one would not keep a sender's retries in order, so this side is played."""
    with suppress(ClientError):
        async with http.get("/sms/kannel/inbound", params=query) as response:
            return response.status == 200
    return False


async def nearly_through(runtime, talks, started):
    """The last few may be left to a calm, since each kill holds up what was in hand for a while."""
    return time.monotonic() - started > LONGEST_STRIKING_SECONDS or (
        all(talk.done() for talk in talks) and await count(runtime, inbox, state="handled") >= MESSAGES - 250
    )


async def settle(runtime, town, replicas, telegram):
    """The scheduler wakes once a minute and at each start, so a rolling restart spares the wait."""

    async def restart():
        assert await replicas[0].stop() == 0
        await replicas[0].start()

    async def eventually(condition):
        await until(condition, seconds=SETTLING_SECONDS, every=0.25)

    async def billed():
        return await bills_of_the_run(runtime) >= town.bills

    async def announced():
        told = await rows_by(runtime, outbox.c.account_id, outbox.c.key.startswith("bill-issued:"))
        return told.keys() >= town.account_ids and await count(
            runtime, outbox, account_id=max(town.silent), kind="reminder"
        )

    async def drained():
        if telegram.unconfirmed or await count(runtime, inbox, state="waiting"):
            return False
        # Kannel's report shows that the operator has the message.
        unreported = await count(runtime, outbox, channel="sms", state="sent")
        return not unreported and not await count(runtime, outbox, state="waiting")

    for done in (billed, announced):
        if not await done():
            await restart()
            await eventually(done)
    await eventually(drained)
