"""The outages file, and the cards' areas in the accounts file."""

from datetime import datetime

from core.services.outages.entering import take_back_outage
from core.services.outages.records import find_outage, list_outages
from core.storage.accounts import account_by_card
from tests.imports.office import workbook
from tests.outages.dispatch import at

HEAD = "reference,area,card,kind,start,expected_end,end,cause\n"


async def test_a_file_enters_updates_and_can_be_repeated(dispatch, tmp_path):
    path = tmp_path / "file.csv"
    accounts = "card,name,phone,area,settlement\n"
    accounts += "01,A,091000001,Նորք,town\n02,B,091000002,Avan,village\n03,C,,Avan,\n"
    await dispatch.load(path, accounts, "accounts")
    dispatch.now("15:00")
    first = (
        HEAD + "F-1,Nork,,fault,05.05.2026 10:00,2026-05-05T16:00,,Cable\nF-1,Avan,2,,2026-05-05 10:00,,,\n"
    )
    assert (await dispatch.load(path, first, dry_run=True)).added == 2
    assert await dispatch.sent() == {}
    assert (await dispatch.load(path, first)).added == 2
    assert sorted(await dispatch.sent()) == [1, 2]
    assert (await dispatch.load(path, first)).unchanged == 2
    ended = "reference,start,end\nF-1,2026-05-05 10:00,2026-05-05T10:01Z\n"
    assert (await dispatch.load(path, ended)).updated == 1
    assert (await dispatch.load(path, ended)).unchanged == 1
    assert (await dispatch.load(path, first)).unchanged == 2
    [outage] = await dispatch.look(list_outages)
    assert (outage.card_count, outage.cause, outage.ended_at) == (2, "Cable", at("14:01"))
    assert await dispatch.credited(await dispatch.look(account_by_card, card="01")) == 2500


async def test_bad_rows_are_named_and_nothing_is_entered(dispatch, tmp_path):
    await dispatch.home(1)
    rows = [
        "A,Kentron,,fault,2026-05-05 09:00,,,",
        "B,Kentrn,,fault,2026-05-05 09:00,,,",
        "C,,999,fault,2026-05-05 09:00,,,",
        "D,Kentron,,fault,2026-05-05,,,",
        "E,Kentron,,fault,2026-05-05 09:00,,2026-05-05 08:00,",
        "F,,,fault,2026-05-05 09:00,,,",
        "G,Kentron,,fault,2026-05-05 09:00,,,",
        "G,,1000001,fault,2026-05-05 09:10,,,",
    ]
    report = await dispatch.load(tmp_path / "file.csv", HEAD + "\n".join(rows) + "\n")
    assert [(each.row, each.column) for each in report.problems] == [
        (3, "area"), (4, "card"), (5, "start"), (6, "end"), (7, "area"), (9, "start"),
    ]  # fmt: skip
    assert (await dispatch.look(list_outages), await dispatch.sent()) == ([], {})


async def test_a_cancelled_outage_stays_cancelled_but_one_taken_back_can_come_again(dispatch, tmp_path):
    card, path = await dispatch.home(1), tmp_path / "file.csv"
    text = HEAD + "A,Kentron,,fault,2026-05-04 09:00,,2026-05-04 15:00,\n"
    await dispatch.load(path, text)
    outage = await dispatch.look(find_outage, reference="A")
    await dispatch.cancel(outage)
    assert "stays cancelled" in (await dispatch.load(path, text)).notes[0].render("en")
    assert await dispatch.credited(card) == 0
    await dispatch.do(take_back_outage, outage_id=outage.id, reason="The wrong file")
    assert (await dispatch.load(path, text)).added == 1
    assert await dispatch.credited(card) == 1800


async def test_a_planned_outage_against_the_repealed_rules_is_entered_with_warnings(dispatch, tmp_path):
    await dispatch.home(1)
    text = HEAD + "A,Kentron,,planned,2026-05-10 08:00,2026-05-10 14:01,,\n"
    text += "B,Kentron,,planned,2026-05-08 11:00,2026-05-08 17:00,,\n"
    report = await dispatch.load(tmp_path / "file.csv", text + "C,Kentron,,planned,2026-05-07 11:00,,,\n")
    assert [note.render("en") for note in report.notes] == [
        "Outage C: It is announced less than 3 days ahead.",
        "Outage A: It falls on a day off.",
        "Outage A: It is not within 9:00–17:00.",
        "Outage A: It lasts more than 6 hours.",
    ]


async def test_a_workbook_keeps_its_times_of_day_midnight_included(dispatch, tmp_path):
    await dispatch.home(1)
    row = [
        "A",
        "Kentron",
        datetime.fromisoformat("2026-05-05T00:00"),
        datetime.fromisoformat("2026-05-05T04:01"),
    ]
    (path := tmp_path / "file.xlsx").write_bytes(workbook([["reference", "area", "start", "end"], row]))
    assert (await dispatch.load(path, None)).added == 1
    [outage] = await dispatch.look(list_outages)
    assert (outage.starts_at, outage.ended_at) == (at("00:00"), at("04:01"))
