"""A rehearsal reaches only those who are listed."""

from sqlalchemy import insert, select

from core.services.messaging.deliveries import still_wanted
from core.services.messaging.notifications import notify
from core.storage.outbox import Lane, Outgoing, due_messages, enqueue
from core.storage.tables.messages import outbox
from core.storage.tables.people import links, people
from locales import Text


async def test_only_the_listed_are_sent_to_and_nothing_floods_out(runtime, office, books, new_desk):
    cards = [await books.card(str(n), phone=f"+3749100000{n}") for n in (1, 2, 3, 4)]

    async def queue(key):
        async with runtime.write() as tx:
            for card in cards:
                await notify(tx, account_id=card.id, key=f"{key}:{card.card}", text=Text("jobs.nothing_due"))
            others = ("email", "ani@example.org"), ("email", "aram@example.org"), ("telegram", "77")
            await enqueue(
                tx,
                [Outgoing(channel=by, address=to, language="en", text=key) for by, to in others],
            )

    async def reached():
        async with runtime.write() as tx:
            return {
                message.address
                for channel in ("telegram", "email", "sms")
                for message in await still_wanted(
                    tx, await due_messages(tx, channel=channel, lanes=(Lane.REPLY, Lane.BULK), limit=50)
                )
            }

    async with runtime.write() as tx:
        for card in cards[2:]:
            chat = insert(people).values(channel="telegram", address=f"70{card.card}")
            link = {"person_id": await tx.scalar(chat.returning(people.c.id)), "account_id": card.id}
            await tx.execute(insert(links).values(**link, through_phone=card.phone, linked_at=tx.now))
    desk = await new_desk("Ani", "admin")
    await desk.open("/rehearsal")
    assert "is not a phone number" in (await desk.send("/rehearsal/start", recipients="Ani")).text
    await desk.send("/rehearsal/start", recipients="091 00 00 01\n+37491000003, Ani@example.org;telegram:77")
    assert "messages go only to listed recipients (4)" in (await desk.open("/cases")).text

    listed = {"+37491000001", "703", "ani@example.org", "77"}
    await queue("first")
    assert await reached() == listed
    await queue("still waiting")
    await desk.open("/rehearsal")
    assert "now dropped: 3" in (await desk.send("/rehearsal/stop")).text
    assert await reached() == listed
    unlisted = select(outbox.c.state, outbox.c.reason).where(outbox.c.address.not_in(listed))
    assert await office.rows(unlisted) == [("dropped", "rehearsal")] * 6
    await queue("live")
    assert await reached() == listed | {"+37491000002", "704", "aram@example.org"}
