"""How a value is written for a reader. A catalogue chooses with `{name:format}`."""

from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any
from zoneinfo import ZoneInfo

from babel import Locale
from babel.dates import format_date, format_datetime
from babel.numbers import format_currency, format_decimal, parse_pattern

from locales.catalogues import Language

_YEREVAN = ZoneInfo("Asia/Yerevan")
_MONEY = parse_pattern("#,##0.00\xa0¤")

Format = Callable[[Any, Language], str]


@cache
def locale(language: Language) -> Locale:
    return Locale(language)


def _number(pattern: str) -> Format:
    parsed = parse_pattern(pattern)

    def write(value: Decimal | int, language: Language) -> str:
        return format_decimal(value, parsed, locale(language), decimal_quantization=False)

    return write


def _money(value: Decimal, language: Language) -> str:
    return format_currency(value, "AMD", _MONEY, locale(language))


def _kwh(value: Decimal, language: Language) -> str:
    return f"{FORMATS['number'](value, language)}\xa0{'կՎտժ' if language == 'hy' else 'kWh'}"


def _date(*, hy: str, en: str) -> Format:
    def write(value: Any, language: Language) -> str:
        pattern = hy if language == "hy" else en
        if isinstance(value, datetime):
            return format_datetime(value, pattern, _YEREVAN, locale(language))
        return _day(value if isinstance(value, date) else value.start, pattern, language)

    return write


@lru_cache(maxsize=1024)  # Most customers are told the same few days and months.
def _day(day: date, pattern: str, language: Language) -> str:
    return format_date(day, pattern, locale(language))


FORMATS: dict[str, Format] = {
    "money": _money,  # 1 094,40 ֏; 1,094.40 AMD
    "amount": _number("#,##0.00"),  # money or a rate, without the currency
    "kwh": _kwh,
    "number": _number("#,##0.###"),
    "reading": _number("0.###"),  # as on the display, so that it can be typed back
    "date": _date(hy="y 'թ.' MMMM d", en="d MMMM y"),
    "day": _date(hy="MMMM d", en="d MMMM"),
    "short": _date(hy="dd.MM.y", en="d MMM y"),
    "time": _date(hy="dd.MM.y, HH:mm", en="d MMM y, HH:mm"),
    "month": _date(hy="y 'թ.' LLLL", en="LLLL y"),
    "month_of": _date(hy="y 'թ.' MMMM", en="LLLL y"),  # genitive: 2026 թ. ապրիլի
    "month_name": _date(hy="LLLL", en="LLLL"),
    "month_name_of": _date(hy="MMMM", en="LLLL"),
    "month_short": _date(hy="LLL", en="LLL"),
}
