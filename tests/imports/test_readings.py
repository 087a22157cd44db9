"""Readings: what is kept, what is held, meter changes, and bills already issued."""

import asyncio

import pytest
from sqlalchemy import select

from core.imports import loading
from core.services.readings.listing import count_held_readings
from core.storage.tables.accounts import meters
from core.storage.tables.messages import outbox
from tests.imports.office import said

HEAD = "card,date,day,meter,source\n"


def rows(*written):
    """Each is `MM-DD day [meter [source]]`, of card 01 in 2026."""
    return HEAD + "".join("01,2026-" + ",".join([*each.split(" "), "", ""][:4]) + "\n" for each in written)


@pytest.fixture
async def card(office):
    await office.load("accounts", "card,name,zones,meter,digits,phone\n01,Արամ,1,A,5,091000001\n")
    return await office.account("01")


async def billed(books, card, through="2026-04"):
    await books.run(through)
    assert await books.faults() == set()
    return [str(bill.total) for bill in await books.bills(card)]


async def test_a_bad_row_imports_nothing_and_every_bad_row_is_named(office, card, monkeypatch):
    monkeypatch.setattr(loading, "_BATCH", 2)
    refused = await office.refused(
        "readings",
        """
        card,date,day,night
        01,2026-03-01,100,0
        77,2026-03-01,100,
        01,2026-05-06,100,
        01,2026-04-01,x,
        01,2026-04-01,100000,
        01,2026-04-02,200,5
        """,
    )
    assert refused == [
        (3, "card", "no_such_card"),
        (4, "date", "future"),
        (5, "day", "not_a_number"),
        (6, "day", "does_not_fit"),
        (7, "night", "one_zone"),
    ]
    assert await office.readings() == []


async def test_a_dry_run_reports_the_same_and_keeps_nothing(office, card):
    file = rows("03-01 500", "04-01 400", "03-01 500")
    dry = await office.send("readings", file, dry_run=True)
    assert await office.readings() == []
    real = await office.load("readings", file)
    assert (dry.added, dry.held, dry.unchanged) == (real.added, real.held, real.unchanged) == (2, 1, 1)


async def test_two_imports_of_one_file_at_once_add_it_once(office, card):
    file = rows("03-01 100", "04-01 200")
    reports = await asyncio.gather(*(office.send("readings", file) for _ in range(2)))
    assert sorted(report.added for report in reports) == [0, 2]


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
@pytest.mark.parametrize(
    ("before", "file", "held"),
    [
        ((), ("05-01 600", "04-01 400", "03-01 500"), ["A 2026-04-01 400 lower"]),
        (("01-01 500",), ("05-01 400  staff",), ["A 2026-05-01 400 lower"]),
        (("04-01 99900",), ("05-01 80",), []),
        (("04-01 90000",), ("05-01 80",), ["A 2026-05-01 80 lower"]),
        (("03-01 100", "04-01 900"), ("04-02 200", "05-01 300"), []),
        (("03-01 100", "04-01 200", "05-01 300"), ("04-01 500", "05-01 600"), []),
        (("03-01 100", "04-01 200", "05-01 300"), ("04-01 500",), ["A 2026-04-01 500 above_later"]),
        (("03-01 100", "04-01 900  estimate"), ("05-01 300",), []),
        (("03-01 100", "04-01 200"), ("05-01 9000",), []),
    ],
    ids=[
        "unordered",
        "months later",
        "rollover",
        "no rollover",
        "superseded",
        "both corrected",
        "above a later one",
        "estimate",
        "high",
    ],
)
async def test_a_reading_that_does_not_fit_is_held(office, card, before, file, held):
    await office.load("readings", rows(*before))
    report = await office.load("readings", rows(*file))
    assert [each for each in await office.readings() if not each[-1].isdigit()] == held
    assert (report.added, report.held) == (len(file), len(held))
    async with office.runtime.read() as tx:
        assert await count_held_readings(tx) == len(held)


