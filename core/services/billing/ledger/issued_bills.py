"""Lists of many cards' bills, for the jobs that announce them and remind of them."""

from collections.abc import Collection
from dataclasses import dataclass, fields
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from typing import Any

from sqlalchemy import Select, exists, literal, select

from core.rules.months import Month
from core.services.billing.calculation.cards import is_latest_bill
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.transaction import Transaction

_ROW = bills.c
_OTHERS = imported_bills.c


@dataclass(frozen=True, slots=True)
class IssuedBill:
    id: int
    account_id: int
    card: str
    month: Month
    issued: date
    due: date
    total: Decimal
    basis: str
    latest: bool


async def issued_bills(
    tx: Transaction,
    *,
    issued_from: date,
    issued_before: date | None = None,
    after_id: int = 0,
    limit: int = 500,
) -> list[IssuedBill]:
    """Returns a page of the bills issued in a period.

    They come in the order of their ids, which is the order in which they were committed.
    """
    query = _issued().where(
        _ROW.id > after_id, _ROW.issued >= issued_from, _ROW.issued < (issued_before or date.max)
    )
    if issued_before == issued_from + timedelta(days=1):
        query = query.where(_ROW.issued == issued_from)  # lets the index give the order too
    return [IssuedBill(*row) for row in await tx.execute(query.order_by(_ROW.id).limit(limit))]


async def bills_of_month(tx: Transaction, *, month: Month, account_ids: Collection[int]) -> list[IssuedBill]:
    query = _issued().where(among(tx, _ROW.account_id, account_ids), _ROW.month == month)
    theirs = _counted().where(among(tx, _OTHERS.account_id, account_ids), _OTHERS.month == month)
    return [IssuedBill(*row) for each in (query, theirs) for row in await tx.execute(each)]


async def imported_bills_due(tx: Transaction, *, due: date, after_id: int, limit: int) -> list[IssuedBill]:
    """Returns a page of another system's bills that count and fall due on a day."""
    query = _counted().where(_OTHERS.due == due, _OTHERS.id > after_id).order_by(_OTHERS.id).limit(limit)
    return [IssuedBill(*row) for row in await tx.execute(query)]


@cache
def _counted() -> Select[*tuple[Any, ...]]:
    later = imported_bills.alias("later").c
    latest = ~exists().where(
        later.account_id == _OTHERS.account_id, later.month > _OTHERS.month, later.withdrawn_at.is_(None)
    ) & ~exists().where(_ROW.account_id == _OTHERS.account_id, _ROW.month > _OTHERS.month)
    columns = {**_OTHERS, "card": accounts.c.card, "basis": literal("read"), "latest": latest}
    query = select(*(columns[field.name] for field in fields(IssuedBill)))
    return query.join_from(imported_bills, accounts).where(BILL_STANDS, _OTHERS.counts)


@cache
def _issued() -> Select[*tuple[Any, ...]]:
    columns = {**bills.c, "card": accounts.c.card, "latest": is_latest_bill()}
    return select(*(columns[field.name] for field in fields(IssuedBill))).join_from(bills, accounts)
