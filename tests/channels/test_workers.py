"""Messages that fail, workers that collide, and what replicas share."""

import asyncio
import time

import pytest
from sqlalchemy.exc import DBAPIError

from bot import conversation
from bot.messages import Incoming
from bot.workers import turns
from bot.workers.arrivals import Intake, arrival_of, receive
from bot.workers.running import running_workers
from bot.workers.sender import Sender
from core.services.messaging.messages import dismiss_parked, list_parked, retry_parked
from core.services.messaging.notifications import notify
from core.storage import inbox, pacing
from core.storage.outbox import Lane, Outgoing, enqueue
from core.storage.tables.cases import cases
from core.storage.tables.messages import outbox
from locales import Text
from tests.channels.marks import on_postgres, on_sqlite
from tests.support.customers import PHONE, household, recorded
from tests.support.poison import POISON, claims_poisoned
from tests.support.transcript import telegram
from tests.support.waiting import until


class Network(Sender):
    def __init__(self):
        self.sent = []

    async def send(self, message):
        self.sent.append((time.monotonic(), message))


async def test_a_message_that_always_fails_is_parked_and_staff_can_retry_or_dismiss_it(
    serve, no_chat_pace, monkeypatch
):
    monkeypatch.setattr("bot.workers.inbox.RETRY_SECONDS", (0, 0, 0))
    service = await serve()
    user = await service.customer()
    async with claims_poisoned(service.runtime):
        for text in (f"CLAIM {POISON}", f"ASK {POISON}", "ASK something else"):
            user.says(text)
        await service.settled()
    assert ["Sorry" in heard.text for heard in user.heard[-3:]] == [True, True, False]

    async with service.runtime.write() as tx:
        question, claim = await list_parked(tx)
        assert (claim.card, claim.text, claim.error) == ("1000001", f"CLAIM {POISON}", "IntegrityError")
        await retry_parked(tx, message_id=claim.id)
        await dismiss_parked(tx, message_id=question.id)
        assert await list_parked(tx) == []
    await service.settled()
    assert await service.rows(cases, "text") == ["something else", POISON]


async def test_messages_that_come_together_are_stored_in_the_order_they_came(runtime):
    intake, texts = Intake(runtime), [str(number) for number in range(20)]
    await asyncio.gather(
        *(intake.store([arrival_of(Incoming("sms", PHONE, text), key=text)]) for text in texts)
    )
    for text in texts:
        async with runtime.write() as tx:
            [message] = await inbox.claim(tx, limit=10, seconds=60, with_files=True)
            await inbox.finish(tx, message, state="handled")
        assert message.text == text


@on_postgres
async def test_two_messages_of_one_sender_in_hand_at_once_take_turns(runtime, monkeypatch):
    take_turn = conversation.take_turn

    async def slow_to_commit(tx, prepared):
        outcome = await take_turn(tx, prepared)
        await asyncio.sleep(0.5)
        return outcome

    async def claim():
        async with runtime.write() as tx:
            return await inbox.claim(tx, limit=10, seconds=60, with_files=True)

    sender = (await telegram(runtime, holding=await household(runtime))).sender
    async with runtime.write() as slow_replica:
        await inbox.store(slow_replica, [arrival_of(Incoming("telegram", sender, "day 12270"), key="a")])
        await receive(runtime, Incoming("telegram", sender, "night 4510"), key="b")
        in_hand = await claim()
    in_hand += await claim()
    monkeypatch.setattr(conversation, "take_turn", slow_to_commit)
    assert await asyncio.gather(*(turns.handle(runtime, one, None) for one in in_hand)) == ["handled"] * 2
    assert await recorded(runtime) == ["12270 4510"]


@on_postgres
async def test_a_replica_that_falls_silent_does_not_keep_the_others_from_sending(runtime, monkeypatch):
    network = Network()
    with pytest.raises(DBAPIError):
        async with runtime.write() as silent:
            with monkeypatch.context() as patch:
                patch.setattr("core.storage.queues.SILENCE_SECONDS", 0.3)
                await pacing.lock_channel(silent, "sms")
            async with running_workers(runtime, {"sms": network}):
                await receive(runtime, Incoming("sms", PHONE, "BILL"), key="a")
                await until(lambda: network.sent)
    assert len(network.sent) == 1


@on_postgres
async def test_two_replicas_share_one_send_rate_and_a_reply_overtakes_reminders(runtime):
    network, rate = Network(), runtime.settings.sms_per_second
    reminders = [
        Outgoing(channel="sms", address=f"+374990000{number:02}", language="en", text="Due", lane=Lane.BULK)
        for number in range(2 * rate)
    ]
    async with running_workers(runtime, {"sms": network}), running_workers(runtime, {"sms": network}):
        started = time.monotonic()
        async with runtime.write() as tx:
            await enqueue(tx, reminders)
        await until(lambda: network.sent)
        async with runtime.write() as tx:
            await enqueue(tx, [Outgoing(channel="sms", address=PHONE, language="en", text="Reply")])
        await until(lambda: len(network.sent) > len(reminders))
    assert len({message.id for _, message in network.sent}) == len(network.sent)
    assert all(at - started >= earlier / rate - 0.01 for earlier, (at, _) in enumerate(network.sent))
    assert network.sent[-1][1].text == "Due"


@on_sqlite
async def test_what_waits_for_a_channel_that_is_off_is_marked_as_not_sent(serve, monkeypatch):
    monkeypatch.setattr("bot.workers.running.TIDY_SECONDS", 0.02)
    service = await serve()
    account = await household(service.runtime)
    async with service.runtime.write() as tx:
        await notify(tx, account_id=account.id, key="notice", text=Text("messages.apology"))
    await service.settled()
    assert await service.rows(outbox, "channel", "state", "reason") == [("sms", "dropped", "channel_off")]
