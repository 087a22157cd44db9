from decimal import Decimal

import pytest

from tests.support.transcript import sms

SHOP, PHONE = "/accounts/1000001", "+37491000001"
LOAD = {"since": "2026-04", "night_kw": "1.5", "night_hours": "248", "reason": "Act 3"}


@pytest.fixture
async def shop(books):
    books.on("2026-05-05")
    readings = ("2026-04-01", 0, 0), ("2026-05-01", 100, 10)
    return await books.card("1000001", *readings, tariff_group="lv", phone=PHONE, language="en")


async def test_a_minimum_load_has_its_own_line_and_is_corrected(api, books, shop, desk):
    await books.card("1000002")
    refused = await api.refused("POST", "/accounts/1000002/minimum-loads", LOAD)
    assert refused[1] == "duties.load.not_for_households"
    await api.post(f"{SHOP}/minimum-loads", LOAD)
    await books.run("2026-04")
    assert await books.lines(shop) == [
        *(("energy_day", "5348.00"), ("energy_night", "434.80"), ("minimum_load_night", "16174.56"))
    ]
    (bill,) = await books.bills(shop)
    assert (bill.vat, bill.used.night, bill.billed.night) == (Decimal("3659.56"), 10, 382)
    assert "1.5 kW × 248 hours" in (await sms(books.runtime, PHONE).send("WHY")).replace(" x ", " × ")
    assert await books.faults() == set()

    await desk.open("/cards/1000001/papers")
    assert "-5,391.52" in (await desk.send("/cards/1000001/minimum-load", **LOAD | {"night_kw": "1"})).text
    await desk.confirm()
    assert [amount for _, _, amount in await books.pending(shop)] == ["-5391.52", "-2500.00"]
    newest, _ = await api.items(f"{SHOP}/minimum-loads")
    back = await api.post(f"{SHOP}/minimum-loads/{newest['id']}/take-back", {"reason": "Wrong card"})
    assert back["amount"] == "5391.52"


async def test_requests_get_their_deadlines_and_are_answered_by_doing_them(api, books, shop, desk):
    chat = sms(books.runtime, PHONE)
    for messages in (
        ("we need access to the automated metering system", "yes", "Our engineer"),
        ("ATTEND", "yes", "The second at ten, Aram"),
        ("please revise our minimum load", "yes", "One kilowatt at night"),
        ("DATAERROR", "Act seven names the wrong seal"),
    ):
        for message in (*messages, "yes"):
            await chat.send(message)
    assert {each["kind"]: each["deadline"] for each in await api.items(f"{SHOP}/cases")} == {
        "system_access": "2026-05-12",
        "joint_reading": "2026-05-19",
        "minimum_load": "2026-05-19",
        "data_error": "2026-05-08",
    }

    async def method():
        return (await api.post(f"{SHOP}/choose-recalculation-method", {"automated": True}))["method"]

    assert await method() == "94.6"
    await desk.open(page := "/cards/1000001/papers")
    await desk.upload(
        page, "access.pdf", b"%PDF-1.4", kind="system_access", dated="2026-05-04", text="By letter"
    )
    assert await method() == "94.3"
    (paper,) = await api.items(f"{SHOP}/papers")
    assert await (await api.send("GET", f"{SHOP}/papers/{paper['id']}/file")).read() == b"%PDF-1.4"
    await api.post(f"{SHOP}/papers/{paper['id']}/take-back", {"reason": "Wrong card"})
    assert await method() == "94.6"
    await api.post(f"{SHOP}/upload-paper", b"%PDF-1.5", kind="contract", dated="2020-01-01", text="No. 1")

    assert (await api.refused("POST", f"{SHOP}/joint-readings", {"at": "2026-06-04T10:00"}))[2] == "at"
    agreed = await api.post(f"{SHOP}/joint-readings", {"at": "2026-06-02T10:00"})
    assert "2 Jun 2026, 10:00" in await chat.send("ATTEND")
    assert "2026-06-02 10:00,1000001" in await (await api.send("GET", "/exports/joint_readings")).text()
    assert "Wrong card" in (await desk.open(page)).text
    still_open = {each["kind"] for each in await api.items(f"{SHOP}/cases") if each["status"] == "open"}
    assert still_open == {"minimum_load", "data_error"}
    attendance = f"{SHOP}/joint-readings/{agreed['id']}/record-attendance", {"outcome": "absent"}
    assert (await api.refused("POST", *attendance))[1] == "duties.joint.not_yet"
    books.on("2026-06-03")
    assert (await api.post(*attendance))["outcome"] == "absent"


async def test_entered_kwh_are_previewed_approved_and_taken_back(api, books, shop, desk):
    await books.run("2026-04")
    await desk.open("/cards/1000001/recalculation")
    decided = {"ground": "101", "decision": "12-A", "discovered": "2026-04-30", "day": "-50"}
    assert "-2,674.00" in (await desk.send("/cards/1000001/entered-kwh", **decided)).text
    assert await books.pending(shop) == []
    await desk.confirm()
    again = await api.post(f"{SHOP}/entered-kwh", decided)
    assert sorted(amount for _, _, amount in await books.pending(shop)) == ["-2500.00", "-2674.00"]
    await desk.send("/cards/1000001/entered-kwh/take-back", reason="Another card's")
    assert sum(Decimal(amount) for _, _, amount in await books.pending(shop)) == 0
    twice = await api.refused("POST", f"{SHOP}/entered-kwh/{again['id']}/take-back", {"reason": "Again"})
    assert twice[0] == 409

    await api.post("/policies", {"name": "approvals.limit", "value": "20000"})
    bypass = decided | {"ground": "contract 22", "day": "1000"}
    assert (await api.send("POST", f"{SHOP}/entered-kwh", bypass)).status == 202
    (waiting,) = await api.items("/approvals")
    assert "12-A" in (await desk.open(f"/approvals/{waiting['id']}")).text
    await desk.send(f"/approvals/{waiting['id']}/approve")
    assert ("recalculation", "2026-04", "53480.00") in await books.pending(shop)
