"""The meter readers' list of times at which customers are to attend a reading (§76)."""

from collections.abc import Sequence
from datetime import datetime, time
from typing import Any

from sqlalchemy import select

from core.exports.export import Batches, Export, Rows, Selection, streamed
from core.rules.yerevan import YEREVAN
from core.storage.tables.accounts import accounts
from core.storage.tables.card_records import joint_readings
from core.storage.transaction import Transaction

_COLUMNS = ("at", "card", "name", "address", "phone", "outcome")


def _rows(tx: Transaction, selection: Selection) -> Batches:
    async def shape(batch: Sequence[Any]) -> Rows:
        return [(f"{at.astimezone(YEREVAN):%Y-%m-%d %H:%M}", *rest) for at, *rest in batch]

    row = joint_readings.c
    query = select(row.at, *accounts.c[_COLUMNS[1:-1]], row.outcome).join_from(joint_readings, accounts)
    if month := selection.month:
        start, end = (datetime.combine(day, time(), YEREVAN) for day in (month.start, month.end))
        query = query.where(row.at >= start, row.at < end)
    return streamed(tx, query.where(row.taken_back_at.is_(None)).order_by(row.at, row.id), shape)


JOINT_READINGS = Export("joint_readings", "readings", _COLUMNS, _rows, order=220)
