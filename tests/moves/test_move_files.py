"""The moves file, and what a move changes for the other files."""

import pytest
from sqlalchemy import Engine, event, select

from core.actors import OPERATOR
from core.imports.undoing import undo_import
from core.refusals import NotFound
from core.services.accounts.shared_meters import shared_meters
from core.services.billing.run.verification import check_books
from core.services.reports.statement import statement
from core.storage.tables.accounts import accounts
from core.storage.tables.readings import readings
from tests.imports.office import Office, said
from tests.support.records import add_account

MOVES = "card,date,day,night,new_card,name,phone\n"
MOVE = f"{MOVES}100,2026-09-15,1080,0,200,Mane,091000002\n"
READINGS = "card,date,day\n"


@pytest.fixture
async def office(runtime, tmp_path, books):
    books.on("2026-11-10")
    office = Office(runtime, tmp_path)
    await office.load("accounts", "card,name,zones,meter\n100,Armen,1,M7\n")
    await office.load("readings", f"{READINGS}100,2026-09-01,1000\n")
    return office


async def balances(books, office, *cards):
    return [await books.balance(await office.account(each)) for each in cards]


async def undo(office, report):
    undone = await undo_import(office.runtime, which=report.import_id, actor=OPERATOR)
    return [each.render("en") for each in undone.obstacles]


async def test_a_file_moves_and_readings_that_name_the_old_card_reach_the_new(books, office):
    assert (await office.send("moves", MOVE, dry_run=True)).added == 1
    assert await balances(books, office, "100") == ["0.00"]
    await office.load("moves", MOVE)
    report = await office.load("readings", f"{READINGS}100,2026-10-01,1150\n200,2026-11-01,1250\n")
    assert "1 row names a card that did not have the meter" in said(report)
    await books.run("2026-10")
    assert await balances(books, office, "100", "200") == ["3718.40", "7901.60"]
    shown = [(await books.look(statement, account=await office.account(c))).to_json() for c in ("100", "200")]
    assert [each["closed_on"] for each in shown] == ["2026-09-15", None]
    await office.load("accounts", "card,name,zones,meter\n100,Armen,1,M7\n200,Mane,1,M7\n")


async def test_one_file_holds_a_vacancy_and_two_moves_in_any_order(books, office):
    rows = "200,2026-09-25,1100,,300,Aram,\n100,2026-09-10,1050,,,,\n100,2026-09-15,1060,,200,Mane,\n"
    report = await office.load("moves", MOVES + rows)
    assert await balances(books, office, "100", "200") == ["2324.00", "1859.20"]
    assert await undo(office, report) == []
    assert await balances(books, office, "100", "200") == ["0.00", "0.00"]


async def test_bad_rows_are_named_and_nothing_moves(books, office):
    for row, column in (
        ("100,2026-09-15,900,,,,", "day"),
        ("100,2026-12-15,1080,,,,", "date"),
        ("100,2026-08-15,900,,,,", "date"),
        ("100,2026-09-15,1080,5,,,", "night"),
        ("100,2026-09-15,1080,,100,Mane,", "new_card"),
        ("100,2026-09-15,1080,,,Mane,", "new_card"),
        ("100,2026-09-15,1080,,200,,", "name"),
        ("999,2026-09-15,1080,,,,", "card"),
    ):
        assert [each[:2] for each in await office.refused("moves", MOVES + row)] == [(2, column)], row
    assert (await office.account("100")).closed_on is None


async def test_a_reading_follows_its_meter_through_several_moves_either_way(office):
    await office.load("moves", f"{MOVE}200,2026-10-10,1200,0,300,Aram,\n")
    await office.load("readings", f"{READINGS}100,2026-11-01,1300\n")
    await office.load("readings", f"{READINGS}300,2026-09-10,1050\n")
    stored = select(accounts.c.card, readings.c.day).join_from(readings, accounts)
    assert (await office.rows(stored.order_by(readings.c.id)))[-2:] == [("300", 1300), ("100", 1050)]


async def test_an_undone_file_leaves_no_trace_in_the_money_and_can_come_again(books, office):
    report = await office.load("moves", MOVE.replace("1080", "1180"))
    assert await undo(office, report) == []
    with pytest.raises(NotFound):
        await office.account("200")
    assert (await office.load("readings", f"{READINGS}100,2026-10-01,1150\n")).held == 0
    await books.run("2026-09")
    assert await balances(books, office, "100") == ["6972.00"]
    await office.load("moves", MOVE)
    await books.run("2026-09")
    assert await balances(books, office, "100", "200") == ["3718.40", "3253.60"]


