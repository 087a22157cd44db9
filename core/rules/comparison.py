"""Why one bill differs from an earlier one."""

from dataclasses import dataclass
from decimal import Decimal

from core.rules.netting import Zones
from core.rules.price import MonthPrices
from core.rules.units import from_luma


@dataclass(frozen=True, slots=True)
class Billed:
    """A bill as issued: the Wh that it priced, what they cost, and its total with every other line."""

    wh: Zones
    energy: Decimal
    total: Decimal


@dataclass(frozen=True, slots=True)
class Causes:
    """The parts of the difference between two bills. They sum to the later total less the earlier."""

    use: Decimal
    band: Decimal
    price: Decimal
    other: Decimal


def split_difference(earlier: Billed, later: Billed, *, earlier_prices: MonthPrices) -> Causes:
    """Splits the difference between two bills into its causes.

    It changes one thing at a time: the kWh at the old rates, then the band, and last the tariff.
    """
    as_it_was = earlier_prices.price(*earlier.wh).luma
    with_new_use = earlier_prices.luma_at_rates_of(earlier.wh.total, *later.wh)
    with_new_band = earlier_prices.price(*later.wh).luma
    use, band = from_luma(with_new_use - as_it_was), from_luma(with_new_band - with_new_use)
    energy = later.energy - earlier.energy
    return Causes(use, band, price=energy - use - band, other=later.total - earlier.total - energy)
