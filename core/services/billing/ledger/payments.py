"""Money that comes in, and deposits that go back (contract 8, 10)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from sqlalchemy import ColumnElement, select

from core.refusals import Conflict, Refusal
from core.rules.months import Month
from core.rules.units import to_luma
from core.services.billing.calculation.locks import lock_billing
from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.bills import last_billed
from core.services.validation import MAX_REFERENCE, check_amount, check_day, checked_text
from core.storage.accounts import Account, lock_accounts
from core.storage.audit import audit
from core.storage.columns import month_key
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction
from locales import Text

_ROW = ledger.c
_COLUMNS = ("account_id", "month", "day", "kind", "amount", "reference", "entered_at", "entered_by")
_SIGNS = {"payment": -1, "refund": 1}


@dataclass(frozen=True, slots=True)
class NewPayment:
    reference: str
    account_id: int
    day: date
    amount: Decimal


@dataclass(frozen=True, slots=True)
class LedgerEntry:
    """One entry in a card's ledger.

    A bill or a refund adds to the debt; a payment is negative. `month`'s bill counts it.
    """

    id: int
    account_id: int
    day: date
    kind: str
    amount: Decimal
    reference: str | None
    month: Month
    entered_by: str


def checked_payment(payment: NewPayment, *, today: date) -> NewPayment:
    reference = checked_text(payment.reference, "reference", limit=MAX_REFERENCE)
    check_day(payment.day, "date", latest=today)
    check_amount(payment.amount)
    return payment if reference == payment.reference else replace(payment, reference=reference)


async def record_payments(
    tx: Transaction, *, payments: Sequence[NewPayment]
) -> tuple[int, dict[int, Refusal]]:
    """Records many payments.

    Returns how many were new, and, by position, those whose reference is another payment's. Those are left
    out.
    """
    tx.actor.require("agent")
    await lock_billing(tx)  # A file locks its cards in its own order, and would deadlock with a bill run.
    return await _append(tx, "payment", [checked_payment(each, today=tx.today) for each in payments])


async def record_payment(
    tx: Transaction, *, account: Account, reference: str, day: date, amount: Decimal
) -> LedgerEntry:
    tx.actor.require("agent")
    return await _append_one(tx, "payment", NewPayment(reference, account.id, day, amount))


async def refund_deposit(
    tx: Transaction, *, account: Account, reference: str, amount: Decimal | None = None
) -> LedgerEntry:
    """Records that the deposit, or `amount` of it, was paid back at the customer's request."""
    tx.actor.require("supervisor")
    reference = checked_text(reference, "reference", limit=MAX_REFERENCE)
    if amount is not None:
        check_amount(amount)
    await _lock(tx, [account.id])
    if known := await _entries(tx, _ROW.reference == reference):
        amount = amount or abs(known[0].amount)
    else:
        deposit = (await owed_on(tx, account_id=account.id)).deposit
        if deposit <= 0:
            raise Conflict(Text("books.no_deposit"))
        if (amount := amount or deposit) > deposit:
            raise Conflict(Text("books.over_deposit", deposit=deposit), field="amount")
    return await _append_one(tx, "refund", NewPayment(reference, account.id, tx.today, amount))


async def list_entries(
    tx: Transaction, *, account_id: int, before_id: int | None = None, limit: int = 50
) -> list[LedgerEntry]:
    """Returns a page of the card's ledger, newest first."""
    older = () if before_id is None else (_ROW.id < before_id,)
    return await _entries(tx, _ROW.account_id == account_id, *older, limit=limit)


async def _lock(tx: Transaction, account_ids: Sequence[int]) -> None:
    # A reference is unique across cards, so locking the card would not do.
    await tx.lock("payments")
    await lock_accounts(tx, set(account_ids))


async def _append_one(tx: Transaction, kind: str, payment: NewPayment) -> LedgerEntry:
    payment = checked_payment(payment, today=tx.today)
    recorded, conflicts = await _append(tx, kind, [payment])
    if conflicts:
        raise conflicts[0]
    if recorded:
        details = {"amount": payment.amount, "reference": payment.reference}
        await audit(tx, f"{kind}.recorded", account_id=payment.account_id, **details)
    return (await _entries(tx, _ROW.reference == payment.reference))[0]


async def _append(
    tx: Transaction, kind: str, payments: Sequence[NewPayment]
) -> tuple[int, dict[int, Refusal]]:
    ids = [payment.account_id for payment in payments]
    await _lock(tx, ids)
    taken = select(_ROW.reference, _ROW.account_id, _ROW.amount).where(
        _ROW.reference.in_({payment.reference for payment in payments})
    )
    known = {reference: (account_id, amount) for reference, account_id, amount in await tx.execute(taken)}
    billed = await last_billed(tx, set(ids))
    rows, conflicts, actor = [], dict[int, Refusal](), str(tx.actor)
    for position, payment in enumerate(payments):
        account_id, amount = payment.account_id, payment.amount * _SIGNS[kind]
        if payment.reference not in known:
            known[payment.reference] = account_id, amount
            # One that arrives after its own month was billed is counted by the next bill.
            month = Month.of(payment.day)
            if account_id in billed:
                month = max(month, billed[account_id] + 1)
            entry = account_id, month_key(month), payment.day, kind, to_luma(amount), payment.reference
            rows.append((*entry, tx.now, actor))
        elif known[payment.reference] != (account_id, amount):
            reused = Text("books.reference_reused", reference=payment.reference)
            conflicts[position] = Conflict(reused, field="reference")
    await tx.bulk_insert(ledger, _COLUMNS, rows)
    return len(rows), conflicts


async def _entries(tx: Transaction, *conditions: ColumnElement[bool], limit: int = 1) -> list[LedgerEntry]:
    query = select(*(_ROW[name] for name in LedgerEntry.__match_args__)).where(*conditions)
    return [LedgerEntry(*row) for row in await tx.execute(query.order_by(_ROW.id.desc()).limit(limit))]
