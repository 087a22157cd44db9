"""Queries over many cards at once, with values in their stored form: luma, Wh and YYYYMM as integers."""

from collections.abc import Callable, Collection, Sequence
from functools import cache, lru_cache
from typing import Any

from sqlalchemy import (
    ARRAY,
    BigInteger,
    ColumnElement,
    Executable,
    all_,
    and_,
    any_,
    bindparam,
    literal,
    type_coerce,
)

from core.rules.units import from_luma, from_wh
from core.storage.columns import Money, Thousandths, YearMonth
from core.storage.prepared import Prepared
from core.storage.transaction import Transaction

_IDS = ARRAY(BigInteger)
_FEWEST_IN_A_RANGE = 20


def stored(column: ColumnElement[Any]) -> ColumnElement[Any]:
    """Selects a column in its stored form: luma, Wh and YYYYMM as integers."""
    scaled = isinstance(column.type, Money | Thousandths | YearMonth)
    return type_coerce(column, BigInteger) if scaled else column


def unscaled(column: ColumnElement[Any], value: Any) -> Any:
    """Converts a value from its stored form to the one that the column's type takes."""
    if value is None or not isinstance(column.type, Money | Thousandths):
        return value
    return from_luma(value) if isinstance(column.type, Money) else from_wh(value)


def among(tx: Transaction, column: ColumnElement[Any], ids: Collection[int]) -> ColumnElement[bool]:
    """Returns the condition that a column's value is one of those given."""
    if not tx.postgres or not ids:
        return column.in_(ids)
    if (gaps := _few_gaps(ids)) is not None:
        return and_(column.between(min(ids), max(ids)), column != all_(literal(gaps, _IDS)))
    # One statement whatever the number of ids. The range keeps an unanalysed table on its index, and in a
    # small table spares most rows the walk through the array.
    return and_(column.between(min(ids), max(ids)), column == any_(literal(list(ids), _IDS)))


def _few_gaps(ids: Collection[int]) -> list[int] | None:
    """Returns the numbers missing between the ids, if these nearly fill their range.

    PostgreSQL then reads one stretch of an index, where it would have searched for each id.
    """
    if len(ids) < _FEWEST_IN_A_RANGE or len(span := range(min(ids), max(ids) + 1)) > len(ids) * 5 // 4:
        return None
    return _missing(span, tuple(ids))


@lru_cache(maxsize=4)  # A batch asks many queries about the same cards.
def _missing(span: range, ids: tuple[int, ...]) -> list[int]:
    return list(set(span).difference(ids))


Among = Callable[[ColumnElement[Any]], ColumnElement[bool]]


class CardsQuery:
    """A query about a set of cards.

    It is built once, since building costs as much as running it for one card. `build` gets what `among` would
    be for the cards asked about.
    """

    def __init__(self, build: Callable[[Among], Executable]) -> None:
        self._statement = cache(lambda form: Prepared(build(form)))

    async def rows(self, tx: Transaction, ids: Collection[int], **values: object) -> Sequence[Any]:
        if not ids:
            return ()
        form = _is_the_id if len(ids) == 1 else _in_the_array if tx.postgres else _in_the_list
        if form is _in_the_array and (gaps := _few_gaps(ids)) is not None:
            form, values["gaps"] = _in_the_range, gaps
        values |= {"ids": list(ids), "first_id": min(ids), "last_id": max(ids)}
        return await self._statement(form).rows(tx, **values)


def _is_the_id(column: ColumnElement[Any]) -> ColumnElement[bool]:
    return column == bindparam("first_id")


def _in_the_array(column: ColumnElement[Any]) -> ColumnElement[bool]:
    within = column.between(bindparam("first_id"), bindparam("last_id"))
    return and_(within, column == any_(bindparam("ids", type_=_IDS)))


def _in_the_range(column: ColumnElement[Any]) -> ColumnElement[bool]:
    within = column.between(bindparam("first_id"), bindparam("last_id"))
    return and_(within, column != all_(bindparam("gaps", type_=_IDS)))


def _in_the_list(column: ColumnElement[Any]) -> ColumnElement[bool]:
    return column.in_(bindparam("ids", expanding=True))


def key_after(key: int) -> int:
    return key + 1 if key % 100 < 12 else key + 89


def key_before(key: int) -> int:
    return key - 1 if key % 100 > 1 else key - 89


def key_year_before(key: int) -> int:
    return key - 100
