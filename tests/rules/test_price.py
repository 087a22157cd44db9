"""Tariffs, bands and a month's cost. Prices that are not shipped are made up."""

import pytest

from core.rules.price import MonthPrices, NextBand
from core.rules.tariffs import GROUPS, Tariff, TariffBook, shipped_tariffs
from tests.support.rules import D, day, month, refused, told


def row(starts="2026-09-11", price="60", night="50", up_to=None, **other):
    fields = {
        "kind": "energy",
        "group": "residential",
        "night": night and D(night),
        "up_to_kwh": up_to and D(up_to),
    }
    return Tariff(starts=day(starts), day=D(price), **(fields | other))


def prices(*rows, group="residential", of="2026-09", **options):
    return MonthPrices(TariffBook(rows), group=group, month=month(of), **options)


def lines(priced):
    return [(line.kind, str(line.kwh), str(line.rate), str(line.amount)) for line in priced.lines]


@pytest.mark.parametrize(
    ("wh", "rate", "why"),
    [
        (200_000, "46.48", "lowest band"),
        (200_001, "48.48", "that band"),
        (400_000, "48.48", "that band"),
        (400_001, "53.48", "highest band"),
    ],
)
def test_a_band_includes_its_upper_edge(wh, rate, why):
    priced = prices().price(wh)
    assert [line.rate for line in priced.lines] == [D(rate)]
    assert why in told(priced.steps())


def test_marginal_blocks_are_shared_between_the_zones():
    priced = prices(marginal=True).price(375_000, 125_000)
    assert lines(priced) == [
        ("energy_day", "150", "46.48", "6972.00"),
        ("energy_day", "150", "48.48", "7272.00"),
        ("energy_day", "75", "53.48", "4011.00"),
        ("energy_night", "50", "36.48", "1824.00"),
        ("energy_night", "50", "38.48", "1924.00"),
        ("energy_night", "25", "43.48", "1087.00"),
    ]
    assert "Night, block of 100 kWh: 125 kWh × 100/500 × 43.48 = 1,087.00 AMD" in told(priced.steps())


def test_a_price_change_splits_the_kwh_by_days_and_the_band_follows_the_whole_month():
    priced = prices(row(up_to=200, price="55"), row()).price(250_000)
    # 83.333 kWh × 48.48 would be 4,039.98: the line is rounded once, from the exact third.
    assert lines(priced) == [
        ("energy_day", "83.333", "48.48", "4040.00"),
        ("energy_day", "166.667", "60", "10000.00"),
    ]
    assert "250 kWh × 10/30 days × 48.48" in told(priced.steps())


def test_a_table_loaded_again_with_the_same_prices_splits_nothing():
    assert len(prices(row(group="lv", price="53.48", night="43.48"), group="lv").price(1000).lines) == 1


def test_an_operators_table_replaces_only_that_of_its_group_and_day():
    own = row("2022-02-01")
    assert prices(own).price(1000).total == D("60")
    assert prices(own, of="2022-01").price(1000).total == D("44.98")
    assert prices(own, group="lv").price(1000).total == D("53.48")


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        ([row(up_to=200)], ("up_to_kwh", "band_no_open_end")),
        ([row(), row(price="61")], ("up_to_kwh", "band_duplicate")),
        ([row(up_to=200), row(up_to="200.0"), row()], ("up_to_kwh", "band_duplicate")),
        ([row(up_to=200), row(over_kwh=D(300))], ("over_kwh", "band_gap")),
        ([row(over_kwh=D(1))], ("over_kwh", "band_gap")),
        ([row(up_to=200), row(over_kwh=D(100))], ("over_kwh", "band_overlap")),
        ([row(up_to="0"), row()], ("up_to_kwh", "not_positive")),
        ([row(price="-1")], ("day", "negative")),
        ([row(group=None)], ("group", "not_one_of")),
        ([row(kind="gas")], ("kind", "not_one_of")),
        ([row(kind="distribution", up_to=5)], ("up_to_kwh", "bands_only_for_energy")),
        ([row(kind="surplus")], ("night", "one_surplus_price")),
    ],
)
def test_a_table_that_does_not_price_each_quantity_once_is_refused(rows, error):
    assert refused(TariffBook, rows) == error


def test_a_missing_price_is_never_made_up():
    assert refused(prices, kind="distribution") == ("month", "no_distribution_tariff")
    assert refused(prices, row(kind="distribution"), kind="distribution") == (
        "month",
        "no_distribution_tariff",
    )
    by_day_only = prices(row("2026-01-01", night=None))
    assert by_day_only.price(1000).total == D(60)
    assert refused(by_day_only.price, 1000, 1) == ("night", "no_night_tariff")
    assert refused(prices().price, 1000, -1) == ("night", "negative")


def test_distribution_is_one_line_and_a_groups_own_tariff_beats_the_common_one():
    rows = [
        row("2026-01-01", "15", None, kind="distribution"),
        row("2026-02-01", "9", None, kind="distribution", group=None),
    ]
    priced = prices(*rows, kind="distribution").price(70_000, 30_000)
    assert lines(priced) == [("distribution", "100", "15", "1500.00")]
    assert told(priced.steps()) == "Distribution: 100 kWh × 15.00 = 1,500.00 AMD. (§81.1)"
    assert prices(*rows, kind="distribution", group="mv6").price(1000).total == D(9)
    changed = prices(*rows, row(price="18", night=None, kind="distribution"), kind="distribution").price(
        30_000
    )
    assert "30 kWh × 20/30 days × 18.00 = 360.00" in told(changed.steps())


def test_the_next_band_is_the_next_dearer_one():
    assert prices().next_band(188_000) == NextBand(D(200), D(12), D(2), D(2), whole_month=True)
    assert prices().next_band(200_000).kwh_left == 0
    assert prices(marginal=True).next_band(201_000) == NextBand(D(400), D(199), D(5), D(5), whole_month=False)
    assert prices().next_band(400_001) is None
    assert prices(row(up_to=100), row(up_to=300), row(price="61")).next_band(0).edge_kwh == 300


def test_every_group_has_shipped_prices_that_say_how_sure_they_are():
    assert {(each.group, each.starts.year) for each in shipped_tariffs()} == {
        (group, year) for group in GROUPS for year in (2021, 2022)
    }
    assert all(
        each.source and each.certainty in {"published", "reported", "inferred"} for each in shipped_tariffs()
    )
    assert all("The tariff for" in told(prices(group=group).price(1).steps()) for group in GROUPS[1:])
