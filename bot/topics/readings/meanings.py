"""What typed numbers mean, and what slip may lie behind them, judged by the meter's own history."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations
from typing import Literal, NamedTuple

from bot.parsing.readings import Values, WrittenReading
from bot.topics.readings.totals import zones_beside_total
from core.services.readings.meter_state import ZONE_PAIRS, MeterState

# Where the card does not say how many the display has.
_USUAL_DECIMALS = 2


class Slip(NamedTuple):
    kind: Literal["swapped", "tenths"]
    meant: Values


def fits(state: MeterState, values: Values) -> bool:
    return all(value < 10**state.meter.digits for value in values.values())


def is_plausible(state: MeterState, values: Values) -> bool:
    return fits(state, values) and state.doubt(values) is None


def is_borne_out(state: MeterState, values: Values) -> bool:
    """Tells whether values are plausible, and not just because there is nothing to compare with."""
    return values.keys() <= state.previous.keys() and is_plausible(state, values)


def is_total(state: MeterState, register: str, value: Decimal, *, named: bool) -> bool:
    """Tells whether a number that came alone is the total of `register`'s day and night.

    One that is `named` for its zone is believed unless it is implausible too.
    """
    if named:
        return bool((doubt := state.doubt({register: value})) and doubt.is_total)
    pair = next(pair for pair in ZONE_PAIRS if register in pair)
    return all(state.fits_total(name, value) for name in pair)


def meanings(state: MeterState, written: WrittenReading, awaited: Sequence[str]) -> list[Values]:
    """Returns the values that a message may mean.

    There is one way to read it where the previous reading settles it, else all that remain.
    """
    ways = written.ways(awaited, labelled=state.allowed)
    # Whatever was asked, a whole reading is welcome.
    for registers in (state.wanted, state.allowed):
        ways += [way for way in written.ways(registers) if len(way) == len(registers) and way not in ways]
    ways += [way for way in zones_beside_total(state, written) if way not in ways]
    ways = [way for way in ways if fits(state, way)] or ways
    if len(ways) <= 1:
        return ways
    likely = [way for way in ways if is_plausible(state, way)]
    if not state.previous:
        return likely or ways
    if not likely:  # The nearest is then questioned, so the customer still has the last word.
        return [min(ways, key=lambda way: _distance(state, way))]
    return [way for way in likely if _display_could_show(state, way)] or likely


def slip_in(state: MeterState, values: Values) -> Slip | None:
    """Finds a common mistake whose undoing would make implausible values plausible."""
    return next((slip for slip in _slips(state, values) if is_borne_out(state, slip.meant)), None)


def _slips(state: MeterState, values: Values) -> Iterator[Slip]:
    pairs = [pair for pair in ZONE_PAIRS if set(pair) <= values.keys()]
    for swapped in _some_of(pairs):
        exchanged = {one: values[other] for pair in swapped for one, other in (pair, pair[::-1])}
        yield Slip("swapped", values | exchanged)
    whole = [(register,) for register, value in values.items() if value == int(value)]
    for places in range(1, _decimals(state) + 1):
        for run_together in _some_of(whole):
            yield Slip("tenths", values | {name: values[name].scaleb(-places) for (name,) in run_together})


def _some_of(items: Sequence[tuple[str, ...]]) -> Iterator[tuple[tuple[str, ...], ...]]:
    for count in range(1, len(items) + 1):
        yield from combinations(items, count)


def _distance(state: MeterState, values: Values) -> Decimal:
    previous = state.previous
    return sum((abs(value - previous.get(name, 0)) for name, value in values.items()), Decimal(0))


def _display_could_show(state: MeterState, values: Values) -> bool:
    return all(len(f"{value:f}".partition(".")[2]) <= _decimals(state) for value in values.values())


def _decimals(state: MeterState) -> int:
    return _USUAL_DECIMALS if state.meter.decimals is None else state.meter.decimals
