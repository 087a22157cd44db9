"""A month's quantities from the readings that count (§73, §75), in Wh.

Where a meter stood at 00:00 on a 1st depends on the readings alone. One month closes on that mark and the
next opens on it, so no kWh is billed twice or lost.
"""

from collections.abc import Sequence
from datetime import date
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.netting import share_out
from core.rules.parameters import whole_parameter
from core.rules.units import divide_rounding, from_wh

REGISTERS = ("day", "night", "export_day", "export_night")
INTERPOLATED = "interpolated"
RANK = {"estimate": 0, "customer": 1, "distributor": 2, "staff": 2}

_UNIT = 1000
# A rollover may imply a fifth of the register for each month that passed, or twice the card's busiest
# pace so far, and never over half of the register.
_ROLLOVER_FIFTHS, _DAYS_A_MONTH, _TIMES_BUSIEST = 5, 31, 2


class Reading(NamedTuple):
    """One reading of one meter.

    `values` follow REGISTERS, in thousandths of a unit. A higher `id` was entered later.
    """

    id: int
    meter_id: int
    serial: str
    digits: int
    taken_on: date
    source: str
    values: Sequence[int | None]


class Mark(NamedTuple):
    """Where some registers stood: a reading, or a point `between` two."""

    values: Sequence[int]
    on: date
    source: str
    reading_id: int | None
    between: "tuple[Mark, Mark] | None" = None


class Part(NamedTuple):
    """What some registers of one meter did in a month. They are indexes of REGISTERS.

    It has a `ratio` of its own only in a month whose metering changed.
    """

    serial: str
    digits: int
    registers: Sequence[int]
    opening: Mark
    closing: Mark
    ratio: int | None = None
    night_as_day: bool = False

    @property
    def advances(self) -> list[int]:
        size = _register_size(self.digits)
        return [(new - old) % size for old, new in zip(self.opening.values, self.closing.values, strict=True)]


class Quantity(NamedTuple):
    """A month's measured energy.

    `wh`, `opening` and `closing` follow REGISTERS. `basis` is read, interpolated or estimated.
    """

    wh: Sequence[int]
    opening: Sequence[int | None]
    closing: Sequence[int | None]
    basis: str
    parts: Sequence[Part]


@cache
def counts_from(taken_on: date) -> date:
    """Returns the day at whose 00:00 a reading counts as taken: its own, or the 1st of its window."""
    month = Month.of(taken_on)
    if taken_on == month.last_day:
        return month.end
    return month.start if taken_on.day <= whole_parameter("bill.window_last_day", taken_on) else taken_on


@cache
def registers_of(zones: int, exports: bool) -> tuple[int, ...]:
    imports = (0, 1) if zones == 2 else (0,)
    return (*imports, *(index + 2 for index in imports)) if exports else imports


def first_month(readings: Sequence[Reading]) -> Month | None:
    """Returns the month that the first reading opens, or in which it falls."""
    return Month.of(counts_from(min(each.taken_on for each in readings))) if readings else None


def measure(
    readings: Sequence[Reading],
    start: date,
    end: date,
    *,
    registers: Sequence[int],
    ratio: int = _UNIT,
    losses_wh: int = 0,
    max_w: int | None = None,
) -> Quantity:
    """Measures the energy of the month from `start` to `end`; `ratio` is in thousandths.

    A RuleError says why its bill must wait.
    """
    hourly = None if max_w is None else max_w * _UNIT // ratio
    if None not in [each.values[index] for each in readings for index in registers]:
        parts = _parts(readings, registers, start, end, hourly)
    else:
        parts = _parts_by_register(readings, registers, start, end, hourly)

    advanced = [0, 0, 0, 0]
    opening: list[int | None] = [None, None, None, None]
    closing = opening.copy()
    basis = "read"
    for part in parts:
        for index, old, new in zip(part.registers, part.opening.values, part.closing.values, strict=True):
            if new >= old:
                advanced[index] += new - old
            else:
                advanced[index] += _rolled(old, new, part.digits, start, end, hourly, index, readings)
            closing[index] = new
            if opening[index] is None:
                opening[index] = old
        if part.closing.source == "estimate":
            basis = "estimated"
        elif basis == "read" and (part.opening.between or part.closing.between):
            basis = INTERPOLATED
    wh = advanced if ratio == _UNIT else [divide_rounding(each * ratio, _UNIT) for each in advanced]
    if losses_wh:
        wh[0], wh[1] = with_losses(wh[0], wh[1], losses_wh)
    return Quantity(wh, opening, closing, basis, parts)


