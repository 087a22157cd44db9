"""Exports: what they hold, that they come in again, and how they fail."""

import asyncio
import csv
import io
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest
from aiohttp import ClientPayloadError
from hypothesis import given, seed
from hypothesis import strategies as st
from typer.testing import CliRunner

from api.cli import app
from core.actors import OPERATOR
from core.exports.exporting import all_exports, begin_export
from core.formats.spreadsheets import csv_rows, kept_literal, without_guards
from core.formats.workbooks import WorkbookWriter
from core.imports.importing import KINDS
from core.refusals import Refusal
from core.rules.units import money
from core.runtime import open_runtime
from core.services.billing.ledger.adjustments import post_adjustment
from core.services.billing.ledger.payments import list_payments
from core.services.billing.payments.reversals import move_payment, reverse_payment
from core.settings import Settings
from core.storage.accounts import account_by_card
from core.storage.audit import audit_trail
from tests.support.books import Books
from tests.support.console import Desk, add_member, console_server
from tests.support.rest import serving_api

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)

CARDS = """card,name,address,phone,group,meter,ratio,reversible,app_kw,app_since,app_group,opening_balance
0000001,=1+1,"Երևան; -1 հարկ",+37491000001,,A1,,,,,,1000.50
0000002,Shop & <Co>,,,lv,B1,,,,,,-200
0000003,Founder,,,,C1,,yes,5,2026-03,0000003,
0000004,Member,,,,,,,,2026-03,0000003,
0000005,Leaver,,,,E1,,,,,,
"""
READINGS = """card,date,day,night,export_day,export_night,meter,ratio,digits,quantity_for
0000001,2026-03-01,0,0,,,,,,
0000001,2026-04-01,100.125,50,,,,,,
0000001,2026-05-01,250,90,,,,,,
0000002,2026-03-01,0,0,,,,,,
0000002,2026-03-15,10,5,,,,,,
0000002,2026-03-15,0,0,,,B2,40,7,
0000002,2026-04-01,3,1,,,,,,
0000002,2026-05-01,6,2,,,,,,
0000003,2026-03-01,0,0,0,0,,,,
0000003,2026-04-01,100,50,150,0,,,,
0000003,2026-05-01,200,100,400,0,,,,
0000004,2026-03-01,0,0,,,,,,
0000004,2026-03-20,30,10,,,,,,
0000004,2026-03-20,0,0,,,D2,,,
0000004,2026-04-01,20,10,,,,,,
0000004,2026-05-01,70,20,,,,,,2026-04
0000005,2026-03-01,0,0,,,,,,
0000005,2026-04-01,80,20,,,,,,
"""
PAYMENTS = """reference,card,date,amount,source,reverses,purpose
001,0000001,2026-04-10,3000,Bank,,@home
002,0000001,2026-04-11,500,Bank,,
003,0000001,2026-05-02,500,Bank,002,
004,0000002,2026-04-12,700,,,
005,0000002,2026-04-13,800,,,
"""
MOVES = "card,date,day,night,new_card,name\n0000005,2026-04-15,120,30,0000006,Newcomer\n"


async def fill(api, books):
    """A street with meter changes, a group, a move, reversals, a correction and two undone imports."""
    for kind, content in (("accounts", CARDS), ("readings", READINGS), ("payments", PAYMENTS)):
        await api.post(f"/imports/{kind}", content.encode())
    await api.post("/imports/accounts", b"card,name,group,from\n0000001,=1+1,vulnerable,2026-04-01\n")
    await api.post("/imports/moves", MOVES.encode())
    await api.post("/imports/readings", b"card,date,day,night\n0000006,2026-05-01,150,40\n")
    for kind, content in (
        ("accounts", b"card,name\n0000009,Mistake\n"),
        ("readings", b"card,date,day,night\n0000001,2026-04-20,111,55\n"),
        ("payments", b"reference,card,date,amount\n009,0000001,2026-04-20,900\n"),
    ):
        await api.post(f"/imports/{kind}", content)
        await api.post(f"/imports/{kind}/{(await api.items(f'/imports/{kind}'))[0]['id']}/undo")
    home, shop = [await books.look(account_by_card, card=card) for card in ("0000001", "0000002")]
    wrong, misplaced = await books.look(list_payments, account_id=shop.id)
    await books.do(reverse_payment, account=shop, entry_id=wrong.id, reason="Returned")
    await books.do(move_payment, account=shop, entry_id=misplaced.id, to=home, reason="Wrong card")
    await books.run("2026-03")
    await api.post("/imports/readings", b"card,date,day,night\n0000001,2026-04-01,110.125,50\n")
    await books.run("2026-04")


