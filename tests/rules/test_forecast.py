"""Where a month is heading."""

import pytest

from core.rules.forecast import month_outlook
from core.rules.netting import Zones
from core.rules.price import MonthPrices
from core.rules.tariffs import TariffBook
from tests.support.rules import D, month


def outlook(kwh, days, group="residential"):
    prices = MonthPrices(TariffBook(), group=group, month=month("2026-04"))
    return month_outlook(prices, used=Zones(kwh * 1000), days=days)


def test_the_forecast_is_priced_in_the_band_that_it_reaches():
    found = outlook(120, days=15)
    assert (found.cost, found.forecast, found.forecast_cost) == (D("5577.60"), Zones(240_000), D("11635.20"))


def test_less_than_a_week_gives_no_forecast():
    assert (outlook(60, days=6).forecast, outlook(60, days=7).forecast) == (None, Zones(257_000))


@pytest.mark.parametrize(
    ("kwh", "days", "left", "near"),
    [(188, 29, 12, True), (200, 29, 0, True), (120, 15, 80, False), (190, 3, 10, True), (350, 28, 50, True)],
)
def test_the_next_band_is_named_when_it_is_near_or_will_be_reached(kwh, days, left, near):
    found = outlook(kwh, days)
    assert (found.next_band.kwh_left, found.band_is_near) == (left, near)


@pytest.mark.parametrize(
    ("kwh", "days", "group"),
    [(100, 15, "residential"), (100, 3, "residential"), (450, 20, "residential"), (199, 20, "vulnerable")],
)
def test_a_band_that_is_far_off_or_does_not_exist_is_not_named(kwh, days, group):
    assert outlook(kwh, days, group).next_band is None
