"""What staff do in the console, done by another system."""

import csv

import pytest

from core.refusals import Refusal
from core.services.staff.sessions import sign_in
from tests.rest.sample import park
from tests.support.cases import billed_card, claim, hire, jobs_at, queued
from tests.support.rest import Api

CARD = "/accounts/1000001"


@pytest.fixture
async def account(runtime):
    return await billed_card(runtime)


@pytest.fixture
async def case(runtime, account):
    return f"/cases/{(await claim(runtime, account)).number}"


async def waiting(api):
    return [(line["kind"], line["amount"]) for line in (await api.get(f"{CARD}/statement"))["pending"]]


async def test_a_claim_is_worked_previewed_and_upheld(api, books, case):
    await hire(api.runtime, "Անի")
    assert len(await api.items("/cases", only_unassigned="true")) == 1
    await api.post(f"{case}/assign", {"assignee": "Անի"})
    assert await api.items("/cases", only_unassigned="true") == []
    assert await api.items("/cases", assignee="Անի") == [await api.get(case)]
    assert (await api.refused("POST", f"{case}/assign", {"assignee": "Nobody"}))[::2] == (404, "assignee")
    await api.post(f"{case}/add-note", {"text": "Between us"})
    assert (await api.post(f"{case}/reply", {"text": "A photo, please?", "asks": True}))["awaiting_customer"]
    assert (await api.post(f"{case}/extend", {"reason": "An inspection"}))["deadline"] == "2026-05-19"
    assert "Between us" not in str(await api.get(f"{case}/events"))
    assert "Between us" in str(await api.get(f"{case}/events", internal="true"))

    remedy = {"reading": {"day": "1050", "night": "550"}}
    award = await api.post(f"{case}/preview-decision", remedy)
    # The penalty is half of the corrected month's 4,148.00.
    assert (award["correction"], award["penalty"], award["total"]) == ("-2324.00", "-2074.00", "-4398.00")
    decision = remedy | {"outcome": "upheld", "answer": "You are right."}
    outdated = await api.refused("POST", f"{case}/decide", decision | {"previewed_total": "-2324.00"})
    assert outdated == (409, "api.preview_outdated", "previewed_total")
    one_zone = decision | {"reading": {"day": "1050"}}
    assert (await api.refused("POST", f"{case}/decide", one_zone))[::2] == (409, "reading.night")
    assert await waiting(api) == []
    decided = await api.post(f"{case}/decide", decision | {"previewed_total": award["total"]})
    assert (decided["status"], decided["answer"]) == ("upheld", "You are right.")
    assert await waiting(api) == [("correction", "-2324.00"), ("distributor_penalty", "-2074.00")]
    assert await books.faults() == set()


async def test_a_credit_for_too_many_kwh_earns_the_penalty_unless_a_supervisor_waives_it(api, case):
    async def total(caller, **remedy):
        return (await caller.post(f"{case}/preview-decision", {"credit": "500", **remedy}))["total"]

    agent, waived = await api.with_key(), {"overbilled": True, "force_majeure": "A flood"}
    assert [await total(agent), await total(agent, overbilled=True)] == ["-500.00", "-3000.00"]
    assert await total(api, **waived) == "-500.00"
    decision = {"outcome": "upheld", "answer": "Yes.", "credit": "500", "overbilled": True}
    assert (await agent.refused("POST", f"{case}/decide", decision | waived))[0] == 403
    await agent.post(f"{case}/decide", decision)
    assert await waiting(api) == [("correction", "-500.00"), ("distributor_penalty", "-2500.00")]


async def test_a_late_case_is_alerted_waived_counted_and_exported(api, case):
    await api.post(f"{case}/escalate", {"reason": "Hard"})
    await jobs_at(api.runtime, "2026-05-13T10:00")
    (late,) = await api.items("/cases", due="overdue", only_escalated="true")
    assert (late["lateness"], late["standing"]["overdue"]) == ("credited", True)
    figures = await api.get("/overview")
    assert (figures["overdue"], figures["months"][-1]["penalties"]) == (1, "2500.00")
    alert, *others = await api.items("/alerts")
    assert alert["case_number"] == late["number"]
    await api.post(f"/alerts/{alert['id']}/dismiss")
    assert await api.items("/alerts") == others
    assert (await api.post(f"{case}/waive-lateness", {"reason": "An earthquake"}))["lateness"] == "waived"
    await api.post(f"{case}/decide", {"outcome": "rejected", "answer": "=No"})
    assert await waiting(api) == []
    (row,) = csv.DictReader((await api.get("/exports/cases")).decode("utf-8-sig").splitlines())
    assert (row["number"], row["status"], row["answer"]) == (late["number"], "rejected", "'=No")


