"""Amounts that wait for the next bill: corrections, recalculations and penalties. Each is posted once."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import ColumnElement, exists, func, insert, select

from core.refusals import Conflict, Refusal
from core.rules.months import Month
from core.rules.recalculation_choice import ENTERED
from core.rules.steps import Step
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.validation import MAX_REFERENCE, check_amount, checked_text
from core.storage.audit import audit
from core.storage.stored import CardsQuery
from core.storage.tables.books import adjustments, bill_lines
from core.storage.tables.imported_bills import taken_adjustments
from core.storage.tables.moves import supplementary_bills, supplementary_lines
from core.storage.transaction import Transaction
from locales import Text

# What a customer owes as a penalty: paid last, and earning none itself.
OWED_PENALTIES = frozenset({"late_penalty", "tampering_penalty", "connection_penalty"})
CONNECTION_BALANCE = "connection_balance"

IMPORTED_MONTH = "imported:"  # begins the key of a correction to a bill that another system issued

_BY_HAND = {"correction": "91", "recalculation": "100"}
_CAUSES = frozenset(
    {
        "reading",
        "quantity",
        "minimum_load",
        "feeding",
        "sub_customer",
        "import",
        "tariff",
        "membership",
        "supplier",
        "group",
        "case",
        "recalculation",
        "lateness",
        "terms",
        "undo",
        "outage",
        "outages",
        "move",
        "handover",
        "paper",
    }
)
_ROW = adjustments.c
_REVERSAL = adjustments.alias("reversal")
_ON_A_BILL = bill_lines.c.adjustment_id == _ROW.id
_ON_A_SUPPLEMENT = supplementary_lines.c.adjustment_id == _ROW.id
_TAKEN = taken_adjustments.c.adjustment_id == _ROW.id
_NOT_BILLED = ~exists().where(_ON_A_BILL) & ~exists().where(_ON_A_SUPPLEMENT) & ~exists().where(_TAKEN)
_REVERSED = exists().where(_REVERSAL.c.reverses_id == _ROW.id)
# As `pending_adjustments` has it: one that is reversed before it was billed is left out, with its reversal.
IS_PENDING = (
    _NOT_BILLED
    & ~_REVERSED
    & (
        _ROW.reverses_id.is_(None)
        | exists().where(bill_lines.c.adjustment_id == _ROW.reverses_id)
        | exists().where(supplementary_lines.c.adjustment_id == _ROW.reverses_id)
        | exists().where(taken_adjustments.c.adjustment_id == _ROW.reverses_id)
    )
)
_ADJUSTMENTS = select(
    adjustments,
    func.coalesce(
        select(bill_lines.c.month).where(_ON_A_BILL).scalar_subquery(),
        select(supplementary_bills.c.month)
        .join_from(supplementary_bills, supplementary_lines)
        .where(_ON_A_SUPPLEMENT)
        .scalar_subquery(),
        select(taken_adjustments.c.month).where(_TAKEN).scalar_subquery(),
    ).label("billed_in"),
    _REVERSED.label("reversed"),
    select(supplementary_bills.c.issued)
    .join_from(supplementary_bills, supplementary_lines)
    .where(_ON_A_SUPPLEMENT)
    .scalar_subquery()
    .label("supplement_issued"),
    select(taken_adjustments.c.shown_by).where(_TAKEN).scalar_subquery().label("taken_by"),
).order_by(_ROW.id)
_UNBILLED = CardsQuery(lambda among: _ADJUSTMENTS.where(among(_ROW.account_id), _NOT_BILLED))
_POSTED = CardsQuery(lambda among: _ADJUSTMENTS.where(among(_ROW.account_id)))


@dataclass(frozen=True, slots=True)
class Adjustment:
    """A charge or a credit that goes on the card's next bill.

    A negative amount is a credit. One that is reversed before it was billed never reaches a bill.
    """

    id: int
    account_id: int
    key: str
    kind: str
    amount: Decimal
    kwh: Decimal | None
    month: Month | None
    rule: str
    cause: str
    note: str
    steps: tuple[Step, ...]
    reverses_id: int | None
    posted_at: datetime
    posted_by: str
    billed_in: Month | None
    reversed: bool
    supplement_issued: date | None = None  # the day of the supplementary bill that has it
    taken_by: str | None = None  # what showed that another system has it: bill, balance or staff

    @property
    def line_kind(self) -> str:
        if not self.reverses_id:
            return self.kind
        if self.kind == CONNECTION_BALANCE:
            return "connection_balance_reversed"
        return "waiver" if self.rule == "106" else "reopened" if self.kind in _BY_HAND else "taken_back"

    @property
    def label(self) -> Text:
        kind = Text(f"books.line.{self.line_kind}")
        return Text("books.line.for_month", kind=kind, month=self.month) if self.month else kind

    @property
    def reason(self) -> Text:
        if self.kind == "recalculation" and self.rule in ENTERED:
            return Text("duties.entered.cause")
        return describe_cause(self.cause)


def describe_cause(cause: str) -> Text:
    kind, _, reference = cause.partition(":")
    return Text(f"books.cause.{kind}", reference=reference) if kind in _CAUSES else Text("books.cause.staff")


async def select_adjustments(tx: Transaction, *conditions: ColumnElement[bool]) -> list[Adjustment]:
    """Returns the adjustments that meet the conditions, oldest first."""
    return _adjustments(await tx.execute(_ADJUSTMENTS.where(*conditions)))


def _adjustments(rows: Iterable[Any]) -> list[Adjustment]:
    return [Adjustment(**row._asdict() | {"steps": tuple(map(Step.from_json, row.steps))}) for row in rows]


async def pending_adjustments(tx: Transaction, account_ids: Collection[int]) -> list[Adjustment]:
    return still_waiting(_adjustments(await _UNBILLED.rows(tx, account_ids)))


def still_waiting(posted: Iterable[Adjustment]) -> list[Adjustment]:
    unbilled = [each for each in posted if not each.billed_in]
    cancelled = {each.id for each in unbilled if each.reversed}
    return [each for each in unbilled if each.id not in cancelled and each.reverses_id not in cancelled]


async def adjustments_by_card(tx: Transaction, account_ids: Collection[int]) -> dict[int, list[Adjustment]]:
    """Returns, by account, all its adjustments, oldest first. A card with none is left out."""
    found: dict[int, list[Adjustment]] = {}
    for each in _adjustments(await _POSTED.rows(tx, account_ids)):
        found.setdefault(each.account_id, []).append(each)
    return found


async def list_adjustments(tx: Transaction, *, account_id: int, pending: bool = False) -> list[Adjustment]:
    if pending:
        return await pending_adjustments(tx, [account_id])
    return await select_adjustments(tx, _ROW.account_id == account_id)


async def find_adjustment(tx: Transaction, *, account_id: int, key: str) -> Adjustment | None:
    found = await select_adjustments(tx, _ROW.account_id == account_id, _ROW.key == key)
    return found[0] if found else None


async def append_adjustment(
    tx: Transaction,
    *,
    account_id: int,
    key: str,
    kind: str,
    amount: Decimal,
    rule: str,
    cause: str,
    kwh: Decimal | None = None,
    month: Month | None = None,
    note: str = "",
    steps: Sequence[Step] = (),
    reverses_id: int | None = None,
) -> Adjustment:
    """Stores an adjustment without any checks.

    It is for billing's own services, which have locked the card and know the key to be new.
    """
    values: dict[str, Any] = {
        "account_id": account_id,
        "key": key,
        "kind": kind,
        "amount": amount,
        "kwh": kwh,
        "month": month,
        "rule": rule,
        "cause": cause,
        "note": note,
        "reverses_id": reverses_id,
        "posted_at": tx.now,
        "posted_by": str(tx.actor),
    }
    row = values | {"steps": [step.to_json() for step in steps]}
    new_id = await tx.scalar(insert(adjustments).returning(_ROW.id), row)
    if amount < 0:
        tx.credited.add(account_id)
    posted = Adjustment(id=new_id, steps=tuple(steps), billed_in=None, reversed=False, **values)
    tx.note_posting(account_id, posted.line_kind, amount, month)
    return posted


@approvable("adjustment")
async def post_adjustment(
    tx: Transaction,
    *,
    account_id: int,
    key: str,
    kind: str,
    amount: Decimal,
    cause: str,
    note: str = "",
    month: Month | None = None,
) -> Adjustment:
    """Posts an amount that staff decide on, where no reading or tariff can express the error."""
    tx.actor.require("agent")
    if kind not in _BY_HAND:
        raise Refusal(Text("books.not_one_of", choices=", ".join(_BY_HAND)), field="kind")
    check_amount(amount, signed=True)
    key = f"staff:{checked_text(key, 'key', limit=MAX_REFERENCE)}"
    cause = checked_text(cause, "cause", limit=MAX_REFERENCE)
    note = checked_text(note, "note", required=False)
    await lock_books(tx, [account_id])
    if posted := await find_adjustment(tx, account_id=account_id, key=key):
        if (posted.kind, posted.amount) != (kind, amount):
            raise Conflict(Text("books.key_reused"), field="key")
        return posted
    await audit(tx, "adjustment.posted", account_id=account_id, kind=kind, amount=amount, cause=cause)
    return await append_adjustment(
        tx,
        account_id=account_id,
        key=key,
        kind=kind,
        amount=amount,
        rule=_BY_HAND[kind],
        cause=cause,
        note=note,
        month=month,
    )
