"""A hand-over closes one card and opens the next, and every kWh is billed once, to who used it."""

from datetime import date
from decimal import Decimal

import pytest

from core.refusals import Conflict, Refusal
from core.services.billing.ledger.bills import monthly_use
from core.services.billing.penalties.distributor_penalties import record_breach
from core.services.moves.undoing import correct_handover
from core.services.readings.meter_change import replace_meter
from core.services.readings.submitting import submit_reading
from tests.moves.flats import registers


async def test_the_leaver_is_billed_at_once_and_the_newcomer_with_the_month(books):
    leaver = await books.flat()
    newcomer = await books.hand_over(leaver, "2026-09-15", 1080)
    assert await books.totals(leaver) == [("2026-09", "3718.40")]
    await books.read(newcomer, "2026-10-01", 1150)
    await books.run("2026-09", on="2026-10-05")
    assert await books.totals(newcomer) == [("2026-09", "3253.60")]

    await books.option("estimates", "trailing_12", "2026-01")
    await books.run("2026-12", on="2027-01-05")
    assert await books.totals(leaver) == [("2026-09", "3718.40")]
    assert leaver.card not in await books.held()


async def test_each_cards_own_kwh_choose_its_band(books):
    leaver = await books.flat(("2026-10-01", 1000, 500), zones=2, tariff_group="residential")
    newcomer = await books.hand_over(leaver, "2026-10-14", 1120, 530)
    await books.read(newcomer, "2026-11-01", 1300, 530)
    await books.run("2026-10", on="2026-11-05")
    assert [await books.balance(each) for each in (leaver, newcomer)] == ["6672.00", "8366.40"]


async def test_unbilled_months_and_waiting_lines_go_out_with_the_final_bill(books):
    leaver = await books.flat(("2026-07-01", 1000))
    books.on("2026-09-10")
    await books.do(record_breach, account=leaver, key="late", note="No answer")
    await books.close(leaver, "2026-09-15", 1152)
    assert await books.kwh(leaver) == [62, 62, 28]
    assert await books.pending(leaver) == await books.supplements(leaver) == []
    assert await books.balance(leaver) == "4564.96"


@pytest.mark.parametrize("day", ["2026-09-30", "2026-10-01", "2026-10-03"])
async def test_a_hand_over_in_the_window_closes_the_month_whatever_else_is_read_in_it(books, day):
    leaver = await books.flat()
    newcomer = await books.hand_over(leaver, day, 1080)
    for card in (leaver, newcomer):
        await books.read(card, "2026-10-02", 1083)
    await books.read(newcomer, "2026-11-01", 1150)
    await books.run("2026-10", on="2026-11-05")
    assert await books.totals(leaver) == [("2026-09", "3718.40")]
    assert await books.totals(newcomer) == [("2026-10", "3253.60")]


async def test_a_hand_over_on_the_third_adds_its_days_to_a_month_already_billed(books):
    leaver = await books.flat(("2026-09-01", 1000), ("2026-10-01", 1070))
    await books.run("2026-09", on="2026-10-02")
    await books.close(leaver, "2026-10-03", 1080)
    assert (await books.supplements(leaver), await books.balance(leaver)) == (["464.80"], "3718.40")


@pytest.mark.parametrize(("first", "second"), [("2026-09-10", "2026-09-20"), ("2026-09-30", "2026-10-03")])
async def test_two_hand_overs_in_a_month_or_a_window_lose_no_kwh(books, first, second):
    leaver = await books.flat()
    between = await books.hand_over(leaver, first, 1050)
    last = await books.hand_over(between, second, 1080, card="300")
    await books.read(last, "2026-11-01", 1150)
    await books.run("2026-10", on="2026-11-05")
    assert [sum(await books.kwh(each)) for each in (leaver, between, last)] == [50, 30, 70]
    assert (await books.bills(between))[0].registers[0].closing_on == date.fromisoformat(second)


async def test_the_ratio_passes_on_the_losses_are_shared_by_days_and_the_reduced_tariff_stays_behind(books):
    leaver = await books.flat(ratio=2, losses_kwh=30, tariff_group="vulnerable")
    newcomer = await books.hand_over(leaver, "2026-09-11", 1020)
    await books.read(newcomer, "2026-10-01", 1050)
    await books.read(newcomer, "2026-11-01", 1060)
    await books.run("2026-10", on="2026-11-05")
    assert (await books.kwh(leaver), await books.kwh(newcomer)) == ([50], [80, 50])
    assert newcomer.tariff_group == "residential"


