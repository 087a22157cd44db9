import asyncio
import gc
from datetime import date
from decimal import Decimal as D

import pytest
from sqlalchemy import select, update

from core.actors import Actor
from core.formats.steps import explain_steps
from core.refusals import Conflict, Forbidden, Refusal
from core.rules.months import Month
from core.services.billing.calculation.cards import load_cards
from core.services.billing.ledger.holds import list_held_bills
from core.services.billing.ledger.issued_bills import issued_bills
from core.services.billing.run import bill_run, issuing, unbilled_cards
from core.services.calendar import Override, load_calendar, remove_override, set_overrides
from core.services.readings.reviewing import review_reading
from core.services.readings.submitting import submit_reading
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from tests.support.records import add_reading
from tests.support.waiting import until


async def test_a_household_gets_a_bill_with_all_that_the_law_lists(books):
    card = await books.card(
        "1",
        ("2025-04-01", 0, 0),
        ("2025-05-01", 90, 30),
        ("2026-04-01", 1000, 400),
        ("2026-05-02", 1151, 450),
        bill_from=Month(2026, 4),
        opening_balance=D(700),
    )
    await books.pay(card, "2026-04-10", 500)
    await books.pay(card, "2026-05-02", 100)

    assert await books.run("2026-04") == bill_run.BillRun(issued=1, total=D("9244.48"), held=0)

    (bill,) = await books.bills(card)
    assert [(line.kind, line.kwh, str(line.rate), str(line.amount)) for line in bill.lines] == [
        ("energy_day", 151, "48.48", "7320.48"),
        ("energy_night", 50, "38.48", "1924.00"),
    ]
    assert (bill.issued, bill.due, bill.vat) == (date(2026, 5, 5), date(2026, 5, 12), D("1540.75"))
    assert (bill.opening_debt, bill.paid, bill.closing_debt) == (700, 500, D("9444.48"))
    assert bill.last_year == (90, 30)
    assert (await books.debt(card)).balance == D("9344.48")
    explained = explain_steps(bill.steps).render("en")
    assert "Day register of meter M1: 1151 (2 May 2026) − 1000 (1 Apr 2026) = 151." in explained
    assert "1151 (02.05.2026)" in explain_steps(bill.steps).render("hy")


async def test_a_second_run_and_a_dry_run_change_nothing(books):
    card = await books.card("1", ("2026-03-01", 0, 0), ("2026-04-01", 100, 0), ("2026-05-01", 200, 0))
    await books.card("2", ("2026-04-01", 0, 0))
    rehearsed = await books.run("2026-04", dry_run=True)
    assert (await books.bills(card), await books.held()) == ([], {})
    assert await books.run("2026-04") == rehearsed == bill_run.BillRun(2, D("9296.00"), 1)
    assert await books.run("2026-04") == bill_run.BillRun(0, 0, 1)


async def test_a_month_that_has_not_ended_is_refused_and_so_is_an_agent(books):
    with pytest.raises(Refusal, match="May 2026 has not ended"):
        await books.run("2026-05")
    with pytest.raises(Forbidden):
        await books.run("2026-04", actor=Actor("staff", "Ani", "agent"))


async def test_a_held_bill_comes_with_the_next_reading_and_never_in_a_dearer_band(books):
    card = await books.card("1", ("2026-04-01", 0, 0))
    await books.run("2026-04")
    (held,) = await books.look(list_held_bills)
    assert held.needs_reading
    assert held.text.render("en") == "There is no reading from the end of April 2026 or later."
    assert "ապրիլի" in held.text.render("hy")

    await books.read(card, "2026-06-01", 366, 0)
    await books.run("2026-05", on="2026-06-04", only_held=True)

    bills = await books.bills(card)
    assert [(bill.billed.day, bill.lines[0].rate, bill.basis) for bill in bills] == [
        (180, D("46.48"), "interpolated"),
        (186, D("46.48"), "interpolated"),
    ]
    assert "worked out by days as 180, after 30 of the 61 days" in explain_steps(bills[0].steps).render("en")
    assert await books.held() == {}
    issued = await books.look(issued_bills, issued_from=date(2026, 6, 4))
    assert [(str(each.month), each.latest) for each in issued] == [("2026-04", False), ("2026-05", True)]


