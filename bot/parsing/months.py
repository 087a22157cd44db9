"""The month that a message names."""

import re
from contextlib import suppress
from datetime import date
from itertools import pairwise

from bot.parsing.spelling import Words, lexicon, skeleton, skeletons_in, tokens
from bot.parsing.vocabulary import MONTH_WORDS
from core.refusals import Refusal
from core.rules.months import Month
from locales import Text

MONTH_NUMBERS = lexicon(enumerate(MONTH_WORDS, 1))
MAY_AS_A_VERB = re.compile(r"\bmay (i|we|be|have|not)\b", re.IGNORECASE)
_WRITTEN_MONTH = re.compile(r"(?<![\d.,])(?:20\d\d[-./]\d\d?|\d\d?[-./]20\d\d)(?![\d]|[.,/-]\d)")
_YEAR = re.compile(r"20\d\d")
_RELATIVE = lexicon(
    {
        "last": Words(
            exact="last previous past նախորդ անցյալ անցած անցեալ прошлый прошлом прошлого предыдущий "
            "предыдущем proshliy proshlyi proshlom"
        ),
        "before_last": Words(exact="նախանցյալ նախանցած позапрошлый позапрошлом позапрошлого"),
        "month": Words("month", "ամիս ամսվա ամսվան ամս ամսուան", "месяц", "mesyac mesyace"),
        "year": Words("year", "տարի տարվա տարվան", "год"),
    }.items()
)
# Russian months as they are typed in Latin letters, and as Armenian speech borrows them.
_BORROWED = lexicon(
    (number, Words(armenian=stems, exact=" ".join(f"{stem}e {stem}ya {stem}a" for stem in stems.split())))
    for number, stems in enumerate(
        "yanvar,fevral,mart,aprel,mayis,iyun,iyul,avgust,sentyabr,oktyabr,noyabr,dekabr".split(","),  # noqa: SIM905
        1,
    )
)
MONTH_NUMBERS |= _BORROWED


def months_spoken_of(text: str, *, today: date) -> list[Month]:
    """Returns the months that a sentence names: "in August", «անցած ամիս», 2026-04, but no other figure."""
    months = []
    for written in _WRITTEN_MONTH.findall(text):
        with suppress(Refusal):
            months.append(month_in(written, today=today))
    words = skeletons_in(MAY_AS_A_VERB.sub("", _WRITTEN_MONTH.sub(" ", text)))
    relative = set(pairwise(map(_RELATIVE.get, words)))
    for at, word in enumerate(words):
        if number := MONTH_NUMBERS.get(word):
            years = [int(near) for near in words[max(at - 2, 0) : at + 2] if _YEAR.fullmatch(near)]
            years += [today.year - 1] if ("last", "year") in relative else []
            months.append(Month(years[0] if years else today.year - (number > today.month), number))
    if not months:
        back = 2 if ("before_last", "month") in relative else 1 if ("last", "month") in relative else 0
        months += [Month.of(today) - back] if back else []
    return list(dict.fromkeys(filter(None, months)))


def month_in(text: str, *, today: date) -> Month | None:
    """Parses a month such as 2026-04, 04.2026, April 2026 or ապրիլի. With no year, the latest such month."""
    words = [token[0] for token in tokens(MAY_AS_A_VERB.sub("", text))]
    digits = [word for word in words if word.isdecimal()]
    years = [int(number) for number in digits if len(number) == 4]
    numbers = [int(number) for number in digits if len(number) <= 2]
    named = [MONTH_NUMBERS[form] for form in map(skeleton, words) if form in MONTH_NUMBERS]
    if not digits:
        spoken = months_spoken_of(text, today=today)
        if len(spoken) <= 1:
            return next(iter(spoken), None)
    match (*named, *numbers), years, len(digits) - len(years) - len(numbers):
        case [number], [year], 0 if 1 <= number <= 12 and 1900 <= year <= 2999:
            return Month(year, number)
        case [number], [], 0 if 1 <= number <= 12:
            return Month(today.year - (number > today.month), number)
    raise Refusal(Text("chat.bad_month", example=Month.of(today) - 1), field="month")
