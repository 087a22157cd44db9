"""Queries over many cards at once, with values in their stored form: luma, Wh and YYYYMM as integers."""

from collections.abc import Collection
from functools import cache
from typing import Any

from sqlalchemy import ARRAY, BigInteger, ColumnElement, and_, any_, literal, type_coerce

from core.rules.months import Month
from core.rules.units import from_luma, from_wh
from core.storage.columns import Money, Thousandths, YearMonth
from core.storage.transaction import Transaction

_IDS = ARRAY(BigInteger)


def stored(column: ColumnElement[Any]) -> ColumnElement[Any]:
    scaled = isinstance(column.type, Money | Thousandths | YearMonth)
    return type_coerce(column, BigInteger) if scaled else column


def unscaled(column: ColumnElement[Any], value: Any) -> Any:
    if value is None or not isinstance(column.type, Money | Thousandths):
        return value
    return from_luma(value) if isinstance(column.type, Money) else from_wh(value)


def among(tx: Transaction, column: ColumnElement[Any], ids: Collection[int]) -> ColumnElement[bool]:
    if not tx.postgres or not ids:
        return column.in_(ids)
    # One statement whatever the number of ids. The range keeps an unanalysed table on its index, and in a
    # small table spares most rows the walk through the array.
    return and_(column.between(min(ids), max(ids)), column == any_(literal(list(ids), _IDS)))


def month_key(month: Month) -> int:
    return month.year * 100 + month.number


@cache
def month_of(key: int) -> Month:
    return Month(*divmod(key, 100))


def key_after(key: int) -> int:
    return key + 1 if key % 100 < 12 else key + 89


def key_before(key: int) -> int:
    return key - 1 if key % 100 > 1 else key - 89


def key_year_before(key: int) -> int:
    return key - 100