async def test_a_bill_whose_closing_reading_waits_for_staff_says_so(books):
    card = await books.card("1", ("2026-04-01", 500, 0))
    lower = {"values": {"day": D(400), "night": D(0)}, "taken_on": date(2026, 5, 1), "insist": True}
    sent = await books.do(submit_reading, account=card, **lower)
    await books.run("2026-04")
    (held,) = await books.look(list_held_bills)
    assert (held.cause, held.needs_reading) == ("under_review", False)
    assert "April 2026 is waiting to be checked" in held.text.render("en")

    await books.do(review_reading, reading_id=sent.reading_id, accept=False, reason="Misread")
    await books.run("2026-04")
    assert await books.held() == {"1": ("2026-04", "no_closing")}


async def test_a_routine_month_that_rolls_over_is_judged_by_the_whole_history(books):
    read = [(f"2026-0{month}-01", value) for month, value in enumerate((3500, 6000, 8500, 1000), 2)]
    card = await books.card("1", *read, digits=4, zones=1)
    await books.run("2026-03")
    await books.run("2026-04")
    assert [bill.billed.day for bill in await books.bills(card)] == [2500] * 3


async def test_a_month_with_no_tariff_is_held(books):
    await books.card("1", ("2021-01-01", 0, 0), ("2021-02-01", 10, 0))
    await books.run("2021-01")
    assert await books.held() == {"1": ("2021-01", "no_energy_tariff")}


async def test_one_bad_account_is_parked_and_the_run_goes_on(books):
    for number in range(5):
        ratio = 10**15 if number == 3 else 1
        await books.card(str(number), ("2026-04-01", 0, 0), ("2026-05-01", 100, 0), ratio=ratio)
    assert await books.run("2026-04") == bill_run.BillRun(4, D("18592.00"), 1)
    assert await books.held() == {"3": ("2026-04", "failed")}


@pytest.mark.parametrize("overlap", [False, True])
async def test_runs_at_the_same_time_issue_each_bill_once(books, monkeypatch, overlap):
    monkeypatch.setattr(bill_run, "_FIRST_BATCH", 2)
    monkeypatch.setattr(bill_run, "BILLS_A_BATCH", 2)
    for number in range(9):
        await books.card(str(number), ("2026-03-01", 0, 0), ("2026-05-01", 122, 0))
    runs = await asyncio.gather(*(books.run("2026-04", overlap=overlap) for _ in range(3)))
    assert (sum(each.issued for each in runs), await books.held()) == (18, {})


async def test_a_group_spread_over_overlapping_batches_is_counted_once(books, monkeypatch):
    monkeypatch.setattr(bill_run, "_FIRST_BATCH", 1)
    monkeypatch.setattr(bill_run, "BILLS_A_BATCH", 1)
    opening, closing = ("2026-04-01", 0, 0, 0, 0), ("2026-05-01", 100, 0, 0, 0)
    await books.tariff("2026-01-01", "distribution", 10, group="residential")
    founder = await books.producer("1", "2026-04", opening, closing)
    await books.producer("2", "2026-04", opening, closing, founder=founder, plant_kw=None)
    unread = await books.producer("3", "2026-04", opening)
    await books.producer("4", "2026-04", opening, closing, founder=unread, plant_kw=None)
    for dry_run in (True, False):
        assert await books.run("2026-04", dry_run=dry_run, overlap=True) == bill_run.BillRun(
            2, D("9296.00"), 2
        )


