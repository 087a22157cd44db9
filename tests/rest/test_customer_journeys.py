"""What a customer does in chat, done for them by another system."""

from io import BytesIO

from pypdf import PdfReader

from core.photos.reader import read_meter_for
from core.services.identity.linking import link_by_staff_code
from core.services.identity.people import meet_person
from core.services.reports.statement import statement
from tests.photos.meters import meter_photo
from tests.rest.sample import link_on_telegram
from tests.support.cases import PHONE, billed_card, queued
from tests.support.customers import codes_sent

CARD = "/accounts/1000001"
ARMENIAN = {"headers": {"Accept-Language": "hy"}}


def words_of(pdf):
    return " ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages)


async def test_a_month_is_read_billed_explained_and_paid(api, books):
    await billed_card(api.runtime)
    books.on("2026-05-11")
    asked = await api.get(f"{CARD}/next-reading")
    assert (asked["wanted"], asked["previous"]) == (["day", "night"], {"day": "1100", "night": "550"})
    assert (await api.refused("GET", f"{CARD}/forecast"))[:2] == (404, "api.no_forecast")
    await api.post(f"{CARD}/readings", {"day": "1160", "night": "570"})
    forecast = await api.get(f"{CARD}/forecast")
    assert (forecast["kwh"], forecast["forecast_kwh"], forecast["next_band"]["edge_kwh"]) == (
        "80",
        "248",
        "200",
    )

    books.on("2026-06-01")
    reading = (await api.post(f"{CARD}/readings", {"day": "1300", "night": "600"}))["reading"]
    assert (reading["status"], reading["source"], reading["date"]) == ("accepted", "customer", "2026-06-01")
    assert await api.get(f"/readings/{reading['id']}") == reading
    await books.run("2026-05", on="2026-06-04")

    bill = await api.get(f"{CARD}/bills/2026-05")
    assert (bill["total"], bill["opening_debt"], bill["closing_debt"]) == ("11620.00", "6472.00", "18092.00")
    assert [(each["name"], each["closing"]) for each in bill["registers"]] == [
        ("day", "1300"),
        ("night", "600"),
    ]
    assert "200\xa0kWh × 48.48 = 9,696.00" in (await api.get(f"{CARD}/bills/2026-05/explanation"))["text"]
    assert "200\xa0կՎտժ × 48,48" in (await api.get(f"{CARD}/bills/2026-05/explanation", **ARMENIAN))["text"]
    causes = await api.get(f"{CARD}/bills/2026-05/comparison")
    assert [causes[name] for name in ("difference", "use", "band")] == ["5148.00", "4648.00", "500.00"]
    assert (await api.refused("GET", f"{CARD}/bills/2026-05/comparison", earlier="2025-05"))[0] == 404
    assert [month["kwh"]["day"] for month in await api.items(f"{CARD}/usage")] == ["100", "200"]
    assert (await api.get(f"{CARD}/penalties"))["pay_today"] == "18092.00"

    bank, payment = (
        await api.with_key("payments:write"),
        {"reference": "B1", "date": "2026-06-04", "amount": "20000"},
    )
    assert await bank.post(f"{CARD}/payments", payment) == await bank.post(f"{CARD}/payments", payment)
    assert (await bank.refused("POST", f"{CARD}/payments", payment | {"amount": "1"}))[::2] == (
        409,
        "reference",
    )
    assert (await api.get(f"{CARD}/balance"))["deposit"] == "1908.00"

    assert "1,908.00" in (await api.post(f"{CARD}/request-refund"))["text"]
    assert (await api.post(f"{CARD}/refunds", {"reference": "B2"}))["amount"] == "1908.00"
    assert (await api.refused("POST", f"{CARD}/request-refund"))[:2] == (409, "books.no_deposit")


async def test_the_statement_is_the_commands_own(api, books):
    flows = ("2026-03-01", 0, 0, 0, 0), ("2026-04-01", 400, 40, 30, 0), ("2026-05-01", 490, 80, 330, 0)
    account = await books.producer("0012345", "2026-03", *flows, reversible=True)
    await books.run("2026-03")
    await books.read(account, "2026-04-01", 380, 40, 30, 0, source="staff")
    await books.run("2026-05", on="2026-06-04")
    await api.post("/accounts/0012345/breaches", {"reference": "1", "note": "The contract came late."})
    await api.post("/accounts/0012345/cases", {"kind": "inquiry", "text": "When is it paid?"})
    await books.pay(account, "2026-06-04", 100)
    printed = (await books.look(statement, account=account)).to_json()
    # Only a card whose contract has ended, or one that feeds sub-customers, fills the others.
    empty = {name for name, value in printed.items() if not value}
    assert empty <= {"closed_on", "supplementary_bills", "feeding_payouts"}
    assert any("cause" in line for line in printed["bills"][1]["lines"])
    assert await api.get("/accounts/0012345/statement") == printed


