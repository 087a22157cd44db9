"""From the digits seen to whole kWh. The previous reading chooses among them and adds none."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from core.photos.recognising import FEWEST_DIGITS, Glance, Spelling

_MOST_DECIMALS = 3
# A reading that the picture supports less than this is never answered, however plausible.
_LEAST_SEEN = 0.02
_USUAL_ADVANCE = 700
_IMPLAUSIBLE = 0.004
# What a screen of kW demand, such as 00.16 or 012.5, seldom reaches.
_REGISTER_DIGITS, _REGISTER_KWH = 5, 100


@dataclass(frozen=True)
class Guess:
    reading: int
    seen: float  # its chance from the picture alone
    share: float  # its chance among the row's other readings, given the previous reading
    plausibility: float


def best_guess(glances: Sequence[Glance], *, previous: Sequence[int], decimals: int | None) -> Guess | None:
    seen = whole_readings(glances, decimals)
    weights = {reading: chance * plausibility(reading, previous) for reading, chance in seen.items()}
    supported = [reading for reading, chance in seen.items() if chance >= _LEAST_SEEN]
    if not supported:
        return None
    best = max(supported, key=weights.__getitem__)
    # What the search let go of may have been any reading.
    unlisted = max(0, 1 - sum(seen.values())) * (0.2 if previous else 1) * plausibility(best, previous)
    share = weights[best] / (sum(weights.values()) + unlisted)
    return Guess(best, seen[best], share, plausibility(best, previous))


def looks_like_energy(glances: Sequence[Glance], reading: int) -> bool:
    """Tells by the picture alone a register of kWh from an LCD's other screens, which show no unit to us.

    Those have few digits, a small number, or a point that is not where the meter's decimals put it.
    """
    unaided = whole_readings(glances, None)
    long = sum(
        spelling.chance
        for glance in glances
        for spelling in glance.spellings()
        if len(spelling.digits) >= _REGISTER_DIGITS
    )
    is_long = long > len(glances) / 2
    return reading >= _REGISTER_KWH and is_long and reading == max(unaided, key=unaided.__getitem__)


def whole_readings(glances: Sequence[Glance], decimals: int | None) -> dict[int, float]:
    readings: dict[int, float] = defaultdict(float)
    for glance in glances:
        for spelling in glance.spellings():
            if len(spelling.digits) >= FEWEST_DIGITS:
                for whole, share in _splits(spelling, decimals).items():
                    readings[int(spelling.digits[:whole])] += spelling.chance * share / len(glances)
    return readings


def _splits(spelling: Spelling, decimals: int | None) -> dict[int, float]:
    """Returns the chance of each count of whole digits."""
    weights = {}
    for fraction in range(min(_MOST_DECIMALS + 2, len(spelling.digits))):
        whole = len(spelling.digits) - fraction
        looks = math.prod(mark if place >= whole else 1 - mark for place, mark in enumerate(spelling.marks))
        if decimals is None:
            weights[whole] = looks + 0.005
        elif fraction == decimals:
            weights[whole] = looks + 0.25
        elif fraction < decimals:
            # A tenths wheel in shadow or mid-turn is often not seen at all.
            weights[whole] = looks * 0.15 + 0.01
        else:
            # Or a scale or a letter beside it is taken for one more.
            weights[whole] = looks * (0.4 if decimals else 0.05) + 0.002
    return {whole: weight / sum(weights.values()) for whole, weight in weights.items()}


def plausibility(reading: int, previous: Sequence[int]) -> float:
    """Scores how well a reading follows the previous ones.

    The score is 1 for a usual month's advance on any register, falling to a floor that clear digits overcome.
    """
    if not previous:
        return 1.0
    advances = [reading - last for last in previous if reading >= last]
    likeliest = max(((_USUAL_ADVANCE / max(advance, _USUAL_ADVANCE)) ** 2 for advance in advances), default=0)
    return max(likeliest, _IMPLAUSIBLE)
