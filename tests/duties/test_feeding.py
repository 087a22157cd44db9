from decimal import Decimal

import pytest
from sqlalchemy import update

from core.rules.feeding import VALUES
from core.storage.tables.feeding import feeding_payouts
from tests.support.transcript import sms, telegram

HOST, PHONE = "/accounts/1000001", "+37491000001"
EQUIPMENT = [
    {"kind": "substation", "voltage": "6", "own_cells": 1, "shared_cells": 1, "own_points": 2},
    {"kind": "line", "voltage": "6"},
]
FEEDING = {"since": "2026-04", "cards": ["1000002"], "equipment": EQUIPMENT, "reason": "Contract 7"}


@pytest.fixture
async def cards(books):
    readings = ("2026-04-01", 0, 0), ("2026-05-01", 16000, 5500)
    host = await books.card("1000001", *readings, tariff_group="mv6", phone=PHONE, language="en")
    return host, await books.card("1000002", ("2026-04-01", 0, 0), tariff_group="lv", losses_kwh=10)


async def paid_out(api):
    return [each["amount"] for each in (await api.get(f"{HOST}/statement"))["feeding_payouts"]]


async def values_file(api, **changed):
    values = (await api.get("/feeding-values"))["amounts"] | changed
    return f"from,{','.join(VALUES)}\n2026-01-01,{','.join(values[name] for name in VALUES)}".encode()


async def test_a_host_is_billed_less_its_sub_customer_and_paid_through_every_correction(api, books, cards):
    host, fed = cards
    await api.post(f"{HOST}/feedings", FEEDING)
    await books.run("2026-04")
    assert (await books.held())["1000001"] == ("2026-04", "sub_customer_unknown")
    await books.read(fed, "2026-05-01", 25000, 5000)
    await books.run("2026-04", account_ids=[host.id])
    assert (await books.held())["1000001"] == ("2026-04", "sub_customers_exceed")
    await books.read(fed, "2026-05-01", 15000, 5000)
    await books.run("2026-04", account_ids=[host.id])
    assert await books.lines(host) == [("energy_day", "50480.00"), ("energy_night", "20240.00")]
    assert await paid_out(api) == ["109807.36"]

    # The sub-customer has no bill yet, and its reading still reaches the host's.
    await books.read(fed, "2026-05-01", 15100, 5000)
    assert await books.pending(host) == [
        ("correction", "2026-04", "-5048.00"),
        ("distributor_penalty", "2026-04", "-2500.00"),
    ]
    assert await paid_out(api) == ["109807.36", "472.71"]
    await books.run("2026-04")
    assert await books.held() == {}

    # A correction that the host's meter cannot bear holds the host alone.
    assert (await books.read(fed, "2026-05-01", 30000, 5000)).amount > 0
    assert await books.held() == {"1000001": ("2026-05", "sub_customers_exceed")}
    await books.read(fed, "2026-05-01", 15100, 5000)
    assert await books.held() == {}

    file = await values_file(api, a2="614")
    imported = await api.post("/imports/feeding_values", file)
    assert (await api.post("/imports/feeding_values", file))["added"] == 0
    assert (await paid_out(api))[2:] == ["200.00"] and not (await api.get("/feeding-values"))["stale"]
    await api.post(f"/imports/feeding_values/{imported['import_id']}/undo")
    assert (await paid_out(api))[2:] == ["200.00", "-200.00"]

    first, *rest = await api.items("/feeding-payouts")
    await api.post(f"/feeding-payouts/{first['id']}/mark-paid", {"reference": "T1"})
    assert await api.items("/feeding-payouts", unpaid="true") == rest
    assert (
        await api.send("GET", f"{HOST}/feeding-payouts/2026-04/document")
    ).content_type == "application/pdf"

    (entry,) = await api.items(f"{HOST}/feedings")
    await api.post(f"{HOST}/feedings/{entry['id']}/take-back", {"reason": "Wrong card"})
    assert (await paid_out(api))[-1] == "-110280.07"
    for amount, faults in ((1, {"feeding"}), (first["amount"], set())):
        async with books.runtime.write() as tx:
            await tx.execute(
                update(feeding_payouts).where(feeding_payouts.c.id == first["id"]).values(amount=amount)
            )
        assert await books.faults() == faults


