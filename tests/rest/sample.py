"""A small utility with some of everything that the API lists."""

from core.rules.feeding import VALUES
from core.services.identity.linking import link_by_contact
from core.services.identity.people import meet_person
from core.storage import inbox
from tests.console.office import open_office
from tests.photos.meters import meter_photo
from tests.support.transcript import sms

HOME, SHOP, HELD, PRODUCER = CARDS = "1234567", "2345678", "3456789", "4567890"
APPLICANTS = "1000011", "1000012"
PHONE = "+37491000001"


async def park(runtime, *texts):
    async with runtime.write() as tx:
        for n, text in enumerate(texts):
            await inbox.store(
                tx, [inbox.Arrival(key=text, channel="sms", address=f"+3749900000{n}", text=text)]
            )
        for message in await inbox.claim(tx, limit=len(texts), seconds=60, with_files=False):
            await inbox.park(tx, message, reason="KeyError", account_id=None)


async def link_on_telegram(runtime, phone):
    async with runtime.write() as tx:
        person = await meet_person(tx, channel="telegram", address="700")
        await link_by_contact(tx, person_id=person.id, phone=phone)


async def fill(books, api):
    """It is 13 May 2026 afterwards, and April is billed."""
    await open_office(books)
    flows = ("2026-04-01", 0, 0, 0, 0), ("2026-05-01", 90, 40, 300, 0)
    await books.producer(PRODUCER, "2026-04", *flows, reversible=True)
    await books.producer("4567891", "2026-04", *flows, reversible=True)
    await books.run("2026-04")
    await park(books.runtime, "one", "two", "three")
    await link_on_telegram(books.runtime, PHONE)
    photos = [
        await api.post(f"/accounts/{HOME}/photos", meter_photo(kwh), read="false") for kwh in (1380, 470, 1)
    ]
    reading = {"day": "1380", "night": "470", "photo_ids": [photo["id"] for photo in photos]}
    await api.post(f"/accounts/{HOME}/readings", reading)
    for day in ("1200", "1210", "1220"):
        await api.post(f"/accounts/{SHOP}/readings", {"day": day, "night": "460", "insist": True})
    fault = {"facts": {"memory_readable": True}, "discovered": "2026-05-06", "reference": "act 1"}
    posted = await api.post(
        f"/accounts/{SHOP}/recalculations", fault | {"day": {"memory_kwh": "140", "metered_kwh": "100"}}
    )
    tampering = {"recalculation_id": posted["id"], "caused_by": "customer", "note": "The seal was cut."}
    await api.post(f"/accounts/{SHOP}/tampering-penalties", tampering)
    for card in APPLICANTS:
        await books.card(card, ("2026-05-01", 0, 0), reversible=True, max_kw=10, phone=f"+3749{card}")
    applications = [
        await api.post(f"/accounts/{card}/applications", {"installed_kw": "5"}) for card in APPLICANTS
    ]
    await api.post(f"/applications/{applications[0]['number']}/offer", {})
    await api.put(f"/accounts/{SHOP}/schedule", {"instalments": [{"date": "2026-06-01", "amount": "5000"}]})
    await api.put(f"/accounts/{SHOP}/guarantee", {"description": "A bank's", "last_day": "2026-12-31"})


async def add_the_rarer_records(api, books):
    """Two each of imports, moves, outages, warnings and the like."""
    for name in ("debt.warning_business_days", "debt.reconnection_hours"):
        await api.post("/policies", {"name": name, "value": "5"})
    await api.post("/policies", {"name": "payments.keep_unmatched", "value": "on"})
    for n in "1234":
        readings = ("2026-03-01", 0, 0), ("2026-04-01", 100, 0)
        await books.card(f"700000{n}", *readings, phone=f"+3749100070{n}")
    await books.run("2026-03", on="2026-04-04")
    books.on("2026-05-13")
    talk = await api.post(f"/accounts/{HOME}/conversations", {"text": "Here is the form."})
    await api.post(f"/conversations/{talk['id']}/send-file", b"%PDF-1.4", name="form.pdf")
    await books.card("8000001", ("2026-02-01", 0, 0), ("2026-04-01", 900, 0), tariff_group="lv")
    await books.card("8000002", ("2026-02-01", 0, 0), ("2026-04-01", 100, 0))
    await api.post("/accounts/8000001/feedings", {"since": "2026-02", "cards": ["8000002"], "reason": "1"})
    await books.run("2026-03")
    for n in "12":
        await api.post(f"/accounts/{HOME}/notes", {"text": f"Call {n}"})
        files = {
            "accounts": f"card,name,meter\n600000{n},Leaver,L{n}",
            "readings": f"card,date,day,night\n600000{n},2026-05-01,0,0",
            "moves": f"card,date,day,night\n600000{n},2026-05-10,10,5",
            "payments": f"reference,card,date,amount\nU{n},999999{n},2026-05-12,100",
            "tariffs": f"from,kind,day\n203{n}-01-01,surplus,20",
            "feeding_values": f"from,{','.join(VALUES)}\n203{n}-01-01{',1' * len(VALUES)}",
            "calendar": f"date,working\n2027-03-0{n},no",
            "bills": f"card,month,total\n700000{n},2026-03,1",
            "balances": f"card,date,balance\n600000{n},2026-05-0{n},0",
            "outages": f"reference,card,start,end\nO{n},{HOME},2026-05-0{n} 10:00,2026-05-0{n} 11:00",
        }
        for kind, content in files.items():
            if kind == "balances":
                await books.option("billing", "external", "2026-05")
            await api.post(f"/imports/{kind}", content.encode(), confirm="true")
            if kind == "balances":
                await books.option("billing", "luys", "2026-05")
        await api.post(f"/accounts/700000{n}/disconnection/warn", {})
        await api.post(f"/accounts/700000{n}/cases", {"kind": "billing_error", "text": "Too much."})
        (case,) = await api.items(f"/accounts/700000{n}/cases")
        await api.post(
            f"/cases/{case['number']}/decide", {"outcome": "upheld", "answer": "Yes.", "credit": "50000"}
        )
        asked = await api.post("/connections", {"name": "Անի", "phone": f"+3749100080{n}", "text": "Տնակ"})
        terms = {"purpose": "new", "address": "Այգի", "kw": "5", "standard": "1000", "days": 30}
        await api.post(f"/connections/{asked['case']['number']}/offer", terms)
        await api.post("/outage-reports", {"card": f"700000{n}"})
        await sms(books.runtime, f"+3749100070{n}").send("qwerty zxcv asdf")
        await api.post(f"/accounts/700000{n}/conversations", {"text": "Is the meter within reach?"})