async def test_another_reading_corrects_the_move_and_what_staff_undid_stays_undone(books, office):
    first = await office.load("moves", MOVE.replace("1080", "1070"))
    second = await office.load("moves", MOVE)
    await office.load("moves", MOVE.replace("1080", "1070"))
    assert (second.updated, await balances(books, office, "100")) == (1, ["3718.40"])
    assert await undo(office, first) == ["Card 100: Its move has been changed since."]
    assert [each[2] for each in await office.refused("moves", MOVE.replace("09-15", "09-16"))] == [
        "other_day"
    ]
    await books.undo(await office.account("100"))
    assert "undone by staff" in said(await office.load("moves", MOVE))
    assert (await office.account("100")).closed_on is None


async def test_a_wrong_readings_file_is_undone_on_the_card_that_a_late_move_passed_it_to(books, office):
    wrong = await office.load("readings", f"{READINGS}100,2026-10-01,1190\n")
    await office.load("moves", MOVE)
    assert await undo(office, wrong) == []
    await books.run("2026-09")
    assert await books.held() == {"200": ("2026-09", "no_closing")}


async def test_no_file_puts_a_meter_on_two_open_cards(books, office):
    assert await office.refused("accounts", "card,name,meter\n200,Mane,0m7\n") == [
        (2, "meter", "meter_taken")
    ]
    assert await office.refused("accounts", "card,name,meter\n2,A,X1\n3,B,X1\n") == [
        (3, "meter", "meter_taken")
    ]
    await office.load("accounts", "card,name,zones,meter\n2,A,1,X1\n3,B,1,0\n4,C,1,0\n")
    change = "card,date,day,meter\n2,2026-09-01,5,X1\n2,2026-09-10,9,X1\n2,2026-09-10,0,M7\n"
    assert await office.refused("readings", change) == [(2, "meter", "meter_taken")]


async def test_cards_that_already_share_a_meter_import_are_listed_and_are_mended_by_a_move(
    runtime, books, office
):
    await add_account(runtime, "7", zones=1)  # Its meter is M7 too.
    await office.load("accounts", "card,name,zones,meter\n100,Armen A,1,M7\n7,Mane,1,M7\n8,Aram,1,M8\n")
    assert [each.cards for each in await books.look(shared_meters)] == [("100", "7")]
    doubts = [each.render("en") async for checked in check_books(runtime) for each in checked.doubts]
    assert doubts == ["Meter M7 is on several open cards: 100, 7."]
    await office.load("moves", MOVE.replace(",200,", ",7,"))
    await office.load("readings", f"{READINGS}7,2026-10-01,1150\n")
    await books.run("2026-09")
    assert (await books.look(shared_meters), await balances(books, office, "7")) == ([], ["3253.60"])


async def test_a_nightly_file_that_still_has_the_leaver_as_a_producer_imports(books, office):
    nightly = "card,name,zones,reversible,app_kw,bill_from\n5,Tigran,1,yes,5,2026-09\n"
    await office.load("accounts", nightly)
    await office.load("readings", "card,date,day,export_day\n5,2026-09-01,0,0\n")
    await office.load("moves", "card,date,day,export_day\n5,2026-09-15,10,40\n")
    assert (await office.load("accounts", nightly)).updated == 0
    assert await books.payouts(await office.account("5")) == [("2026-09", 30, None)]


async def test_the_bill_run_makes_no_query_for_each_card_that_has_moved(runtime, books):
    async def queries_with(cards):
        for card in cards:
            newcomer = await books.hand_over(
                await books.flat(card=f"1{card}"), "2026-09-15", 1080, card=f"2{card}"
            )
            await books.read(newcomer, "2026-10-01", 1150)
        made = []

        def count(*_):
            made.append(1)

        event.listen(Engine, "before_cursor_execute", count)
        try:
            assert (await books.run("2026-09", on="2026-10-05")).issued == len(cards)
        finally:
            event.remove(Engine, "before_cursor_execute", count)
        return len(made)

    assert 0 < await queries_with(range(2)) == await queries_with(range(2, 8))
