"""The models' card numbers and row ids. Each is far from any amount, so it can be found in any text."""

import re

from tests.benchmarks.seeding.customers import MODELS, card_of

FIRST_ID = 7_000_000_000_000
_BEFORE_FIRST_CARD = 6_000_000_000_000
_STAND_IN = re.compile(r"[67]0{7}\d{5}")


def model_card(number):
    return str(_BEFORE_FIRST_CARD + number)


def pattern_of(text, blocks):
    """Returns a pattern for SQL's format(), each argument's value in the first block, and its step."""
    found = list(dict.fromkeys(_STAND_IN.findall(text)))
    pattern = _STAND_IN.sub(lambda match: f"%{found.index(match[0]) + 1}$s", text.replace("%", "%%"))
    numbers = [int(each) for each in found]
    firsts = [
        (each - FIRST_ID) * blocks + 1 if each >= FIRST_ID else int(card_of(each - _BEFORE_FIRST_CARD))
        for each in numbers
    ]
    return pattern, firsts, [1 if each >= FIRST_ID else MODELS for each in numbers]