@pytest.mark.parametrize("interpolated", [False, True])
async def test_a_group_is_billed_from_its_last_month_unless_a_member_needs_more(
    books, monkeypatch, interpolated
):
    monkeypatch.setattr(unbilled_cards, "_PAGE", 1)
    await books.tariff("2026-01-01", "distribution", 10, group="residential")
    days = "2026-02-01", "2026-03-01", "2026-04-01", "2026-05-01"
    founder = await books.producer("1", "2026-02", *((day, 0, 0, 30 * n, 0) for n, day in enumerate(days)))
    readings = [(day, 100 * n, 0) for n, day in enumerate(days)]
    if interpolated:  # April then opens between two readings, and one of them is older.
        readings[2:] = [("2026-04-16", 248, 0), ("2026-05-01", 300, 0)]
    member = await books.producer("2", "2026-02", *readings, founder=founder, plant_kw=None)
    await books.run("2026-03")
    async with books.runtime.read() as tx:
        loaded = await load_cards(tx, [founder.id, member.id], only_for=202604)
    assert [len(each.billed_months) for each in loaded.values()] == [2 if interpolated else 1] * 2
    assert (await books.run("2026-04")).issued == 2
    assert (await books.bills(member))[-1].total == D("3553.60")


async def test_many_cards_with_gaps_between_them_are_told_apart(books):
    ids = [(await books.card(str(number))).id for number in range(23)]
    wanted = ids[1:9] + ids[10:22]
    async with books.runtime.read() as tx:
        assert sorted(await load_cards(tx, wanted)) == wanted
        found = await tx.execute(select(accounts.c.id).where(among(tx, accounts.c.id, wanted)))
        assert sorted(found.scalars()) == wanted


async def test_a_tariff_added_during_a_run_reaches_every_bill(books, monkeypatch):
    monkeypatch.setattr(bill_run, "_FIRST_BATCH", 1)
    monkeypatch.setattr(bill_run, "BILLS_A_BATCH", 1)
    cards = [await books.card(str(each), ("2026-04-01", 0, 0), ("2026-05-01", 100, 0)) for each in range(6)]
    running = asyncio.create_task(books.run("2026-04", overlap=True))
    await until(lambda: books.bills(cards[0]))
    await books.tariff("2026-04-01", "energy", 60, 50, group="residential")
    await running
    await books.run("2026-04")
    assert {(debt := await books.debt(card)).balance + debt.pending for card in cards} == {6000}


async def test_a_price_change_inside_a_month_splits_it_by_days(books):
    card = await books.card("1", ("2026-04-01", 0), ("2026-05-01", 300), tariff_group="lv", zones=1)
    await books.tariff("2026-04-11", "energy", 60, 50, group="lv")
    await books.run("2026-04")
    assert await books.lines(card) == [("energy_day", "5348.00"), ("energy_day", "12000.00")]


async def test_marginal_blocks_hold_from_their_month_and_old_bills_keep_their_terms(books):
    card = await books.card("1", ("2026-03-01", 0, 0), ("2026-04-01", 201, 0), ("2026-05-01", 402, 0))
    await books.run("2026-03")
    await books.option("bands", "marginal", "2026-01")
    await books.run("2026-04")
    async with books.runtime.write() as tx:
        await tx.execute(update(accounts).values(tariff_group="vulnerable", ratio=2, name="Նոր Սեփականատեր"))

    assert (await books.read(card, "2026-05-01", 402, 0)).months == ()
    assert [(bill.total, bill.name) for bill in await books.bills(card)] == [
        (D("9744.48"), "Արամ Օրինակյան"),
        (D("9344.48"), "Արամ Օրինակյան"),
    ]


async def test_a_meter_changed_in_the_window_after_the_bill_loses_nothing(books):
    card = await books.card("1", ("2026-04-01", 0, 0), ("2026-04-30", 100, 0))
    await books.run("2026-04", on="2026-05-01")
    await add_reading(books.runtime, card, "2026-05-02", 110, 0)
    await books.new_meter(card, "N", "2026-05-02")
    await add_reading(books.runtime, card, "2026-05-02", 7, 0)
    await add_reading(books.runtime, card, "2026-06-01", 107, 0)
    await books.run("2026-05", on="2026-06-04")
    assert await books.lines(card) == [("energy_day", "4648.00"), ("correction", "464.80")]


