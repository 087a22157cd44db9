"""From the application to the card, with the money and the ways back."""

from decimal import Decimal

import pytest
from sqlalchemy import update

from core.services.billing.penalties.late_penalties import late_penalties
from core.storage.tables.connections import connections
from tests.connections.steps import (
    CARD,
    HERE,
    NUMBER,
    PHONE,
    TERMS,
    applied,
    approved,
    at_the_office,
    card,
    exported,
    paid,
    posted,
    with_code,
)
from tests.photos.meters import wall_photo
from tests.support.cases import jobs_at, queued
from tests.support.console import Desk, add_member, console_server
from tests.support.topics import write_about
from tests.support.transcript import sms, telegram


async def test_a_stranger_gets_a_card_45_days_late_and_pays_the_balance_12_days_late(runtime, books, api):
    chat = await applied(await telegram(runtime))
    assert "added" in (await chat.send("REPLY the cadastre number is 0100700123")).lower()
    assert "have not kept" in await chat.send(f"REPLY {NUMBER}", photos=[wall_photo()])
    await api.post(f"{HERE}/offer", TERMS | {"purpose": "new", "standard": "1"})
    await chat.send("SIGN")
    await chat.press("Sign the contract")
    await api.post(f"{HERE}/offer", TERMS | {"purpose": "new"})
    assert "300,000.00" in await with_code(chat)  # That code was for other terms.
    await chat.press("Sign the contract")
    assert "150,000.00 AMD, by 2 March 2028" in await with_code(chat)
    for reference, amount in (("A", "100000"), ("A", "100000"), ("B", "50000")):
        await api.post(
            f"{HERE}/record-payment", {"date": "2026-03-02", "amount": amount, "reference": reference}
        )
    assert "connect you by 1 April 2026" in await write_about(chat, "new_connection", "when is my new line?")
    for words in ("when will you connect my house?", "I want my advance back"):
        assert "connect you by 1 April 2026" in await write_about(chat, "case_status", words)
    await api.post(f"{HERE}/change-date", {"expected": "2026-05-16", "reason": "No cable"})
    await jobs_at(runtime, "2026-04-03T12:00")
    assert "missed the deadline" in (await queued(runtime, "case:"))[-1]
    assert "600.00" in await chat.send("PENALTY")

    books.on("2026-05-16")
    await api.post(f"{HERE}/connect", {"date": "2026-05-16", "new_card": CARD})
    new = await card(books)
    assert (new.name, new.phone, new.max_kw, new.language) == ("Anna Petrosyan", PHONE, 10, "en")
    assert await posted(books, new) == [
        ("connection_balance", "150000.00"),
        ("distributor_penalty", "-13500.00"),
    ]
    assert "will be billed in June 2026" in await chat.send("STATUS")
    await books.read(new, "2026-06-01", 100, 0)
    await books.run("2026-05", on="2026-06-05")
    books.on("2026-06-10")
    await books.pay(new, "2026-06-10", "4648")
    await jobs_at(runtime, "2026-06-20T12:00")
    assert (await books.debt(new)).overdue == 136500
    assert "connection contract, point 6" in await chat.send("WHY")
    books.on("2026-06-25")
    await books.pay(new, "2026-06-25", "136500")
    for _ in range(2):
        await jobs_at(runtime, "2026-06-26T12:00")
    assert (await posted(books, new))[2:] == [("connection_penalty", "1638.00")]
    for path in ("/accounts/900/bills/2026-05", f"/cases/{NUMBER}"):
        assert (await api.get(f"{path}/document")).startswith(b"%PDF")
    totals = {row["item"]: row for row in await exported(api, "totals", "2026-05")}
    assert totals["connection_balance"]["vat"] == "25000.00"
    assert "unexplained" not in totals
    assert [row["vat"] for row in await exported(api, "connections", "2026-03")] == ["16666.67", "8333.33"]