async def test_a_card_has_one_host_and_its_leaving_holds_that_hosts_bill(api, books, cards):
    host, _ = cards
    await books.card("1000003", tariff_group="mv6")
    await api.post(f"{HOST}/feedings", FEEDING)
    for card, change, code in (
        ("1000003", {"since": "2026-01"}, "feeding.bad.two_hosts"),
        ("1000001", {}, "duties.no_change"),
        ("1000001", {"cards": ["1000001"]}, "feeding.bad.itself"),
    ):
        assert (await api.refused("POST", f"/accounts/{card}/feedings", FEEDING | change))[1] == code
    await api.post("/imports/moves", b"card,date,day,night\n1000002,2026-04-20,1000,500")
    await books.run("2026-04")
    assert (await books.held())["1000001"] == ("2026-04", "sub_customer_left")
    await api.post(f"{HOST}/feedings", FEEDING)
    await books.run("2026-04")
    assert (await books.bills(host))[0].billed == (15000, 5000)


async def test_staff_enter_it_late_and_the_host_asks_about_it(api, books, cards, desk):
    host, fed = cards
    await books.read(fed, "2026-05-01", 15000, 5000)
    await books.run("2026-04")
    page = "/cards/1000001/feeding"
    await desk.open(page)
    typed = {"since": "2026-04", "cards": "1000002", "reason": "<b>Late", "equipment.2.kind": "line"}
    assert (await desk.send(page, **typed)).invalid == ["equipment.2.voltage"]
    assert "change by 56,182.86" in (await desk.send(page, **typed, **{"equipment.2.voltage": "6"})).text
    assert await paid_out(api) == []
    assert "<b>Late" in (await desk.confirm()).text
    assert "out of date" in (await desk.open("/feeding-payouts")).text
    assert "Nothing waits" in (await desk.send("/feeding-payouts/paid", reference="T1")).text

    chat = await telegram(books.runtime, holding=host)
    await chat.send("EN")
    answer = await chat.send("how much do you pay us for our sub-customers?")
    assert "56,182.86" in answer and "out of date" in answer
    assert chat.replies[0].attachment.kind == "feeding_statement"
    assert "your own use is 1,500 kWh" in await chat.send("WHY")
    assert "3 months" in await chat.press("Give notice of a change")
    await chat.send("Ուզում ենք վաճառել մեր ենթակայանը")  # The classifier hears danger in this.
    assert "Equipment notice" in await chat.press("Yes")
    assert "may be sold, moved or altered from" in (await desk.open(page)).text
    await chat.send("Ուզում ենք վաճառել մեր ենթակայանը հոկտեմբերին")
    assert list(chat.buttons)[:2] == ["Yes", "No"]
    assert "56,182.86" in await sms(books.runtime, PHONE).send("PAYOUT")


async def told(api):
    return "\n".join(each["text"] for each in await api.items(f"{HOST}/messages"))


async def test_a_sub_customers_recalculation_is_its_hosts_in_reverse(api, books, cards):
    host, fed = cards
    await api.post(f"{HOST}/feedings", FEEDING)
    await books.read(fed, "2026-05-01", 15000, 5000)
    await books.run("2026-04", on="2026-05-06")
    fault = {"facts": {"memory_readable": True}, "discovered": "2026-04-20", "reference": "Act 1"}
    await api.post(
        "/accounts/1000002/recalculations", fault | {"day": {"memory_kwh": "200", "metered_kwh": "100"}}
    )
    assert await books.pending(host) == [("recalculation", "2026-04", "-5048.00")]
    assert await paid_out(api) == ["109807.36", "472.71"]
    assert "100 kWh more than its meter counted" in await told(api)

    # One of a month still to be billed waits for that bill, and may be more than the host's own use.
    act = {"ground": "contract 22", "decision": "Act 2", "discovered": "2026-05-05", "night": "2000"}
    await api.post("/accounts/1000002/entered-kwh", act)
    await books.read(fed, "2026-06-01", 15000, 5000)
    await books.read(host, "2026-06-01", 16100, 5500)
    await books.run("2026-05", on="2026-06-05")
    assert {("energy_day", "5048.00"), ("recalculation", "-80960.00")} <= set(await books.lines(host))
    assert (await api.items(f"{HOST}/feeding-payouts"))[-1]["kwh"] == "2000"
    assert await books.faults() == set()

    chat = sms(books.runtime, PHONE)
    waiting = sum(map(Decimal, await paid_out(api)))
    assert f"in all: {waiting:,}" in await chat.send("how much do you pay me for feeding the bakery?")

    (entry,) = await api.items(f"{HOST}/feedings")
    await api.post(f"{HOST}/feedings/{entry['id']}/take-back", {"reason": "Wrong card"})
    given_back = [amount for kind, _, amount in await books.pending(host) if kind == "recalculation"]
    assert given_back == ["5048.00", "80960.00"] and sum(map(Decimal, await paid_out(api))) == 0
    assert "has changed by -" in await told(api)


