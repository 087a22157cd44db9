"""Payments, as banks and terminals report them."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from sqlalchemy import func, select

from core.imports.cards import CardFinder
from core.imports.cells.words import read_identifier
from core.imports.columns import CARD, Column, Day, Number, Words
from core.imports.loading import Kind, Load
from core.rules.units import from_luma
from core.services.billing.ledger.payments import NewPayment, record_payments
from core.services.validation import MAX_AMOUNT
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from locales import Text

_COLUMNS = (
    Column(
        "reference",
        Words(read_identifier),
        "ref, payment reference, payment id, receipt, հղում, անդորրագիր, անդորրագրի համար, վճարման համար, "
        "գործարքի համար, квитанция",
        required=True,
    ),
    CARD,
    Column("date", Day(), "payment date, paid on, ամսաթիվ, վճարման ամսաթիվ, дата", required=True),
    Column("amount", Number(2, Decimal("0.01"), MAX_AMOUNT, "money"), "sum, գումար, сумма", required=True),
)


async def _load(load: Load) -> None:
    tx, report = load.tx, load.report
    finder = CardFinder(load, select(accounts.c.card, accounts.c.id))
    async for batch in load.batches():
        cards = await finder.find([(row[0], row[2]) for row in batch])
        payments = {}
        for row, reference, card, ordinal, luma in batch:
            if (day := date.fromordinal(ordinal)) > tx.today:
                report.refuse(row, "date", Text("imports.row.future", day=day))
            elif card in cards:
                payments[row] = NewPayment(reference, cards[card][0].id, day, from_luma(luma))
        await _refuse_lost_zeros(load, payments)
        added, conflicts = await record_payments(tx, payments=list(payments.values()))
        report.added += added
        rows = list(payments)
        for position, conflict in conflicts.items():
            report.refuse(rows[position], conflict.field, conflict.text)
    await finder.refuse_lookalikes(card_at=2)


async def _refuse_lost_zeros(load: Load, payments: Mapping[int, NewPayment]) -> None:
    """Refuses a payment whose reference differs from a stored one only in leading zeros.

    Reference 0042 comes back from a spreadsheet as 42, and would be counted a second time.
    """
    numbered = {row: each for row, each in payments.items() if each.reference.isdecimal()}
    if not numbered:
        return
    entry = ledger.c
    paid = select(entry.account_id, func.ltrim(entry.reference, "0"), entry.amount, entry.reference).where(
        among(load.tx, entry.account_id, {each.account_id for each in numbered.values()}),
        entry.kind == "payment",
        entry.day >= min(each.day for each in numbered.values()),
    )
    known: dict[tuple[int, str, Decimal], set[str]] = {}
    for account_id, digits, amount, reference in await load.tx.execute(paid):
        known.setdefault((account_id, digits, -amount), set()).add(reference)
    for row, each in numbered.items():
        alike = known.get((each.account_id, each.reference.lstrip("0"), each.amount))
        if alike and each.reference not in alike:
            load.report.refuse(row, "reference", Text("imports.payment.lost_zeros", reference=min(alike)))


KIND = Kind("supervisor", _COLUMNS, _load)
