"""The month that a message names."""

import re
from datetime import date

from bot.parsing.spelling import lexicon, skeleton, tokens
from bot.parsing.vocabulary import MONTH_WORDS
from core.refusals import Refusal
from core.rules.months import Month
from locales import Text

MONTH_NUMBERS = lexicon(enumerate(MONTH_WORDS, 1))
MAY_AS_A_VERB = re.compile(r"\bmay (i|we)\b", re.IGNORECASE)


def month_in(text: str, *, today: date) -> Month | None:
    """Parses a month such as 2026-04, 04.2026, April 2026 or ապրիլի. With no year, the latest such month."""
    words = [token[0] for token in tokens(MAY_AS_A_VERB.sub("", text))]
    digits = [word for word in words if word.isdecimal()]
    years = [int(number) for number in digits if len(number) == 4]
    numbers = [int(number) for number in digits if len(number) <= 2]
    named = [MONTH_NUMBERS[form] for form in map(skeleton, words) if form in MONTH_NUMBERS]
    if not digits and not named:
        return None
    match (*named, *numbers), years, len(digits) - len(years) - len(numbers):
        case [number], [year], 0 if 1 <= number <= 12 and 1900 <= year <= 2999:
            return Month(year, number)
        case [number], [], 0 if 1 <= number <= 12:
            return Month(today.year - (number > today.month), number)
    raise Refusal(Text("chat.bad_month", example=Month.of(today) - 1), field="month")
