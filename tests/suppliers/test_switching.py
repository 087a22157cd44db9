"""From an application to a return: by the supplier's key, the API, the console and the chat."""

import pytest

from core.jobs.due import run_job
from core.jobs.tasks.suppliers import watch_suppliers
from tests.suppliers.conftest import PHONE
from tests.support.cases import queued
from tests.support.console import Desk, add_member, console_server
from tests.support.customers import codes_sent
from tests.support.transcript import sms, telegram

sqlite_only = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def stages(key):
    return [each["stage"] for each in await key.items("/supplier/applications")]


async def test_a_customer_switches_and_returns(market, runtime):
    market.on("2027-01-14")
    shop, chat = await market.shop(opening_balance=90_000), sms(runtime, PHONE)
    assert "alpha.example" in await chat.send("How do I change my supplier?")
    await market.apply(market.beta, shop)
    number = await market.apply(market.alpha, shop, wanted_on="2027-02-01")
    assert await market.apply(market.alpha, shop, wanted_on="2027-02-01") == number
    assert await stages(market.beta) == ["superseded"]
    assert "must answer by 15 January 2027" in await chat.send("SUPPLIER")
    signing = "POST", f"/supplier/applications/{number}/sign", {"signed_on": "2027-01-18"}
    assert (await market.alpha.refused(*signing))[1] == "supplier.wrong_stage"

    market.on("2027-01-18")
    await market.confirm(number)
    assert await market.pending(shop) == [("distributor_penalty", None, "-2500.00")]
    assert "What remains is to sign" in await chat.send("STATUS")
    assert (await market.alpha.call(*signing))["starts"] == "2027-02"
    assert len(await queued(runtime, "supply-term:")) == 1

    market.on("2027-03-22")
    assert "your supplier is Alpha Power" in await chat.send("who is my supplier")
    assert "1 May 2027" in await chat.press("Return to the universal supplier")
    await chat.press("Yes")
    assert "notice to Alpha Power is recorded" in await chat.send((await codes_sent(runtime))[-1])
    (customer,) = await market.alpha.items("/supplier/customers")
    assert customer["periods"] == [
        {"starts": "2027-02-01", "ends": "2027-05-01", "ended_by": "customer", "noticed_on": "2027-03-22"}
    ]
    first = min(each["id"] for each in (await market.api.get(f"/accounts/{shop.card}/supply"))["entries"])
    undoing = "POST", f"/accounts/{shop.card}/supply/{first}/take-back", {"reason": "A mistake."}
    assert (await market.api.refused(*undoing))[1] == "supplier.notice_first"


@sqlite_only
async def test_an_application_can_be_withdrawn_until_signing(market, runtime):
    shop = await market.shop()
    chat = await telegram(runtime, holding=shop)
    for confirmed in (False, True):
        number = await market.apply(market.alpha, shop)
        if confirmed:
            await market.confirm(number)
        await chat.send("WITHDRAW")
        assert "withdrawn" in await chat.press("Yes")
    assert await stages(market.alpha) == ["withdrawn", "withdrawn"]

    await market.api.post(f"/supplier-switches/{number}/reopen", {"reason": "Pressed by mistake."})
    await market.confirm(number)
    market.on("2026-06-10")  # A late report cannot claim June.
    signed = await market.alpha.post(f"/supplier/applications/{number}/sign", {"signed_on": "2026-05-06"})
    assert signed["starts"] == "2026-07"
    await chat.send("SUPPLIER")
    assert "Withdraw the application" not in chat.buttons


@sqlite_only
async def test_who_may_not_switch_is_refused_with_the_grounds(market):
    often = await market.shop("3")
    for month, supplier in (("01", "alpha"), ("02", "beta"), ("03", "alpha")):
        await market.supply(often, f"2026-{month}", supplier)
    await market.alpha.post("/supplier/customers/3/end", {"by": "customer"})
    for account, ground in (
        (await market.shop("1", tariff_group="vulnerable"), "A vulnerable customer may not"),
        (await market.producer("2", "2026-04", language="en"), "An APP"),
        (often, "changed 4 times in 2026"),
    ):
        path = f"/supplier-switches/{await market.apply(market.beta, account, wanted_on='2026-12-01')}"
        refusal = await market.api.refused("POST", f"{path}/confirm", {"meter_fit": True})
        assert refusal[1] == "supplier.may_not_switch"
        assert ground in (await market.api.post(f"{path}/refuse", {}))["grounds"]
    assert (await market.switch(market.beta, often, wanted_on="2026-12-02"))["starts"] == "2027-01"


@sqlite_only
async def test_a_suppliers_customer_who_becomes_vulnerable_or_wants_netting(market, runtime):
    home = await market.shop(
        "1", ("2026-04-01", 0, 0), tariff_group="residential", reversible=True, max_kw=10
    )
    await market.supply(home, "2026-04", "alpha")
    assert "First return to the universal supplier" in await sms(runtime, PHONE).send("APP 5")
    file = b"card,name,reversible,app_kw,app_since\n1,Sample Shop,yes,5,2026-05"
    assert "has another supplier" in await (await market.api.send("POST", "/imports/accounts", file)).text()

    await market.api.post("/accounts/1/change-terms", {"group": "vulnerable", "reason": "The state's list."})
    assert [(await run_job(runtime, watch_suppliers)).done for _ in range(2)] == [2, 0]
    alerts = " ".join(each["text"] for each in await market.api.items("/alerts"))
    assert "only after returning" in alerts
    assert "meter data of April 2026 by 5 May 2026" in alerts.replace("\xa0", " ")
    assert len(await queued(runtime, "supplied-vulnerable:")) == 1
    assert "does not apply while" in await sms(runtime, PHONE).send(
        "do I have the reduced tariff for the poor?"
    )


@sqlite_only
async def test_staff_do_it_all_in_the_console(market, runtime):
    shop = await market.shop("1000001", ("2026-04-01", 0, 0), ("2026-05-01", 100, 0))
    await market.tariff("2026-01-01", "distribution", "12.00")
    await market.run("2026-04")
    await add_member(runtime, "Ani", "supervisor")
    at = f"/cards/{shop.card}/supplier"
    async with console_server(runtime) as server, (desk := Desk(server)).session:
        await desk.sign_in("Ani")
        await desk.open("/suppliers")
        details = {"name": "<b>Gamma</b>", "licence": "Sample", "contacts": "gamma.example"}
        assert (await desk.send("/suppliers", code="alpha", **details)).invalid == ["code"]
        assert "<b>Gamma</b> is saved" in (await desk.send("/suppliers", code="gamma", **details)).text
        await desk.open(at)
        assert (await desk.send(f"{at}/apply", wanted_on="2026-05-06")).invalid == ["wanted_on"]
        await desk.send(f"{at}/apply", supplier="gamma", wanted_on="")
        assert "automated system, or refuse" in (await desk.send(f"{at}/confirm")).text
        await desk.send(f"{at}/confirm", meter_fit="yes")
        assert "holds from 1 June 2026" in (await desk.send(f"{at}/sign")).text
        assert "1 August 2026" in (await desk.send(f"{at}/end", by="supplier", wanted_on="2026-07-15")).text
        page = await desk.send(f"{at}/state", supplier="beta", since="2026-04", reason="Signed in March.")
        assert "-4,148.00" in page.text
        await desk.confirm()
        assert "100 kWh" in (await desk.open("/suppliers/beta")).text
        assert "Nobody is obliged" in (await desk.open("/obliged-to-leave")).text
    assert await market.pending(shop) == [("correction", "2026-04", "-4148.00")]