async def test_held_readings_are_reviewed_and_a_meter_is_replaced(api, books, account):
    async def held(day):
        sent = await api.post(f"{CARD}/readings", {"day": day, "night": "560", "insist": True})
        return f"/readings/{sent['reading']['id']}"

    wrong, right = await held("91000"), await held("9100")
    assert [each["held_cause"] for each in await api.items("/held-readings")] == ["high", "high"]
    assert (await api.post(f"{wrong}/reject", {"reason": "One digit too many"}))["status"] == "rejected"
    assert "One digit too many" in (await queued(api.runtime, "reading-review"))[0]
    assert (await api.post(f"{right}/accept"))["reading"]["status"] == "accepted"
    assert await api.items("/held-readings") == []
    assert (await api.refused("POST", f"{right}/accept"))[:2] == (409, "meter.not_held")

    books.on("2026-05-20")
    registers = {"last": {"day": "9150", "night": "570"}, "first": {"day": "0", "night": "0"}}
    await api.post(f"{CARD}/replace-meter", {"date": "2026-05-20", "serial": "N1", "digits": 5, **registers})
    assert [meter["installed_on"] for meter in await api.items(f"{CARD}/meters")] == [None, "2026-05-20"]


async def test_a_held_bill_is_issued_once_staff_enter_its_reading(api, books):
    await books.card("1000001", ("2026-03-01", 0, 0), ("2026-04-01", 100, 50))
    await books.run("2026-04")
    (held,) = await api.items("/held-bills")
    assert (held["month"], held["cause"]) == ("2026-04", "no_closing")
    assert await api.post("/held-bills/1000001/retry") == {"issued": 0, "held": held}
    await api.post(f"{CARD}/readings", {"day": "200", "night": "90", "source": "staff", "date": "2026-05-01"})
    assert await api.post("/held-bills/1000001/retry") == {"issued": 1, "held": None}
    corrected = {"day": "110", "night": "50", "source": "staff", "date": "2026-04-01"}
    rehearsed = await api.send("POST", f"{CARD}/readings", corrected, dry_run="true")
    assert (rehearsed.status, await waiting(api), len(await api.items(f"{CARD}/readings"))) == (200, [], 3)
    correction = (await api.post(f"{CARD}/readings", corrected))["correction"]
    assert correction == (await rehearsed.json())["correction"]
    months = correction["months"]
    assert [(month["kwh_before"], month["kwh"]) for month in months] == [("150", "160"), ("140", "130")]


async def test_a_reported_quantity_takes_the_place_of_the_readings(api, account):
    reported = {"day": "110", "night": "50"}
    assert (await api.put(f"{CARD}/quantities/2026-04", reported))["amount"] == "464.80"
    await api.put(f"{CARD}/quantities/2026-04", reported)
    assert await waiting(api) == [("correction", "464.80")]
    assert (await api.refused("PUT", f"{CARD}/quantities/2026-05", reported))[::2] == (409, "month")


async def test_a_faulty_meter_is_recalculated_and_its_tampering_penalised(api, books, account):
    facts = {"memory_readable": True}
    assert (await api.post(f"{CARD}/choose-recalculation-method", facts))["method"] == "94.2"
    fault = {"facts": facts, "discovered": "2026-04-20", "day": {"metered_kwh": "100"}}
    assert (await api.refused("POST", f"{CARD}/preview-recalculation", fault))[::2] == (409, "day.memory_kwh")
    fault["day"]["memory_kwh"] = "140"
    preview = await api.post(f"{CARD}/preview-recalculation", fault)
    assert (preview["result"]["day"], preview["cost"]["amount"]) == ("40", "1859.20")
    act = fault | {"reference": "act 7", "previewed_amount": "1859.20"}
    assert (await api.refused("POST", f"{CARD}/recalculations", act | {"previewed_amount": "1"}))[0] == 409
    posted = await api.post(f"{CARD}/recalculations", act)
    assert (
        [await api.post(f"{CARD}/recalculations", act)]
        == await api.items(f"{CARD}/recalculations")
        == [posted]
    )

    demand = {"recalculation_id": posted["id"], "caused_by": "customer", "note": "The seal was cut."}
    answer = (
        f"{CARD}/tampering-penalties/{(await api.post(f'{CARD}/tampering-penalties', demand))['id']}/answer"
    )
    agent = await api.with_key()
    await agent.post(answer, {"status": "disputed"})
    assert (await api.get(f"{CARD}/disconnection"))["barred"]
    assert (await agent.refused("POST", answer, {"status": "agreed"}))[0] == 403
    assert [await api.post(answer, {"status": "agreed"})] == await api.items(f"{CARD}/tampering-penalties")
    adjustments = [(each["kind"], each["amount"]) for each in await api.items(f"{CARD}/adjustments")]
    assert adjustments == [("recalculation", "1859.20"), ("tampering_penalty", "9296.00")]
    assert await books.faults() == set()


