"""Watching the surplus through a year, and being paid for it."""

import asyncio
import csv
import io

import pytest

from bot.sms.parts import count_parts
from core.exports.export import Selection
from core.exports.exporting import begin_export
from core.jobs.due import run_due_jobs
from core.services.solar.bank_accounts import record_bank_account
from core.services.solar.surplus import surplus_of
from core.services.solar.transfers import record_transfers
from core.services.staff.alerts import list_alerts
from core.storage.attachments import Attachment
from tests.solar.street import BANK, SUPERVISOR
from tests.support.cases import jobs_at
from tests.support.transcript import telegram

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def producer(street, **columns):
    """250 kWh over in March 2026, 50 short in April and 100 over in May."""
    account = await street.netted(await street.house(1, **columns), "2026-03")
    await street.flows(account, "2026-03", (100, 50, 400, 0), (100, 50, 100, 0), (100, 50, 250, 0))
    return account


async def alerts(street):
    return [alert.text.render("en") for alert in await street.look(list_alerts)]


async def test_surplus_shows_the_kwh_their_movement_their_worth_and_when_they_settle(street, runtime):
    aram = await producer(street)
    chat = await telegram(runtime, holding=aram)
    assert "is netted from March 2026. The first figures come with" in await chat.send("SURPLUS")
    await street.run("2026-03")
    assert "price is not known yet" in await chat.send("SURPLUS")
    await street.tariff("2025-05-01", "surplus", "11.50")
    await chat.follows("""
        > SURPLUS
        < Surplus on card 1000001: 250 kWh (day 250, night 0).

          March 2026: +250, to 250 kWh

          What is left after April 2026 is paid out by 1 July 2026 (§88.25).
          At 11.50 AMD a kWh, the period’s lowest price so far, today’s surplus would earn 2,875.00 AMD.
    """)
    assert chat.replies[0].attachment == Attachment("surplus_chart", aram.id, "2026-03")
    await street.run("2026-05", on="2026-06-04")
    await street.phone(aram).follows("""
        > surplus
        < Surplus, card 1000001: 100 kWh (day 100, night 0).
          Apr: -50; 200 settled
          May: +100
          Payout for 200 kWh: 2,300.00 AMD, to be paid by 1 July 2026.
          Settles after April 2027, paid by 1 July.
          No price yet.
    """)


@on_sqlite
async def test_surplus_is_understood_in_every_spelling_and_takes_three_armenian_parts(street):
    chat = street.phone(await producer(street, language="hy"))
    await street.run("2026-03")
    for said in (
        "ավելցուկ",
        "ԱՎԵԼՑՈՒԿԸ",
        "ավելցո՞ւկ",
        "avelcuk",
        "aveltsuk",
        "/surplus",
        "излишек",
        "արևային ավելցուկ",
    ):
        assert (await chat.send(said)).startswith("Ավելցուկ (1000001)՝ 250 կՎտժ"), said
    assert count_parts(chat.texts[0]) <= 3


async def test_a_member_sees_their_own_share_and_nothing_of_the_neighbours(street, runtime):
    aram, gohar = await street.group()
    await street.tariff("2026-01-01", "distribution", "10", "10", "residential")
    await street.flows(aram, "2026-04", (333, 0, 777, 0), (300, 0, 200, 0))
    await street.flows(gohar, "2026-04", (111, 0), (100, 0))
    await street.run("2026-05", on="2026-06-04")
    await (await telegram(runtime, holding=gohar)).follows("""
        > SURPLUS
        < Card 1000002 is in a group, whose surplus sits on the founder’s card.

          April 2026: 111 kWh covered by the plants, 0 kWh billed
          May 2026: 50 kWh covered by the plants, 50 kWh billed
          [How it was netted] [Points and group]
    """)
    seen = await street.look(surplus_of, account=gohar)
    assert (seen.accumulated, seen.payouts) == (None, [])
    assert {(each.change, each.settled, each.surplus) for each in seen.months} == {(None, None, None)}


async def test_the_scheduler_settles_once_and_the_amount_waits_for_its_price(street, runtime):
    aram = await producer(street)
    await street.do(record_bank_account, account=aram, written=BANK, reference="p1")
    await asyncio.gather(run_due_jobs(runtime), run_due_jobs(runtime), street.run("2026-04"))
    await jobs_at(runtime, "2026-05-06T10:00")
    assert await street.payouts(aram) == [("2026-04", 200, None)]

    await street.tariff("2025-05-01", "surplus", "11.50")
    for day in ("07", "08"):
        await jobs_at(runtime, f"2026-05-{day}T10:00")
    await street.run("2026-04")
    assert await street.payouts(aram) == [("2026-04", 200, "2300.00")]
    assert [told.splitlines()[0] for told in (await street.told(aram))[1:]] == [
        "Card 1000001. Payout for 200 kWh: the amount waits for the period's price.",
        "Card 1000001. Payout for 200 kWh: 2,300.00 AMD, to be paid by 1 July 2026.",
    ]
    assert (await street.debt(aram)).balance == 0


