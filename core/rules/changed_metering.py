"""A month's quantities when the ratio or the zones change in it (§73).

The month is cut into stretches, each with one meter, one ratio and one number of zones. A change that comes
with no new meter cuts the month as a reading of that day would, and is interpolated if there is none.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from core.rules.card_terms import Metering, MonthTerms
from core.rules.errors import RuleError
from core.rules.metering import (
    INTERPOLATED,
    REGISTERS,
    Part,
    Quantity,
    Reading,
    counts_from,
    measure,
    registers_of,
    with_losses,
)

_STILL = (0, 0, 0, 0)


class _Stretch(NamedTuple):
    serial: str
    start: date
    end: date
    metering: Metering


def measure_month(
    readings: Sequence[Reading],
    start: date,
    end: date,
    terms: MonthTerms,
    *,
    exports: bool = False,
    max_w: int | None = None,
) -> Quantity:
    """Measures the days from `start` to before `end`, each meter with its own ratio and zones."""
    ratio, zones = terms.ratio, terms.zones
    if terms.meterings:
        stretches = list(_stretches(readings, start, end, terms.meterings))
        first = stretches[0].metering
        if first.night_as_day or any(each.metering[1:] != first[1:] for each in stretches):
            return _summed(readings, stretches, terms.losses_wh, exports, max_w)
        ratio, zones = first.ratio, first.zones
    registers = registers_of(zones, exports)
    return measure(
        readings, start, end, registers=registers, ratio=ratio, losses_wh=terms.losses_wh, max_w=max_w
    )


def _stretches(
    readings: Sequence[Reading], start: date, end: date, meterings: Sequence[Metering]
) -> Iterator[_Stretch]:
    installed: dict[str, date] = {}
    for reading in sorted(readings, key=lambda each: (each.taken_on, each.meter_id)):
        installed.setdefault(reading.serial, reading.taken_on)
    removed = dict(zip(installed, list(installed.values())[1:], strict=False))
    for part in measure(_only(readings, None), start, end, registers=(0,)).parts:
        since, until = installed[part.serial], removed.get(part.serial, date.max)
        initial = [each for each in meterings if each.starts <= since][-1]
        later = [each for each in meterings if since < each.starts < until]
        cuts = [min(max(counts_from(each.starts), start), end) for each in later]
        for metering, first, following in zip([initial, *later], [start, *cuts], [*cuts, end], strict=True):
            if first < following:
                yield _Stretch(part.serial, first, following, metering)


def _only(readings: Sequence[Reading], serial: str | None) -> list[Reading]:
    """Stills the other meters' registers. Their dates remain, to show when each meter stood."""
    return [each if each.serial == serial else each._replace(values=_STILL) for each in readings]


def _summed(
    readings: Sequence[Reading],
    stretches: Sequence[_Stretch],
    losses_wh: int,
    exports: bool,
    max_w: int | None,
) -> Quantity:
    wh, by_stretch, nights = [0, 0, 0, 0], [], []
    for stretch in stretches:
        own = _only(readings, stretch.serial)
        used, parts = _measured(own, stretch, registers_of(stretch.metering.zones, exports), max_w)
        wh = [total + more for total, more in zip(wh, used, strict=True)]
        by_stretch.append(parts)
        for night in ((1, 3) if exports else (1,)) if stretch.metering.night_as_day else ():
            with suppress(RuleError):  # As a rule, a single-zone meter has no night register.
                used, parts = _measured(own, stretch, (night,), max_w)
                wh[night - 1] += used[night]
                nights += [part._replace(night_as_day=True) for part in parts if used[night]]
    if losses_wh:
        wh[:2] = with_losses(wh[0], wh[1], losses_wh)
    parts = [part for each in by_stretch for part in each]
    if any(part.closing.source == "estimate" for part in parts):
        basis = "estimated"
    else:
        basis = (
            INTERPOLATED if any(part.opening.between or part.closing.between for part in parts) else "read"
        )
    opening, closing = _registers(by_stretch[0], "opening"), _registers(by_stretch[-1], "closing")
    return Quantity(wh, opening, closing, basis, [*parts, *nights])


def _measured(
    own: Sequence[Reading], stretch: _Stretch, registers: Sequence[int], max_w: int | None
) -> tuple[Sequence[int], list[Part]]:
    ratio = stretch.metering.ratio
    quantity = measure(own, stretch.start, stretch.end, registers=registers, ratio=ratio, max_w=max_w)
    parts = [part._replace(ratio=ratio) for part in quantity.parts if part.serial == stretch.serial]
    for index in registers:
        if not any(index in part.registers for part in parts):
            raise RuleError(f"held.missing.{REGISTERS[index]}", REGISTERS[index], day=stretch.start)
    return quantity.wh, parts


def _registers(parts: Sequence[Part], side: str) -> list[int | None]:
    shown = {
        index: value
        for part in parts
        for index, value in zip(part.registers, getattr(part, side).values, strict=True)
    }
    return [shown.get(index) for index in range(len(REGISTERS))]