async def rows(api, kind, **query):
    return list(csv.DictReader(io.StringIO((await api.get(f"/exports/{kind}", **query)).decode("utf-8-sig"))))


async def balances(api):
    cards = [each["card"] for each in await rows(api, "accounts")]
    owed = {card: await api.get(f"/accounts/{card}/balance") for card in cards}
    return {card: {name: each[name] for name in ("balance", "to_pay")} for card, each in owed.items()}


@pytest.mark.parametrize(
    ("database_url", "format"), [("sqlite", "xlsx"), ("postgres", "csv")], indirect=["database_url"]
)
async def test_exports_change_nothing_here_and_give_the_same_in_an_empty_database(
    api, books, format, tmp_path
):
    await fill(api, books)
    imported_as = {"terms": "accounts"}
    kinds = ("accounts", "terms", "readings", "payments")
    files = {kind: await api.get(f"/exports/{kind}", format=format) for kind in kinds}
    before = {kind: await rows(api, kind) for kind in (*kinds, "ledger")}
    assert [each["card"] for each in before["accounts"]] == [f"000000{n}" for n in range(1, 7)]
    assert [(each["reference"], each["card"][-1], each["amount"]) for each in before["payments"]] == [
        *(("001", "1", "3000.00"), ("002", "1", "500.00"), ("003", "1", "-500.00")),
        *(("004", "1", "700.00"), ("005", "2", "800.00"), ("005", "2", "-800.00")),
    ]
    assert {*before["accounts"][0], "from"} == {
        *(column.name for column in KINDS["accounts"].columns),
        "not_exported",
    }
    assert "111" not in {each["day"] for each in before["readings"]}

    cursor = (await api.get("/events"))["latest"]
    for kind in kinds:
        report = await api.post(f"/imports/{imported_as.get(kind, kind)}", files[kind])
        assert (report["added"], report["updated"]) == (0, 0), kind
    assert await api.items("/events", cursor=cursor) == []

    empty = Settings(database_url=f"sqlite:///{tmp_path / 'empty.sqlite3'}")
    async with open_runtime(empty, api.runtime.clock) as runtime, serving_api(runtime) as other:
        for kind in kinds:
            await other.post(f"/imports/{imported_as.get(kind, kind)}", files[kind])
        for kind in kinds:
            assert await rows(other, kind) == before[kind], kind
        home = await other.get("/accounts/0000001")
        assert (home["name"], home["address"], home["phone"]) == ("=1+1", "Երևան; -1 հարկ", "+37491000001")
        await Books(runtime).run("2026-04")
        assert await balances(other) == await balances(api)
        assert await Books(runtime).faults() == set()
        closing = await other.post("/imports/accounts", b"card,name,closed_on\n0000003,Founder,2026-05-01\n")
        assert "moves file" in " ".join(closing["notes"])