def with_losses(day_wh: int, night_wh: int, losses_wh: int) -> list[int]:
    """Adds losses to the day and night Wh.

    They are shared between the zones as their use is. They never take a month below zero.
    """
    total = max(day_wh + night_wh + losses_wh, 0)
    return share_out(total, (day_wh, night_wh)) if night_wh else [total, 0]


def _register_size(digits: int) -> int:
    return int(10**digits * _UNIT)


def busiest_day(readings: Sequence[Reading], register: int, before: date) -> int:
    """Returns a register's highest daily advance between month-end readings, before one that may itself be
    wrong.
    """
    marks = {
        day: (each.meter_id, value)
        for each in sorted(readings, key=_standing)
        if (value := each.values[register]) is not None
        and each.source != "estimate"
        and (day := counts_from(each.taken_on)) < before
        and day.day == 1
    }
    paces = (
        (new - old) // (end - start).days
        for (start, (meter, old)), (end, (next_meter, new)) in pairwise(sorted(marks.items()))
        if meter == next_meter
    )
    return max(paces, default=0)


def rollover_advance(
    old: int, new: int, digits: int, days: int, hourly: int | None, busiest: int
) -> int | None:
    """Returns how far a register went if it passed its highest value, or None if it cannot have."""
    size = _register_size(digits)
    fifths = size * -(-days // _DAYS_A_MONTH) // _ROLLOVER_FIFTHS
    limit = min(size // 2, max(fifths, _TIMES_BUSIEST * busiest * days))
    if hourly:
        limit = min(limit, hourly * 24 * days)
    return size - old + new if 0 < size - old + new <= limit else None


def _rolled(
    old: int,
    new: int,
    digits: int,
    start: date,
    end: date,
    hourly: int | None,
    index: int,
    readings: Sequence[Reading],
) -> int:
    busiest = busiest_day(readings, index, start)
    if (advance := rollover_advance(old, new, digits, (end - start).days, hourly, busiest)) is None:
        raise RuleError(
            "held.lower_reading", REGISTERS[index], start=start, end=end, old=from_wh(old), new=from_wh(new)
        )
    return advance


class _Track:
    """One meter's marks, by the day from which each counts."""

    __slots__ = ("begins", "digits", "marks", "readings", "registers", "serial")

    def __init__(self, readings: Sequence[Reading], registers: Sequence[int]) -> None:
        self.readings, self.registers = readings, registers
        self.serial, self.digits = readings[0].serial, readings[0].digits
        self.marks: dict[date, Reading] = {}
        for reading in readings:
            if reading.source == "estimate" and self._disproved(reading):
                continue
            day = counts_from(reading.taken_on)
            rival = self.marks.get(day)
            if rival is None or _standing(reading) > _standing(rival):
                self.marks[day] = reading
        self.begins = min(self.marks)

    @property
    def first(self) -> Reading:
        return max(self.readings, key=lambda each: (-each.taken_on.toordinal(), _standing(each)))

    @property
    def last(self) -> Reading:
        return max(self.readings, key=lambda each: (each.taken_on, _standing(each)))

    def mark(self, reading: Reading) -> Mark:
        values = [reading.values[index] or 0 for index in self.registers]
        return Mark(values, reading.taken_on, reading.source, reading.id)

    def at(self, day: date, hourly: int | None) -> Mark | None:
        if reading := self.marks.get(day):
            return self.mark(reading)
        start = max((each for each in self.marks if each < day), default=None)
        end = min((each for each in self.marks if each > day), default=None)
        if start is None or end is None:
            return None
        before, after = self.mark(self.marks[start]), self.mark(self.marks[end])
        passed, days = (day - start).days, (end - start).days
        values = []
        for index, old, new in zip(self.registers, before.values, after.values, strict=True):
            advance = new - old
            if advance < 0:
                advance = _rolled(old, new, self.digits, start, end, hourly, index, self.readings)
            whole = divide_rounding(old * days + advance * passed, days * _UNIT) * _UNIT
            # Between fractional readings, the whole unit could lie outside them.
            values.append(min(max(whole, old), old + advance) % _register_size(self.digits))
        return Mark(values, day, INTERPOLATED, None, (before, after))

    def _disproved(self, estimate: Reading) -> bool:
        real = [each for each in self.readings if each.source != "estimate"]
        later = [each for each in real if each.taken_on > estimate.taken_on]
        if not later:
            return False
        following = self.mark(min(later, key=lambda each: (each.taken_on, -each.id)))
        return any(new < old for old, new in zip(self.mark(estimate).values, following.values, strict=True))


def _standing(reading: Reading) -> tuple[int, int]:
    return RANK[reading.source], reading.id


def _tracks(readings: Sequence[Reading], registers: Sequence[int]) -> list[_Track]:
    """Groups readings by meter, in the order in which the meters stood.

    A meter's readings end on the day of the next one's first.
    """
    by_meter: dict[int, list[Reading]] = {}
    for reading in readings:
        by_meter.setdefault(reading.meter_id, []).append(reading)
    if len(by_meter) < 2:
        return [_Track(readings, registers)] if readings else []
    order = sorted((min(each.taken_on for each in own), meter) for meter, own in by_meter.items())
    removals = [*(installed for installed, _ in order[1:]), date.max]
    tracks = []
    for (_, meter), removed in zip(order, removals, strict=True):
        track = _Track([each for each in by_meter[meter] if each.taken_on <= removed], registers)
        if removed != date.max:
            track.marks[counts_from(track.last.taken_on)] = track.last
        tracks.append(track)
    return tracks


def _parts(
    readings: Sequence[Reading], registers: Sequence[int], start: date, end: date, hourly: int | None
) -> list[Part]:
    tracks = _tracks(readings, registers)
    if not tracks or tracks[0].begins >= end:
        raise RuleError("held.no_opening", "opening", month=Month.of(start))
    parts = []
    for track, successor in zip(tracks, [*tracks[1:], None], strict=True):
        if track.begins > end or (successor and successor.begins <= start):
            continue
        if successor and successor.begins <= end:
            if counts_from(track.last.taken_on) != successor.begins:
                raise RuleError("held.no_final", "closing", meter=track.serial, day=successor.first.taken_on)
            closing: Mark | None = track.mark(track.last)
        else:
            closing = track.at(end, hourly)
        opening = track.at(start, hourly) if track.begins <= start else track.mark(track.first)
        if opening is None or closing is None:
            raise RuleError("held.no_closing", "closing", month=Month.of(start))
        parts.append(Part(track.serial, track.digits, registers, opening, closing))
    return parts


def _parts_by_register(
    readings: Sequence[Reading], registers: Sequence[int], start: date, end: date, hourly: int | None
) -> list[Part]:
    """Measures each register on its own.

    A reading that lacks a register says nothing about it, so another may supply it.
    """
    parts = []
    for index in registers:
        having = [each for each in readings if each.values[index] is not None]
        try:
            own = _parts(having, (index,), start, end, hourly)
        except RuleError as error:
            if index == 0 or error.code not in {"held.no_opening", "held.no_closing"}:
                raise
            raise _missing(index, start if error.field == "opening" else end) from None
        opened = own[0].opening.on
        if counts_from(opened) > start and any(
            each.serial == own[0].serial and each.taken_on < opened for each in readings
        ):
            raise _missing(index, start)
        parts += own
    return parts


def _missing(index: int, day: date) -> RuleError:
    return RuleError(f"held.missing.{REGISTERS[index]}", REGISTERS[index], day=day)
