"""Refusing numbers, days and texts that are out of bounds, before anything is stored."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from core.refusals import Refusal
from locales import Text

EARLIEST = date(2000, 1, 1)
LATEST = date(2099, 12, 31)
MAX_AMOUNT = Decimal(10**12)
MAX_KWH = Decimal(10**9)
MAX_NOTE = 1000
MAX_REFERENCE = 100

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def check_number(value: Decimal, field: str, *, places: int, limit: Decimal) -> None:
    if not value.is_finite() or abs(value) > limit:
        raise Refusal(Text("books.too_large", limit=limit), field=field)
    if value != round(value, places):
        raise Refusal(Text("books.too_precise", count=places), field=field)


def check_amount(amount: Decimal, field: str = "amount", *, signed: bool = False) -> None:
    check_number(amount, field, places=2, limit=MAX_AMOUNT)
    if not amount or (amount < 0 and not signed):
        raise Refusal(Text("books.zero_amount" if signed else "books.not_positive"), field=field)


def check_day(day: date, field: str, *, earliest: date = EARLIEST, latest: date = LATEST) -> None:
    if not earliest <= day <= latest:
        raise Refusal(Text("books.day_out_of_range", earliest=earliest, latest=latest), field=field)


class TextRefusals(NamedTuple):
    """The message keys with which a text is refused. They are also the API's error codes."""

    empty: str = "books.text_needed"
    too_long: str = "books.text_too_long"
    unstorable: str = "books.text_unprintable"


_PLAIN_REFUSALS = TextRefusals()


def checked_text(
    text: str,
    field: str,
    *,
    limit: int = MAX_NOTE,
    required: bool = True,
    refusals: TextRefusals = _PLAIN_REFUSALS,
) -> str:
    """Returns the text trimmed, or refuses one that is empty, too long or cannot be stored."""
    text = text.replace("\r\n", "\n").strip()
    if required and not text:
        raise Refusal(Text(refusals.empty), field=field)
    if len(text) > limit:
        raise Refusal(Text(refusals.too_long, limit=limit, length=len(text)), field=field)
    if _UNSTORABLE.search(text):
        raise Refusal(Text(refusals.unstorable), field=field)
    return text