async def test_the_totals_reconcile_and_the_banks_get_what_customers_are_told(api, books):
    await fill(api, books)
    await api.post("/imports/readings", b"card,date,day,night\n0000002,2026-05-01,5,2\n")  # A credit waits.
    ledger, owed = await rows(api, "ledger"), await balances(api)
    opening = Decimal("800.50")
    for month in ("2026-03", "2026-04", "2026-05"):
        first, *moved, last = await rows(api, "totals", month=month)
        entered = sum(Decimal(each["amount"]) for each in ledger if each["month"] == month)
        assert "unexplained" not in {each["item"] for each in moved}
        assert sum(Decimal(each["amount"]) for each in moved) == entered
        assert (Decimal(first["amount"]), Decimal(last["amount"])) == (opening, opening + entered)
        opening += entered
    assert opening == sum(Decimal(each["balance"]) for each in owed.values())

    april, debts = await rows(api, "totals"), await rows(api, "debts", month="2026-04")
    (correction,) = (each for each in april if each["item"] == "correction")
    amount, vat, net = (Decimal(correction[name]) for name in ("amount", "vat", "without_vat"))
    assert vat and (vat, net) == (money(amount / 6), amount - vat)
    (business,) = (each for each in april if each["group"] == "lv")
    assert (business["kwh"], business["vat"]) == ("160", f"{Decimal(business['amount']) / 6:.2f}")
    assert {each["card"]: each["to_pay"] for each in debts} == {card: owed[card]["to_pay"] for card in owed}
    assert owed["0000002"]["to_pay"] != owed["0000002"]["balance"]
    shop, bill = debts[1], (await rows(api, "bills", month="2026-04"))[1]
    assert (shop["day"], shop["night"], shop["vat"], shop["due"]) == (
        "120",
        "40",
        business["vat"],
        bill["due"],
    )
    assert (shop["total"], bill["day"]) == (bill["total"], "120")
    assert [each["reference"] for each in await rows(api, "payments", month="2026-05")] == ["003", "005"]
    for kind, export in all_exports().items():
        sheet = openpyxl.load_workbook(io.BytesIO(await api.get(f"/exports/{kind}", format="xlsx"))).active
        assert (next(sheet.values), sheet.max_row) == (tuple(export.columns), len(await rows(api, kind)) + 1)


async def test_importing_cards_says_whose_debts_the_exports_cannot_bring(api, books, tmp_path):
    for card in "123":
        await books.pay(await books.card(card), "2026-05-01", "9000", f"P{card}")
    await api.post("/accounts/1/refunds", {"reference": "R", "amount": "3000"})
    async with api.runtime.write(OPERATOR) as tx:
        own = (await account_by_card(tx, "2")).id
        await post_adjustment(
            tx, account_id=own, key="k", kind="correction", amount=Decimal(-70), cause="typo"
        )
    assert [each["not_exported"] for each in await rows(api, "accounts")] == ["3000.00", "-70.00", ""]
    file = await api.get("/exports/accounts")
    assert (await api.post("/imports/accounts", file))["notes"] == []
    settings = Settings(database_url=f"sqlite:///{tmp_path}/empty.db")
    async with open_runtime(settings, api.runtime.clock) as empty, serving_api(empty) as other:
        warning = (await other.post("/imports/accounts", file))["notes"][0]
    assert "1 will owe 3,000.00\xa0AMD less, 2 will owe 70.00\xa0AMD more" in warning


async def test_an_export_is_one_snapshot_and_holds_up_no_writer(runtime, books, monkeypatch):
    monkeypatch.setattr("core.exports.kinds.debts._CARDS_AT_ONCE", 1)
    _, last = [await books.card(card, opening_balance=100) for card in "12"]
    chunks = (await begin_export(runtime, OPERATOR, "debts")).chunks()
    assert (await anext(chunks)).count(b",100.00,") == 1
    await books.pay(last, "2026-05-01", "100")
    assert [chunk.count(b",100.00,") async for chunk in chunks] == [1]


def test_a_workbook_keeps_text_as_text_and_goes_on_to_another_sheet(monkeypatch):
    monkeypatch.setattr("core.formats.workbooks.SHEET_ROWS", 3)
    writer, day = WorkbookWriter("cards", ["a", "b"]), datetime.fromisoformat("2026-05-01")
    written = [
        ["007", Decimal("-1.50")],
        ["=1+1", day.date()],
        ["+374", None],
        ["a<b\x0b", 10**16],
        [None, 0],
    ]
    workbook = openpyxl.load_workbook(io.BytesIO(writer.add(written) + writer.finish()))
    assert [list(sheet.values) for sheet in workbook] == [
        [("a", "b"), ("007", -1.5), ("=1+1", day)],
        [("a", "b"), ("+374", None), ("a<b_x000B_", str(10**16))],
        [("a", "b"), (None, 0)],
    ]
    assert (workbook.active["A3"].data_type, workbook.active["A3"].number_format) == ("s", "@")


