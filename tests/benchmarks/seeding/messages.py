"""The model cards' chats: each month a bill's announcement, and the customer's question about it."""

from datetime import timedelta

from sqlalchemy import delete, insert, update

from bot.messages import Incoming
from bot.workers import turns
from bot.workers.arrivals import arrival_of
from core.jobs.tasks.bill_messages import announce
from core.services.billing.ledger.issued_bills import issued_bills
from core.storage import inbox
from core.storage.tables.messages import outbox
from core.storage.tables.people import links, people
from tests.benchmarks.seeding.customers import MODELS
from tests.benchmarks.seeding.stand_ins import model_card

CHATTING = range(5, MODELS + 1, 5)
MONTHS_OF_MESSAGES = 4


async def link_chats(tx):
    for number in CHATTING:
        person = {"channel": "telegram", "address": _user(number), "current_account_id": number}
        person_id = await tx.scalar(insert(people).returning(people.c.id), person | {"language": "hy"})
        await tx.execute(insert(links), {"person_id": person_id, "account_id": number, "linked_at": tx.now})


async def talk_of_bills(runtime):
    """Today's bills are announced, and an hour later each customer who was told asks for theirs."""
    async with runtime.write() as tx:
        told = [bill for bill in await issued_bills(tx, issued_from=tx.today) if bill.account_id in CHATTING]
        await announce(tx, told)
    runtime.clock.advance(timedelta(hours=1))
    async with runtime.write() as tx:
        sent = int(tx.now.timestamp())
        asked = [Incoming("telegram", _user(bill.account_id), "ՀԱՇԻՎ") for bill in told]
        await inbox.store(tx, [arrival_of(one, key=f"{one.sender}:{sent}", unix_time=sent) for one in asked])
    async with runtime.write() as tx:
        claimed = await inbox.claim(tx, limit=MODELS, seconds=600, with_files=True)
    assert [await turns.handle(runtime, message, None) for message in claimed] == ["handled"] * len(told)


async def settle_messages(tx):
    """Marks what was queued as sent. The models have no phones, so nothing is kept of a notice by SMS."""
    await tx.execute(delete(outbox).where(outbox.c.channel == "sms"))
    await tx.execute(update(outbox).values(state="sent", settled_at=outbox.c.at))


def _user(number):
    return f"500{model_card(number)}"
