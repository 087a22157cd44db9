"""The inbox and the outbox, with the real sending worker."""

import asyncio
from datetime import timedelta

import pytest
from sqlalchemy import select

from bot.messages import Incoming
from bot.sms.parts import as_messages, count_parts
from bot.workers.arrivals import receive
from bot.workers.outbox import OutboxWorker
from bot.workers.sender import NotSent, Sender
from core.services.identity.people import meet_person
from core.services.messaging.deliveries import Attempt
from core.services.messaging.dispatch import Rate, dispatch
from core.services.messaging.messages import list_messages
from core.services.messaging.network_faults import fault_since
from core.services.messaging.notifications import notify, send_sms
from core.services.messaging.sms_links import cut_off, note_delivery
from core.storage import inbox, outbox
from core.storage.tables.messages import network_faults
from core.storage.tables.people import links
from locales import Text
from tests.support.records import add_account
from tests.support.waiting import until

PHONE = "+37491000001"
WORDS = Text("messages.contact_received")


class Network(Sender):
    def __init__(self, refusing=None):
        self.tried, self.refusing = [], refusing

    async def send(self, message):
        self.tried.append(message.key)
        if self.refusing:
            raise NotSent(self.refusing)


async def drain(runtime, channel, network, *, leaving=0):
    worker = OutboxWorker(runtime, channel, network, Rate(100, 1.0, 3))
    running = asyncio.create_task(worker.run())
    try:
        async with asyncio.timeout(10):
            while True:
                async with runtime.read() as tx:
                    if sum(n for name, _, n, _ in await outbox.backlog(tx) if name == channel) == leaving:
                        return network.tried
                await asyncio.sleep(0.02)
    finally:
        running.cancel()
        await asyncio.wait([running])


async def claim(runtime, seconds=60):
    async with runtime.write() as tx:
        return await inbox.claim(tx, limit=10, seconds=seconds, with_files=True)


async def test_a_redelivered_message_is_taken_once_and_in_its_senders_order(runtime):
    for sender, key in (("1", "a"), ("1", "a"), ("1", "b"), ("2", "c")):
        await receive(runtime, Incoming("telegram", sender, key), key=key)
    first, other = await claim(runtime)
    assert (first.text, other.text, await claim(runtime)) == ("a", "c", [])
    async with runtime.write() as tx:
        await inbox.finish(tx, first, state="handled")
        assert await inbox.lately(tx, first, since=first.at - timedelta(minutes=1)) == (1, 0)
    assert [message.text for message in await claim(runtime)] == ["b"]


async def test_a_worker_whose_lease_lapsed_can_finish_nothing(runtime):
    await receive(runtime, Incoming("sms", PHONE, "BILL"), key="a")
    [stale] = await claim(runtime, seconds=-1)
    assert [message.id for message in await claim(runtime)] == [stale.id]
    with pytest.raises(inbox.LeaseLost):
        async with runtime.write() as tx:
            await inbox.finish(tx, stale, state="handled")


async def test_at_night_only_a_code_goes_and_by_morning_a_reminder_has_expired(runtime, clock):
    card = await add_account(runtime, "1000001", phone=PHONE)
    clock.advance(timedelta(hours=11))
    async with runtime.write() as tx:
        soon = tx.now + timedelta(hours=1)
        await notify(tx, account_id=card.id, key="stale", text=WORDS, reminder=True, expires_at=soon)
        await notify(tx, account_id=card.id, key="reminder", text=WORDS, reminder=True)
        assert await notify(tx, account_id=card.id, key="notice", text=WORDS)
        assert not await notify(tx, account_id=card.id, key="notice", text=WORDS)
        await send_sms(tx, phone=PHONE, key="code", text=WORDS, language="en")
    assert await drain(runtime, "sms", Network(), leaving=3) == ["code"]
    clock.advance(timedelta(hours=13))
    assert await drain(runtime, "sms", Network()) == ["notice", "reminder"]
    async with runtime.read() as tx:
        shown = await list_messages(tx, account_id=card.id)
        assert await list_messages(tx, account_id=card.id, before=shown[1].cursor) == shown[2:]
        assert await tx.scalar(select(outbox.outbox.c.text).filter_by(key="code")) == ""
    assert (shown[0].text, shown[-1].reason) == ("••••••", "expired")


