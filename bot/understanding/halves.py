"""Finding two questions in one message: it is cut between clauses, and each half is judged alone."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from bot.understanding.model import Floats, Model
from bot.understanding.spelling import spelling
from bot.understanding.topics import TOPICS

_AND = (
    "and|also|plus|btw|n|&|ու|և|եւ|իսկ|նաև|նաեւ|մեկ էլ|մին էլ|u|ou|w|ev|yev|isk|naev|mek el|"
    "и|а|также|заодно|ещ[её]|у|ев|иск|zaodno|takzhe"
)
_OTHER_OPENINGS = "but|բայց|հետո|թող|bayc|heto|tox|togh|но|пусть|i|a(?= (?:kogda|gde|kak|skolko|pochemu))"
_JOINED = re.compile(rf"(?:{_AND})\s", re.IGNORECASE)
# A comma or a point inside a number ends nothing.
_CUT = re.compile(rf"(?:[?!;:։՝\n]|[.,](?!\d))+\s*|\s(?=(?:{_AND}|{_OTHER_OPENINGS})\s)", re.IGNORECASE)
_ASKING_NOTHING = {"smalltalk", "other"}

# docs/understanding.md says how these were chosen.
_WHOLE_WEIGHT, _JOINED_WEIGHT, _LEAST_WHOLE_CHANCE = 0.155, 0.28, 1e-4
_SURE, _LIKELY = 1.35, 1.1
_DANGER_HALF_CHANCE, _DANGER_WHOLE_CHANCE = 0.75, 0.03
_DANGER_BESIDE_AN_OUTAGE = 0.9

# These bound the time that a message takes.
_LONGEST_TEXT, _MOST_CUTS = 500, 8


@dataclass(frozen=True, slots=True)
class Halves:
    topics: tuple[str, str]  # in the order asked
    strength: float

    @property
    def sure(self) -> bool:
        return self.strength >= _SURE


def two_questions(text: str, chances: Floats, model: Model) -> Halves | None:
    """Returns the best cut that likely has a topic on each side. `chances` are the whole text's."""
    if len(text) > _LONGEST_TEXT or TOPICS[chances.argmax()] in _ASKING_NOTHING:
        return None
    likely = (halves for halves in _every_cut(text, chances, model) if halves.strength >= _LIKELY)
    return max(likely, key=lambda halves: halves.strength, default=None)


def hides_a_danger(text: str, chances: Floats, model: Model) -> bool:
    """Tells whether a report of no power drowns one of danger: «լույս չկա, ծուխ կա»."""
    if len(text) > _LONGEST_TEXT or TOPICS[chances.argmax()] != "outage":
        return False
    halves = (half for cut in _cuts(text) for half in (text[:cut], text[cut:]))
    emergency = TOPICS.index("emergency")
    return any(model.chances(spelling(half))[emergency] >= _DANGER_BESIDE_AN_OUTAGE for half in halves)


def _cuts(text: str) -> list[int]:
    return [end.end() for end in _CUT.finditer(text) if end.end() < len(text)][-_MOST_CUTS:]


def _every_cut(text: str, whole: Floats, model: Model) -> Iterator[Halves]:
    for cut in _cuts(text):
        before, after = (model.chances(spelling(half)) for half in (text[:cut], text[cut:]))
        first, second = int(before.argmax()), int(after.argmax())
        topics = TOPICS[first], TOPICS[second]
        if first == second or whole.argmax() not in (first, second) or _ASKING_NOTHING.intersection(topics):
            continue
        for at, half in ((first, before), (second, after)):
            # A few words out of their context must not raise an alarm.
            is_faint = half[at] < _DANGER_HALF_CHANCE or whole[at] < _DANGER_WHOLE_CHANCE
            if TOPICS[at] == "emergency" and at != whole.argmax() and is_faint:
                break
        else:
            in_whole = math.log(min(whole[first], whole[second]) + _LEAST_WHOLE_CHANCE)
            joined = _JOINED_WEIGHT if _JOINED.match(text, cut) else 0
            yield Halves(topics, float(before[first] + after[second]) + _WHOLE_WEIGHT * in_whole + joined)
