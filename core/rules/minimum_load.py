"""The kWh that a business's meter misses at small loads: connected kW × hours, by zone (§74)."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from core.rules.errors import RuleError, refuse_negative
from core.rules.steps import Step, step
from core.rules.units import energy, to_wh

HOURS_A_MONTH = 31 * 24

_ADDED = "duties.step.minimum_load"
_NONE = Decimal(0)


@dataclass(frozen=True, slots=True)
class MinimumLoad:
    """The load and its hours in a month, as the card fixes them."""

    day_kw: Decimal = _NONE
    day_hours: Decimal = _NONE
    night_kw: Decimal = _NONE
    night_hours: Decimal = _NONE

    @property
    def zones(self) -> list[tuple[str, Decimal, Decimal]]:
        both = ("day", self.day_kw, self.day_hours), ("night", self.night_kw, self.night_hours)
        return [each for each in both if each[1] or each[2]]


def check_load(load: MinimumLoad) -> None:
    for zone, kw, hours in load.zones:
        refuse_negative(**{f"{zone}_kw": kw, f"{zone}_hours": hours})
        if not (kw and hours):
            raise RuleError("duties.load.kw_and_hours", f"{zone}_hours" if kw else f"{zone}_kw")
    if load.day_hours + load.night_hours > HOURS_A_MONTH:
        field = "day_hours" if load.day_hours else "night_hours"
        raise RuleError("duties.load.too_many_hours", field, limit=HOURS_A_MONTH)


def load_steps(load: MinimumLoad, *, one_zone: bool = False, share: Fraction = Fraction(1)) -> list[Step]:
    """Works out each zone's kWh. `share` is the part of the month for which the contract ran."""
    return [
        step(
            _ADDED if share == 1 else "duties.step.minimum_load_part",
            "74",
            zone="day" if one_zone else zone,
            kw=kw,
            hours=hours,
            kwh=energy(Fraction(kw) * Fraction(hours) * share),
        )
        for zone, kw, hours in load.zones
    ]


def is_load_step(each: Step) -> bool:
    return each.name.startswith(_ADDED)


def added_wh(steps: Iterable[Step]) -> tuple[int, int]:
    """Returns the day and night Wh that a month's steps add. A bill keeps them nowhere else."""
    wh = [0, 0]
    for each in filter(is_load_step, steps):
        wh[each.values["zone"] == "night"] += to_wh(Decimal(str(each.values["kwh"])))
    return wh[0], wh[1]
