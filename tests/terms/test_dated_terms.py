from datetime import date
from decimal import Decimal

import pytest
from sqlalchemy import update

from core.jobs.tasks.card_terms import start_dated_terms
from core.refusals import Conflict, Refusal
from core.services.billing.changes.card_terms import (
    change_terms,
    list_changes,
    list_periods,
    take_back_change,
)
from core.services.billing.changes.terms_recording import take_back_entries
from core.services.billing.penalties.late_penalties import late_penalties
from core.services.billing.run.verification import check_books
from core.services.explanations.bill import explain_bill
from core.services.readings.meter_change import replace_meter
from core.services.readings.submitting import submit_reading
from core.services.reports.forecast import forecast_month
from core.storage.tables.accounts import accounts
from tests.imports.office import said

RATIO_SWAP = """
    card,date,day,meter,ratio
    1,2026-09-15,11500,OLD,{old}
    1,2026-09-15,0,NEW,{new}
    1,2026-10-01,50,NEW,
"""
ZONES_SWAP = """
    card,date,day,night,meter,zones
    1,2026-09-01,1000,500,OLD,
    1,2026-09-15,1080,540,OLD,
    1,2026-09-15,0,,NEW,{new}
    1,2026-10-01,50,,NEW,
"""


async def totals(books, account):
    return [str(bill.total) for bill in await books.bills(account)]


async def change(books, account, starts=None, **terms):
    starts = starts and date.fromisoformat(starts)
    terms = {
        name: Decimal(value) if name in {"ratio", "losses_kwh"} else value for name, value in terms.items()
    }
    return await books.do(change_terms, account=account, starts=starts, reason="A letter", **terms)


async def take_back_last(books, account):
    last = (await books.look(list_changes, account_id=account.id))[0]
    return await books.do(take_back_change, account=account, change_id=last.id, reason="Wrong card")


async def why(books, account):
    explanation = await books.look(explain_bill, account=account)
    assert explanation.text.render("hy") and explanation.brief.render("hy")
    return explanation.text.render("en").replace("\xa0", " ")


async def september(books, kwh=150, **columns):
    """A single-zone card with that many kWh in September."""
    return await books.card("1", ("2026-09-01", 1000), ("2026-10-01", 1000 + kwh), **{"zones": 1, **columns})


async def shop(office, *readings):
    await office.load("accounts", "card,name,group,zones,ratio,meter\n1,Shop,lv,1,1,OLD")
    await office.load("readings", "\n".join(["card,date,day", *(f"1,{each}" for each in readings)]))
    return await office.account("1")


async def edit_as_the_release_did(books, account, **columns):
    async with books.runtime.write() as tx:
        await tx.execute(update(accounts).where(accounts.c.id == account.id).values(columns))


async def doubts(books):
    return [each.key async for checked in check_books(books.runtime) for each in checked.doubts]


async def test_each_meter_of_a_month_has_its_own_ratio(office, books):
    account = await shop(office, "2026-09-01,10000")
    await office.load("readings", RATIO_SWAP.format(old="", new=20))
    await books.run("2026-09")
    assert await totals(books, account) == ["133700.00"]
    assert "50 × ratio 20 = 1,000 kWh" in await why(books, account)
    assert (await office.account("1")).ratio == 20
    assert await doubts(books) == []


@pytest.mark.parametrize("billed", [False, True])
@pytest.mark.parametrize(
    "row", ["1,Shop,20,,", "1,Shop,20,NEW,", "1,Shop,20,,2026-09-15", "1,Shop,20,NEW,2026-08-01"]
)
async def test_a_ratio_in_the_accounts_file_is_the_new_meters(office, books, billed, row):
    account = await shop(office, *["2026-08-01,9000"] * billed, "2026-09-01,10000")
    await books.run("2026-08")
    await office.load("readings", RATIO_SWAP.format(old="", new=""))
    await office.load("accounts", f"card,name,ratio,meter,from\n{row}")
    await books.run("2026-09")
    assert await totals(books, account) == [*["53480.00"] * billed, "133700.00"]


