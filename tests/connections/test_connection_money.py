"""An advance from a bank's file, and the balance beside other bills, ours or another system's."""

from core.actors import OPERATOR
from core.imports.undoing import undo_import
from core.services.policies.values import set_policy
from tests.connections.steps import CARD, HERE, NUMBER, PHONE, TERMS, at_the_office, card, paid, posted
from tests.imports.office import Office
from tests.support.cases import jobs_at
from tests.support.console import Desk, add_member, console_server
from tests.support.transcript import sms

FILE = f"reference,card,date,amount\nB-1,{NUMBER},2026-03-02,5000\n"


async def test_a_banks_payment_becomes_the_advance_once_and_can_go_back(runtime, books, api, tmp_path):
    office = Office(runtime, tmp_path)
    await books.card("100")
    await books.do(set_policy, name="payments.keep_unmatched", value="on")
    await at_the_office(api)
    await api.post(f"{HERE}/offer", TERMS | {"purpose": "new", "standard": "10000", "additional": "0"})
    books.on("2026-03-05")
    await office.load("payments", FILE)
    await api.refused("POST", f"{HERE}/take-unmatched", {"unmatched_id": 1})  # Not signed yet.
    await api.post(f"{HERE}/record-signing", {"date": "2026-03-02"})
    contract = (await api.post(f"{HERE}/take-unmatched", {"unmatched_id": 1}))["contract"]
    assert (contract["paid"], contract["paid_on"]) == ("5000.00", "2026-03-02")
    assert (await api.items("/unmatched-payments", status="advance"))[0]["connection"] == NUMBER

    await api.refused("POST", "/unmatched-payments/1/match", {"card": "100"})
    assert await office.refused("payments", FILE.replace(NUMBER, "100"))
    reversal = f"reference,card,date,amount,reverses\nR-1,{NUMBER},2026-03-05,5000,B-1\n"
    assert await office.refused("payments", reversal) == [(2, "reverses", "holds_payment")]
    (obstacle,) = (await undo_import(runtime, which=1, actor=OPERATOR)).obstacles
    assert NUMBER in obstacle.render("en")

    wrong = {"entry_id": contract["entries"][0]["id"], "reason": "Another applicant's"}
    assert (await api.post(f"{HERE}/reverse-entry", wrong))["contract"]["stage"] == "signed"
    await add_member(runtime, "Sona", "agent")
    async with console_server(runtime) as server:
        desk = Desk(server)
        async with desk.session:
            await desk.sign_in("Sona")
            await desk.open("/unmatched-payments")
            await desk.send("/unmatched-payments/advance", number=NUMBER)
            assert NUMBER in (await desk.open("/unmatched-payments?status=advance")).text
            async with desk.session.get(server.make_url(f"/console{HERE}/document")) as printed:
                assert (await printed.read()).startswith(b"%PDF")
    assert (await api.get(HERE))["contract"]["paid"] == "5000.00"


async def test_a_months_own_bill_gives_an_overdue_balance_no_more_time(runtime, books, api):
    home = await books.card("100", ("2026-02-01", 0, 0), ("2026-03-01", 0, 0), max_kw=5)
    await books.run("2026-02", on="2026-03-02")
    await api.post("/accounts/100/cases", {"kind": "new_connection", "text": "An oven"})
    await paid(api, "more_power")
    await api.post(f"{HERE}/connect", {"date": "2026-03-02"})
    await jobs_at(runtime, "2026-04-13T12:00")
    books.on("2026-05-05")
    for day, reading in (("2026-04-01", 0), ("2026-05-01", 100)):
        await books.read(home, day, reading, 0)
    await books.run("2026-04", on="2026-05-05")
    debt = await books.debt(home)
    assert [(str(each.due), each.amount) for each in debt.unpaid] == [
        ("2026-04-20", 150000),
        ("2026-05-12", 4648),
    ]
    for amount, overdue in (("0.01", 149999.99), ("100000", 49999.99), ("50000", 0)):
        await books.pay(home, "2026-05-05", amount, reference=amount)
        debt = await books.debt(home)
        assert float(debt.overdue) == overdue
        assert sum(each.amount for each in debt.unpaid) == debt.to_pay


async def test_another_billing_system_takes_the_balance_and_the_penalty_once(runtime, books, api, tmp_path):
    await books.option("billing", "external", "2026-03")
    await at_the_office(api)
    await paid(api)
    books.on("2026-04-03")
    await api.post(f"{HERE}/connect", {"date": "2026-04-03", "new_card": CARD})
    new = await card(books)
    await books.read(new, "2026-05-01", 100, 0)
    await jobs_at(runtime, "2026-05-13T12:00")
    assert await books.supplements(new) == []
    assert sorted(each["adjustment"]["amount"] for each in await api.items("/owed-back")) == [
        "-600.00",
        "150000.00",
    ]
    await Office(runtime, tmp_path).load("bills", "card,month,total,day\n900,2026-04,154048,100\n")
    assert await api.items("/owed-back") == []
    await jobs_at(runtime, "2026-06-20T12:00")
    assert (await books.debt(new)).to_pay == 154048
    assert len(await posted(books, new)) == 2  # That system charges the customer's penalty.
    chat = sms(runtime, PHONE)
    await chat.send("EN")
    assert "150,000.00 AMD is on your bill" in await chat.send(f"STATUS {NUMBER}")
