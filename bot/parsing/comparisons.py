"""Which bills a question in words is about: "why is April higher than last year?"."""

import re
from dataclasses import dataclass
from datetime import date

from bot.parsing.months import MAY_AS_A_VERB, MONTH_NUMBERS, month_in
from bot.parsing.spelling import Words, lexicon, skeleton, tokens
from core.rules.months import Month

_MEANINGS = lexicon(
    {
        "differs": Words(
            "increase rise",
            "շատ բարձր թանկ քիչ ցածր էժան տարբերություն",
            "",
            "high higher more dearer expensive increased up bigger larger doubled "
            "lower less cheaper different "
            "ավելի ավել ավելացել աճել շատացել թանկացել բարձրացել պակաս "
            "больше выше дороже дорого много вырос выросла меньше ниже дешевле",
        ),
        "than": Words(exact="than vs versus against with քան чем"),
        "earlier": Words("", "", "", "last previous նախորդ անցյալ անցած прошлом прошлый прошлого прошлым"),
        "month": Words("month", "ամիս ամսվա ամսվան ամս", "месяц"),
        "year": Words("year", "տարի տարվա տարվան հերու", "год"),
    }.items()
)
COMPARING_WORDS = frozenset(_MEANINGS)
_WRITTEN_MONTH = re.compile(r"(?<![\d.,])(?:\d{4}[-./]\d\d?|\d\d?[-./]\d{4})(?![\d]|[.,]\d)")
_ONLY_FIGURES = re.compile(r"[\d\s./?-]+")
_YEAR = re.compile(r"20\d\d")
# The Armenian ending for "than": մարտից.
_THAN_ENDING = skeleton("ից")


@dataclass(frozen=True, slots=True)
class Question:
    month: Month | None = None  # the bill asked about; None for the latest
    earlier: Month | None = None
    months_back: int | None = None  # from "last month" or "last year"
    compares: bool = False


def question_in(text: str, *, today: date) -> Question:
    """Parses which bill a message asks about, and what to compare it with.

    Numbers in a sentence, such as the amount that surprised the writer, are not taken for months.
    """
    if _ONLY_FIGURES.fullmatch(text) and len(_WRITTEN_MONTH.findall(text)) < 2:
        return Question(month_in(text, today=today))
    words = tokens(MAY_AS_A_VERB.sub(lambda verb: " " * len(verb[0]), text))
    meanings = {_MEANINGS.get(skeleton(word[0])) for word in words}
    than = min(
        (word.start() for word in words if _MEANINGS.get(skeleton(word[0])) == "than"), default=len(text)
    )
    named = [(written[0], written.start() > than) for written in _WRITTEN_MONTH.finditer(text)]
    unclaimed = {index: word[0] for index, word in enumerate(words) if _YEAR.fullmatch(word[0])}
    for index, word in enumerate(words):
        if (form := skeleton(word[0])) in MONTH_NUMBERS:
            # The year comes first in Armenian (2026 թ. ապրիլ) and follows in English; it dates one month.
            nearby = (unclaimed.pop(near) for near in (index - 1, index - 2, index + 1) if near in unclaimed)
            written = f"{word[0]} {next(nearby, '')}"
            named.append((written, word.start() > than or form.endswith(_THAN_ENDING)))
    months = {month: is_earlier for written, is_earlier in named if (month := month_in(written, today=today))}
    if len(months) > 1:
        return Question(max(months), min(months), compares=True)
    month = next(iter(months), None)
    if month and months[month]:
        return Question(earlier=month, compares=True)
    back = 12 if "year" in meanings else 1 if {"earlier", "month"} <= meanings else None
    return Question(month, months_back=back, compares=bool(meanings & {"differs", "than"}))
