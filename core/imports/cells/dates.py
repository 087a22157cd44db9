"""Dates and months as offices write them."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import Literal

from babel.dates import get_month_names

from core.imports.cells.words import plain_forms, refusal, word_key
from core.refusals import Refusal
from core.rules.yerevan import YEREVAN, in_yerevan_unless_stated, yerevan_date
from core.services.validation import EARLIEST, LATEST

Order = Literal["day_first", "month_first"]

_LONGEST = 60
_DATES_IN_A_SERIES, _MONTHLY_GAP, _SEASONS_APART = 4, 42, 180
_TIME = re.compile(
    r"(?:T|,? )(?P<hour>[01]?[0-9]|2[0-3]):(?P<minute>[0-5][0-9])(?::(?P<second>[0-5][0-9])(?:[.,][0-9]+)?)?"
    r"(?: ?(?P<half>[AP]M))?(?: ?(?P<offset>Z|UTC|[-+][0-9]{2}(?::?[0-9]{2})?))?$",
    re.I,
)
_YEAR_WORD = re.compile(r"(?<=[0-9]) ?[թг][.․]?(?= |$)")
_YEAR_FIRST = re.compile(r"([0-9]{4})([-./])([0-9]{1,2})\2([0-9]{1,2})|(20[0-9]{2})()([0-9]{2})([0-9]{2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-./])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})\.?")
_NAME = r"(?P<month>[^\W\d_]{3,})\.?"
_NAMED = [
    re.compile(form)
    for form in (
        rf"(?P<day>[0-9]{{1,2}})[- ]{_NAME},?[- ](?P<year>[0-9]{{4}}|[0-9]{{2}})",
        rf"{_NAME} (?P<day>[0-9]{{1,2}}),? (?P<year>[0-9]{{4}})",
        rf"(?P<year>[0-9]{{4}}),?[- ]{_NAME}[- ](?P<day>[0-9]{{1,2}})",
    )
]
_SERIAL = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")
_MONTHS = [
    re.compile(form)
    for form in (
        r"(?P<year>[0-9]{4})[-/](?P<month>[0-9]{1,2})",
        # A spreadsheet makes 2025.1 of 2025.10, so after a point both digits are needed.
        r"(?P<year>20[0-9]{2})\.?(?P<month>[0-9]{2})",
        r"(?P<month>[0-9]{1,2})[-./](?P<year>[0-9]{4})",
        rf"{_NAME},?[- ](?P<year>[0-9]{{4}}|[0-9]{{2}})",
        rf"(?P<year>[0-9]{{4}}),?[- ]{_NAME}",
    )
]


def read_day(written: str, *, order: Callable[[], Order | None], first_serial_day: int) -> date | None:
    """Parses a cell as a date, or None if it is blank.

    `order` is asked of every date that ends in its year, and answers None if the file has both orders.
    """
    if not (text := _bare(written)):
        return None
    time = _TIME.search(text)
    try:
        day = _day(text[: time.start()] if time else text, order, first_serial_day)
        if time and time["offset"]:
            day = yerevan_date(_at(day, time))
    except (ValueError, KeyError, OverflowError):
        raise refusal("imports.cell.not_a_date", written) from None
    if not EARLIEST <= day <= LATEST:
        raise refusal("imports.cell.not_a_date", written)
    return day


def read_moment(written: str, *, order: Callable[[], Order | None], first_serial_day: int) -> datetime | None:
    """Parses a cell as a date with its time of day, which is Yerevan's unless it gives an offset."""
    if not (text := _bare(written)):
        return None
    if re.fullmatch(r"\d{1,2}:\d\d(:\d\d)?", text):
        raise refusal("imports.cell.not_a_moment", written)
    time, serial = _TIME.search(text), _SERIAL.fullmatch(text)
    date_part = text[: time.start()] if time else text
    day = read_day(date_part, order=order, first_serial_day=first_serial_day)
    if day and serial:
        seconds = round(Decimal(text.replace(",", ".")) % 1 * 86400)
        return datetime(day.year, day.month, day.day, tzinfo=YEREVAN) + timedelta(seconds=seconds)
    with suppress(ValueError):
        if day and time:
            return _at(day, time)
    raise refusal("imports.cell.not_a_moment", written)


def read_month(written: str, *, order: Callable[[], Order | None], first_serial_day: int) -> date | None:
    """Parses a cell as a month. Returns its first day, which is also what a spreadsheet makes of a month."""
    text = _bare(written)
    with suppress(Refusal, ValueError, KeyError):
        if found := next(filter(None, (form.fullmatch(text) for form in _MONTHS)), None):
            day: date | None = date(_year(found["year"]), _month(found["month"]), 1)
        else:
            day = first_if_month_first(written) or read_day(
                written, order=order, first_serial_day=first_serial_day
            )
        if day is None or (day.day == 1 and EARLIEST <= day <= LATEST):
            return day
    raise refusal("imports.cell.not_a_month", written)


