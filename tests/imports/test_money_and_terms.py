"""Payments, tariffs and the calendar."""

from datetime import date
from decimal import Decimal

import pytest

from core.actors import Actor
from core.refusals import Forbidden
from core.services.calendar import Override, list_overrides

PAYMENTS = "reference,card,date,amount\n"
TARIFFS = "from,kind,group,up_to_kwh,day,night\n"


async def test_a_reference_is_one_payment(office, books):
    card, _ = await books.card("01"), await books.card("02")
    report = await office.load(
        "payments", f'{PAYMENTS}0042,1,01.05.2026,"5,000"\nB,01,2026-05-02,10.5 ֏\nB,01,2026-05-02,10.50\n'
    )
    assert (report.added, report.unchanged) == (2, 1)
    refused = await office.refused(
        "payments",
        f"""{PAYMENTS}C,01,2026-05-01,7
B,01,2026-05-02,11
0042,02,2026-05-01,5000
42,01,2026-05-01,5000
C,01,2026-05-01,8
D,01,2026-05-06,1
E,01,2026-05-01,0
F,01,2026-05-01,100.005
1.23457E+11,01,2026-05-01,1
""",
    )
    assert refused == [
        (3, "reference", "reference_reused"),
        (4, "reference", "reference_reused"),
        (5, "reference", "lost_zeros"),
        (6, "reference", "reference_reused"),
        (7, "date", "future"),
        (8, "amount", "out_of_range"),
        (9, "amount", "too_precise"),
        (10, "reference", "lost_digits"),
    ]
    assert (await books.debt(card)).balance == Decimal("-5010.50")


async def test_a_tariff_for_a_billed_month_corrects_it(office, books):
    card = await books.card("01", ("2026-04-01", 0, 0), ("2026-05-01", 100, 0))
    await books.run("2026-04")
    file = f"{TARIFFS}2026-04-01,energy,residential,200,50,40\n2026-04-01,energy,residential,,55,45\n"
    report = await office.load("tariffs", file)
    assert (report.added, report.corrected) == (2, 1)
    assert await books.pending(card) == [("correction", "2026-04", "352.00")]


async def test_a_surplus_price_values_the_payouts_that_waited_for_it(office, books):
    card = await books.producer("01", "2026-04", ("2026-04-01", 0, 0, 0, 0), ("2026-05-01", 100, 0, 400, 0))
    await books.run("2026-04")
    await office.load("tariffs", f"{TARIFFS}2025-05-01,surplus,,,20,\n")
    assert await books.payouts(card) == [("2026-04", 300, "6000.00")]


async def test_a_tariff_must_give_every_quantity_one_price_from_a_certain_day(office):
    for row, fault in [
        ("2026-04-01,energy,,,50,40", (2, "group", "not_one_of")),
        ("2026-04-01,energy,residential,200,50,40", (2, "up_to_kwh", "band_no_open_end")),
        ("2/1/2026,surplus,,,20,", (2, "from", "two_days")),
    ]:
        assert await office.refused("tariffs", f"{TARIFFS}{row}\n") == [fault]


async def test_calendar_days_are_added_and_changed(office, books):
    await office.load("calendar", "Ամսաթիվ;Աշխատանքային;Նշում\n08.05.2026;ոչ;Տեղափոխված\n16.05.2026;այո;\n")
    report = await office.load("calendar", "date,working\n2026-05-08,yes\n")
    assert (report.added, report.updated) == (0, 1)
    assert await books.look(list_overrides) == [
        Override(date(2026, 5, 8), True, "Տեղափոխված"),
        Override(date(2026, 5, 16), True),
    ]
    twice = "date,working\n2026-05-09,yes\n2026-05-09,no\n"
    assert await office.refused("calendar", twice) == [(3, "working", "contradicts")]


async def test_each_kind_has_its_least_role(office):
    for kind, role in (("payments", "agent"), ("tariffs", "supervisor")):
        with pytest.raises(Forbidden):
            await office.send(kind, PAYMENTS, actor=Actor("staff", "Ani", role))