@pytest.mark.parametrize("on_the_row", [True, False])
async def test_two_zones_give_way_to_one_and_the_night_is_still_billed(office, books, on_the_row):
    await office.load("accounts", "card,name,meter\n1,Ani,OLD")
    readings = ZONES_SWAP.format(new=1 if on_the_row else "")
    await office.load("readings", readings)
    if not on_the_row:
        await books.run("2026-09")
        assert await books.held() == {"1": ("2026-09", "missing_night")}
        await office.load("accounts", "card,name,zones\n1,Ani,1")
    await books.run("2026-09", on="2026-11-05")
    await office.load("readings", "card,date,day\n1,2026-11-01,150")
    await books.run("2026-10")
    assert await totals(books, await office.account("1")) == ["7501.60", "4648.00"]
    assert (await office.load("readings", readings)).added == 0
    assert await office.refused("readings", "card,date,day,night\n1,2026-11-04,160,5") == [
        (2, "night", "one_zone")
    ]


async def test_staff_put_a_two_zone_meter_in_place_of_one_zone_and_it_rolls_over_at_its_own_digits(books):
    account = await books.card("1", ("2026-09-01", 1000), zones=1)
    swap = {
        "on": date(2026, 9, 15),
        "last": {"day": Decimal(1050)},
        "serial": "N",
        "digits": 4,
        "decimals": None,
    }
    with pytest.raises(Refusal, match="missing: night"):
        await books.do(replace_meter, account=account, first={"day": Decimal(9990)}, zones=2, **swap)
    await books.do(
        replace_meter, account=account, first={"day": Decimal(9990), "night": Decimal(0)}, zones=2, **swap
    )
    await books.read(account, "2026-10-01", 70, 40)
    await books.run("2026-09")
    assert await books.lines(account) == [("energy_day", "6042.40"), ("energy_night", "1459.20")]


async def test_a_file_gives_a_new_meter_its_digits_and_the_old_accounts_file_leaves_them(office, books):
    old_file = "card,name,group,zones,digits\n1,Shop,lv,1,6"
    account = await shop(office, "2026-09-01,10000")
    await office.load(
        "readings",
        """
        card,date,day,meter,digits,ratio
        1,2026-09-15,10100,OLD,,
        1,2026-09-15,9990,NEW,4,2
        1,2026-10-01,15,NEW,4,2
        """,
    )
    assert (await office.load("accounts", old_file)).updated == 0
    await books.run("2026-09")
    assert await totals(books, account) == ["8022.00"]
    later = "card,date,day,ratio\n1,2026-10-04,20,3"
    assert await office.refused("readings", later) == [(2, "ratio", "not_a_first_row")]


async def test_a_month_is_interpolated_up_to_a_swap_and_a_later_meter_keeps_the_ratio(office, books):
    books.on("2026-11-05")
    account = await shop(office, "2026-09-01,1000")
    await office.load(
        "readings",
        """
        card,date,day,meter,ratio
        1,2026-10-11,1400,OLD,
        1,2026-10-11,0,NEW,10
        1,2026-10-20,5,NEW,
        1,2026-10-20,0,THIRD,
        1,2026-11-01,7,THIRD,
        """,
    )
    await books.run("2026-10")
    assert [bill.used.total for bill in await books.bills(account)] == [300, 100 + 50 + 70]


@pytest.mark.parametrize("day", ["2026-09-30", "2026-10-01", "2026-10-02"])
async def test_a_swap_in_the_closing_window_leaves_the_old_meter_its_month(office, books, day):
    books.on("2026-11-05")
    account = await shop(office, "2026-09-01,1000")
    await office.load(
        "readings", f"card,date,day,meter,ratio\n1,{day},1100,OLD,\n1,{day},0,NEW,20\n1,2026-11-01,6,NEW,"
    )
    await books.run("2026-09")
    await books.run("2026-10")
    assert [bill.used.total for bill in await books.bills(account)] == [100, 120]


