"""A month's kWh with the steps that explain them, where the readings alone do not give them."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from core.rules.estimates import estimate, may_estimate
from core.rules.feeding import is_feeding_step
from core.rules.metering import Quantity, counts_from
from core.rules.minimum_load import is_load_step
from core.rules.months import Month
from core.rules.netting import Point, Zones, share_out
from core.rules.steps import Step, step
from core.rules.suppliers import PRICING_STEPS
from core.rules.units import from_wh, to_wh
from core.services.billing.calculation.figures import read_workings
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.own_load import less_sub_customers
from core.services.billing.calculation.terms import Terms
from core.services.billing.calculation.usage import NO_REGISTERS, NOT_READ_YET, measured_use, quantity_of
from core.storage.columns import month_key, month_of
from core.storage.stored import key_before

_HISTORY_MONTHS = 36


class Metered(NamedTuple):
    quantity: Quantity
    steps: Sequence[Step]


def as_point(card: Card, month: int) -> tuple[Metered, Point]:
    """Returns the card's metered month, and the point that netting takes.

    A recalculation changes the flows of the month in which the fault was found (§97.1).
    """
    quantity = quantity_of(card, month)
    flows, steps = list(quantity.wh), list[Step]()
    if card.feedings and quantity is not NOT_READ_YET:
        flows[:2], steps[:] = less_sub_customers(card, month, flows[:2])
    for recalculation in card.recalculations:
        added = recalculation.day, recalculation.night, recalculation.export_day, recalculation.export_night
        if recalculation.month == month and any(added):
            flows = [flow + more for flow, more in zip(flows, added, strict=True)]
            day, night, export_day, export_night = map(from_wh, added)
            steps += map(Step.from_json, recalculation.steps)
            steps.append(
                step(
                    "metering.recalculated",
                    "97.1",
                    day=day,
                    night=night,
                    export_day=export_day,
                    export_night=export_night,
                )
            )
    # Taking off more than was metered one way is the same as metering it the other way.
    imported = Zones(*(max(flows[zone], 0) + max(-flows[zone + 2], 0) for zone in (0, 1)))
    exported = Zones(*(max(flows[zone + 2], 0) + max(-flows[zone], 0) for zone in (0, 1)))
    return Metered(quantity, steps), Point(card.card, imported, exported, card.exports_in(month))


def estimated(
    card: Card, month: int, terms: Terms, today: date, just_estimated: Collection[int]
) -> Metered | None:
    """Estimates a month that no reading closes, if that is allowed. A billed estimate stays as it was."""
    if billed := card.billed_months.get(month):
        if billed.closing_day is not None or billed.basis != "estimated":
            return None
        steps = [each for each in read_workings(billed.workings).steps if not _is_added_anew(each)]
        return _as_estimate(billed.used_day, billed.used_night, steps)
    settling = month_of(month)
    option = terms.estimating(settling)
    if option is None or counts_from(today) <= settling.end:
        return None
    running = _estimates_running({*card.estimated, *just_estimated}, month)
    if not may_estimate(month=settling, estimated_months_running=running):
        return None
    history = dict(_history(card, settling))
    result = estimate(
        method=option.value,
        month=settling,
        history={each: from_wh(sum(wh)) for each, wh in history.items()},
        weights=option.weights,
        max_kw=None if card.max_w is None else from_wh(card.max_w),
        usage_factor=option.usage_factor,
    )
    if result.kwh is None:
        return None
    zones = [sum(wh[zone] for wh in history.values()) for zone in (0, 1)]
    by_zone = zones[1] and card.terms_in(month).zones == 2
    day, night = share_out(to_wh(result.kwh), zones if by_zone else (1, 0))
    said = step("metering.estimated", None, day=from_wh(day), night=from_wh(night))
    return _as_estimate(day, night, (*result.steps, said))


def _estimates_running(months: Collection[int], month: int) -> int:
    running = 0
    while (month := key_before(month)) in months:
        running += 1
    return running


def _is_added_anew(each: Step) -> bool:
    """Tells whether a step follows the metering, and so is made again whenever the month is worked out."""
    return each.name in PRICING_STEPS or is_load_step(each) or is_feeding_step(each)


def _as_estimate(day: int, night: int, steps: Sequence[Step]) -> Metered:
    return Metered(Quantity((day, night, 0, 0), NO_REGISTERS, NO_REGISTERS, "estimated", ()), steps)


def _history(card: Card, month: Month) -> Iterator[tuple[Month, Sequence[int]]]:
    first = min(filter(None, [card.known_from, *card.imported]), default=None)
    for earlier in max(month_of(first) if first else month, month - _HISTORY_MONTHS).until(month):
        if (use := measured_use(card, month_key(earlier))) is not None:
            yield earlier, use
