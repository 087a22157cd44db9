"""Which cards can be billed for a month from their last few bills and readings."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise
from operator import attrgetter

from core.rules.metering import Reading, counts_from, registers_of
from core.services.billing.calculation.loaded_card import Card

_BY_DAY = attrgetter("taken_on")


def suffices(
    card: Card, month: int, start: date, end: date, last_year_start: date, last_year_end: date
) -> bool:
    """Tells whether the few readings loaded are enough to bill the month.

    They must be whole real readings of one meter, and no mark may depend on one that was left out.
    """
    days, terms, own = [], card.terms_in(month), card.readings
    if terms.meterings:
        return False
    registers = registers_of(terms.zones, card.exports_in(month))
    for reading in own:
        if reading.meter_id != own[0].meter_id or reading.source == "estimate":
            return False
        for index in registers:
            if reading.values[index] is None:
                return False
        days.append(counts_from(reading.taken_on))
    if days and min(days) <= last_year_start and last_year_end not in days:
        return False
    if reported := card.reported.get(month):
        return all(reported[index] is not None for index in registers)
    return start in days and max(days) >= end and not _falls(own)


def with_their_circles(cards: Mapping[int, Card], ids: set[int]) -> set[int]:
    """Adds the cards tied to these, since a group's earlier month is worked out for all of its members."""
    ties = [{card.id, each.founder_id} for card in cards.values() for each in card.memberships]
    found = set(ids)
    while more := {each for tie in ties if not tie.isdisjoint(found) for each in tie} - found:
        found |= more
    return found & cards.keys()


def _falls(own: Sequence[Reading]) -> bool:
    """Tells whether a register goes down. Whether that is a rollover is judged by the card's earlier use."""
    for earlier, later in pairwise(sorted(own, key=_BY_DAY)):
        for old, new in zip(earlier.values, later.values, strict=True):
            if old is not None and new is not None and new < old:
                return True
    return False
