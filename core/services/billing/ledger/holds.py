"""Bills that wait, and why."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import bindparam, delete, func, insert, select

from core.formats.steps import explain_error
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.steps import Step
from core.services.billing.calculation.calculator import Hold
from core.storage.columns import month_of
from core.storage.stored import CardsQuery, among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import held_bills
from core.storage.tables.readings import held_readings, readings
from core.storage.transaction import Transaction
from locales import Text

TOO_LARGE = "held.too_large"
BACKLOG = "held.backlog"

_ROW = held_bills.c
_PREFIX = "held."
_PAGE = (
    select(held_bills, accounts.c.card)
    .join(accounts)
    .where(_ROW.account_id > bindparam("after_id"))
    .order_by(_ROW.account_id)
    .limit(bindparam("limit"))
)
_OF_CARD = _PAGE.where(_ROW.account_id == bindparam("account_id"))
_UNDER_REVIEW = CardsQuery(
    lambda among: (
        select(readings.c.account_id, readings.c.taken_on)
        .join(held_readings)
        .where(among(readings.c.account_id))
    )
)


@dataclass(frozen=True, slots=True)
class HeldBill:
    """A card whose bills cannot be issued yet, and why.

    `month` is the first that waits; the later ones wait behind it. A bill that waits for its size has
    its `total`, and the `highest` of the card's past year. Its `text` names neither, since customers see it.
    """

    account_id: int
    card: str
    month: Month
    cause: str
    text: Text
    needs_reading: bool
    since: datetime
    total: Decimal | None = None
    highest: Decimal | None = None


def held_bill(account_id: int, card: str, month: Month, error: RuleError, since: datetime) -> HeldBill:
    cause = error.code.removeprefix(_PREFIX).replace(".", "_")
    needs_reading = cause == "no_closing" or cause.startswith("missing_")
    amounts = [Decimal(str(error.values[name])) for name in ("total", "highest") if error.code == TOO_LARGE]
    return HeldBill(account_id, card, month, cause, explain_error(error), needs_reading, since, *amounts)


async def list_held_bills(
    tx: Transaction,
    *,
    account_id: int | None = None,
    cause: str | None = None,
    after_id: int = 0,
    limit: int = 50,
) -> list[HeldBill]:
    """Returns a page of the held bills, in the order of their accounts' ids."""
    values = {"account_id": account_id, "after_id": after_id, "limit": limit}
    query = _PAGE if account_id is None else _OF_CARD
    return [
        held_bill(row.account_id, row.card, row.month, _error(row.cause, row.details), row.since)
        for row in await tx.execute(query.where(_ROW.cause == cause) if cause else query, values)
    ]


async def count_held_bills(tx: Transaction) -> int:
    return int(await tx.scalar(select(func.count()).select_from(held_bills)))


async def naming_reviews(tx: Transaction, holds: Mapping[int, Hold]) -> dict[int, Hold]:
    """Returns the holds, saying so where the missing reading has come and waits for staff.

    The customer is then asked for nothing.
    """
    named = dict(holds)
    unread = [account_id for account_id, hold in holds.items() if hold.error.code == "held.no_closing"]
    for account_id, taken_on in await _UNDER_REVIEW.rows(tx, unread):
        month = month_of(holds[account_id].month)
        if taken_on >= month.last_day:
            error = RuleError("held.under_review", "closing", month=month)
            named[account_id] = holds[account_id]._replace(error=error)
    return named


async def replace_holds(
    tx: Transaction,
    account_ids: Collection[int],
    holds: Mapping[int, Hold],
    *,
    through: int | None = None,
    in_correction: bool = False,
) -> None:
    """Replaces these cards' holds with `holds`.

    A bill run lifts holds `through` a month; a correction, its own.
    """
    wanted = {
        account_id: (month_of(month), error.code, Step("", None, error.values).to_json()["values"])
        for account_id, (month, error) in holds.items()
    }
    lapsed = []
    for row in await tx.execute(select(held_bills).where(among(tx, _ROW.account_id, account_ids))):
        if row.account_id in wanted:
            if wanted[row.account_id] == (row.month, row.cause, row.details):
                del wanted[row.account_id]
            else:
                lapsed.append(row.account_id)
        elif row.in_correction if through is None else row.month <= month_of(through):
            lapsed.append(row.account_id)
    if lapsed:
        await tx.execute(delete(held_bills).where(among(tx, _ROW.account_id, lapsed)))
    if wanted:
        shared = {"in_correction": in_correction, "since": tx.now}
        rows = [
            {"account_id": account_id, "month": month, "cause": cause, "details": details, **shared}
            for account_id, (month, cause, details) in wanted.items()
        ]
        await tx.execute(insert(held_bills), rows)


def _error(code: str, details: Mapping[str, Any]) -> RuleError:
    return RuleError(code, "", **Step.from_json({"name": "", "provision": None, "values": details}).values)
