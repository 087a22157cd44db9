"""Netting, settlement and who may become an APP."""

import pytest

from core.rules.eligibility import Site, check_application, check_member_change, takes_effect
from core.rules.netting import Point, Zones, net_month
from core.rules.settlement import SettlementOption, payout, settlement_period, settles
from core.rules.tariffs import Tariff, TariffBook
from tests.support.rules import D, day, month, refused, told

TODAY = day("2026-10-02")


def point(card, imported, exported=(0, 0)):
    return Point(card, Zones(*imported), Zones(*exported), has_plant=any(exported))


def test_a_zone_that_would_go_negative_draws_on_the_other():
    netting = net_month([point("1", (50, 5))], carried=Zones(20, 100), settles=False)
    assert (netting.surplus, netting.payable) == (Zones(0, 65), Zones())


def test_a_tie_goes_to_the_lower_card_wherever_it_is_listed():
    points = [point("100", (1, 0)), point("0099", (1, 0)), point("101", (0, 0), (1, 0))]
    assert [share.payable.day for share in net_month(points, carried=Zones(), settles=False).shares] == [
        0,
        1,
        0,
    ]


def test_only_a_point_without_a_plant_pays_for_distribution():
    points = [point("1", (100, 0), (100, 0)), point("2", (300, 40))]
    shares = net_month(points, carried=Zones(), settles=False).shares
    assert [(share.payable, share.distributed) for share in shares] == [
        ((68, 9), (0, 0)),
        ((232, 31), (68, 9)),
    ]


def test_a_month_that_was_shared_by_zone_can_be_worked_out_that_way_again():
    points = [point("1", (100, 0), (100, 0)), point("2", (300, 40))]
    shares = net_month(points, carried=Zones(), settles=False, sharing="zone").shares
    assert [(share.payable, share.distributed) for share in shares] == [
        ((75, 0), (0, 0)),
        ((225, 40), (75, 0)),
    ]


def test_a_member_is_told_its_own_use_and_only_the_founder_the_surplus():
    points = [point("1", (111_000, 0), (900_000, 0)), point("2", (222_000, 0))]
    netting = net_month(points, carried=Zones(), settles=False)
    founder, member = told(netting.steps_for("1", founder=True)), told(netting.steps_for("2", founder=False))
    figures = ("111", "900", "567", "222", "333")
    assert [figure for figure in figures if figure in founder] == ["111", "900", "567"]
    assert [figure for figure in figures if figure in member] == ["222"]


@pytest.mark.parametrize("inside", ["2026-05", "2026-12", "2027-04"])
def test_the_year_runs_from_may_and_is_paid_by_july(inside):
    period = settlement_period(month(inside))
    assert (period.start, period.end, period.pay_by) == (
        day("2026-05-01"),
        day("2027-05-01"),
        day("2027-07-01"),
    )


def test_monthly_settlement_can_be_only_for_those_who_signed_later():
    options = [SettlementOption(month("2026-05"), True, signed_after=day("2026-05-01"))]
    signings = (None, day("2026-05-01"), day("2026-05-02"))
    assert [settles(month("2026-08"), signed=signed, options=options) for signed in signings] == [
        False,
        False,
        True,
    ]


def test_switching_settlement_leaves_no_month_out():
    options = [SettlementOption(month("2026-11"), False), SettlementOption(month("2026-09"), True)]
    periods = {settlement_period(each, options=options) for each in month("2026-05").until(month("2027-05"))}
    assert sorted((str(period.first), str(period.through)) for period in periods) == [
        ("2026-05", "2026-09"),
        ("2026-10", "2026-10"),
        ("2026-11", "2027-04"),
    ]


def test_a_surplus_price_holds_only_for_its_period_and_the_amount_waits_without_one():
    book = TariffBook(
        Tariff(starts=day(starts), kind="surplus", day=D(price))
        for starts, price in [("2025-05-01", "20.5"), ("2026-01-01", 22)]
    )
    periods = [settlement_period(month(through)) for through in ("2026-04", "2027-04")]
    paid, waiting = (
        payout(kwh=D("0.01"), period=each, price=book.surplus_price(each.start, each.end)) for each in periods
    )
    assert (paid.amount, waiting.amount, waiting.kwh) == (D("0.21"), None, D("0.01"))
    assert "waits" in told(waiting.steps)


def site(card="1", kw=150, **changes):
    return Site(
        card=card, installed_kw=kw and D(kw), **({"permitted_kw": D(200), "reversible": True} | changes)
    )


@pytest.mark.parametrize(
    ("sites", "not_passed"),
    [
        ([site()], []),
        ([site(kw="150.001")], [("plant_kw", "88.2", False, 150, D("150.001"))]),
        ([site(kw=11, permitted_kw=D(10))], [("permitted_kw", "88.2", False, 10, 11)]),
        ([site(permitted_kw=None)], [("permitted_kw", "88.2", None, None, 150)]),
        ([site(reversible=False)], [("reversible", "88.6", False, None, None)]),
        ([site(), site("2", None, reversible=False)], []),
        ([site(), site("2", None, in_another_group=True)], [("one_group", "88.13", False, None, None)]),
        (
            [site(), site("2", 999, in_another_group=True, consented=False)],
            [("consent", "88.4", False, None, None)],
        ),
        ([site(str(card)) for card in range(7)], []),
        ([*(site(str(card)) for card in range(7)), site("8", 1)], [("group_kw", "88.2", False, 1050, 1051)]),
    ],
)
def test_each_check_gives_its_provision_limit_and_value(sites, not_passed):
    checks = check_application(sites, on=TODAY)
    assert [
        (each.name, each.provision, each.passed, each.limit, each.value) for each in checks if not each.passed
    ] == not_passed
    assert "None" not in told([check.step for check in checks])


def test_an_application_needs_a_plant():
    assert refused(check_application, [site(kw=None)], on=TODAY) == ("installed_kw", "required")
    assert refused(check_application, [site(kw="0")], on=TODAY) == ("installed_kw", "not_positive")


def test_members_change_once_a_year_from_the_next_month():
    early, due = (
        check_member_change(last_change=month(last), takes_effect=takes_effect(TODAY))
        for last in ("2025-12", "2025-11")
    )
    assert (early.passed, due.passed) == (False, True)
    assert "next from December 2026" in told([early.step, due.step])
