"""The command, the console and the API."""

import re
from contextlib import asynccontextmanager
from datetime import timedelta

import pytest
from sqlalchemy import select

from api.console.pages import imports as page_module
from core.jobs.tasks.uploads import stale_uploads
from core.storage.tables.accounts import accounts
from core.storage.tables.uploads import upload_parts
from tests.imports.office import workbook
from tests.support.browser import chromium, open_page, overflows
from tests.support.command import luys
from tests.support.console import PASSWORD, Desk, add_member, console_server
from tests.support.rest import serving_api

GOOD = "card;name;max_kw\n01;<b>Արամ</b>;1,250\n".encode()
BAD = b"card,name,zones\n01,A,3\n02,,1\n"
CARDS = select(accounts.c.card, accounts.c.name, accounts.c.max_kw)
IMPORTED = [("01", "<b>Արամ</b>", 1.25)]
sqlite_only = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


@asynccontextmanager
async def at_the_page(runtime, name="Ani"):
    await add_member(runtime, name, "supervisor")
    async with console_server(runtime) as server:
        desk = Desk(server)
        async with desk.session:
            await desk.sign_in(name)
            await desk.open("/import")
            yield desk


def test_the_command_names_bad_rows_and_takes_a_pipe(sqlite_url, tmp_path):
    (tmp_path / "bad.csv").write_bytes(BAD)
    bad = luys("import", "accounts", tmp_path / "bad.csv", database_url=sqlite_url)
    assert (bad.returncode, bad.stdout) == (1, "")
    # A slow machine also prints how far it has come.
    assert [line for line in bad.stderr.splitlines() if not re.fullmatch(r"[A-Za-z ]+: [0-9]+%", line)] == [
        "Row 2, column zones: 3 is not between 1 and 2.",
        "Row 3, column name: A value is required.",
        "Nothing was imported: the file has 2 errors.",
    ]
    options = "--dry-run", "--decimal-mark", "comma"
    dry = luys("import", "accounts", "/dev/stdin", *options, stdin=GOOD.decode(), database_url=sqlite_url)
    assert dry.stdout.startswith("Accounts checked, nothing saved: 1 new, 0 updated, 0 unchanged.\n"), (
        dry.stderr
    )
    missing = luys("import", "accounts", "none.csv", database_url=sqlite_url)
    assert (missing.returncode, missing.stderr) == (
        1,
        "The file none.csv cannot be opened: No such file or directory.\n",
    )


async def test_a_file_previewed_on_one_replica_is_imported_on_another(runtime, office):
    async with at_the_page(runtime) as desk, console_server(runtime) as other:
        page = await desk.upload("/import", "new.csv", GOOD, kind="accounts", decimal_mark="comma")
        assert "01 <b>Արամ</b> 1.25" in page.text
        assert await office.rows(CARDS) == []
        desk.server, fields = other, page.form("/import/confirm")
        assert "Accounts imported: 1 new" in (await desk.send("/import/confirm")).text
        assert (await office.rows(CARDS), await office.rows(select(upload_parts.c.token))) == (IMPORTED, [])
        assert "already imported" in (await desk.request("POST", "/import/confirm", data=fields)).text


@sqlite_only
async def test_the_console_offers_nothing_to_confirm_for_a_file_it_refuses(runtime, office, monkeypatch):
    monkeypatch.setattr(page_module, "MAX_UPLOAD_BYTES", 2**20)
    async with at_the_page(runtime) as desk:
        for kind, content, status, words in [
            ("accounts", BAD, 200, "2 zones 3 is not between 1 and 2. 3 name A value is required."),
            ("accounts", b"", 422, "The file is empty."),
            ("accounts", b"1\n" * 2**19 + b"1", 429, "over 1 MB"),
            ("tariffs", GOOD, 403, "admin"),
        ]:
            page = await desk.upload("/import", "file.csv", content, kind=kind)
            assert (page.status, words in page.text.replace("Admin", "admin")) == (status, True), page.text
            assert "/import/confirm" not in page.html
    assert await office.rows(select(upload_parts.c.token)) == []


@sqlite_only
async def test_a_preview_is_its_senders_alone_and_does_not_last(runtime, office, clock):
    async with at_the_page(runtime) as desk, at_the_page(runtime, "Davit") as colleague:
        page = await desk.upload("/import", "new.csv", GOOD, kind="accounts", decimal_mark="comma")
        theirs = page.form("/import/confirm") | {"csrf": colleague.page.form("/import")["csrf"]}
        assert (await colleague.request("POST", "/import/confirm", data=theirs)).status == 409
    assert await stale_uploads.work(runtime) == 0
    clock.move_to(clock.now() + timedelta(hours=2))
    assert (await stale_uploads.work(runtime), await office.rows(CARDS)) == (1, [])


