"""Why another system's bill differs from what the readings and the law give. Amounts are in luma."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, islice
from typing import Literal

from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.price import MonthPrices
from core.rules.tariffs import TariffBook

Cause = Literal["missing_reading", "no_tariff", "kwh", "zones", "band", "tariff", "rounding", "unexplained"]

# Other systems round to the dram, and to the kWh.
_A_DRAM, _A_KWH = 100, 1000
_MOST_CHOICES = 4096


def is_rounding(difference: int) -> bool:
    return abs(difference) < _A_DRAM


def quantity_cause(day: int | None, night: int | None, *right: Sequence[int]) -> Cause | None:
    """Compares a bill's day and night Wh with each pair that would be right. A lone figure may be the sum."""
    if day is None and night is None:
        return None
    day, whole = day or 0, (day or 0) + (night or 0)
    alike = [pair for pair in right if abs(sum(pair) - whole) < _A_KWH]
    if night is None and any(abs(pair[0] - day) < _A_KWH for pair in right):
        return None
    if not alike:
        return "kwh"
    return None if night is None or any(abs(pair[0] - day) < _A_KWH for pair in alike) else "zones"


def price_cause(charged: int, cost: int, wh: Sequence[int], prices: MonthPrices, book: TariffBook) -> Cause:
    """Names the mistake by which these Wh would be `charged` so, where their right price is `cost`."""
    if is_rounding(charged - cost):
        return "rounding"
    return next(
        (cause for cause, luma in _mistakes(wh, prices, book) if is_rounding(charged - luma)), "unexplained"
    )


def _mistakes(wh: Sequence[int], prices: MonthPrices, book: TariffBook) -> Iterator[tuple[Cause, int]]:
    day, night = wh
    month, group = prices.month, prices.group
    with suppress(RuleError):
        for band in prices.spans[-1].bands:
            if not prices.marginal:
                yield "band", prices.luma_at_rates_of(band.over_wh + 1, day, night)
        other_way = MonthPrices(
            book,
            group=group,
            month=month,
            kind=prices.pricing,
            marginal=not prices.marginal,
            groups=prices.groups,
        )
        yield "band", other_way.price(day, night).luma
    with suppress(RuleError):
        yield "zones", prices.price(day + night).luma
        yield "zones", prices.price(night, day).luma
    for kind, other_group, starts in book.tables:
        if kind == "energy" and other_group:
            with suppress(RuleError):
                # A table that starts inside a month holds for the whole of the next.
                then = Month.of(starts) + (starts.day > 1)
                other = MonthPrices(book, group=other_group, month=then, marginal=prices.marginal)
                yield "tariff", other.price(day, night).luma


def amounts_making(gap: int, amounts: Sequence[int]) -> tuple[int, ...] | None:
    """Returns the positions of those amounts that add up to the gap: to the luma, or else to the dram."""
    everything = tuple(range(len(amounts)))
    some = (each for size in range(1, len(amounts)) for each in combinations(everything, size))
    choices = ((), everything, *islice(some, _MOST_CHOICES))
    best = min(choices, key=lambda choice: abs(gap - sum(amounts[at] for at in choice)))
    return best if is_rounding(gap - sum(amounts[at] for at in best)) else None