@pytest.mark.parametrize("dated", [True, False])
async def test_a_benefit_that_ends_in_october_still_prices_september(office, books, dated):
    account = await books.card(
        "1",
        ("2026-08-01", 900),
        ("2026-09-01", 1000),
        ("2026-10-01", 1150),
        zones=1,
        tariff_group="vulnerable",
    )
    await books.run("2026-08", on="2026-09-05")
    books.on("2026-10-02")
    await office.load("accounts", f"card,name,group,from\n1,Ani,residential,{'2026-10-02' * dated}")
    await books.run("2026-09", on="2026-10-05")
    assert await totals(books, account) == ["2999.00", "4498.50"]

    books.on("2026-11-05")
    await books.read(account, "2026-11-01", 1150 + 155)
    await books.run("2026-10")
    assert await books.lines(account) == [("energy_day", "149.95"), ("energy_day", "6972.00")]
    explained = await why(books, account)
    assert "1 of the month's 31 days" in explained and "Change of tariff group" in explained


async def test_an_undated_change_corrects_a_card_that_was_never_billed_from_its_start(office, books):
    account = await september(books, tariff_group="vulnerable")
    await office.load("accounts", "card,name,group,ratio\n1,Ani,lv,2")
    await books.run("2026-09")
    assert await totals(books, account) == ["16044.00"]


async def test_a_back_dated_group_is_corrected_and_can_be_taken_back(office, books):
    account = await september(books, tariff_group="lv")
    await books.run("2026-09")
    row = "card,name,group,from\n1,Ani,residential,2026-09-01"
    assert (await office.send("accounts", row, dry_run=True)).updated == 1
    assert await books.pending(account) == []
    await office.load("accounts", row)
    assert await books.pending(account) == [("correction", "2026-09", "-1050.00")]

    assert (await take_back_last(books, account)).amount == 1050
    assert (await office.account("1")).tariff_group == "lv"
    again = await office.load("accounts", row)
    assert (again.updated, "dated change has replaced" in said(again)) == (0, True)
    with pytest.raises(Conflict, match="already been taken back"):
        await take_back_last(books, account)


async def test_a_row_whose_import_was_undone_can_be_imported_again(office, books):
    account = await september(books)
    row = "card,name,group,from\n1,Ani,lv,2026-09-16"
    await office.load("accounts", row)
    (made,) = await books.look(list_changes, account_id=account.id)
    await books.do(take_back_entries, entry_ids=[made.id], reason="Undone", origin="undone")
    assert (await office.account("1")).tariff_group == "residential"
    await office.load("accounts", row)
    assert (await office.account("1")).tariff_group == "lv"


async def test_only_a_stated_day_reaches_a_billed_months_ratio(books):
    account = await september(books, tariff_group="lv")
    await books.run("2026-09")
    assert (await change(books, account, ratio=2)).months == ()
    assert (await change(books, account, "2026-09-01", ratio=2)).amount == 8022
    with pytest.raises(Conflict, match="Nothing was changed"):
        await change(books, account, "2026-09-10", ratio=2)


async def test_a_ratio_that_was_too_high_earns_the_penalty_and_taking_that_back_leaves_the_money_as_it_was(
    books,
):
    account = await september(books, tariff_group="lv", ratio=2)
    await books.run("2026-09")
    correction = await change(books, account, "2026-09-01", ratio=1)
    assert (correction.amount, correction.penalty) == (-8022, 2500)
    await take_back_last(books, account)
    assert sum(Decimal(amount) for _, _, amount in await books.pending(account)) == 0
    assert (await change(books, account, "2026-09-01", ratio=1)).penalty == 2500


async def test_transformers_change_under_one_meter_and_the_losses_change_by_days(books):
    account = await september(books, kwh=300, tariff_group="lv", losses_kwh=30)
    await change(books, account, "2026-09-11", ratio=10, losses_kwh=60)
    await books.run("2026-09")
    assert (await books.bills(account))[0].used.total == 100 + 200 * 10 + 10 + 40
    assert "each figure counts for its own days" in await why(books, account)


async def test_a_card_put_right_to_one_zone_pays_for_its_night_register_as_day(books):
    account = await books.card("1", ("2026-09-01", 1000, 500), ("2026-10-01", 1100, 540))
    await books.run("2026-09")
    correction = await change(books, account, "2026-09-01", zones=1)
    assert (correction.kwh, correction.amount, await doubts(books)) == (0, 400, [])


