"""Splitting the difference between two bills."""

from dataclasses import astuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from core.rules.comparison import Billed, split_difference
from core.rules.netting import Zones
from core.rules.price import MonthPrices
from core.rules.tariffs import Tariff, TariffBook
from core.rules.units import from_luma
from tests.support.rules import D, day, month

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)
wh = some.integers(0, 5) | some.integers(0, 300_000)
zones = some.builds(Zones, wh, wh)
other_lines = some.integers(-(10**6), 10**6).map(from_luma)
# A made-up tariff that starts in the middle of October.
BOOK = TariffBook(
    Tariff(
        starts=day("2026-10-11"), kind="energy", group="residential", up_to_kwh=edge, day=rate, night=rate - 9
    )
    for edge, rate in ((D(150), D("47.01")), (None, D("55.55")))
)


def prices(of, *, marginal=False):
    return MonthPrices(BOOK, group="residential", month=month(of), marginal=marginal)


def split(earlier_prices, earlier_wh, later_prices, later_wh, others=(0, 0)):
    earlier_energy, later_energy = (
        earlier_prices.price(*earlier_wh).total,
        later_prices.price(*later_wh).total,
    )
    earlier = Billed(earlier_wh, earlier_energy, earlier_energy + others[0])
    later = Billed(later_wh, later_energy, later_energy + others[1])
    return split_difference(earlier, later, earlier_prices=earlier_prices), later.total - earlier.total


@pytest.mark.parametrize(
    ("earlier", "earlier_kwh", "later", "later_kwh", "use", "band", "price"),
    [
        ("2026-03", 100, "2026-04", 150, "2324.00", "0", "0"),  # 50 × 46.48
        ("2026-03", 200, "2026-04", 201, "46.48", "402.00", "0"),  # 201 × 2.00
        ("2026-03", 410, "2026-04", 190, "-11765.60", "-1330.00", "0"),  # −220 × 53.48, 190 × −7.00
        ("2022-01", 100, "2022-02", 100, "0", "0", "150.00"),  # 100 × 1.50
        ("2021-04", 300, "2022-04", 450, "6747.00", "1350.00", "2475.00"),  # 150 × 44.98, 450 × 3, 450 × 5.5
        ("2026-03", 0, "2026-04", 250, "11620.00", "500.00", "0"),
    ],
)
def test_each_cause_gets_its_own_part(earlier, earlier_kwh, later, later_kwh, use, band, price):
    causes, _ = split(prices(earlier), Zones(earlier_kwh * 1000), prices(later), Zones(later_kwh * 1000))
    assert astuple(causes) == (D(use), D(band), D(price), 0)


@seeded
@given(zones, zones, some.sampled_from(["2026-09", "2026-10"]), some.booleans(), other_lines, other_lines)
def test_the_causes_sum_exactly_to_the_difference(before, after, earlier, marginal, first, second):
    causes, difference = split(
        prices(earlier, marginal=marginal),
        before,
        prices("2026-11", marginal=marginal),
        after,
        (first, second),
    )
    assert sum(astuple(causes)) == difference
    assert causes.other == second - first


@seeded
@given(zones, zones, some.booleans())
def test_rounding_never_passes_for_a_price_change_or_a_band(before, after, marginal):
    march, april = prices("2026-03", marginal=marginal), prices("2026-04", marginal=marginal)
    causes, _ = split(march, before, april, after)
    assert causes.price == 0
    assert causes.band * (after.total - before.total) >= 0
    if max(before.total, after.total) <= 200_000:
        assert causes.band == 0


@seeded
@given(zones, some.booleans())
def test_the_same_use_leaves_only_the_price(used, marginal):
    causes, difference = split(prices("2026-10", marginal=marginal), used, prices("2026-11"), used)
    assert astuple(causes) == (0, 0, difference, 0)