async def test_a_schedule_and_a_guarantee_bar_disconnection_until_ended(api, account):
    instalments = [{"date": "2026-06-01", "amount": "3000.00"}, {"date": "2026-07-01", "amount": "3472.00"}]
    for path, body in [
        (f"{CARD}/schedule", {"instalments": instalments}),
        (f"{CARD}/guarantee", {"description": "A bank's", "last_day": "2026-12-31"}),
    ]:
        agreed = await api.put(path, body)
        assert agreed == await api.get(path) == agreed | body
        assert len((await api.get(f"{CARD}/disconnection"))["bars"]) == 1
        await api.delete(path)
        assert (await api.refused("GET", path))[0] == 404
        assert await api.get(f"{CARD}/disconnection") == {"barred": False, "bars": []}


async def test_tariffs_options_and_moved_days_take_effect(api, books):
    bands = [{"up_to_kwh": "100", "day": "10", "night": "5"}, {"day": "20", "night": "15"}]
    tariff = {"from": "2026-04-01", "kind": "energy", "group": "residential", "bands": bands}
    assert [(await api.post("/tariffs", tariff))["changed"] for _ in range(2)] == [True, False]
    assert len([band for band in await api.items("/tariffs") if band["from"] == "2026-04-01"]) == 2
    option = await api.post("/options", {"name": "bands", "value": "marginal", "from": "2026-04"})
    assert (await api.items("/options"), option["from"]) == ([option], "2026-04")
    assert [await api.put("/calendar/2026-05-12", {"working": False})] == await api.items("/calendar")
    await books.card("1000001", ("2026-04-01", 0, 0), ("2026-05-01", 150, 0))
    await books.run("2026-04")
    (bill,) = await api.items(f"{CARD}/bills")
    assert (bill["total"], bill["due"]) == ("2000.00", "2026-05-13")


async def test_a_corrected_name_is_found_and_audited(api, account):
    corrected = await api.patch(CARD, {"name": "Նարե Սարգսյան", "phone": ""})
    assert (corrected["phone"], corrected["address"]) == (None, account.address)
    assert await api.items("/accounts", q="sargsyan") == [corrected]
    assert (await api.refused("PATCH", CARD, {"phone": "12"}))[::2] == (409, "phone")
    (key,) = await api.items("/api-keys")
    changes = {(each["action"], each["actor"]) for each in await api.items("/audit-events", card="1000001")}
    assert changes == {("contact.name", f"api:{key['name']}"), ("contact.phone", f"api:{key['name']}")}


async def test_parked_messages_are_retried_or_dismissed(api):
    await park(api.runtime, "one", "two")
    second, first = await api.items("/parked-messages")
    assert (first["text"], first["error"]) == ("one", "KeyError")
    await api.post(f"/parked-messages/{first['id']}/retry")
    await api.post(f"/parked-messages/{second['id']}/dismiss")
    assert await api.items("/parked-messages") == []
    assert (await api.refused("POST", f"/parked-messages/{second['id']}/retry"))[0] == 404


async def test_staff_and_keys_are_managed(api, runtime):
    await api.post("/staff", {"name": "Անի Պ", "password": "the first password"})
    await api.put("/staff/Անի Պ/password", {"password": "the second password"})
    assert await sign_in(runtime, name="Անի Պ", password="the second password", address="127.0.0.1")
    changed = await api.patch("/staff/Անի Պ", {"role": "supervisor", "active": False})
    assert (await api.items("/staff"), changed["role"]) == ([changed], "supervisor")
    with pytest.raises(Refusal):
        await sign_in(runtime, name="Անի Պ", password="the second password", address="127.0.0.1")

    made = await api.post("/api-keys", {"name": "site", "scopes": ["billing:read"]})
    site = Api(runtime, api.client, made["secret"])
    assert await site.items("/tariffs")
    assert made["secret"] not in str(await api.get("/api-keys"))
    assert (await api.post("/api-keys/site/revoke"))["revoked_at"].startswith("2026-05-05T06:")
    assert (await site.refused("GET", "/tariffs"))[0] == 401
