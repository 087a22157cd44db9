"""The voluntary plan of equal payments: which months give its sum, and what deposit it has built."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from core.rules.foreign import Periods
from core.rules.months import Month
from core.rules.units import money

_YEAR = 12


def periods_of(kwh: Mapping[Month, Decimal], *, first: Month, months: int) -> Periods | None:
    """Returns a zone's kWh for the period from `first`, or None if a month is unknown a year before.

    Where the two periods that give the trend are not known whole, both are zero, and no trend is applied.
    """

    def total(start: Month) -> Decimal | None:
        known = [kwh[month] for month in start.until(start + months) if month in kwh]
        return sum(known, Decimal(0)) if len(known) == months else None

    last, before, coming = total(first - months), total(first - months - _YEAR), total(first - _YEAR)
    if coming is None:
        return None
    if last is None or before is None:
        return Periods(Decimal(0), Decimal(0), coming)
    return Periods(last, before, coming)


def planned_deposit(opening: Decimal, changes: Iterable[Decimal]) -> Decimal:
    """Returns the deposit that a member who kept to the plan would hold.

    Each bill adds the monthly sum less the bill, and each refund lowers it. It never goes below zero,
    since a bill that it cannot cover is still paid in full.
    """
    deposit = opening
    for change in changes:
        deposit = max(deposit + change, Decimal(0))
    return money(deposit)
