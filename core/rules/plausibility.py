"""Whether a new reading can be believed, given the card's own. Registers are in thousandths."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from core.rules.card_terms import TermsHistory
from core.rules.changed_metering import measure_month
from core.rules.errors import RuleError
from core.rules.estimates import estimate
from core.rules.metering import RANK, Reading, busiest_day, counts_from, measure, rollover_advance
from core.rules.months import Month
from core.rules.parameters import whole_parameter
from core.rules.units import from_wh, to_wh

DoubtKind = Literal["lower", "high", "above_later"]

_UNIT = 1000
_DAYS_A_MONTH = 30
_IMPORTS, _EXPORTS = (0, 1), (2, 3)
# A register no further than this above its usual advance is never taken for the total.
_LEAST_EXCESS_WH = 200_000


class Doubt(NamedTuple):
    """Why a reading is implausible.

    `register` indexes REGISTERS, and `other` is the reading that the new one does not fit. A `lower` one has
    `used_wh` only if the register could have rolled over, though with far more use than usual. A `high` one
    `is_total` if it fits day plus night.
    """

    kind: DoubtKind
    register: int
    other: Reading
    used_wh: int = 0
    is_total: bool = False


class Supply(NamedTuple):
    """What bounds a card's use. `ratio` is that of the meter read, in thousandths.

    With `terms`, earlier months are measured with the ratio and zones that they had.
    """

    ratio: int
    max_w: int | None
    household: bool
    plant_w: int = 0
    terms: TermsHistory | None = None


def still_standing(readings: Sequence[Reading], *, taken_on: date, source: str) -> list[Reading]:
    """Returns the real readings that a new one neither supersedes nor finds superseded, oldest first."""
    real = sorted(
        (each for each in readings if each.source != "estimate"),
        key=lambda each: (counts_from(each.taken_on), RANK[each.source], each.id),
    )
    marks = {counts_from(each.taken_on): each for each in real}
    rival = marks.get(counts_from(taken_on))
    if rival and RANK[rival.source] <= RANK[source]:
        del marks[counts_from(taken_on)]
    return list(marks.values())


def last_with(standing: Sequence[Reading], register: int, taken_on: date) -> Reading | None:
    having = (each for each in reversed(standing) if each.values[register] is not None)
    return next((each for each in having if each.taken_on <= taken_on), None)


def doubt_about(
    values: Sequence[int | None],
    *,
    taken_on: date,
    standing: Sequence[Reading],
    history: Sequence[Reading],
    supply: Supply,
) -> Doubt | None:
    """Returns why a new reading is implausible, or None if it is not.

    `standing` is from `still_standing`, of this meter; `history` is of all the card's meters.
    """
    hourly = None if supply.max_w is None else supply.max_w * _UNIT // supply.ratio
    for direction in (_IMPORTS, _EXPORTS):
        advances: list[tuple[int, int, Reading]] = []
        rolled = None
        for index in direction:
            if (new := values[index]) is None:
                continue
            later = next(
                (each for each in standing if each.taken_on > taken_on and each.values[index] is not None),
                None,
            )
            if later and _advance(new, later, taken_on, index, standing, hourly) is None:
                return Doubt("above_later", index, later)
            if (before := last_with(standing, index, taken_on)) is None:
                continue
            if (advance := _advance(new, before, taken_on, index, standing, hourly)) is None:
                return Doubt("lower", index, before)
            if new < (before.values[index] or 0):
                rolled = Doubt("lower", index, before)
            advances.append((advance, index, before))
        if not advances:
            continue
        used = sum(advance for advance, _, _ in advances) * supply.ratio // _UNIT
        _, index, before = max(advances, key=lambda each: each[:2])
        registers = [each for _, each, _ in advances]
        if direction == _EXPORTS and used <= _sunny_output(supply, before.taken_on, taken_on):
            continue
        if _far_above(used, before.taken_on, taken_on, registers, history, supply):
            if rolled:
                return rolled._replace(used_wh=used)
            is_total = fits_total(
                values[index] or 0,
                index,
                taken_on=taken_on,
                standing=standing,
                history=history,
                supply=supply,
            )
            return Doubt("high", index, before, used, is_total)
    return None


def fits_total(
    value: int,
    register: int,
    *,
    taken_on: date,
    standing: Sequence[Reading],
    history: Sequence[Reading],
    supply: Supply,
) -> bool:
    """Tells whether a value given for one zone's register is likelier to be day plus night.

    It must follow plausibly from their last sum. It must also be well above the zone's usual advance, and at
    least twice as near to the usual advance of both, so a night register near 0 explains nothing.
    """
    pair = _IMPORTS if register in _IMPORTS else _EXPORTS
    before = last_with(standing, register, taken_on)
    if before is None or any(before.values[index] is None for index in pair):
        return False
    advance = value - sum(before.values[index] or 0 for index in pair)
    if advance <= -_UNIT:  # A photo gives whole kWh, so it may fall short by a fraction.
        return False
    since, used = before.taken_on, advance * supply.ratio // _UNIT
    is_sunny = pair == _EXPORTS and used <= _sunny_output(supply, since, taken_on)
    if not is_sunny and _far_above(used, since, taken_on, pair, history, supply):
        return False
    own_used = (value - (before.values[register] or 0)) * supply.ratio // _UNIT
    excess = own_used - (_usual_wh(since, taken_on, [register], history, supply) or 0)
    miss = used - (_usual_wh(since, taken_on, pair, history, supply) or 0)
    return excess > max(_LEAST_EXCESS_WH, 2 * abs(miss))


def _advance(
    value: int, other: Reading, day: date, register: int, standing: Sequence[Reading], hourly: int | None
) -> int | None:
    """Returns the advance between the `value` of `day` and the other reading, whichever came first."""
    theirs = other.values[register] or 0
    old, new = (theirs, value) if other.taken_on <= day else (value, theirs)
    if new >= old:
        return new - old
    start, end = sorted(map(counts_from, (day, other.taken_on)))
    busiest = busiest_day(standing, register, start)
    return rollover_advance(old, new, other.digits, (end - start).days, hourly, busiest)


def _sunny_output(supply: Supply, since: date, until: date) -> int:
    """Returns the most Wh that the plant could plausibly make in the period.

    A plant's first spring exports several times what its winter did, so its history is no guide.
    """
    return supply.plant_w * whole_parameter("plausible.plant_daily_hours", None) * ((until - since).days + 1)


def _far_above(
    used_wh: int,
    since: date,
    until: date,
    registers: Sequence[int],
    history: Sequence[Reading],
    supply: Supply,
) -> bool:
    margin = whole_parameter("plausible.margin_kwh", None) * _UNIT
    if used_wh <= margin:
        return False
    days = (until - since).days + 1
    if supply.max_w and used_wh > supply.max_w * 24 * days:
        return True
    if (expected := _usual_wh(since, until, registers, history, supply)) is not None:
        return used_wh > max(expected * whole_parameter("plausible.times_usual", None), expected + margin)
    daily = whole_parameter("plausible.new_household_daily_kwh", None) * _UNIT
    return supply.household and used_wh > daily * days


def _usual_wh(
    since: date, until: date, registers: Sequence[int], history: Sequence[Reading], supply: Supply
) -> int | None:
    usual = _usual_month(Month.of(since + (until - since) / 2), registers, history, supply)
    return None if usual is None else usual * ((until - since).days + 1) // _DAYS_A_MONTH


def _usual_month(
    month: Month, registers: Sequence[int], history: Sequence[Reading], supply: Supply
) -> int | None:
    """Returns a month's usual Wh, if known.

    That is the higher of the same month a year before and the year's mean, so that winter is no surprise.
    """
    known: dict[Month, Decimal] = {}
    for earlier in (month - 12).until(month):
        with suppress(RuleError):
            known[earlier] = from_wh(_used_wh(earlier, registers, history, supply))
    kwh = estimate(method="higher_of", month=month, history=known).kwh
    return None if kwh is None else to_wh(kwh)


def _used_wh(month: Month, registers: Sequence[int], history: Sequence[Reading], supply: Supply) -> int:
    """Returns an earlier month's Wh. If the terms have changed, so may the zones, and all of them count."""
    if supply.terms is None or len(supply.terms.entries) == 1:
        return sum(measure(history, month.start, month.end, registers=registers, ratio=supply.ratio).wh)
    exports, terms = registers[0] in _EXPORTS, supply.terms.in_month(month)._replace(losses_wh=0)
    wh = measure_month(history, month.start, month.end, terms, exports=exports).wh
    return sum(wh[2:] if exports else wh[:2])