async def test_several_changes_in_a_month_split_it_and_a_corrected_tariff_finds_the_earlier_group(
    office, books
):
    await office.load(
        "accounts",
        """
        card,name,group,zones,from
        1,Ani,vulnerable,1,2026-09-21
        1,Ani,vulnerable,1,2026-01-01
        1,Ani,lv,1,2026-09-11
        """,
    )
    await office.load("readings", "card,date,day\n1,2026-09-01,0\n1,2026-10-01,150")
    await books.run("2026-09")
    account = await office.account("1")
    assert [amount for _, amount in await books.lines(account)] == ["1499.50", "2674.00", "1499.50"]
    await office.load("tariffs", "from,kind,group,day,night\n2026-08-15,energy,lv,54.48,44.48")
    assert await books.pending(account) == [("correction", "2026-09", "50.00")]


async def test_nightly_files_old_and_new_undo_no_dated_change(office, books):
    files = [
        "card,name,group,zones,ratio\n1,Ani,vulnerable,1,1",
        "card,name,group,zones,ratio,from\n1,Ani,residential,1,1,2026-09-11",
        "card,name,group,zones,ratio,from\n1,Ani,lv,1,1,2026-09-11",
    ]
    for file in files:
        await office.load("accounts", file)
    account = await office.account("1")
    await change(books, account, "2026-09-01", ratio=5)
    await change(books, account, "2026-12-01", group="mv6")
    periods = await books.look(list_periods, account_id=account.id)
    for file in [*files, "card,name,group\n1,Ani,lv", "card,name,group\n1,Ani,mv6"]:
        assert (await office.load("accounts", file)).updated == 0
    assert await books.look(list_periods, account_id=account.id) == periods
    assert [each.group for each in periods] == ["vulnerable", "vulnerable", "lv", "mv6"]


async def test_a_future_change_waits_for_its_day(office, books):
    account = await september(books, tariff_group="vulnerable")
    await change(books, account, "2026-11-01", group="residential")
    await books.run("2026-09")
    assert await start_dated_terms.work(books.runtime) == 0
    assert (await totals(books, account), (await office.account("1")).tariff_group) == (
        ["4498.50"],
        "vulnerable",
    )
    books.on("2026-11-01")
    assert await start_dated_terms.work(books.runtime) == 1
    assert (await office.account("1")).tariff_group == "residential"


async def test_a_dated_row_must_give_a_term_and_a_cards_rows_must_otherwise_agree(office):
    assert await office.refused("accounts", "card,name,from\n1,Ani,2026-09-11") == [
        (2, "from", "nothing_dated")
    ]
    two_names = "card,name,group,from\n1,Ani,lv,2026-09-11\n1,Aram,mv6,2026-09-21"
    assert await office.refused("accounts", two_names) == [(3, "card", "contradicts")]


async def test_the_forecast_and_the_plausibility_of_a_reading_follow_each_meters_ratio(office, books):
    books.on("2026-09-25")
    await shop(office, "2026-07-01,7000", "2026-08-01,8500", "2026-09-01,10000")
    await office.load("readings", "card,date,day,meter,ratio\n1,2026-09-15,10700,OLD,\n1,2026-09-15,0,NEW,20")
    account = await office.account("1")
    for shown, status in ((500, "questioned"), (25, "accepted")):
        assert (
            await books.do(submit_reading, account=account, values={"day": Decimal(shown)})
        ).status == status
    assert (await books.look(forecast_month, account=account)).kwh == 700 + 25 * 20


async def test_an_estimate_for_a_card_that_lost_its_night_zone_is_all_day(books):
    account = await books.card("1", ("2026-08-01", 0, 0), ("2026-09-01", 100, 50))
    await books.option("estimates", "trailing_12", "2026-01")
    await change(books, account, "2026-09-01", zones=1)
    await books.run("2026-09")
    assert await books.lines(account) == [("energy_day", "6972.00")]


async def test_a_netted_card_pays_for_each_groups_days(books):
    readings = ("2026-09-01", 0, 0, 0, 0), ("2026-10-01", 200, 0, 50, 0)
    account = await books.producer("1", "2026-09", *readings, reversible=True, tariff_group="lv")
    await books.run("2026-09")
    assert (await change(books, account, "2026-09-16", group="residential")).amount == -525