@seed(4)
@given(st.text("=+-@ ;,\"'a1", min_size=1))
def test_a_guarded_text_comes_back_as_it_was(text):
    ((cell,),) = csv.reader(io.StringIO(csv_rows([[text]]).decode(), newline=""))
    assert without_guards(cell) == without_guards(kept_literal(text)) == text


@pytest.fixture
def failing_ledger(monkeypatch):
    async def break_off(_tx, _selection):
        yield [["one row"]]
        raise RuntimeError("the database went away")

    monkeypatch.setitem(all_exports(), "ledger", replace(all_exports()["ledger"], rows=break_off))


@on_sqlite
async def test_a_download_is_recorded_and_one_that_breaks_off_is_not_whole(api, books, failing_ledger):
    await books.card("0000001")
    await add_member(api.runtime, "sona", "supervisor")
    async with console_server(api.runtime) as server:
        desk = Desk(server)
        async with desk.session:
            await desk.sign_in("sona")
            assert "totals with VAT" in (await desk.open("/exports")).text
            response, content = await desk.download("/exports/file?kind=debts&month=2026-04&format=xlsx")
            assert "debts-2026-04.xlsx" in response.headers["Content-Disposition"]
            assert openpyxl.load_workbook(io.BytesIO(content)).active["A2"].value == "0000001"
            taken = (await books.look(audit_trail))[0]
            assert (taken.actor, taken.action) == ("staff:sona", "export.taken")
            assert taken.details == {"kind": "debts", "format": "xlsx", "month": "2026-04"}
            with pytest.raises(ClientPayloadError):
                await desk.download("/exports/file?kind=ledger")
    with pytest.raises(ClientPayloadError):
        await api.get("/exports/ledger")


def test_the_command_writes_a_whole_file_or_leaves_the_old_one(sqlite_url, tmp_path, failing_ledger):
    def export(*arguments):
        return CliRunner().invoke(app, ["--db", sqlite_url, "export", *map(str, arguments)])

    (folder := tmp_path / "out").mkdir()
    assert export("debts").stdout.lstrip("\ufeff").startswith("card,name,address,to_pay,due,")
    path = folder / "a.XLSX"
    assert export("totals", "--output", path).exit_code == 0
    whole = path.read_bytes()
    assert openpyxl.load_workbook(path).active["B2"].value == "opening_balance"
    assert isinstance(export("ledger", "--output", path).exception, RuntimeError)
    for arguments, key in (
        (("bils", "--output", path), "export.no_such_kind"),
        (("accounts", "--month", "2026-04"), "export.no_such_filter"),
        (("bills", "--output", folder / "a.pdf"), "export.bad_ending"),
        (("bills", "--output", folder / "absent" / "a.csv"), "export.unwritable"),
    ):
        refusal = export(*arguments).exception
        assert isinstance(refusal, Refusal) and refusal.text.key == key
    assert (list(folder.iterdir()), path.read_bytes()) == ([path], whole)


@on_sqlite
async def test_a_download_that_is_abandoned_lets_go_of_its_snapshot(api, monkeypatch):
    ended = asyncio.Event()

    async def endless(_tx, _selection):
        try:
            while True:
                yield [["row" * 1000]]
        finally:
            ended.set()

    monkeypatch.setitem(all_exports(), "ledger", replace(all_exports()["ledger"], rows=endless))
    key = {"Authorization": f"Bearer {api.secret}"}
    response = await api.client.get("/api/v1/exports/ledger", headers=key)
    await response.content.read(10)
    response.close()
    await asyncio.wait_for(ended.wait(), 20)
