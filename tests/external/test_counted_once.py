"""What Luys owes a customer counts once, whatever the other system sends and in whatever order."""

import pytest
from sqlalchemy import select

from core.rules.months import Month
from core.services.billing.ledger.owed_back import list_owed_back
from core.services.staff.alerts import list_alerts
from core.storage.tables.messages import outbox
from tests.external.test_external_billing import PHONE, READ, differences, owes, undo
from tests.imports.office import said
from tests.support.command import luys
from tests.support.console import Desk, add_member, console_server
from tests.support.rest import serving_api
from tests.support.transcript import sms

sqlite_only = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def corrected_card(books, office, card="1", **columns):
    """March was billed 14,544.00. A correction of 9,896.00 and a penalty of 2,324.00 wait."""
    account = await books.card(card, *READ[:2], **columns)
    await office.send("bills", f"card,month,total,issued\n{card},2026-03,14544,2026-04-05\n")
    await books.read(account, "2026-04-01", 100, 0, source="staff")
    return account


@pytest.fixture(autouse=True)
async def external(books):
    await books.option("billing", "external", "2026-03")


async def in_doubt(books):
    return {each.card for each in await books.look(list_owed_back) if each.in_doubt}


async def test_staff_are_told_of_a_figure_that_may_have_a_waiting_amount(books, office):
    cards = [await corrected_card(books, office, card) for card in "1234"]
    for account in cards:
        await books.read(account, "2026-05-01", 500, 0)
    books.on("2026-05-06")
    # April costs 19,392.00. The first bill has both credits, and 100.00 of something else.
    bills = await office.send("bills", "card,month,total\n1,2026-04,7272\n2,2026-04,19392\n")
    assert "On card 1 a correction" in said(bills) and await in_doubt(books) == {"1"}
    (alert,) = await books.look(list_alerts)
    assert "twice on card 1" in alert.text.render("en")

    # Each balance has both credits, and comes before April's bill. The fourth has 100.00 more.
    balances = await office.send("balances", "card,date,balance\n3,2026-05-05,21716\n4,2026-05-05,21816\n")
    assert "On 2 cards a correction" in said(balances)
    await office.send("bills", "card,month,total\n3,2026-04,19392\n4,2026-04,19392\n")
    assert (await owes(books, cards[2]), await books.pending(cards[2])) == (("21716.00", "21716.00"), [])
    assert await in_doubt(books) == {"1", "4"}
    async with serving_api(books.runtime) as api:
        rows = (await api.get("/exports/owed")).decode().splitlines()[1:]
    assert {(row.split(",")[1], row.split(",")[-1]) for row in rows} == {
        ("1", "yes"),
        ("2", "no"),
        ("4", "yes"),
    }
    await undo(books)
    await undo(books)
    assert (await owes(books, cards[2]), await in_doubt(books)) == (("14544.00", "2324.00"), {"1"})


@sqlite_only
async def test_an_undone_bill_takes_its_correction_and_penalty_along(books, office, database_url):
    home = await corrected_card(books, office, phone=PHONE, language="en", opening_balance=3000)
    why = await sms(books.runtime, PHONE).send("WHY")
    assert "-9,896.00" in why and "-2,324.00" in why
    assert "has posted the correction" in luys("differences", database_url=database_url).stdout
    printed = luys("statement", "1", database_url=database_url).stdout
    assert "Opening balance: 3,000.00" in printed and "From another billing system.\n" in printed
    await undo(books)
    assert await owes(books, home) == ("3000.00", "3000.00")
    async with books.runtime.read() as tx:
        assert "was withdrawn" in await tx.scalar(select(outbox.c.text).order_by(outbox.c.id.desc()))


@sqlite_only
async def test_an_upheld_claim_counts_once_when_the_month_is_issued_again(books, office):
    agreed, wrong = [await books.card(card, *READ[:2]) for card in "12"]
    await office.send("bills", "card,month,total\n1,2026-03,14544\n2,2026-03,15000\n")
    reading = {"outcome": "upheld", "answer": "Yes.", "reading": {"day": "100", "night": "0"}}
    async with serving_api(books.runtime) as api:
        claim = {"kind": "billing_error", "text": "Too much.", "month": "2026-03"}
        first, second = [(await api.post(f"/accounts/{card}/cases", claim))["number"] for card in "12"]
        await api.post(f"/cases/{first}/decide", reading)
        assert await owes(books, agreed) == ("14544.00", "2324.00")
        refused = await api.refused("POST", f"/cases/{second}/decide", reading)
        assert refused[1] == "external.case.needs_amount"
        await api.post(f"/cases/{second}/decide", {"outcome": "upheld", "answer": "Yes.", "credit": "456"})
    assert await owes(books, wrong) == ("15000.00", "14544.00")

    for total, to_pay, lines in (
        ("14544", "14544.00", [("energy_day", "14544.00")]),
        ("15000", "14544.00", [("imported", "15000.00")]),
    ):
        await office.send("bills", f"card,month,total\n2,2026-03,{total}\n")
        await books.read(wrong, "2026-04-01", 300, 0, source="staff")  # It is checked once more.
        assert (await owes(books, wrong), await books.lines(wrong)) == ((f"{total}.00", to_pay), lines)
    await undo(books)
    assert (await books.pending(wrong), set(await differences(books))) == ([], {("1", "2026-03")})
    await undo(books)
    assert await owes(books, wrong) == ("15000.00", "14544.00")


async def test_a_bill_that_is_issued_again_after_a_balance_counts_once(books, office):
    later, absorbed = [await corrected_card(books, office, card) for card in "12"]
    await office.send("balances", "card,date,balance\n1,2026-05-05,14544\n2,2026-05-05,2324\n")
    books.on("2026-05-07")
    await office.send("bills", "card,month,total,issued\n1,2026-03,4648,2026-05-07\n2,2026-03,4648,\n")
    assert await owes(books, later) == ("4648.00", "2324.00")
    assert (await owes(books, absorbed), await books.pending(absorbed)) == (("2324.00", "2324.00"), [])
    await undo(books)
    assert await owes(books, later) == ("14544.00", "2324.00")
    assert (await owes(books, absorbed), await books.pending(absorbed)) == (("2324.00", "2324.00"), [])


@sqlite_only
async def test_a_large_balance_or_mark_waits_for_a_second_person(books, office):
    home = await corrected_card(books, office, bill_from=Month(2026, 3))
    await add_member(books.runtime, "Ani", "supervisor")
    credit = (await books.look(list_owed_back))[0].adjustment
    async with serving_api(books.runtime) as api, console_server(books.runtime) as server:
        stated = await api.send("PUT", "/accounts/1/balance", {"date": "2026-05-05", "balance": "-500000"})
        assert (stated.status, await owes(books, home)) == (202, ("14544.00", "2324.00"))
        desk = Desk(server)
        async with desk.session:
            await desk.sign_in("Ani")
            assert "514,544.00" in (await desk.open("/approvals/1")).text
            await desk.send("/approvals/1/approve")
            assert (await books.debt(home)).balance == -500000
            assert "may count twice" in (await desk.open("/bill-differences/owed-back")).text
            marked = await api.send("PUT", f"/accounts/1/adjustments/{credit.id}/taken", {"taken": True})
            assert (marked.status, len(await books.pending(home))) == (202, 2)
            assert "9,896.00" in (await desk.open("/approvals/2")).text
            await desk.send("/approvals/2/approve")
    assert len(await books.pending(home)) == 1
