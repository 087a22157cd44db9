"""Telling the total register by the figures that come with it.

The history cannot tell it on a new meter, but one of three figures is the sum of the other two on any.
"""

from collections.abc import Collection
from decimal import Decimal
from itertools import combinations

from bot.parsing.readings import Values, WrittenReading
from core.rules.units import from_wh
from core.services.readings.meter_state import MeterState, adds_up

_ZONES = ("day", "night")
_SCREEN_ORDERS = (("total", "day", "night"), ("day", "night", "total"), ("day", "total", "night"))
# A smaller figure may be a screen of kW, or the difference between two tries at one register.
_LEAST_PART_KWH = 10


def zones_beside_total(state: MeterState, written: WrittenReading) -> list[Values]:
    """Returns each day and night that a message may mean, if it gives their total too."""
    # A producer's third figure is the export, unless it is called the total.
    if "night" not in state.wanted or ("export_day" in state.allowed and "total" not in written.pieces):
        return []
    ways = (way for order in _SCREEN_ORDERS for way in written.ways(order) if len(way) == len(order))
    pairs = ((way["day"], way["night"]) for way in ways if adds_up(way["total"], way["day"], way["night"]))
    return [{"day": day, "night": night} for day, night in dict.fromkeys(pairs)]


def named_total(written: WrittenReading) -> Decimal | None:
    """Returns the number of a message that gives only the total, by its code."""
    ways = written.ways(["total"]) if "total" in written.pieces else []
    return ways[0]["total"] if ways else None


def is_sum_among(state: MeterState, number: int, shown: Collection[int]) -> bool:
    """Tells whether a photographed number is the sum of two others that the meter has shown."""
    parts = {each for each in shown if _LEAST_PART_KWH <= each < number}
    return state.wanted == _ZONES and any(adds_up(number, *pair) for pair in combinations(parts, 2))


def recorded_total(state: MeterState, third: Decimal) -> tuple[Decimal, Values] | None:
    """Finds that the day's reading holds the total, now that a third screen has come.

    Returns the total, and the reading that was meant.
    """
    own = [each for each in state.history if each.taken_on == state.taken_on and each.source == "customer"]
    if not own or state.wanted != _ZONES or third < _LEAST_PART_KWH:
        return None
    latest = max(own, key=lambda each: each.id)
    day, total = sorted(from_wh(value or 0) for value in latest.values[:2])
    is_total = day >= _LEAST_PART_KWH and third != day and adds_up(total, day, third)
    return (total, {"day": day, "night": third}) if is_total else None
