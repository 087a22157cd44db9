"""The imported bills that differ from Luys's own working, for staff to look into."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, get_args

from sqlalchemy import ColumnElement, func, select, update

from core.refusals import NotFound, Refusal
from core.rules.bill_differences import Cause
from core.rules.months import Month
from core.rules.units import from_wh
from core.services.billing.calculation.imported import read_figures
from core.services.validation import checked_text
from core.storage.accounts import Account, lock_accounts
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.transaction import Transaction
from locales import Text

CAUSES: tuple[str, ...] = get_args(Cause)

_ROW = imported_bills.c
_DIFFERS = BILL_STANDS & _ROW.cause.is_not(None)


@dataclass(frozen=True, slots=True)
class BillDifference:
    """An imported bill beside what Luys makes of its month. What is not known is None."""

    id: int
    card: str
    month: Month
    cause: str
    total: Decimal
    expected: Decimal | None
    kwh: Decimal | None
    expected_kwh: Decimal | None
    counts: bool
    corrected: bool  # it agreed once, so Luys has posted the difference itself
    reviewed_by: str | None
    review_note: str | None

    @property
    def difference(self) -> Decimal | None:
        return None if self.expected is None else self.total - self.expected

    @property
    def text(self) -> Text:
        return Text(f"external.cause.{self.cause}")


async def list_bill_differences(
    tx: Transaction,
    *,
    month: Month | None = None,
    cause: str | None = None,
    account_id: int | None = None,
    reviewed: bool | None = False,
    after_id: int = 0,
    limit: int = 50,
) -> list[BillDifference]:
    """Returns a page of those that staff have `reviewed`, of the others, or with None of both."""
    if cause and cause not in CAUSES:
        raise Refusal(Text("books.not_one_of", choices=", ".join(CAUSES)), field="cause")
    wanted = {"month": month, "cause": cause, "account_id": account_id}
    conditions = [_ROW[name] == value for name, value in wanted.items() if value]
    query = select(imported_bills, accounts.c.card).join_from(imported_bills, accounts)
    query = query.where(_DIFFERS, _ROW.id > after_id, *conditions, *_reviewed(reviewed))
    return [_difference(row) for row in await tx.execute(query.order_by(_ROW.id).limit(limit))]


async def count_bill_differences(tx: Transaction) -> int:
    return int(await tx.scalar(select(func.count(_ROW.id)).where(_DIFFERS, *_reviewed(False))))


async def review_difference(
    tx: Transaction, *, account: Account, month: Month, note: str | None
) -> BillDifference:
    """Takes a difference off the list with a note, until it changes. With None, puts it back."""
    tx.actor.require("agent")
    note = None if note is None else checked_text(note, "note")
    await lock_accounts(tx, [account.id])
    found = await list_bill_differences(tx, month=month, account_id=account.id, reviewed=None)
    if not found:
        raise NotFound(Text("external.no_difference", card=account.card, month=month), field="month")
    if found[0].review_note != note:
        review = {"review_note": note, "reviewed_by": note and str(tx.actor)}
        await tx.execute(update(imported_bills).where(_ROW.id == found[0].id), review)
        action = "difference.reviewed" if note else "difference.reopened"
        await audit(tx, action, account_id=account.id, month=month, note=note)
    return (await list_bill_differences(tx, month=month, account_id=account.id, reviewed=None))[0]


def _reviewed(reviewed: bool | None) -> list[ColumnElement[bool]]:
    if reviewed is None:
        return []
    return [_ROW.reviewed_by.is_not(None) if reviewed else _ROW.reviewed_by.is_(None)]


def _difference(row: Any) -> BillDifference:
    now, agreed = read_figures(row.figures), read_figures(row.agreed)
    given = [kwh for kwh in (row.day, row.night) if kwh is not None]
    return BillDifference(
        *(row.id, row.card, row.month, row.cause, row.total, row.expected),
        kwh=sum(given, Decimal(0)) if given else None,
        expected_kwh=from_wh(now.billed) if now else None,
        counts=row.counts,
        corrected=bool(now and agreed and now.marginal == agreed.marginal),
        reviewed_by=row.reviewed_by,
        review_note=row.review_note,
    )