async def test_late_penalties_follow_the_group_of_each_bills_month(office, books):
    account = await september(books, tariff_group="lv")
    await books.run("2026-09")
    await change(books, account, "2026-10-11", group="residential")
    books.on("2026-11-05")
    await books.read(account, "2026-11-01", 1150)
    await books.run("2026-10")
    assert await books.lines(account) == [("late_penalty", "128.35")]
    books.on("2026-12-05")
    accrued = await books.look(late_penalties, account=await office.account("1"))
    assert [str(each.month) for each in accrued if each.penalty.penalty] == ["2026-09"]

    await change(books, account, "2026-09-01", group="residential")
    assert sum(
        Decimal(amount) for kind, _, amount in await books.pending(account) if kind == "late_penalty"
    ) == Decimal("-128.35")


async def test_a_household_found_to_be_a_business_owes_no_penalty_on_the_bills_that_it_was_sent(
    office, books
):
    account = await september(books)
    await books.run("2026-09")
    books.on("2026-12-05")
    await change(books, account, "2026-09-01", group="lv")
    assert await books.look(late_penalties, account=await office.account("1")) == []


async def test_bills_from_before_terms_had_dates_stay_as_billed_until_a_change_reaches_them(books):
    readings = [("2026-07-01", 0), ("2026-08-01", 100), ("2026-09-01", 200), ("2026-10-01", 300)]
    account = await books.card("1", *readings, zones=1, tariff_group="vulnerable")
    await books.run("2026-07")
    await edit_as_the_release_did(books, account, tariff_group="lv", ratio=2)
    await books.run("2026-08")
    await edit_as_the_release_did(books, account, losses_kwh=0, ratio=2)
    assert await totals(books, account) == ["2999.00", "10696.00"]
    assert (await change(books, account, "2026-09-01", losses_kwh=10)).months == ()
    corrected = await change(books, account, "2026-07-01", group="vulnerable")
    assert [(str(each.month), each.cost) for each in corrected.months] == [("2026-08", 5998)]


async def test_a_ratio_that_the_release_changed_in_an_unbilled_month_is_the_new_meters(office, books):
    account = await shop(office, "2026-08-01,9000", "2026-09-01,10000")
    await books.run("2026-08")
    await office.load("readings", RATIO_SWAP.format(old="", new=""))
    await edit_as_the_release_did(books, account, ratio=20)
    await books.run("2026-09")
    assert await totals(books, account) == ["53480.00", "133700.00"]


async def test_the_check_points_at_what_the_release_billed_wrongly_and_staff_put_it_right(
    office, books, monkeypatch
):
    async def nothing(*_):
        pass

    await office.load("accounts", "card,name,meter\n1,Ani,OLD")
    await office.load("readings", "card,date,day,night\n1,2026-08-01,900,450")
    await office.load("readings", ZONES_SWAP.format(new=""))
    account = await office.account("1")
    await books.run("2026-08")
    await edit_as_the_release_did(books, account, zones=1, ratio=2)
    with monkeypatch.context() as release:
        release.setattr("core.services.billing.run.issuing._date_old_changes", nothing)
        await books.run("2026-09")
    assert (await books.faults(), await doubts(books)) == (set(), ["terms.doubt.night", "terms.doubt.ratio"])

    (corrected,) = (await change(books, account, "2026-09-01", meter="OLD", zones=2, ratio=1)).months
    assert (corrected.kwh_before, corrected.kwh, await doubts(books)) == (260, 80 + 40 + 100, [])


async def test_the_check_fails_a_bill_that_its_cards_dated_terms_do_not_give(books, monkeypatch):
    account = await september(books, tariff_group="vulnerable")
    await change(books, account, "2026-10-02", group="residential")
    with monkeypatch.context() as broken:
        broken.setattr("core.services.billing.calculation.cards.load_histories", lambda *_: no_histories())
        await books.run("2026-09")
    assert (await totals(books, account), await books.faults()) == (["6972.00"], {"recomputed"})
    assert (await books.read(account, "2026-10-01", 1150)).amount == Decimal("-2473.50")


async def no_histories():
    return {}
