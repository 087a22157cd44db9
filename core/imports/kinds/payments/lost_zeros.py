"""Refusing a payment whose reference differs from a stored one only in leading zeros."""

from collections import defaultdict
from collections.abc import Mapping

from sqlalchemy import select

from core.imports.loading import Load
from core.services.billing.payments.recording import NewPayment
from core.services.billing.payments.references import sources_agree
from core.storage.stored import among
from core.storage.tables.books import ledger
from locales import Text


async def refuse_lost_zeros(load: Load, payments: Mapping[int, NewPayment]) -> None:
    """Refuses such rows. Reference 0042 comes back from a spreadsheet as 42, and would be counted again."""
    numbered = {row: each for row, each in payments.items() if each.reference.isdecimal()}
    if not numbered:
        return
    entry = ledger.c
    columns = (
        entry.id,
        entry.payment_id,
        entry.cause,
        entry.account_id,
        entry.amount,
        entry.reference,
        entry.source,
    )
    paid = select(*columns).where(
        among(load.tx, entry.account_id, {each.account_id for each in numbered.values() if each.account_id}),
        entry.kind.in_(("payment", "reversal")),
        entry.day >= min(each.day for each in numbered.values()),
    )
    found = (await load.tx.execute(paid)).all()
    withdrawn = {each.payment_id for each in found if each.cause == "withdrawn"}
    known = defaultdict(list)
    for entry_id, payment_id, _, account_id, amount, reference, source in found:
        if (payment_id or entry_id) not in withdrawn:
            known[account_id, reference.lstrip("0"), -amount].append((reference, source))
    for row, each in numbered.items():
        others = known.get((each.account_id, each.reference.lstrip("0"), each.amount), ())
        alike = {reference for reference, source in others if sources_agree(source, each.source)}
        if alike and each.reference not in alike:
            load.report.refuse(row, "reference", Text("imports.payment.lost_zeros", reference=min(alike)))
