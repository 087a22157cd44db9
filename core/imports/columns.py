"""What a column holds. Values are in their stored form: Wh, luma, a day's ordinal, YYYYMM."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property, partial

from core.imports.cells.dates import first_if_month_first, read_day, read_moment, read_month
from core.imports.cells.numbers import read_number, read_plain_number
from core.imports.cells.words import read_card, read_identifier, read_text, refusal
from core.imports.conventions import Conventions
from core.rules.months import Month
from core.rules.units import trimmed
from core.rules.yerevan import YEREVAN
from core.services.validation import MAX_KWH, MAX_REFERENCE
from core.storage.columns import month_key, month_of


@dataclass(frozen=True)
class Words:
    parse: Callable[[str], str | None]

    def read(self, written: str, _conventions: Conventions) -> str | None:
        return self.parse(written)

    def show(self, value: str) -> str:
        return value


@dataclass(frozen=True)
class Number:
    places: int
    least: Decimal | int
    most: Decimal | int
    unit: str | None = None

    def read(self, written: str, conventions: Conventions) -> int | None:
        if (value := read_plain_number(written, self.places)) is None:
            # Some spreadsheets put "98,125" kWh between commas and mean a fraction. Money has none such.
            mark = partial(conventions.decimal_mark, point_is_safe="." in written or self.places < 3)
            value = read_number(written, places=self.places, unit=self.unit, decimal_mark=mark)
        if value is not None and not self._bounds[0] <= value <= self._bounds[1]:
            raise refusal("imports.cell.out_of_range", written, least=self.least, most=self.most)
        return value

    @cached_property
    def _bounds(self) -> tuple[Decimal | int, Decimal | int]:
        return self.least * 10**self.places, self.most * 10**self.places

    def show(self, value: int) -> str:
        return f"{trimmed(Decimal(value).scaleb(-self.places)):f}"


@dataclass(frozen=True)
class Day:
    usually_a_first: bool = False

    def read(self, written: str, conventions: Conventions) -> int | None:
        day = read_day(written, order=conventions.date_order, first_serial_day=conventions.first_serial_day)
        if self.usually_a_first and (first := first_if_month_first(written)) and not conventions.orders:
            raise refusal("imports.cell.two_days", written, one=day, other=first)
        return day.toordinal() if day else None

    def show(self, value: int) -> str:
        return date.fromordinal(value).isoformat()


class Moment:
    """A date with its time of day, held as seconds since 1970."""

    def read(self, written: str, conventions: Conventions) -> int | None:
        at = read_moment(written, order=conventions.date_order, first_serial_day=conventions.first_serial_day)
        return int(at.timestamp()) if at else None

    def show(self, value: int) -> str:
        return f"{datetime.fromtimestamp(value, YEREVAN):%Y-%m-%d %H:%M}"


class YearMonth:
    def read(self, written: str, conventions: Conventions) -> int | None:
        day = read_month(written, order=conventions.date_order, first_serial_day=conventions.first_serial_day)
        return month_key(Month.of(day)) if day else None

    def show(self, value: int) -> str:
        return str(month_of(value))


@dataclass(frozen=True)
class Column:
    """A column that a kind of import reads. `also` lists its other headings, separated by commas.

    A `descriptive` column holds no quantity, so a heading that is doubled or only like its own is no fault.
    `if_empty` stands for an empty cell, which is then no fault even in a required column.
    """

    name: str
    holds: Words | Number | Day | Moment | YearMonth
    also: str
    required: bool = False
    descriptive: bool = False
    if_empty: str | None = None

    @property
    def is_dated(self) -> bool:
        return isinstance(self.holds, Day | Moment | YearMonth)

    @property
    def is_identifier(self) -> bool:
        return isinstance(self.holds, Words) and self.holds.parse in (read_card, read_identifier)

    @property
    def is_numeric(self) -> bool:
        return isinstance(self.holds, Number)

    @property
    def unit(self) -> str | None:
        return self.holds.unit if isinstance(self.holds, Number) else None


KWH = Number(3, 0, int(MAX_KWH), "energy")
CARD = Column(
    "card",
    Words(read_card),
    "card number, card no, account, account number, քարտ, քարտի համար, հաշվառման քարտ, "
    "հաշվառման քարտի համար, բաժանորդի համար, карта, номер карты",
    required=True,
)
AREA = Column("area", Words(partial(read_text, limit=MAX_REFERENCE)), "տարածք, տեղամաս, участок")
METER_HEADINGS = "meter number, meter no, meter serial, serial, հաշվիչ, հաշվիչի համար, հաշվչի համար, счётчик"
