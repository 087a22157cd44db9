from datetime import date
from decimal import Decimal as D

import pytest

from core.formats.steps import explain_steps
from core.refusals import Conflict
from core.rules.months import Month
from core.services.billing.changes.memberships import (
    Membership,
    add_memberships,
    end_membership,
    membership_in,
)
from core.services.billing.ledger.payouts import list_payouts, mark_paid, settle_payouts
from core.storage.audit import audit_trail

START = ("2026-03-01", 0, 0, 0, 0)


async def sunny_spring(books):
    """March leaves 200 kWh and April 100 more."""
    card = await books.producer(
        "1", "2026-03", START, ("2026-04-01", 80, 20, 300, 0), ("2026-05-01", 160, 40, 500, 0)
    )
    await books.run("2026-04")
    return card


async def pair(books):
    founder = await books.producer("1", "2026-03", START, ("2026-04-01", 100, 0, 100, 0))
    return founder, await books.producer("2", "2026-03", START[:3], founder=founder, plant_kw=None)


async def test_the_surplus_is_paid_out_once_when_its_price_is_known(books):
    card = await sunny_spring(books)
    assert [bill.surplus for bill in await books.bills(card)] == [(200, 0), (0, 0)]
    await books.tariff("2025-04-30", "surplus", 99)
    assert await settle_payouts(books.runtime) == 0
    assert await books.payouts(card) == [("2026-04", 300, None)]
    (owed,) = await books.look(list_payouts)
    with pytest.raises(Conflict):
        await books.do(mark_paid, payout_id=owed.id, reference="T1")

    await books.tariff("2025-05-01", "surplus", 20)
    await books.run("2026-04")
    await books.run("2026-04")

    assert await books.payouts(card) == [("2026-04", 300, "6000.00")]
    assert (owed.pay_by, (await books.debt(card)).balance) == (date(2026, 7, 1), 0)
    await books.do(mark_paid, payout_id=owed.id, reference="T1")
    assert await books.look(list_payouts, unpaid=True) == []
    with pytest.raises(Conflict):
        await books.do(mark_paid, payout_id=owed.id, reference="T2")


async def test_a_correction_back_past_a_payout_is_a_further_payout_and_no_bill_line(books):
    await books.tariff("2025-05-01", "surplus", 20)
    card = await sunny_spring(books)
    await books.read(card, "2026-06-01", 160, 40, 550, 0)
    await books.run("2026-05", on="2026-06-04")

    await books.read(card, "2026-05-01", 160, 40, 530, 0, source="staff")

    assert await books.payouts(card) == [("2026-04", 300, "6000.00"), ("2026-04", 30, "600.00")]
    assert await books.pending(card) == []
    await books.read(card, "2026-07-01", 160, 40, 560, 0)
    await books.run("2026-06", on="2026-07-04")
    assert (await books.bills(card))[-1].surplus == (30, 0)


async def test_a_mistyped_surplus_price_is_put_right_by_a_difference(books):
    await books.tariff("2025-05-01", "surplus", 2)
    card = await sunny_spring(books)
    await books.tariff("2025-05-01", "surplus", 20)
    await settle_payouts(books.runtime)
    assert await books.payouts(card) == [("2026-04", 300, "600.00"), ("2026-04", 0, "5400.00")]


async def test_monthly_settlement_can_be_only_for_those_who_signed_later(books):
    await books.option("settlement", "monthly", "2026-01", signed_after=date(2026, 1, 31))
    await books.tariff("2026-03-01", "surplus", 10)
    old = await books.producer("1", "2026-01", START, ("2026-04-01", 0, 0, 50, 0))
    new = await books.producer("2", "2026-03", START, ("2026-04-01", 0, 0, 50, 0))
    await books.run("2026-03")
    assert [await books.payouts(card) for card in (old, new)] == [[], [("2026-03", 50, "500.00")]]


