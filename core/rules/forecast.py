"""Where a month is heading, from its use so far."""

from dataclasses import dataclass
from decimal import Decimal

from core.rules.netting import Zones
from core.rules.price import MonthPrices, NextBand
from core.rules.units import divide_rounding, percent_of, to_wh

# With less than a week behind it, one washing day or one weekend away would set the pace.
FEWEST_DAYS = 7
# A band's edge is near once no more than this share of it is left.
NEAR_PERCENT = 15


@dataclass(frozen=True, slots=True)
class Outlook:
    """A running month's cost so far, and its forecast.

    `next_band` is given only when its edge is near or the month's pace would pass it.
    """

    cost: Decimal
    forecast: Zones | None
    forecast_cost: Decimal | None
    next_band: NextBand | None
    band_is_near: bool


def month_outlook(prices: MonthPrices, *, used: Zones, days: int) -> Outlook:
    """Prices the month so far, and forecasts the whole of it.

    `used` is the Wh of the month's first `days` days. The forecast keeps their pace, in whole kWh.
    """
    forecast = None
    if days >= FEWEST_DAYS:
        forecast = Zones(*(max(wh, divide_rounding(wh * prices.days, days * 1000) * 1000) for wh in used))
    band = prices.next_band(used.total)
    near = band is not None and band.kwh_left <= percent_of(band.edge_kwh, NEAR_PERCENT)
    passes = band is not None and forecast is not None and forecast.total > to_wh(band.edge_kwh)
    return Outlook(
        cost=prices.price(*used).total,
        forecast=forecast,
        forecast_cost=None if forecast is None else prices.price(*forecast).total,
        next_band=band if near or passes else None,
        band_is_near=near,
    )
