"""A circle of cards that have shared a solar group: which are billed together, in which months, and how."""

from collections.abc import Iterator, Sequence

from core.rules.netting import Sharing
from core.services.billing.calculation.figures import read_workings
from core.services.billing.calculation.loaded_card import Card
from core.storage.stored import key_after


def billed_together(circle: Sequence[Card], month: int) -> Sequence[Sequence[Card]]:
    """Splits a circle into the cards that are billed together in that month.

    One with no reading at all holds its group.
    """
    if len(circle) == 1:
        return (circle,)
    sets: dict[tuple[bool, int], list[Card]] = {}
    for card in circle:
        membership, first = card.membership_in(month), card.first
        if first <= month if first else membership:
            sets.setdefault((True, membership.founder_id) if membership else (False, card.id), []).append(
                card
            )
    return list(sets.values())


def passes_surplus(circle: Sequence[Card]) -> bool:
    return any(card.memberships for card in circle)


def months_from_first(circle: Sequence[Card], last: int) -> Iterator[int]:
    month = min((card.first for card in circle if card.first), default=key_after(last))
    while month <= last:
        yield month
        month = key_after(month)


def external_months(circle: Sequence[Card], last: int) -> set[int]:
    """Returns the months of another system's bills through which a surplus reaches the month `last`."""
    if not (circle[0].external and passes_surplus(circle)):
        return set()
    return {month for month in months_from_first(circle, last) if month in circle[0].external}


def sharing_of(members: Sequence[Card], month: int) -> Sharing:
    """Returns how these cards share the month's payable kWh: as they were billed, if they were."""
    for card in members:
        if (billed := card.billed_months.get(month)) and billed.founder_id is not None:
            return read_workings(billed.workings).sharing
    return "total"