async def test_a_group_is_held_whole_until_it_has_every_reading_and_price(books):
    founder, member = await pair(books)
    await books.run("2026-03")
    assert await books.held() == {"1": ("2026-03", "group"), "2": ("2026-03", "no_closing")}
    await books.read(member, "2026-04-01", 300, 0)
    await books.run("2026-03")
    assert await books.held() == {"1": ("2026-03", "group"), "2": ("2026-03", "no_distribution_tariff")}

    await books.tariff("2025-01-01", "distribution", 15)
    await books.run("2026-03", account_ids=[member.id])

    # 300 kWh are payable, shared 1 to 3; the member pays for carrying its other 75.
    assert await books.lines(founder) == [("energy_day", "3486.00")]
    assert await books.lines(member) == [("energy_day", "10908.00"), ("distribution", "1125.00")]
    assert "100" not in explain_steps((await books.bills(member))[0].steps).render("en")


async def test_one_members_correction_nets_every_member_again(books):
    await books.tariff("2025-01-01", "distribution", 15)
    founder, member = await pair(books)
    await books.read(member, "2026-04-01", 300, 0, source="customer")
    await books.run("2026-03")
    await books.read(member, "2026-04-01", 100, 0)
    assert await books.pending(founder) == [("correction", "2026-03", "-1162.00")]
    assert await books.pending(member) == [("correction", "2026-03", "-8959.00")]


async def test_a_member_who_leaves_is_billed_alone_and_an_app_that_ends_is_settled(books):
    await books.tariff("2025-01-01", "distribution", 15)
    founder = await books.producer("1", "2026-03", START, ("2026-04-01", 0, 0, 90, 0), ("2026-05-01", 10, 0))
    member = await books.producer(
        "2",
        "2026-03",
        START[:3],
        ("2026-04-01", 20, 0),
        ("2026-05-01", 40, 0),
        founder=founder,
        plant_kw=None,
    )
    for card in (member, founder):
        await books.do(end_membership, account_id=card.id, until=Month(2026, 4))
    await books.run("2026-04")
    assert [bill.total for bill in await books.bills(member)] == [300, D("929.60")]
    assert await books.payouts(founder) == [("2026-03", 70, None)]
    for card in (member, founder):
        assert await books.look(membership_in, account_id=card.id, month=Month(2026, 4)) is None


async def test_a_membership_cancelled_from_its_start_stays_in_the_audit_trail(books):
    card = await books.producer("1", "2026-06")
    await books.do(end_membership, account_id=card.id, until=Month(2026, 6))
    _, cancelled = await books.look(audit_trail, account_id=card.id)
    assert cancelled.details == {"founder": "1", "plant_kw": "5", "starts": "2026-06", "signed_on": None}


async def test_a_contract_entered_late_nets_the_months_already_billed(books):
    card = await books.card("1", START, ("2026-04-01", 100, 0, 130, 0), opening_surplus_day=5)
    await books.run("2026-03")
    contract = Membership(card.id, card.id, D(5), Month(2026, 3))
    assert [await books.do(add_memberships, memberships=[contract]) for _ in range(2)] == [1, 0]
    with pytest.raises(Conflict):
        await books.do(add_memberships, memberships=[Membership(card.id, card.id, D(6), Month(2026, 9))])
    await books.read(card, "2026-05-01", 100, 0, 130, 0)
    await books.run("2026-04")
    assert await books.lines(card) == [("correction", "-4648.00")]
    assert await books.payouts(card) == [("2026-04", 35, None)]


async def test_a_month_billed_with_each_zone_shared_apart_is_corrected_the_same_way(books, monkeypatch):
    await books.tariff("2026-01-01", "distribution", 10)
    founder = await books.producer(
        "1", "2026-03", START, ("2026-04-01", 300, 0, 200, 0), ("2026-05-01", 600, 0, 400, 0)
    )
    member = await books.producer(
        "2", "2026-03", START[:3], ("2026-04-01", 0, 300), founder=founder, plant_kw=None
    )
    with monkeypatch.context() as patch:
        patch.setattr("core.services.billing.calculation.calculator.sharing_of", lambda *_: "zone")
        await books.run("2026-03")
    await books.read(member, "2026-05-01", 0, 600)
    await books.run("2026-04")
    assert await books.faults() == set()

    correction = await books.read(member, "2026-04-01", 0, 280, source="staff")

    # March is all the member's own night use. April's 420 kWh are shared 300 to 320.
    assert [(each.kwh_before, each.kwh) for each in correction.months] == [(300, 280), (200, D("216.774"))]
