"""What hosts are paid for feeding sub-customers (§28). It goes to a bank, and never enters the balance."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import ColumnElement, select, update

from core.refusals import Conflict, NotFound
from core.rules.feeding import Values
from core.rules.months import Month
from core.rules.steps import Step
from core.services.billing.calculation.locks import lock_books
from core.services.validation import MAX_REFERENCE, check_day, checked_text
from core.storage.attachments import Attachment
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.feeding import feeding_payouts, feeding_values
from core.storage.transaction import Transaction
from locales import Text

_ROW = feeding_payouts.c


@dataclass(frozen=True, slots=True)
class FeedingPayout:
    """Sequence 0 is a month's charge. Later ones are differences, and `steps` explain the month's whole."""

    id: int
    account_id: int
    card: str
    name: str
    month: Month
    sequence: int
    kwh: Decimal
    amount: Decimal
    paid_on: date | None
    paid_reference: str | None
    steps: tuple[Step, ...]

    @property
    def document(self) -> Attachment:
        return Attachment("feeding_statement", self.account_id, str(self.month))

    @property
    def text(self) -> Text:
        state = (
            Text("feeding.payout.paid", day=self.paid_on) if self.paid_on else Text("feeding.payout.waits")
        )
        key = "feeding.payout.difference" if self.sequence else "feeding.payout.charge"
        return Text(key, month=self.month, amount=self.amount, state=state)


async def list_feeding_payouts(
    tx: Transaction,
    *,
    account_id: int | None = None,
    unpaid: bool = False,
    after_id: int = 0,
    limit: int | None = None,
) -> list[FeedingPayout]:
    """Returns payouts, oldest first."""
    conditions = [_ROW.id > after_id]
    if account_id is not None:
        conditions.append(_ROW.account_id == account_id)
    if unpaid:
        conditions.append(_ROW.paid_on.is_(None))
    return await _select(tx, *conditions, limit=limit)


async def mark_feeding_paid(
    tx: Transaction, *, payout_id: int, reference: str, paid_on: date | None = None
) -> FeedingPayout:
    tx.actor.require("supervisor")
    reference = checked_text(reference, "reference", limit=MAX_REFERENCE)
    check_day(paid_on := paid_on or tx.today, "paid_on", latest=tx.today)
    owed = await _locked(tx, payout_id)
    if owed.paid_on is not None:
        if owed.paid_reference == reference:
            return owed
        raise Conflict(Text("books.payout_already_paid", day=owed.paid_on))
    await audit(tx, "payout.paid", account_id=owed.account_id, amount=owed.amount, reference=reference)
    return await _mark(tx, payout_id, paid_on, reference)


async def mark_feeding_unpaid(tx: Transaction, *, payout_id: int) -> FeedingPayout:
    """Takes back a mistaken mark, or that of a transfer which the bank returned."""
    tx.actor.require("supervisor")
    owed = await _locked(tx, payout_id)
    if owed.paid_on:
        paid = owed.paid_reference
        await audit(tx, "payout.unpaid", account_id=owed.account_id, amount=owed.amount, reference=paid)
    return await _mark(tx, payout_id, None, None)


async def imported_values(tx: Transaction) -> list[Values]:
    """Returns the annex's values that operators have imported, in the order of entry."""
    row = feeding_values.c
    return [
        Values(each.starts, {name: Decimal(value) for name, value in each.amounts.items()}, each.source)
        for each in await tx.execute(
            select(feeding_values).where(row.taken_back_at.is_(None)).order_by(row.id)
        )
    ]


async def _locked(tx: Transaction, payout_id: int) -> FeedingPayout:
    if not (0 < payout_id < 2**63 and (found := await _select(tx, _ROW.id == payout_id))):
        raise NotFound(Text("books.no_such_payout"), field="payout_id")
    await lock_books(tx, [found[0].account_id])
    return (await _select(tx, _ROW.id == payout_id))[0]


async def _mark(
    tx: Transaction, payout_id: int, paid_on: date | None, reference: str | None
) -> FeedingPayout:
    await tx.execute(
        update(feeding_payouts).where(_ROW.id == payout_id).values(paid_on=paid_on, paid_reference=reference)
    )
    return (await _select(tx, _ROW.id == payout_id))[0]


async def _select(
    tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[FeedingPayout]:
    own = (column for column in _ROW if column is not _ROW.settled_at)
    query = select(*own, accounts.c.card, accounts.c.name).join_from(feeding_payouts, accounts)
    return [
        FeedingPayout(**row._asdict() | {"steps": tuple(map(Step.from_json, row.steps))})
        for row in await tx.execute(query.where(*conditions).order_by(_ROW.id).limit(limit))
    ]