async def test_staff_are_warned_before_1_july_and_after_it_until_it_is_paid(street, runtime):
    aram = await producer(street)
    await jobs_at(runtime, "2026-06-09T10:00")
    assert await alerts(street) == []
    for day in ("06-10", "07-01"):
        await jobs_at(runtime, f"2026-{day}T10:00")
    (warning,) = await alerts(street)
    assert "1 payout to an APP is due by 1 July 2026" in warning
    assert "the surplus price must be loaded" in warning

    await street.tariff("2025-05-01", "surplus", "11.50")
    await jobs_at(runtime, "2026-07-02T10:00")
    (warning,) = await alerts(street)
    assert "is past its day" in warning
    assert "send PAYOUT and your account's number" in (await street.told(aram))[-1]
    await street.do(record_transfers, payout_ids=[1], reference="T-1")
    await jobs_at(runtime, "2026-07-03T10:00")
    assert await alerts(street) == []
    assert "2,300.00 AMD, paid on 2 July 2026." in await street.phone(aram).send("PAYOUT")


async def test_a_loaded_history_is_not_announced_but_a_later_correction_is(street, runtime):
    street.on("2026-06-10")
    aram = await producer(street)
    await jobs_at(runtime, "2026-06-10T11:00")
    await street.tariff("2025-05-01", "surplus", "10")
    await jobs_at(runtime, "2026-06-11T11:00")
    assert (await street.payouts(aram), await street.told(aram)) == ([("2026-04", 200, "2000.00")], [])

    await street.read(aram, "2026-05-01", 200, 100, 470, 0, source="staff")
    await jobs_at(runtime, "2026-06-11T12:00")
    assert await street.told(aram) == [
        "Card 1000001. Correction (-30 kWh) to the payout through April 2026: it is 300.00 AMD less."
    ]


@on_sqlite
async def test_monthly_settlement_is_what_surplus_says_and_each_month_is_announced(street, runtime):
    street.on("2026-03-02")
    await street.option("settlement", "monthly", "2026-03")
    aram = await producer(street)
    await jobs_at(runtime, "2026-04-04T10:00")
    await jobs_at(runtime, "2026-06-04T10:00")
    assert await street.payouts(aram) == [("2026-03", 250, None), ("2026-05", 100, None)]
    assert len(await street.told(aram)) == 2
    assert "Settles after June 2026" in await street.phone(aram).send("SURPLUS")


async def test_a_groups_year_balances_in_the_books_after_a_correction_past_its_payout(street):
    aram = await street.netted(await street.house(1, opening_surplus_day=70), "2025-09")
    gohar = await street.netted(await street.house(2), "2025-09", founder=aram, kw=None)
    await street.tariff("2025-01-01", "distribution", "10", "10", "residential")
    await street.flows(
        aram, "2025-09", *[(150, 80, sent, 0) for sent in (700, 500, 250, 90, 60, 300, 550, 700, 820)]
    )
    await street.flows(gohar, "2025-09", *[(121, 61)] * 9)
    await street.run("2026-05", on="2026-06-04")
    await street.read(gohar, "2026-05-01", 121 * 8 + 33, 61 * 8, source="staff")

    own, theirs = [await street.look(surplus_of, account=each) for each in (aram, gohar)]
    months = [*own.months, *theirs.months]
    billed, paid_out = sum(each.payable.total for each in months), sum(each.kwh for each in own.payouts)
    assert (billed > 0, [each.kwh for each in own.payouts]) == (True, [426, -33])
    flow = sum(each.exported.total - each.imported.total for each in months)
    assert flow == 3970 - 9 * 412 == paid_out + own.accumulated.kwh.total - 70 - billed


async def test_the_finance_list_keeps_every_digit_and_runs_no_formula(street, runtime):
    aram = await producer(street, name="=HYPERLINK(1)")
    await street.do(record_bank_account, account=aram, written=BANK, reference="p1")
    await street.tariff("2025-05-01", "surplus", "11.50")
    await street.run("2026-04")
    file = await begin_export(runtime, SUPERVISOR, "payouts", Selection(unpaid=True))
    content = b"".join([chunk async for chunk in file.chunks()])
    (row,) = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    assert [
        row[name] for name in ("name", "bank_account", "through", "kwh", "amount", "pay_by", "paid_on")
    ] == [*("'=HYPERLINK(1)", "1570 0000 0000 1234", "2026-04", "200", "2300.00", "2026-07-01", "")]


@on_sqlite
async def test_a_producer_is_told_why_there_is_no_estimate_and_why_there_is_a_bill(street):
    aram = await street.netted(await street.house(1), "2026-03")
    await street.flows(aram, "2026-03", (300, 50, 100, 0))
    street.on("2026-04-02")
    chat = street.phone(aram)
    for said in ("FORECAST", "how much will my bill be"):
        assert "for March, but cannot estimate the cost" in await chat.send(said), said
    await street.run("2026-03")
    explanation, surplus = await chat.send("WHY"), await chat.send("SURPLUS")
    assert await chat.send("Why do I pay if I have panels") == f"{explanation}\n{surplus}"