async def test_a_meter_changed_in_the_newcomers_first_window_loses_no_kwh(books):
    newcomer = await books.hand_over(await books.flat(), "2026-09-30", 1080)
    books.on("2026-10-02")
    change = {"serial": "N7", "digits": 6, "decimals": None, "last": registers(1090), "first": registers(0)}
    await books.do(replace_meter, account=newcomer, on=date(2026, 10, 2), **change)
    await books.read(newcomer, "2026-11-01", 60)
    await books.run("2026-10", on="2026-11-05")
    assert await books.kwh(newcomer) == [70]


async def test_a_move_entered_late_moves_the_months_and_leaves_the_payments(books):
    leaver = await books.flat(("2026-09-01", 1000), ("2026-10-01", 1150), ("2026-11-01", 1250))
    await books.run("2026-10", on="2026-11-05")
    await books.pay(leaver, "2026-11-05", "6972.00")
    newcomer = await books.hand_over(leaver, "2026-09-15", 1080, today="2026-11-10")
    await books.run("2026-10")
    assert await books.supplements(leaver) == ["-7901.60"]
    debt = await books.debt(leaver)
    assert (debt.deposit, debt.unpaid) == (Decimal("3253.60"), ())
    assert await books.totals(newcomer) == [("2026-09", "3253.60"), ("2026-10", "4648.00")]


async def test_a_wrong_hand_over_reading_is_put_right_for_both(books):
    leaver = await books.flat()
    newcomer = await books.hand_over(leaver, "2026-09-15", 1070)
    await books.read(newcomer, "2026-10-01", 1150)
    await books.run("2026-09", on="2026-10-05")
    with pytest.raises(Refusal):
        await books.do(correct_handover, account=leaver, values=registers(1151), reason="Misread")
    await books.do(correct_handover, account=leaver, values=registers(1080), reason="Misread")
    assert (await books.supplements(leaver), await books.balance(leaver)) == (["464.80"], "3718.40")
    assert ("correction", "2026-09", "-464.80") in await books.pending(newcomer)


async def test_a_later_credit_reaches_the_balance_on_a_supplementary_bill(books):
    leaver = await books.flat()
    await books.close(leaver, "2026-09-15", 1080)
    await books.do(record_breach, account=leaver, key="late", note="No answer")
    for _ in range(2):
        await books.run("2026-08")
    assert (await books.supplements(leaver), await books.balance(leaver)) == (["-2500.00"], "1218.40")


async def test_a_business_that_pays_its_final_bill_late_is_billed_the_penalty(books):
    shop = await books.flat(tariff_group="lv")
    await books.close(shop, "2026-09-15", 1100)
    books.on("2026-10-30")
    await books.pay(shop, "2026-10-30", "5348.00")
    await books.run("2026-10", on="2026-11-05")
    assert await books.supplements(shop) == ["53.48"]
    assert [str(each.amount) for each in (await books.debt(shop)).unpaid] == ["53.48"]


async def test_a_move_undone_in_its_month_leaves_the_month_to_be_billed_whole(books):
    holder = await books.flat()
    mistake = await books.hand_over(holder, "2026-09-15", 1180)
    await books.undo(holder)
    assert (await books.balance(holder), await books.faults()) == ("0.00", set())
    books.on("2026-10-01")
    await books.read(holder, "2026-10-01", 1150)
    await books.read(holder, "2026-11-01", 1250)
    await books.run("2026-10", on="2026-11-05")
    assert (await books.balance(holder), await books.balance(mistake)) == ("11620.00", "0.00")
    assert await books.held() == {}


async def test_a_move_undone_after_both_were_billed_can_be_entered_again_on_another_day(books):
    leaver = await books.flat()
    newcomer = await books.hand_over(leaver, "2026-09-15", 1080)
    await books.read(newcomer, "2026-10-01", 1150)
    await books.run("2026-09", on="2026-10-05")
    await books.undo(leaver)
    assert [await books.balance(each) for each in (leaver, newcomer)] == ["6972.00", "0.00"]
    await books.hand_over(leaver, "2026-09-20", 1100, today="2026-10-06")
    assert [await books.balance(each) for each in (leaver, newcomer)] == ["4648.00", "2324.00"]


async def test_a_producers_surplus_is_settled_with_the_leaver(books):
    leaver = await books.producer("100", "2026-09", ("2026-09-01", 0, 0, 0, 0), reversible=True)
    with pytest.raises(Refusal, match="export"):
        await books.close(leaver, "2026-09-15", 50, 0)
    newcomer = await books.hand_over(leaver, "2026-09-15", 50, 0, 200, 0)
    await books.read(newcomer, "2026-10-01", 120, 0)
    await books.run("2026-09", on="2026-10-05")
    assert await books.payouts(leaver) == [("2026-09", 150, None)]
    assert (await books.payouts(newcomer), await books.balance(newcomer)) == ([], "3253.60")