async def test_history_tells_nobody_but_a_changed_bill_is_corrected(office, books, card):
    old = rows("03-01 0", "04-01 100", "05-01 200")
    await office.load("readings", old)
    assert await billed(books, card) == ["4648.00", "4648.00"]
    await office.load("readings", rows("01-01 0", "02-01 0"))
    assert (await books.pending(card), await office.rows(select(outbox.c.id))) == ([], [])

    new = rows("05-01 250")
    assert "worked out again" in said(await office.send("readings", new, dry_run=True))
    assert (await office.load("readings", new)).corrected == 1
    assert (await office.send("readings", old)).added == 0
    assert await books.pending(card) == [("correction", "2026-04", "2324.00")]
    assert await books.faults() == set()


@pytest.mark.parametrize(
    "files",
    [
        [("04-01 500", "04-15 560", "04-15 0 B", "05-01 40")],
        [("05-01 40", "04-15 0 B", "04-15 560", "04-01 500")],
        [("04-01 500 A", "04-15 560 a"), ("04-15 0 B",), ("05-01 40",)],
    ],
    ids=["in order", "newest first", "file by file"],
)
async def test_a_new_serial_starts_a_new_meter(office, books, card, files):
    for file in [*files, *files]:
        await office.load("readings", rows(*file))
    meant = ["A 2026-04-01 500", "A 2026-04-15 560", "B 2026-04-15 0", "B 2026-05-01 40"]
    assert sorted(await office.readings()) == meant
    assert await billed(books, card) == ["4648.00"]


async def test_history_may_begin_on_a_meter_that_is_gone(office, books, card):
    await office.load("readings", rows("04-01 500 Z", "04-15 560 Z", "04-15 0 A", "05-01 40"))
    assert (await office.readings())[-1] == "A 2026-05-01 40"
    assert await billed(books, card) == ["4648.00"]


async def test_a_meter_with_no_serial_takes_the_first_one_given(office):
    await office.load("accounts", "card,name\n01,Արամ\n")
    await office.load("readings", rows("03-01 100", "04-01 200 A"))
    assert await office.rows(select(meters.c.serial)) == [("A",)]


async def test_a_meter_change_that_does_not_add_up_is_refused(office, card):
    await office.load("readings", rows("03-01 500", "04-01 560", "04-01 0 B", "04-20 30"))
    for row, cause in [
        ("05-01 40 8", "no_final"),
        ("04-10 0 C", "old_read_later"),
        ("05-01 600 A", "not_in_place"),
        ("04-01 570", "which"),
    ]:
        assert await office.refused("readings", rows(row)) == [(2, "meter", cause)]


async def test_lost_zeros_are_restored_only_where_one_card_fits(office, card, monkeypatch):
    monkeypatch.setattr(loading, "_BATCH", 1)
    await office.load("accounts", "card,name\n002,Ա\n0002,Բ\n3,Գ\n03,Դ\n")
    report = await office.load("readings", f"{HEAD}1.0,2026-04-01,5\n01,2026-03-01,9\n")
    assert (report.held, "zeros were restored in 1 row" in said(report)) == (1, True)
    assert await office.refused("readings", f"{HEAD}2,2026-03-01,5\n") == [(2, "card", "several")]
    await office.load("readings", f"{HEAD}3,2026-03-01,5\n")
    assert await office.refused("readings", f"{HEAD}3,2026-04-01,9\n1,2026-05-01,9\n") == [
        (2, "card", "several")
    ]


async def test_a_cards_rows_are_judged_together_however_long_the_file(office, monkeypatch):
    monkeypatch.setattr(loading, "_BATCH", 1)
    cards = [f"0{number}" for number in range(1, 8)]
    await office.load("accounts", "card,name\n" + "".join(f"{card},Ա\n" for card in cards))
    months = (("05", 600), ("03", 500), ("04", 400))
    file = HEAD + "".join(f"{card},2026-{month}-01,{kwh}\n" for month, kwh in months for card in cards)
    report = await office.load("readings", file)
    assert (report.added, report.held, len(await office.readings())) == (21, 7, 21)


async def test_a_row_may_give_a_months_kwh(office, books, card):
    head = "card,date,day,night,quantity_for\n"
    assert await office.refused("readings", f"{head}01,2026-05-01,9,,2026-05\n") == [
        (2, "quantity_for", "month_not_ended")
    ]
    await office.load(
        "readings", f"{head}01,2026-03-01,500,,\n01,2026-04-01,600,,\n01,2026-05-01,50,0,2026-04\n"
    )
    assert await billed(books, card) == ["4648.00", "2324.00"]