async def test_a_photo_is_read_and_counts_only_once_confirmed(api, books):
    await billed_card(api.runtime)
    await books.card("1000002")
    books.on("2026-06-01")
    photo = await api.post(f"{CARD}/photos", meter_photo(1234, zone="day"))
    stored = await api.get(f"{CARD}/photos/{photo['id']}/image")
    seen = read_meter_for(stored, previous=[1100, 550], decimals=None)
    assert (photo["reading"], photo["advice"]) == (seen.reading and str(seen.reading), seen.advice)
    assert photo["reading"] or photo["advice"]
    assert len(await api.items(f"{CARD}/readings")) == 2
    confirmed = await api.post(
        f"{CARD}/readings", {"day": "1235", "night": "600", "photo_ids": [photo["id"]]}
    )
    assert (confirmed["reading"]["registers"]["day"], confirmed["reading"]["photos"]) == ("1235", [photo])
    assert (await api.refused("GET", f"/accounts/1000002/photos/{photo['id']}"))[::2] == (404, "photo_id")
    assert await api.refused("POST", f"{CARD}/photos", b"words") == (409, "meter.photo.not_an_image", "body")


async def test_a_lower_reading_is_questioned_then_held_and_fills_in_a_claim(api, runtime):
    await billed_card(runtime)
    lower = {"day": "1050", "night": "550"}
    assert await api.refused("POST", f"{CARD}/readings", lower) == (409, "api.reading_questioned", "day")
    assert (await api.refused("GET", f"{CARD}/overbilling"))[0] == 404
    held = (await api.post(f"{CARD}/readings", lower | {"insist": True}))["reading"]
    assert (held["status"], held["held_cause"]) == ("held", "lower")

    offer = await api.get(f"{CARD}/overbilling")
    assert offer["billed"] == {"day": "1100", "night": "550"}
    claim = {
        "kind": "billing_error",
        "text": "Too high",
        "month": offer["month"],
        "claimed": offer["claimed"],
    }
    case = await api.post(f"{CARD}/cases", claim)
    assert (case["deadline"], case["standing"]["days_left"]) == ("2026-05-12", 5)
    assert (case["month"], case["claimed"]["day"]) == ("2026-04", "1050")
    assert case["number"] in (await queued(runtime, "case"))[0]

    path = f"/cases/{case['number']}"
    await api.post(f"{path}/add-message", {"text": "I have a photo."})
    assert (await api.post(f"{path}/ask-supervisor", {}))["escalated"]
    assert (await api.post(f"{path}/withdraw"))["status"] == "withdrawn"
    kinds = [event["kind"] for event in await api.items(f"{path}/events")]
    assert kinds == ["filed", "message", "supervisor_asked", "withdrawn"]
    assert await api.items(f"{CARD}/cases", only_open="true") == []
    assert (await api.refused("POST", f"{path}/withdraw"))[:2] == (409, "case.already_closed")


async def test_documents_are_drawn(api, runtime):
    await billed_card(runtime)
    case = await api.post(f"{CARD}/cases", {"kind": "inquiry", "text": "Who reads the meter?"})
    assert "6,472.00" in words_of(await api.get(f"{CARD}/bills/2026-04/document"))
    assert "քարտ" in words_of(await api.get(f"{CARD}/document", **ARMENIAN))
    assert "Who reads the meter?" in words_of(await api.get(f"/cases/{case['number']}/document"))
    chart = await api.send("GET", f"{CARD}/usage-chart")
    assert (chart.content_type, chart.body[:4]) == ("image/png", b"\x89PNG")
    assert (await api.refused("GET", f"{CARD}/bills/2026-03/document"))[0] == 404


async def test_language_reminders_and_links(api, runtime):
    await billed_card(runtime)
    changed = await api.patch(f"{CARD}/preferences", {"language": "hy", "reminders": False})
    assert changed == await api.get(f"{CARD}/preferences") == {"language": "hy", "reminders": False}
    code = (await api.post(f"{CARD}/link-codes"))["code"]
    async with runtime.write() as tx:
        person = await meet_person(tx, channel="telegram", address="700")
        await link_by_staff_code(tx, person_id=person.id, code=code)
    (link,) = await api.items(f"{CARD}/links")
    assert link["telegram_id"] == "700"
    await api.delete(f"{CARD}/links/{link['id']}")
    assert await api.items(f"{CARD}/links") == []


async def test_a_new_phone_takes_a_code_from_each_number(api, runtime):
    await billed_card(runtime)
    await link_on_telegram(runtime, PHONE)
    change, new = f"{CARD}/phone-change", "+37499123456"
    assert await api.post(change, {"phone": "099 12 34 56"}) == {"phone": new, "next": "approve"}
    first = {"phone": new, "code": (await codes_sent(runtime, PHONE))[0]}
    assert await api.refused("POST", f"{change}/complete", first) == (409, "api.wrong_code", "code")
    await api.post(f"{change}/approve", first)
    await api.post(f"{change}/complete", {"phone": new, "code": (await codes_sent(runtime, new))[0]})
    assert (await api.get(CARD))["phone"] == new
    assert await api.items(f"{CARD}/links") == []


async def test_wrong_codes_count_although_they_are_refused(api, runtime):
    await billed_card(runtime)
    guess = {"phone": "+37499123456", "code": "000000"}
    statuses = [(await api.refused("POST", f"{CARD}/phone-change/approve", guess))[0] for _ in range(11)]
    assert statuses == [409] * 10 + [429]
