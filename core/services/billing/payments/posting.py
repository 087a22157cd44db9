"""Writing payments, reversals and refunds into the ledger, with all that follows from them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import func, select

from core.rules.months import Month
from core.rules.units import to_luma
from core.services.billing.collection.reviewing import review_cards
from core.services.billing.ledger.bills import last_billed
from core.services.billing.ledger.history import cards_with_history, offset_history
from core.services.billing.ledger.payments import Cause
from core.services.billing.ledger.stated_balances import follow_stated_balances
from core.services.billing.payments.notices import Change, tell_of_changes
from core.services.billing.payments.receipts import withdraw_receipts
from core.services.billing.penalties.late_penalties import revise_late_penalties
from core.storage.accounts import lock_accounts
from core.storage.columns import month_key
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction

_COLUMNS = (
    *("account_id", "month", "day", "kind", "amount", "reference", "entered_at", "entered_by"),
    *("source", "note", "payment_id", "reverses_id", "cause", "change_reference"),
)


@dataclass(frozen=True, slots=True)
class NewEntry:
    """An entry to be posted. It counts in `month`, or in the first unbilled month if that one is billed."""

    account_id: int
    kind: str
    day: date
    month: Month
    amount: Decimal
    reference: str
    source: str | None = None
    note: str | None = None
    paid_on: date | None = None  # for a change, the payment's own day
    payment_id: int | None = None
    reverses_id: int | None = None
    cause: Cause | None = None
    change_reference: str | None = None
    told: bool = True


async def lock_payments(tx: Transaction, account_ids: Collection[int] = ()) -> None:
    """Locks all payments, and then these cards. A reference spans cards, so locking a card would not do."""
    await tx.lock("payments")
    await lock_accounts(tx, account_ids)


async def post_entries(tx: Transaction, entries: Sequence[NewEntry]) -> None:
    """Appends the entries, revises late penalties, moves disconnections on, and tells customers of changes.

    Every payment, change to one and refund passes through here, from whatever way in, and once only.
    """
    if not entries:
        return
    earliest: dict[int, date] = {}
    for entry in entries:
        day = entry.paid_on or entry.day
        earliest[entry.account_id] = min(day, earliest.get(entry.account_id, day))
    await lock_payments(tx, earliest.keys())
    billed, actor = await last_billed(tx, earliest.keys()), str(tx.actor)
    rows = []
    for entry in entries:
        month = max(entry.month, billed[entry.account_id] + 1) if entry.account_id in billed else entry.month
        tx.note_posting(entry.account_id, entry.kind, entry.amount)
        rows.append(
            (
                *(entry.account_id, month_key(month), entry.day, entry.kind, to_luma(entry.amount)),
                *(entry.reference, tx.now, actor, entry.source, entry.note),
                *(entry.payment_id, entry.reverses_id, entry.cause, entry.change_reference),
            )
        )
    with_history = await cards_with_history(tx, earliest)
    newest = await tx.scalar(select(func.max(ledger.c.id))) if with_history else None
    await tx.bulk_insert(ledger, _COLUMNS, rows)
    history = await offset_history(tx, with_history, after_id=newest or 0)
    await follow_stated_balances(tx, earliest.keys())
    await revise_late_penalties(tx, changed_from=earliest)
    await withdraw_receipts(tx, [each.reverses_id for each in entries if each.reverses_id])
    changes = [
        Change(each.account_id, each.reverses_id, each.cause, each.paid_on, each.amount)
        for each in entries
        if each.told and each.reverses_id and each.cause and each.paid_on
        if (each.account_id, each.payment_id) not in history
    ]
    await tell_of_changes(tx, changes)
    reversed_on = {each.account_id for each in entries if each.kind == "reversal"}
    await review_cards(tx, earliest.keys(), after_payments=True, reversed_on=reversed_on)