@sqlite_only
async def test_importing_in_a_browser_on_a_phone(runtime, office):
    await add_member(runtime, "Ani", "supervisor")
    async with (
        console_server(runtime) as server,
        chromium() as browser,
        open_page(browser, server.make_url(""), width=390) as page,
    ):
        await page.goto("/console/import?lang=hy")
        await page.fill("[name=name]", "Ani")
        await page.fill("[name=password]", PASSWORD)
        await page.keyboard.press("Enter")
        await page.get_by_label("Տասնորդական նշան").select_option("comma")
        await page.set_input_files(
            "[name=file]", {"name": "քարտեր.csv", "mimeType": "text/csv", "buffer": GOOD}
        )
        await page.get_by_role("button", name="Ստուգել ֆայլը").click()
        await page.get_by_text("քարտեր.csv").wait_for()
        assert not await overflows(page)
        await page.get_by_role("button", name="Ներմուծել").click()
        await page.get_by_text("ներմուծումն ավարտվեց").wait_for()
    assert await office.rows(CARDS) == IMPORTED


@sqlite_only
async def test_the_api_lists_bad_rows_in_a_dry_run_and_refuses_them_otherwise(runtime, office):
    async with serving_api(runtime) as admin:
        api, path = await admin.with_key("accounts:write", role="supervisor"), "/imports/accounts"
        dry = await api.post(path, BAD, dry_run="true")
        assert dry["problems"][1] == {"row": 3, "column": "name", "cause": "A value is required."}
        assert await api.refused("POST", path, BAD) == (409, "imports.bad_rows", "body")
        assert await api.refused("POST", path, b"") == (409, "imports.file.empty", "body")
        assert (await api.refused("POST", "/imports/payments", BAD))[0] == 403
        assert (await api.post(path, GOOD, dry_run="true", decimal_mark="comma"))["added"] == 1
        assert await office.rows(CARDS) == []
        answers = [await api.post(path, GOOD, decimal_mark="comma") for _ in range(2)]
    assert [(each["added"], each["unchanged"]) for each in answers] == [(1, 0), (0, 1)]
    assert await office.rows(CARDS) == IMPORTED


ODD = "Кто;Как зовут;Долг\n01;Արամ;1 250,00\n".encode()
BALANCES = select(accounts.c.card, accounts.c.name, accounts.c.opening_balance)


async def test_the_console_remembers_how_a_file_s_columns_were_matched(runtime, office):
    async with at_the_page(runtime) as desk:
        page = await desk.upload("/import", "odd.csv", ODD, kind="accounts")
        assert (page.status, "No header was found" in page.text, "1 250,00" in page.text) == (422, True, True)
        assert "chosen for two" in (await desk.send("/import/match", column_0="card", column_1="card")).text
        assert (
            "looks like a debt" in (await desk.send("/import/match", column_0="card", column_1="name")).text
        )
        assert "01 Արամ 1250" in (await desk.send("/import/match", column_2="opening_balance")).text
        await desk.send("/import/confirm")
    async with at_the_page(runtime, "Davit") as desk:
        for card, change in ((b"02", {"column_2": "-"}), (b"03", {})):
            page = await desk.upload("/import", "next.csv", ODD.replace(b"01", card), kind="accounts")
            assert "as they were for the last such file" in page.text
            if change:
                await desk.send("/import/match", **change)
            await desk.send("/import/confirm")
    assert sorted(await office.rows(BALANCES)) == [("01", "Արամ", 1250), ("02", "Արամ", 0), ("03", "Արամ", 0)]


@sqlite_only
async def test_the_console_tells_a_form_s_sender_how_far_it_has_got(runtime, monkeypatch):
    real, answers = page_module.import_file, []

    async def watched(*arguments, progress, **options):
        report = await real(*arguments, progress=progress, **options)
        for asker in (desk, colleague):
            url = asker.server.make_url("/console/import/progress").with_query(once=once)
            async with asker.session.get(url) as response:
                answers.append((await response.json())["percent"])
        return report

    monkeypatch.setattr(page_module, "import_file", watched)
    async with at_the_page(runtime) as desk, at_the_page(runtime, "Davit") as colleague:
        once = desk.page.form("/import")["once"]
        await desk.upload("/import", "new.csv", GOOD, kind="accounts", decimal_mark="comma")
    assert answers == [100, None]


@sqlite_only
async def test_the_command_and_the_api_take_what_a_file_cannot_show(runtime, office, database_url, tmp_path):
    rows = [["Кто", "Как зовут", "Долг", "group", "from"], ["01", "Արամ", 5, "lv", "3/4/2026"]]
    (path := tmp_path / "odd.xlsx").write_bytes(workbook(rows, rows))
    stated = {
        "column": ["card=Кто", "name=Как зовут"],
        "ignore_column": "Долг",
        "sheet": "Sheet1",
        "date_order": "mdy",
    }
    async with serving_api(runtime) as api:
        assert (await api.post("/imports/accounts", path.read_bytes(), **stated))["added"] == 1
    flags = [
        "--column=card=Кто",
        "--column=name=#2",
        "--ignore-column=Долг",
        "--sheet=Sheet1",
        "--date-order=mdy",
    ]
    again = luys("import", "accounts", path, *flags, database_url=database_url)
    assert "0 new, 0 updated, 1 unchanged" in again.stdout, again.stderr
