"""Reading a form or a query. Only the writing is checked here; services judge the values."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import TypeVar

from multidict import MultiDict

from core.refusals import Refusal
from core.rules.months import Month
from core.rules.yerevan import in_yerevan_unless_stated
from locales import Text

Value = TypeVar("Value")

_NUMBER = re.compile(r"-?(\d{1,12}|\d{1,3}( \d{3}){1,3})([.,]\d{1,6})?", re.ASCII)
_THOUSANDS_OR_FRACTION = re.compile(r"-?[1-9]\d{0,2},\d{3}")
_YEARS = range(2000, 2100)


class Fields:
    """Reads and checks the fields of a form or a query.

    Each `optional_` reader gives None for an empty field, and its plain twin refuses one.
    """

    def __init__(self, pairs: Iterable[tuple[str, str]] = ()) -> None:
        self.typed = MultiDict(pairs)

    def text(self, name: str) -> str:
        return self.exactly(name).strip()

    def exactly(self, name: str) -> str:
        return self.typed.get(name, "")

    def all(self, name: str) -> list[str]:
        return self.typed.getall(name, [])

    def ticked(self, name: str) -> bool:
        return bool(self.text(name))

    def optional_choice(self, name: str, among: Iterable[Value]) -> Value | None:
        return self._read(name, {str(one): one for one in among}.__getitem__, "console.bad.choice")

    def choice(self, name: str, among: Iterable[Value]) -> Value:
        return _required(name, self.optional_choice(name, among))

    def optional_whole(self, name: str) -> int | None:
        return self._read(name, _whole, "console.bad.whole")

    def whole(self, name: str) -> int:
        return _required(name, self.optional_whole(name))

    def optional_number(self, name: str) -> Decimal | None:
        if _THOUSANDS_OR_FRACTION.fullmatch(written := self.text(name)):
            either = {"whole": written.replace(",", ""), "fraction": written.replace(",", ".")}
            raise Refusal(Text("console.bad.ambiguous", **either), field=name)
        return self._read(name, _number, "console.bad.number")

    def number(self, name: str) -> Decimal:
        return _required(name, self.optional_number(name))

    def numbers(self, name: str) -> list[Decimal]:
        """Reads a list of numbers.

        They are parted by semicolons, since commas and spaces can be part of a number.
        """
        return [Fields([(name, one)]).number(name) for one in self.text(name).split(";")]

    def optional_day(self, name: str) -> date | None:
        return self._read(name, _day, "console.bad.day")

    def day(self, name: str) -> date:
        return _required(name, self.optional_day(name))

    def optional_moment(self, name: str) -> datetime | None:
        """Reads a date with its time of day, which is Yerevan's."""
        return self._read(name, _moment, "console.bad.moment")

    def moment(self, name: str) -> datetime:
        return _required(name, self.optional_moment(name))

    def optional_month(self, name: str) -> Month | None:
        return self._read(name, lambda written: Month.of(_day(f"{written}-01")), "console.bad.month")

    def month(self, name: str) -> Month:
        return _required(name, self.optional_month(name))

    def _read(self, name: str, parse: Callable[[str], Value], complaint: str) -> Value | None:
        if not (written := self.text(name)):
            return None
        with suppress(ValueError, KeyError):
            return parse(written)
        raise Refusal(Text(complaint), field=name)


def _required(name: str, value: Value | None) -> Value:
    if value is None:
        raise Refusal(Text("console.bad.empty"), field=name)
    return value


def _whole(written: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", written):
        raise ValueError(written)
    return int(written)


def _number(written: str) -> Decimal:
    written = " ".join(written.replace("−", "-").split())
    if not _NUMBER.fullmatch(written):
        raise ValueError(written)
    return Decimal(written.replace(" ", "").replace(",", "."))


def _day(written: str) -> date:
    day = date.fromisoformat(written)
    if day.year not in _YEARS:
        raise ValueError(written)
    return day


def _moment(written: str) -> datetime:
    moment = datetime.fromisoformat(written)
    if ":" not in written or moment.year not in _YEARS:
        raise ValueError(written)
    return in_yerevan_unless_stated(moment)