async def test_a_business_gets_more_power_and_pays_one_penalty_on_the_balance(runtime, books, api):
    shop = await books.card("100", ("2026-02-01", 0, 0), ("2026-03-01", 0, 0), tariff_group="lv", max_kw=5)
    await api.post("/accounts/100/cases", {"kind": "new_connection", "text": "An oven"})
    await paid(api, "more_power")
    await api.post(f"{HERE}/connect", {"date": "2026-03-02"})
    await api.post(f"{HERE}/undo", {"step": "connected", "reason": "Another shop"})
    assert (await card(books, "100")).max_kw == 5
    await api.post(f"{HERE}/connect", {"date": "2026-03-02"})
    assert (await card(books, "100")).max_kw == 10
    await books.run("2026-02", on="2026-03-04")
    await jobs_at(runtime, "2026-03-05T12:00")
    assert (await books.debt(shop)).to_pay == 0  # Not in the month of the connection.
    await jobs_at(runtime, "2026-04-13T12:00")  # With no reading, the balance gets a bill of its own.
    assert (await books.debt(shop)).to_pay == 150000
    await jobs_at(runtime, "2026-05-03T12:00")
    assert (await posted(books, shop))[-1] == ("connection_penalty", "1800.00")
    await books.read(shop, "2026-05-01", 0, 0)
    await books.run("2026-04", on="2026-05-05")
    books.on("2026-06-20")
    assert not any(each.penalty.penalty for each in await books.look(late_penalties, account=shop))
    await api.post(f"{HERE}/undo", {"step": "connected", "reason": "Never done"})
    assert (await books.debt(shop)).to_pay == 0


@pytest.mark.parametrize(("asked", "whole"), [("2026-03-09", True), ("2026-03-10", False)])
async def test_the_advance_comes_back_whole_or_less_costs_through_an_approval(
    runtime, books, api, asked, whole
):
    await at_the_office(api)
    chat = sms(runtime, PHONE)
    await chat.send("EN")
    await paid(api)
    books.on(asked)
    assert ("You get back all" in await chat.send("WITHDRAW")) == whole
    await chat.press("Yes")
    assert "The contract ended" in await with_code(chat)
    transfer = {"reference": "R", "costs": "20000"}
    if whole:
        await api.refused("POST", f"{HERE}/pay-back", transfer)
        del transfer["costs"]
    waiting = await api.post(f"{HERE}/pay-back", transfer)
    assert (await api.get(HERE))["contract"]["refundable"] == "150000.00"
    await approved(api, waiting)
    assert f"Paid back: {'150' if whole else '130'},000.00" in await chat.send("STATUS")
    await api.refused("POST", f"{HERE}/undo", {"step": "ended", "reason": "A slip"})
    wrong = {"entry_id": (await api.get(HERE))["contract"]["entries"][-1]["id"], "reason": "Not sent"}
    await approved(api, await api.post(f"{HERE}/reverse-entry", wrong))
    assert (await api.post(f"{HERE}/undo", {"step": "ended", "reason": "A slip"}))["contract"][
        "stage"
    ] == "paid"


async def test_an_unready_developer_is_connected_late_and_paid_by_transfer(runtime, books, api):
    await at_the_office(api)
    assert (await paid(api, "developer"))["contract"]["stage"] == "signed"
    await api.post(f"{HERE}/record-payment", {"date": "2026-03-02", "amount": "150000", "reference": "B"})
    await api.post(f"{HERE}/mark-unready", {"reason": "No substation"})
    books.on("2026-06-01")
    chat = sms(runtime, PHONE)
    await chat.send("EN")
    await chat.send("STATUS")
    assert "connect you by 4 June 2026" in await chat.press("My premises are ready")
    books.on("2026-06-06")
    done = await api.post(f"{HERE}/connect", {"date": "2026-06-06"})
    assert done["contract"]["penalty_to_transfer"] == "600.00"
    assert "standard 250,000.00" in (await queued(runtime, "case:"))[-1]
    assert "We have paid it" in (await api.post(f"{HERE}/pay-back", {"reference": "P"}))["standing"][-1]


