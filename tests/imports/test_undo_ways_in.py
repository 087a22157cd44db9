"""Undoing, withdrawing and previewing by the command, the console and the API."""

import pytest

from tests.support.command import luys
from tests.support.console import Desk, add_member, console_server
from tests.support.rest import serving_api

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)

WRONG = b"card,date,day\n1,2026-05-01,10935\n"
MISTYPED = b"from,kind,group,day,night\n2026-04-01,energy,residential,4648,36.48\n"


@pytest.fixture(autouse=True)
async def april(office):
    await office.send("accounts", "card,name,zones\n1,Aram,1\n")
    await office.send("readings", "card,date,day\n1,2026-04-01,10000\n1,2026-05-01,10335\n")


async def test_the_command_lists_previews_and_undoes(database_url, tmp_path):
    def run(*words, status=0):
        done = luys("--now", "2026-05-05T11:00", *words, database_url=database_url)
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    (file := tmp_path / "prices.csv").write_bytes(MISTYPED)
    assert "Warning: 4,648.00" in run("import", "tariffs", file, status=1)
    assert "Warning: 4,648.00" in run("import", "tariffs", file, "--confirm")
    assert "Card 1, April 2026: 1,557,080.00" in run("bill", "2026-04", "--dry-run")
    assert "Card 1: bills not yet issued -1,540,839.20" in run("imports", "undo", "last", "--dry-run")
    assert "is undone" in run("imports", "undo", "last")
    assert "now has readings" in run("imports", "undo", "1", status=1)
    listed = run("imports", "list")
    assert listed.startswith("3\t2026-05-05 11:00\ttariffs\tprices.csv\toperator:command-line\t1 new")
    assert listed.count("undone") == 1


async def test_the_console_previews_before_it_undoes_or_withdraws(runtime, office, books):
    await books.run("2026-04")
    await add_member(runtime, "Ani", "admin")
    account = await office.account("1")
    async with console_server(runtime) as server, (desk := Desk(server)).session:
        await desk.sign_in("Ani")
        await desk.open("/import")
        assert "+33,763.00" in (await desk.upload("/import", "wrong.csv", WRONG, kind="readings")).text
        await desk.send("/import/confirm")
        assert "wrong.csv" in (await desk.open("/past-imports")).text
        assert "now has" in (await desk.send("/past-imports/preview", {"number": "1"})).text
        assert "-33,763.00" in (await desk.send("/past-imports/preview", {"number": "3"})).text
        assert "is undone" in (await desk.send("/past-imports/undo", reason="A typo")).text
        assert (await books.debt(account)).pending == 0

        await office.send("readings", WRONG)
        assert "Import 3 undone" in (await desk.open("/cards/1/readings")).text
        assert (
            "-33,763.00"
            in (await desk.send("/cards/1/readings/withdraw", reading_id="4", reason="A typo")).text
        )
        # That credit is above the limit, so it takes a second person.
        assert "must approve this" in (await desk.confirm()).text
        assert (await books.debt(account)).pending == 33763
        await add_member(runtime, "Davit", "supervisor")
        async with (second := Desk(server)).session:
            await second.sign_in("Davit")
            await second.open("/approvals/1")
            await second.send("/approvals/1/approve")
        assert (await books.debt(account)).pending == 0

        await desk.open("/tariffs")
        typed = {"from": "2026-06-01", "group": "residential", "day1": "4648", "night1": "36.48"}
        page = await desk.send("/tariffs", **typed)
        assert all(words in page.text for words in ("Warning: 4,648.00", "+1,540,839.20", "in spite of"))
        assert "The tariff is saved" in (await desk.confirm()).text
        await desk.open("/import")
        file = MISTYPED.replace(b"residential", b"lv")
        assert "Warning: 4,648.00" in (await desk.upload("/import", "lv.csv", file, kind="tariffs")).text
        assert "Tariffs imported" in (await desk.send("/import/confirm")).text


async def test_the_api_previews_undoes_and_withdraws(runtime, office, books):
    await books.run("2026-04")
    async with serving_api(runtime) as api:
        effect = (await api.post("/imports/readings", WRONG, dry_run="true"))["effect"]
        assert effect["largest"][0]["amounts"]["corrections"] == "33763.00"
        number = (await api.post("/imports/readings", WRONG, name="may.csv"))["import_id"]
        path = f"/imports/readings/{number}/undo"
        assert (await api.post(path, dry_run="true"))["effect"]["total"]["corrections"] == "-33763.00"
        assert [(await api.post(path, reason="A typo"))["already_undone"] for _ in range(2)] == [False, True]
        latest = (await api.items("/imports/readings"))[0]
        assert (latest["name"], latest["reason"]) == ("may.csv", "A typo")
        assert (await api.refused("POST", "/imports/payments/2/undo"))[0] == 404
        assert (await api.refused("POST", "/imports/accounts/1/undo"))[:2] == (409, "undo.refused")
        assert (await api.post("/imports/accounts/1/undo", dry_run="true"))["obstacle_count"] == 1

        await api.post("/imports/readings", WRONG)
        waiting = (await api.post("/readings/4/withdraw", {"reason": "A typo"}))["approval"]
        assert (await books.debt(await office.account("1"))).pending == 33763
        await api.post(f"/approvals/{waiting['id']}/withdraw")
        await api.post("/policies", {"name": "approvals.limit", "value": "40000"})
        done = await api.post("/readings/4/withdraw", {"reason": "A typo"})
        assert (done["reading"]["status"], done["correction"]["amount"]) == ("withdrawn", "-33763.00")

        tariff = {"from": "2026-06-01", "kind": "energy", "group": "residential", "bands": [{"day": "4648"}]}
        assert await api.refused("POST", "/tariffs", tariff) == (409, "effect.unconfirmed", "confirm")
        assert (await api.post("/tariffs", tariff, dry_run="true"))["effect"]["total"][
            "monthly"
        ] == "1540839.20"
        assert (await api.post("/tariffs", tariff, confirm="true"))["changed"]


async def test_the_right_file_is_reinstated_by_every_way_in(runtime, office, books, database_url, tmp_path):
    await books.run("2026-04")
    await add_member(runtime, "Ani", "supervisor")
    account, right = await office.account("1"), WRONG.replace(b"10935", b"10335")
    await office.send("readings", WRONG)
    async with console_server(runtime) as server, (desk := Desk(server)).session:
        await desk.sign_in("Ani")
        await desk.open("/import")
        page = await desk.upload("/import", "may.csv", right, kind="readings", reinstate="yes")
        assert "-33,763.00" in page.text
        await desk.send("/import/confirm")
    assert (await books.debt(account)).pending == 0
    async with serving_api(runtime) as api:
        assert (await api.post("/imports/readings", WRONG, reinstate="true"))["added"] == 1
    (file := tmp_path / "may.csv").write_bytes(right)
    luys("--now", "2026-05-05T11:00", "import", "readings", file, "--reinstate", database_url=database_url)
    assert (await books.debt(account)).pending == 0
