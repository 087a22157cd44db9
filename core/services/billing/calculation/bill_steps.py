"""A bill's explanation, read back from the figures that it stores."""

from collections.abc import Iterator
from functools import lru_cache

from core.rules.metering import REGISTERS, Mark, Part, counts_from
from core.rules.minimum_load import added_wh
from core.rules.months import Month
from core.rules.price import MonthPrices, Priced
from core.rules.steps import Step, step
from core.rules.tariffs import TariffBook
from core.rules.units import divide_rounding, from_wh, to_wh
from core.services.billing.calculation.figures import Figures, Workings
from core.services.billing.calculation.handovers import NOT_HELD

_month_prices = lru_cache(maxsize=256)(MonthPrices)  # Most bills that are asked for share a few.


def prices_of(figures: Figures, workings: Workings, month: Month, sheet: TariffBook) -> MonthPrices:
    return _month_prices(
        sheet,
        group=figures.tariff_group,
        month=month,
        kind=workings.pricing,
        marginal=figures.marginal,
        groups=workings.groups,
    )


def month_steps(figures: Figures, workings: Workings, month: Month, sheet: TariffBook) -> Iterator[Step]:
    """Yields the steps that explain a month's bill, from the readings, through any netting, to the priced
    lines.
    """
    if len({part.serial for part in workings.parts}) > 1:
        yield step("metering.meter_changed", "73")
    own_ratios = any(part.ratio not in (None, figures.ratio) for part in workings.parts)
    for part in workings.parts:
        yield from _part_steps(part, own_ratios)
    reported = figures.reported and all(each.name != NOT_HELD for each in workings.steps)
    if reported:
        yield step("metering.reported", "75")
    if workings.parts or reported:
        yield from _quantity_steps(figures, own_ratios)
    yield from workings.steps
    for priced in priced_parts(figures, workings, month, sheet):
        yield from priced.steps()


def priced_parts(figures: Figures, workings: Workings, month: Month, sheet: TariffBook) -> Iterator[Priced]:
    """Yields the month's energy priced again, and then any minimum load and distribution."""
    netted = figures.founder_id is not None
    prices, (day, night) = prices_of(figures, workings, month, sheet), added_wh(workings.steps)
    yield prices.price(figures.billed_day - day, figures.billed_night - night, netted=netted)
    if day or night:
        yield prices.price_minimum_load(day, night)
    if workings.distributed:
        carriage = MonthPrices(
            sheet, group=figures.tariff_group, month=month, kind="distribution", groups=workings.groups
        )
        yield carriage.price(*workings.distributed)


def _part_steps(part: Part, with_ratio: bool) -> Iterator[Step]:
    for position, (index, advance) in enumerate(zip(part.registers, part.advances, strict=True)):
        name = "export" if index > 1 else "import"
        zone = REGISTERS[index % 2]
        for mark in (part.opening, part.closing):
            if mark.between:
                yield _interpolation(name, zone, position, mark, *mark.between)
        old, new = part.opening.values[position], part.closing.values[position]
        yield step(
            f"metering.{name}",
            "73",
            zone=zone,
            meter=part.serial,
            old=from_wh(old),
            old_on=part.opening.on,
            new=from_wh(new),
            new_on=part.closing.on,
            advance=from_wh(advance),
        )
        if new < old:
            yield step("metering.rolled_over", None, size=10**part.digits)
        if with_ratio and part.ratio and advance:
            yield step(
                "metering.own_ratio",
                "73",
                meter=part.serial,
                first=part.opening.on,
                last=part.closing.on,
                advance=from_wh(advance),
                ratio=from_wh(part.ratio),
                kwh=from_wh(divide_rounding(advance * part.ratio, to_wh(1))),
            )
    if part.night_as_day:
        yield step("metering.night_as_day", None)
    if part.closing.source == "estimate":
        yield step("metering.estimated_reading", None)


def _interpolation(name: str, zone: str, position: int, mark: Mark, before: Mark, after: Mark) -> Step:
    start = counts_from(before.on)
    return step(
        f"metering.{name}_interpolated",
        None,
        zone=zone,
        day=mark.on,
        value=from_wh(mark.values[position]),
        old=from_wh(before.values[position]),
        old_on=before.on,
        new=from_wh(after.values[position]),
        new_on=after.on,
        passed=(mark.on - start).days,
        days=(counts_from(after.on) - start).days,
    )


def _quantity_steps(figures: Figures, own_ratios: bool) -> Iterator[Step]:
    if figures.ratio != to_wh(1) and not figures.reported and not own_ratios:
        yield step("metering.ratio", "73", ratio=from_wh(figures.ratio))
    if figures.losses:
        name = "metering.losses_added" if figures.losses > 0 else "metering.losses_taken_off"
        yield step(name, "73", kwh=from_wh(abs(figures.losses)))
    yield step(
        "metering.used" if figures.zones == 2 or figures.used_night else "metering.used_one_zone",
        "73",
        kwh=from_wh(figures.used),
        day=from_wh(figures.used_day),
        night=from_wh(figures.used_night),
    )