async def group(books):
    await books.tariff("2026-01-01", "distribution", "10", group="residential")
    founder = await books.producer("100", "2026-09", ("2026-09-01", 0, 0, 0, 0), reversible=True)
    member = await books.producer("101", "2026-09", ("2026-09-01", 0, 0), founder=founder, plant_kw=None)
    return founder, member


async def test_a_member_gets_a_final_bill_at_once_and_the_groups_netting_after(books):
    founder, member = await group(books)
    await books.close(member, "2026-09-15", 80, 0)
    assert (await books.balance(member), await books.faults(), await books.held()) == ("3718.40", set(), {})
    await books.read(founder, "2026-10-01", 0, 0, 200, 0)
    await books.read(founder, "2026-11-01", 0, 0, 300, 0)
    await books.run("2026-10", on="2026-11-05")
    assert await books.balance(member) == "800.00"
    assert (await books.bills(founder))[-1].surplus.total == 220


async def test_a_founders_group_ends_with_the_month_and_returns_if_that_is_undone(books):
    founder, member = await group(books)
    await books.close(founder, "2026-09-15", 0, 0, 200, 0)
    await books.read(member, "2026-10-01", 80, 0)
    await books.read(member, "2026-11-01", 150, 0)
    await books.run("2026-10", on="2026-11-05")
    assert await books.payouts(founder) == [("2026-09", 120, None)]
    assert await books.totals(member) == [("2026-09", "800.00"), ("2026-10", "3253.60")]

    await books.read(founder, "2026-11-01", 0, 0, 610, 0)
    await books.undo(founder)
    await books.run("2026-10")
    assert sum(kwh for _, kwh, _ in await books.payouts(founder)) == 0
    assert [each.energy for each in (await books.look(monthly_use, account_id=member.id)).values()] == [0, 0]


async def test_what_cannot_be_a_hand_over_is_refused(books):
    leaver, other = await books.flat(), await books.flat(card="101")
    for day, value, today in (("2026-09-15", 900, None), ("2026-09-16", 1080, "2026-09-15")):
        with pytest.raises(Refusal):
            await books.close(leaver, day, value, today=today)
    await books.close(leaver, "2026-09-15", 1080)
    with pytest.raises(Conflict, match="ended"):
        await books.close(leaver, "2026-09-16", 1090)
    with pytest.raises(Conflict, match="ended"):
        await books.do(submit_reading, account=await books.again(leaver), values=registers(1090))
    with pytest.raises(Conflict, match="already exists"):
        await books.open(leaver, other.card)
    with pytest.raises(Refusal):
        await books.open(leaver, "200", "2026-09-16", 1070)
    await books.open(leaver)
    with pytest.raises(Conflict, match="already passed"):
        await books.open(leaver, "300")
    change = {"serial": "m100", "digits": 6, "decimals": None, "last": registers(1010), "first": registers(0)}
    with pytest.raises(Conflict, match="two open cards"):
        await books.do(replace_meter, account=other, on=date(2026, 9, 16), **change)


async def test_a_price_that_changes_in_the_month_is_split_by_each_holders_own_days(books):
    await books.tariff("2026-09-21", "energy", "60", "50", group="lv")
    leaver = await books.flat(tariff_group="lv")
    newcomer = await books.hand_over(leaver, "2026-09-11", 1100)
    await books.read(newcomer, "2026-10-01", 1200)
    await books.run("2026-09", on="2026-10-05")
    assert await books.lines(leaver) == [("energy_day", "5348.00")]
    assert await books.lines(newcomer) == [("energy_day", "2674.00"), ("energy_day", "3000.00")]


async def test_an_estimate_that_the_hand_over_proves_too_high_earns_its_penalty(books):
    await books.option("estimates", "previous_month", "2026-01")
    leaver = await books.flat(("2026-07-01", 850), ("2026-08-01", 1000))
    await books.run("2026-08", on="2026-09-10")
    await books.close(leaver, "2026-09-15", 1090)
    assert [kind for kind, _ in await books.lines(leaver)] == [
        "energy_day",
        "correction",
        "distributor_penalty",
    ]


async def test_a_closed_card_cannot_be_netted(books):
    founder, _ = await group(books)
    await books.close(founder, "2026-09-15", 0, 0, 200, 0)
    with pytest.raises(Conflict, match="ended"):
        await books.producer("102", "2026-10", founder=founder, plant_kw=None)
