"""A card's readings and meters while a file is checked against them. Days are ordinals, registers Wh."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import NamedTuple

from core.rules.card_terms import TermsHistory
from core.rules.metering import counts_from

Values = tuple[int | None, ...]


@dataclass(slots=True, eq=False)
class Meter:
    id: int | None  # None: the file brings it
    serial: str
    digits: int
    decimals: int | None
    installed: int | None
    changed: bool = False
    terms: dict[str, int] = field(default_factory=dict)  # the ratio and zones that the file gives it
    inherited: dict[str, int] = field(default_factory=dict)  # those that it gives the meter before


@dataclass(slots=True, eq=False)
class Entry:
    """A row of the file. `meter` is the card's newest until it is placed."""

    row: int
    day: int
    values: Values
    source: str
    serial: str | None
    meter: Meter
    describes: dict[str, int] | None = None  # its ratio, zones and digits cells
    held_cause: str | None = None


class Stored(NamedTuple):
    id: int
    meter_id: int
    day: int
    source: str
    counts: bool
    values: Values


@dataclass(slots=True)
class Card:
    """A card with its meters, its rows in the file and its stored readings.

    `meters` are in the order in which they stood. `stored` may be only the recent readings.
    """

    id: int
    zones: int
    ratio: int
    max_w: int | None
    group: str
    meters: list[Meter]
    entries: list[Entry]
    stored: list[Stored]
    history: TermsHistory | None = None  # None: its terms never changed, nor does the file change them
    repeated: Sequence[int] = ()  # the stored readings that the file has too


day_of = cache(date.fromordinal)


@cache
def mark_of(day: int) -> int:
    return counts_from(day_of(day)).toordinal()
