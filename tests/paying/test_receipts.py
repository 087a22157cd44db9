"""A receipt for each payment, by the channel that the operator will pay for."""

from decimal import Decimal

from sqlalchemy import select

from core.services.billing.payments.recording import match_payment
from core.services.billing.payments.reversals import reverse_payment
from core.services.billing.payments.unmatched import list_unmatched
from core.services.messaging.deliveries import still_wanted
from core.services.policies.values import set_policy
from core.storage.audiences import set_blocked
from core.storage.outbox import Lane, due_messages
from core.storage.tables.messages import outbox
from tests.imports.office import Office
from tests.support.customers import household
from tests.support.transcript import telegram


async def receipts(runtime):
    query = select(outbox).where(outbox.c.key.like("receipt:%")).order_by(outbox.c.id)
    async with runtime.read() as tx:
        return [(row.channel, row.lane, row.text.replace("\xa0", " ")) for row in await tx.execute(query)]


async def test_a_payment_brings_one_receipt_and_by_sms_only_if_the_operator_says(runtime, books):
    linked = await household(runtime, opening_balance=Decimal(6000))
    texter = await household(runtime, "1000002", phone="+37491000002", opening_balance=Decimal(100))
    await telegram(runtime, holding=linked)
    for _ in range(2):
        await books.pay(linked, "2026-05-05", 5300, "A1")
    await books.pay(linked, "2026-03-05", 100)
    await books.pay(texter, "2026-05-04", 50)
    await books.do(set_policy, name="paying.receipts_by_sms", value="on")
    await books.pay(texter, "2026-05-05", 80)

    thanks = "Thank you. We have received 5,300.00 AMD for card 1000001, paid on 5 May 2026 (A1)."
    assert await receipts(runtime) == [
        ("telegram", Lane.NOTICE, f"{thanks}\nLeft to pay: 700.00 AMD."),
        (
            "sms",
            Lane.NOTICE,
            "Card 1000002: we have received 80.00 AMD, paid on 5 May. You are 30.00 AMD in credit.",
        ),
    ]


async def test_a_file_gives_its_final_balance_and_nothing_for_old_or_reversed_rows(runtime, books, tmp_path):
    account = await household(runtime, opening_balance=Decimal(6000))
    await telegram(runtime, holding=account)
    await books.do(set_policy, name="payments.keep_unmatched", value="on")
    rows = """
        reference,card,date,amount,reverses
        A,1000001,2026-05-04,1000,
        B,1000001,2026-02-04,2000,
        C,1000001,2026-05-04,500,
        D,1000001,2026-05-05,500,C
        E,7777777,2026-03-01,300,
    """
    await Office(runtime, tmp_path).send("payments", rows, dry_run=True)
    assert await receipts(runtime) == []
    await Office(runtime, tmp_path).load("payments", rows)
    ((_, lane, text),) = await receipts(runtime)
    assert (lane, text.endswith("(A).\nLeft to pay: 3,000.00 AMD.")) == (Lane.BULK, True)

    await books.do(match_payment, unmatched_id=(await books.look(list_unmatched))[0].id, account=account)
    assert (await receipts(runtime))[1][2].endswith("(E).\nLeft to pay: 2,700.00 AMD.")


async def test_a_waiting_receipt_is_dropped_if_reversed_and_never_becomes_an_sms(runtime, books):
    account = await household(runtime)
    chat = await telegram(runtime, holding=account)

    async def sent():
        async with runtime.write() as tx:
            due = await due_messages(tx, channel="telegram", lanes=(Lane.NOTICE, Lane.BULK), limit=9)
            return [each.key for each in await still_wanted(tx, due)]

    mistaken = await books.pay(account, "2026-05-04", 700)
    await books.pay(account, "2026-05-05", 900)
    assert await sent() == [f"receipt:{mistaken.id}"]
    await books.do(reverse_payment, account=account, entry_id=mistaken.id, reason="Mistyped")
    assert await sent() == []
    await books.do(set_blocked, address=chat.sender, blocked=True)
    assert await sent() == []
    assert {channel for channel, _, _ in await receipts(runtime)} == {"telegram"}