def orders_shown(cells: Iterable[str]) -> set[Order]:
    """Returns the orders of day and month that the cells prove.

    An order shows by a part above 12, or else by dates that run month after month only when the month is
    first.
    """
    shown, either_way = set[Order](), set[tuple[int, int, int]]()
    for written in cells:
        with suppress(Refusal):
            if found := _YEAR_LAST.fullmatch(_TIME.sub("", _bare(written))):
                year, first, second = _year(found[4]), int(found[1]), int(found[3])
                if order := _own_order(first, second):
                    shown.add(order)
                elif 1 <= first <= 12 and 1 <= second <= 12 and EARLIEST.year <= year <= LATEST.year:
                    either_way.add((year, first, second))
    if not shown and len(either_way) >= _DATES_IN_A_SERIES:
        month_first = _longest_gap(date(year, first, second) for year, first, second in either_way)
        day_first = _longest_gap(date(year, second, first) for year, first, second in either_way)
        if month_first <= _MONTHLY_GAP and day_first >= _SEASONS_APART:
            return {"month_first"}
    return shown


def months_or_days(cells: Iterable[str]) -> dict[str, date]:
    """Returns the cells' dates read month first, if that puts them all on one day of the month.

    Read day first, they would then all be in one month. With dots the day always comes first.
    """
    series = {}
    for written in cells:
        with suppress(Refusal, ValueError):
            if found := _YEAR_LAST.fullmatch(_TIME.sub("", _bare(written))):
                if found[2] == ".":
                    return {}
                series[written] = date(_year(found[4]), int(found[1]), int(found[3]))
    return series if len({each.day for each in series.values()}) == 1 else {}


def is_month_name(word: str) -> bool:
    return word_key(word) in _month_names()


def first_if_month_first(written: str) -> date | None:
    """Returns the date if, read month first, it is a 1st: 1 August for 8/1/2025.

    With dots the day always comes first.
    """
    found = _YEAR_LAST.match(_bare(written))
    if found and found[2] == "/" and int(found[3]) == 1 < int(found[1]) <= 12:
        return date(max(_year(found[4]), 1), int(found[1]), 1)
    return None


def _longest_gap(days: Iterable[date]) -> int:
    return max((later - earlier).days for earlier, later in pairwise(sorted(days)))


def _bare(written: str) -> str:
    return _YEAR_WORD.sub("", plain_forms(written)[:_LONGEST]).replace("․", ".")


def _own_order(first: int, second: int) -> Order | None:
    if 12 < first <= 31 and 1 <= second <= 12:
        return "day_first"
    return "month_first" if 12 < second <= 31 and 1 <= first <= 12 else None


def _day(text: str, order: Callable[[], Order | None], first_serial_day: int) -> date:
    if found := _YEAR_FIRST.fullmatch(text):
        year, _, month, day = (each for each in found.groups() if each is not None)
        return date(int(year), int(month), int(day))
    if found := _YEAR_LAST.fullmatch(text):
        first, second = int(found[1]), int(found[3])
        if (settled := order()) is None:
            raise refusal("imports.cell.both_orders", text)
        return date(_year(found[4]), *((second, first) if settled == "day_first" else (first, second)))
    if found := _SERIAL.fullmatch(text):
        return date.fromordinal(first_serial_day + int(found[1]))
    if found := next(filter(None, (form.fullmatch(text) for form in _NAMED)), None):
        return date(_year(found["year"]), _month(found["month"]), int(found["day"]))
    raise ValueError(text)


def _at(day: date, time: re.Match[str]) -> datetime:
    hour = int(time["hour"])
    if time["half"]:
        hour = hour % 12 + (12 if time["half"].upper() == "PM" else 0)
    offset = (time["offset"] or "").upper().replace("UTC", "Z")
    written = f"{day}T{hour:02}:{time['minute']}:{time['second'] or '00'}{offset}"
    return in_yerevan_unless_stated(datetime.fromisoformat(written))


def _year(written: str) -> int:
    return int(written) + (2000 if len(written) == 2 else 0)


def _month(written: str) -> int:
    return int(written) if written.isdecimal() else _month_names()[word_key(written)]


@cache
def _month_names() -> dict[str, int]:
    return {
        word_key(name): number
        for language in ("en", "en_GB", "hy", "ru")
        for width in ("wide", "abbreviated")
        for context in ("format", "stand-alone")
        for number, name in get_month_names(width, context, language).items()
    }