async def test_an_advance_unpaid_for_24_months_ends_the_contract_only_after_notice(runtime, books, api):
    await at_the_office(api)
    await paid(api, amount="1000")
    await api.refused("POST", f"{HERE}/give-notice")
    books.on("2028-03-03")
    await api.refused("POST", f"{HERE}/end-unpaid")
    books.on((await api.post(f"{HERE}/give-notice"))["contract"]["ends_from"])
    assert (await api.post(f"{HERE}/end-unpaid"))["contract"]["refundable"] == "1000.00"


async def test_the_check_finds_a_balance_that_is_not_the_rest_of_the_charge(runtime, books, api):
    await at_the_office(api)
    await paid(api)
    await api.post(f"{HERE}/connect", {"date": "2026-03-02", "new_card": CARD})
    for reserve, faults in ((1, 1), (0, 0)):
        async with runtime.write() as tx:
            await tx.execute(update(connections).values(reserve=Decimal(reserve)))
        assert len(await books.faults()) == faults


async def test_a_supervisor_does_it_all_in_the_console_and_takes_it_all_back(runtime, books):
    await add_member(runtime, "Sona", "supervisor")
    async with console_server(runtime) as server:
        desk = Desk(server)
        async with desk.session:
            await desk.sign_in("Sona")
            await desk.open("/connections")
            await desk.send("/connections/apply", name="Anna Petrosyan", phone=PHONE, text="A garage")
            assert f"/console{HERE}" in (await desk.open(f"/cases/{NUMBER}")).links
            await desk.open(HERE)
            terms = TERMS | {"purpose": "new", "days": "30"}
            assert (await desk.send(f"{HERE}/offer", **terms | {"kw": "0"})).invalid == ["kw"]
            await desk.send(f"{HERE}/offer", **terms)
            assert f"/console{HERE}/document" in (await desk.open(HERE)).links
            await desk.send(f"{HERE}/sign")
            assert (await desk.send(f"{HERE}/payment", amount="300001", reference="A")).invalid == ["amount"]
            await desk.send(f"{HERE}/payment", amount="150000", reference="A")
            assert "awaits the customer" in (await desk.send(f"{HERE}/unready", reason="No wiring")).text
            await desk.send(f"{HERE}/ready")
            assert "5 Example Street" in (await desk.open("/connections")).text
            await desk.open(HERE)
            too_long = CARD | {"day": "1234567"}
            assert (await desk.send(f"{HERE}/connect", **too_long)).invalid == ["day"]
            assert "card is 900" in (await desk.send(f"{HERE}/connect", **CARD)).text
            await desk.send(f"{HERE}/undo", reason="Wrong meter")
            assert "card is 901" in (await desk.send(f"{HERE}/connect", **CARD | {"card": "901"})).text
            for _ in ("connected", "signed"):
                await desk.send(f"{HERE}/undo", reason="A slip")
            assert "Reverse the money" in (await desk.send(f"{HERE}/undo", reason="A slip")).text
            await desk.send(f"{HERE}/reverse", entry_id="1", reason="Not hers")
            for path in ("/approvals/1", "/approvals", HERE):
                assert "150,000.00" in (await desk.open(path)).text
    await jobs_at(runtime, "2026-05-13T12:00")
    for number in ("900", "901"):
        assert (await books.debt(await card(books, number))).balance == 0
    assert await books.held() == {}


async def test_an_offer_is_taken_back_and_the_applicant_refused(runtime, books, api):
    await at_the_office(api)
    await api.post(f"{HERE}/offer", TERMS | {"purpose": "new"})
    assert (await api.post(f"{HERE}/undo", {"step": "offered", "reason": "Wrong plot"}))["contract"] is None
    await api.post(f"/cases/{NUMBER}/decide", {"outcome": "rejected", "answer": "No title to the plot."})
    assert "No title to the plot" in await sms(runtime, PHONE).send("STATUS")
