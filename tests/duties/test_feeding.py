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

    values = (await api.get("/feeding-values"))["amounts"] | {"a2": "614"}
    file = f"from,{','.join(VALUES)}\n2026-01-01,{','.join(values[name] for name in VALUES)}".encode()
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
