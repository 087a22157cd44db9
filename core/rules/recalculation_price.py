"""What recalculated kWh cost (§97). An APP's go through its netting instead (§97.1)."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from core.rules.errors import RuleError, refuse_negative
from core.rules.price import MonthPrices
from core.rules.steps import Step, step
from core.rules.units import money, rounded, to_wh, trimmed

_SHOWN_RATE_PLACES = 6


@dataclass(frozen=True, slots=True)
class RecalculatedCost:
    amount: Decimal
    steps: tuple[Step, ...]


def cost_by_zone(
    prices: MonthPrices, *, month_kwh: Decimal, day_kwh: Decimal, night_kwh: Decimal
) -> RecalculatedCost:
    """Prices recalculated kWh by zone.

    `prices` are those of the month of discovery, whose own billed `month_kwh` choose the band.
    """
    refuse_negative(month_kwh=month_kwh)
    steps = [step("recalc_band", "97", month=prices.month, kwh=month_kwh)]
    cost = Fraction()
    for zone, kwh in (("day", day_kwh), ("night", night_kwh)):
        if kwh:
            rate = _rate(prices, zone, to_wh(month_kwh))
            cost += Fraction(kwh) * rate
            steps.append(step("recalc_zone_rate", "97", zone=zone, kwh=kwh, rate=_shown(rate)))
    return RecalculatedCost(money(cost), (*steps, step("recalc_cost", "97", amount=money(cost))))


def cost_at_average(*, kwh: Decimal, previous_cost: Decimal, previous_kwh: Decimal) -> RecalculatedCost:
    """Prices recalculated kWh whose zones cannot be told apart.

    It uses the weighted average of the month before the discovery.
    """
    refuse_negative(previous_cost=previous_cost)
    if previous_kwh <= 0:
        raise RuleError("no_average_price", "previous_kwh")
    rate = Fraction(previous_cost) / Fraction(previous_kwh)
    amount = money(Fraction(kwh) * rate)
    average = step(
        "recalc_average_rate", "97", cost=money(previous_cost), used=previous_kwh, rate=_shown(rate), kwh=kwh
    )
    return RecalculatedCost(amount, (average, step("recalc_cost", "97", amount=amount)))


def _rate(prices: MonthPrices, zone: str, month_wh: int) -> Fraction:
    """Returns a zone's rate for the month, weighted by days, if the price changed inside the month."""
    rate = Fraction()
    for span in prices.spans:
        rates = span.band_of(month_wh).rates[zone == "night"]
        if rates is None:
            raise RuleError("no_night_tariff", "night", group=prices.group, month=prices.month)
        rate += Fraction(rates[0]) * span.days / prices.days
    return rate


def _shown(rate: Fraction) -> Decimal:
    return trimmed(rounded(rate, _SHOWN_RATE_PLACES))
