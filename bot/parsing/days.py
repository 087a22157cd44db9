"""The day that a message names."""

import re
from datetime import date, timedelta

from bot.parsing.months import MONTH_NUMBERS
from bot.parsing.spelling import Words, lexicon, skeleton
from core.refusals import Refusal
from locales import Text

_DAYS_AGO = lexicon(
    {
        0: Words(exact="today այսօր էսօր aysor esor сегодня segodnya"),
        1: Words(exact="yesterday երեկ էրեկ erek yerek вчера vchera"),
        -1: Words(exact="tomorrow վաղը vaghy vaxy завтра zavtra"),
    }.items()
)
_YEAR = r"(?:,? +(?P<year>20\d\d)(?!\d)(?: ?[թг]\.?(?!\w))?)?"
_DAY = r"(?<![\d.,])(?P<day>\d\d?)(?!\d)(?:st|nd|rd|th|-?ին|-?ից|-?го)?"
_WORD = r"(?P<word>[^\W\d_]+)"
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        r"(?<!\d)(?P<year>\d{4})[-./](?P<month>\d\d?)[-./](?P<day>\d\d?)(?!\d)",
        r"(?<![\d.,])(?P<day>\d\d?)[-./․](?P<month>\d\d?)[-./․](?P<year>\d{4}|\d\d)(?!\d)",
        rf"{_DAY} +(?:of +)?{_WORD}{_YEAR}",
        rf"(?:(?P<year>20\d\d) ?(?:թ\.?)? +)?{_WORD} +{_DAY}(?:, +(?P<later_year>20\d\d)(?!\d))?",
        _WORD,
        r"(?<![\d.,])(?P<day>\d\d?)[./․](?P<month>\d\d)(?![\d.,]?\d)",
    )
]
# A day with no year that is further ahead than this was last year's.
_FURTHEST_AHEAD = timedelta(days=90)
_NEAR_YEARS = 5


def is_only_a_day(text: str) -> bool:
    """Tells whether a message is just "tomorrow" or the like."""
    return skeleton(text.strip(" .!։")) in _DAYS_AGO


def take_day(text: str, *, today: date) -> tuple[date | None, str]:
    """Finds a day such as 2026-09-15, 15.09, 15 September or «երեկ». Returns it and the rest of the text."""
    for found in (found for form in _FORMS for found in form.finditer(text)):
        parts, end = found.groupdict(), found.end()
        word = skeleton(parts.get("word") or "")
        if "day" not in parts and word in _DAYS_AGO:
            return today - timedelta(days=_DAYS_AGO[word]), f"{text[: found.start()]} {text[end:]}"
        if "day" in parts and (month := parts.get("month") or MONTH_NUMBERS.get(word)):
            year = int(written) if (written := parts.get("year") or parts.get("later_year")) else None
            if year and word and parts["year"] and not today.year - _NEAR_YEARS <= year <= today.year + 1:
                year, end = (
                    None,
                    found.start("year") if found.start("year") > found.start() else end,
                )  # a reading
            return _day(year, int(month), int(parts["day"]), today), f"{text[: found.start()]} {text[end:]}"
    return None, text


def _day(year: int | None, month: int, day: int, today: date) -> date:
    try:
        if year:
            return date(year + 2000 if year < 100 else year, month, day)
        near = (
            date(today.year + more, month, day) for more in (1, 0, -1) if (month, day) != (2, 29) or more == 0
        )
        return next(each for each in near if each <= today + _FURTHEST_AHEAD)
    except (ValueError, StopIteration):
        raise Refusal(Text("move.chat.no_such_day", example=f"{today:%d.%m.%Y}"), field="day") from None
