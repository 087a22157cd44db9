"""Another system's bills, as billing loads them: in luma, Wh and YYYYMM."""

import json
from collections.abc import Collection
from datetime import date, datetime
from typing import NamedTuple

from sqlalchemy import select

from core.services.billing.calculation.figures import Figures
from core.storage.stored import CardsQuery, stored
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.transaction import Transaction

STATED = "stated"  # the basis of a month that is priced from the kWh on its bill, for want of readings


class ImportedBill(NamedTuple):
    """A row of `imported_bills`, whose columns say what each field is."""

    account_id: int
    month: int
    id: int
    total: int
    day: int | None
    night: int | None
    issued: date
    due: date
    owed_from: date
    entered_at: datetime
    counts: bool
    expected: int | None
    cause: str | None
    figures: str | None
    agreed: str | None
    carries: list[int] | None


IMPORTED = select(*(stored(imported_bills.c[name]) for name in ImportedBill._fields)).where(BILL_STANDS)
_OF_CARDS = CardsQuery(
    lambda among: IMPORTED.where(among(imported_bills.c.account_id)).order_by(imported_bills.c.month)
)


async def load_imported(tx: Transaction, account_ids: Collection[int]) -> dict[int, dict[int, ImportedBill]]:
    """Returns the standing bills by account and month, oldest first. A card with none is left out."""
    found: dict[int, dict[int, ImportedBill]] = {}
    for bill in map(ImportedBill._make, await _OF_CARDS.rows(tx, account_ids)):
        found.setdefault(bill.account_id, {})[bill.month] = bill
    return found


def write_figures(figures: Figures | None) -> str | None:
    return json.dumps(figures, ensure_ascii=False, separators=(",", ":")) if figures else None


def read_figures(written: str | None) -> Figures | None:
    return Figures._make(json.loads(written)) if written else None