async def test_estimates_say_so_stop_after_three_months_and_are_trued_up(books):
    card = await books.card("1", ("2025-12-01", 0, 0), ("2026-01-01", 90, 30))
    await books.option("estimates", "trailing_12", "2026-01")
    await books.run("2026-01", on="2026-02-03")
    assert await books.held() == {"1": ("2026-01", "no_closing")}

    await books.run("2026-02", on="2026-03-04")
    await books.run("2026-04", on="2026-05-04")
    bills = await books.bills(card)
    assert [(bill.basis, bill.billed) for bill in bills[1:]] == [("estimated", (90, 30))] * 3
    assert "this bill is an estimate" in explain_steps(bills[-1].steps).render("en")
    assert await books.held() == {"1": ("2026-04", "no_closing")}

    correction = await books.read(card, "2026-05-01", 330, 150, source="customer")
    assert [(each.kwh, each.overbilled) for each in correction.months] == [(93, True), (84, True), (93, True)]
    await books.run("2026-04")
    charged = sum(
        line.amount
        for bill in await books.bills(card)
        for line in bill.lines
        if line.kind != "distributor_penalty"
    )
    assert charged == 330 * D("46.48") + 150 * D("36.48")


@pytest.mark.parametrize(
    ("name", "value", "details", "field"),
    [
        ("colour", "red", {}, "name"),
        ("bands", "monthly", {}, "value"),
        ("estimates", "profile", {}, "weights"),
        ("estimates", "capacity", {"usage_factor": D("NaN")}, "usage_factor"),
        ("bands", "marginal", {"signed_after": date(2026, 1, 1)}, "signed_after"),
    ],
)
async def test_a_bad_option_names_its_field(books, name, value, details, field):
    with pytest.raises(Refusal) as refused:
        await books.option(name, value, "2026-01", **details)
    assert refused.value.field == field


async def test_settlement_cannot_change_for_months_already_netted(books):
    await books.producer("1", "2026-03", ("2026-03-01", 0, 0, 0, 0), ("2026-04-01", 0, 0, 10, 0))
    await books.run("2026-03")
    with pytest.raises(Conflict):
        await books.option("settlement", "monthly", "2026-03")


async def test_a_moved_day_off_moves_the_due_date(books):
    card = await books.card("1", ("2026-04-01", 0, 0), ("2026-05-01", 1, 0))
    day_off = Override(date(2026, 5, 12), working=False)
    assert [await books.do(set_overrides, overrides=[day_off]) for _ in range(2)] == [1, 0]
    await books.run("2026-04")
    await books.do(remove_override, day=day_off.day)
    assert (await books.bills(card))[0].due == date(2026, 5, 13)
    assert (await books.look(load_calendar)).is_working_day(day_off.day)


@pytest.mark.parametrize(
    ("history", "last_year"),
    [
        ([], None),
        ([("2025-04-01", 0, 0), ("2025-05-03", 90, 30)], (90, 30)),
        ([("2025-04-01", 0, 0), ("2025-06-01", 122, 61)], (60, 30)),
        ([("2025-04-15", 0, 0), ("2025-05-01", 90, 30)], None),
    ],
)
async def test_last_years_use_comes_from_the_readings_before_the_first_bill(books, history, last_year):
    recent = [("2026-03-01", 900, 300), ("2026-04-01", 1000, 400), ("2026-05-01", 1100, 450)]
    card = await books.card("1", *history, *recent, bill_from=Month(2026, 3))
    await books.run("2026-03")
    await books.run("2026-04")
    assert (await books.bills(card))[-1].last_year == last_year


async def test_garbage_is_collected_as_usual_while_a_batch_waits_for_its_locks(books, monkeypatch):
    await books.card("1", ("2026-04-01", 0, 0), ("2026-05-01", 100, 0))
    usual, seen, lock_books = gc.get_threshold(), [], issuing.lock_books

    async def watched(tx, account_ids):
        seen.append((gc.isenabled(), gc.get_threshold()))
        return await lock_books(tx, account_ids)

    monkeypatch.setattr(issuing, "lock_books", watched)
    assert (await books.run("2026-04")).issued == 1
    assert (seen, gc.get_threshold()) == ([(True, usual)], usual)