async def test_two_blocked_chats_fall_back_to_one_sms(runtime):
    card = await add_account(runtime, "1000001", phone=PHONE)
    async with runtime.write() as tx:
        for address in ("1", "2"):
            person = await meet_person(tx, channel="telegram", address=address)
            await tx.execute(links.insert().values(person_id=person.id, account_id=card.id, linked_at=tx.now))
        await notify(tx, account_id=card.id, key="notice", text=WORDS)
    assert await drain(runtime, "telegram", Network("blocked")) == ["notice", "notice"]
    assert await drain(runtime, "sms", Network()) == ["notice"]


def test_a_long_sms_is_divided_and_never_cut_or_broken_inside_an_emoji():
    assert [count_parts(text) for text in ("a" * 160, "a" * 161, "€" * 81, "ա" * 70, "ա" * 204)] == [
        1,
        2,
        2,
        1,
        4,
    ]
    assert as_messages("ա" * 800) == ["ա" * 670, "ա" * 130]
    assert as_messages("ա" * 66 + "😀" + "ա" * 9) == ["ա" * 66 + " 😀" + "ա" * 9]


async def test_one_operators_dead_link_holds_up_its_own_reminders_and_no_others(runtime):
    async def round_after(*attempts):
        async with runtime.write() as tx:
            terms = {"rate": Rate(10_000), "cost": lambda _: 1, "renew": [], "room": 9, "lease_seconds": 60}
            return [each for _, each in (await dispatch(tx, channel="sms", attempts=attempts, **terms)).sends]

    async def remind(*numbers):
        async with runtime.write() as tx:
            reminder = {"channel": "sms", "language": "en", "text": "pay", "lane": outbox.Lane.BULK}
            await outbox.enqueue(tx, [outbox.Outgoing(address=number, **reminder) for number in numbers])

    async def down():
        async with runtime.read() as tx:
            return list(await cut_off(tx)), bool(await fault_since(tx, "sms_link"))

    async def long_after(name):
        async with runtime.write() as tx:
            await tx.execute(network_faults.update().filter_by(name=name).values(next_probe=0))

    await remind("+37455000000", "+37477000000")
    first = await round_after()
    await remind("+37455000001", "+37491000001", "+37455000002", "+37491000002")
    live = await round_after(*(Attempt(each, "sent", queued=True) for each in first))
    assert [each.address for each in live] == ["+37491000001", "+37491000002"]
    await long_after("sms_link:+37477")
    assert await round_after(Attempt(live[0], "sent")) == []
    async with runtime.write() as tx:
        await note_delivery(tx, message_id=live[0].id)
    assert await down() == (["+37455"], True)

    await remind("+37455000003", "+37455000004")
    await long_after("sms_link")
    [probe] = await round_after()
    assert len(await round_after(Attempt(probe, "sent"))) == 3
    assert await down() == ([], False)


async def test_a_reply_takes_the_send_time_of_a_notice_that_is_already_in_hand(runtime, monkeypatch):
    """The notices have every time of the next minute, and the reply's own comes after them."""
    monkeypatch.setattr("core.services.messaging.dispatch.HORIZON_SECONDS", 60)
    network = Network()
    worker = OutboxWorker(runtime, "sms", network, Rate(5))

    async def queue(lane, keys):
        sms = {"channel": "sms", "language": "en", "text": "", "lane": lane}
        async with runtime.write() as tx:
            await outbox.enqueue(tx, [outbox.Outgoing(address=key, key=key, **sms) for key in keys])

    await queue(outbox.Lane.NOTICE, [f"notice {n}" for n in range(50)])
    running = asyncio.create_task(worker.run())
    try:
        await until(lambda: network.tried)
        await queue(outbox.Lane.REPLY, ["reply"])
        await until(lambda: "reply" in network.tried)
    finally:
        running.cancel()
        await asyncio.gather(running, return_exceptions=True)
    assert network.tried[0] == "notice 0" and network.tried.index("reply") < 50