async def test_a_month_that_another_system_bills_earns_the_charge(api, books, cards):
    await books.option("billing", "external", "2026-04")
    await api.post(f"{HOST}/feedings", FEEDING)
    bills = await api.post("/imports/bills", b"card,month,total\n1000001,2026-04,70720")
    assert await paid_out(api) == []
    await api.post("/imports/readings", b"card,date,day,night\n1000002,2026-05-01,15000,5000")
    assert await paid_out(api) == ["109807.36"]
    await api.post("/imports/feeding_values", await values_file(api, a2="614"))
    assert await paid_out(api) == ["109807.36", "200.00"] and await books.faults() == set()
    await api.post(f"/imports/bills/{bills['import_id']}/undo")
    assert (await paid_out(api))[2:] == ["-110007.36"]
    await api.post("/imports/bills", b"card,month,total\n1000001,2026-04,70720")
    assert (await paid_out(api))[3:] == ["110007.36"]


async def test_a_value_that_looks_mistyped_is_questioned(api):
    file = await values_file(api, a5="1918")
    assert (await api.refused("POST", "/imports/feeding_values", file))[1:] == (
        "effect.unconfirmed",
        "confirm",
    )
    assert (await api.get("/feeding-values"))["stale"]
    taken = await api.post("/imports/feeding_values?confirm=true", file)
    assert "1,918, which is far from the 1.918" in taken["warnings"][0]


async def test_a_forecast_is_of_what_the_bill_will_have(api, books, cards):
    host, fed = cards
    await api.post(f"{HOST}/feedings", FEEDING)
    load = {"since": "2026-04", "night_kw": "1", "night_hours": "310", "reason": "Act 3"}
    await api.post(f"{HOST}/minimum-loads", load)
    chat = sms(books.runtime, PHONE)
    assert "This is your whole meter" in await chat.send("FORECAST")
    await books.read(fed, "2026-05-01", 15000, 4500)
    finished = await chat.send("FORECAST")
    await books.run("2026-04")
    (bill,) = await books.bills(host)
    assert f"2,310 kWh, about {bill.total:,}" in finished and "310 kWh a month" in finished

    books.on("2026-05-11")
    await books.read(host, "2026-05-11", 22000, 7000)
    guessed = await api.get(f"{HOST}/forecast")
    assert (guessed["kwh"], guessed["forecast_kwh"]) == ("1100", "3410")
    assert "About 6,500 kWh" in await chat.send("FORECAST")
    await books.read(fed, "2026-05-11", 19000, 6000)
    assert "sub-customers' 5,500 kWh are taken off" in await chat.send("FORECAST")


async def test_a_hosts_successor_takes_its_sub_customers_over(api, books, cards):
    host, fed = cards
    await api.post(f"{HOST}/feedings", FEEDING)
    await books.read(fed, "2026-05-01", 15000, 5000)
    move = b"card,date,day,night,new_card,name\n1000001,2026-04-16,8000,2700,1000009,New Works"
    moved = await api.post("/imports/moves", move)
    await books.run("2026-04")
    assert (await books.bills(host))[0].billed == (500, 200)
    assert (await api.get("/accounts/1000009/bills/2026-04"))["billed"] == {"day": "500", "night": "300"}
    halves = [(each["card"], each["amount"]) for each in await api.items("/feeding-payouts")]
    assert halves == [("1000001", "54903.68"), ("1000009", "54903.68")]
    assert "feeds no sub-customer" in await sms(books.runtime, PHONE).send("SUBCUSTOMERS")

    await api.post(f"/imports/moves/{moved['import_id']}/undo")
    assert await paid_out(api) == ["54903.68", "54903.68"]
    assert sum(Decimal(each["amount"]) for each in await api.items("/accounts/1000009/feeding-payouts")) == 0
    await api.post(f"{HOST}/feedings", FEEDING | {"since": "2026-05", "losses_billed": False})
