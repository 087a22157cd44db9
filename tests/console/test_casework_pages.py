from decimal import Decimal

from sqlalchemy import insert

from core.rules.months import Month
from core.services.cases.records import ClaimedReading
from core.storage.tables.photos import photos
from tests.support.cases import queued
from tests.support.rest import serving_api
from tests.support.transcript import sms


async def test_a_claim_is_briefed_drafted_merged_and_given_another_kind(
    runtime, new_desk, books, claim, household
):
    books.on("2026-06-04")
    await books.read(household, "2026-06-01", 1800, 500)
    await books.run("2026-05")
    async with runtime.write() as tx:
        seen = {"digest": "0" * 64, "received_at": tx.now, "sent_by": "customer:x", "confident": True}
        added = insert(photos).values(account_id=household.id, reading=1500, **seen)
        photo_id = await tx.scalar(added.returning(photos.c.id))
    first = await claim("Too high", claimed=ClaimedReading(Decimal(1500), Decimal(500)), photo_ids=[photo_id])
    second = await claim("Is anyone there?", kind="inquiry")
    desk = await new_desk("Ani")
    page = await desk.open(f"/cases/{first.number}")
    for known in (
        "Band crossed look at this",
        "reads as 1500, which is below the 1800",
        "is lower than the 1800 / 500",
    ):
        assert known in page.text
    draft = next(given["data-canned"] for _, given in page.tags if "data-canned" in given)
    assert (
        draft.startswith("Ուսումնասիրել ենք 2026 թ. մայիսի")
        and "1800 / 500" in draft
        and "լուսանկար" not in draft
    )

    filing = f"/cases/{second.number}"
    await desk.open(f"{filing}/filing")
    page = await desk.send(f"{filing}/change-kind", kind="voltage", reason="It is about voltage")
    assert "Nothing is changed yet" in page.text and not await queued(runtime, f"case:{second.number}")
    assert "The kind is changed" in (await desk.confirm()).text
    await desk.open(f"{filing}/filing")
    await desk.send(f"{filing}/merge")
    page = await desk.confirm()
    assert page.path.endswith(first.number) and "Is anyone there?" in page.text
    assert f"It goes on as № {first.number}" in (await desk.open(filing)).text

    async with serving_api(runtime) as api:
        merged = await api.get(filing)
        assert (merged["status"], merged["merged_into"]) == ("merged", first.number)
        assert (await api.post(f"{filing}/add-message", {"text": "More"}))["number"] == first.number
        assert (await api.get(f"/cases/{first.number}/briefing"))["draft"] == draft
        assert (await api.get(f"/cases/{first.number}/document")).startswith(b"%PDF")

    desk = await new_desk("Sona", "supervisor")
    await desk.open(f"/cases/{first.number}/filing")
    page = await desk.send(f"/cases/{first.number}/unmerge", reason="Two matters")
    assert "The case is open again" in page.text
    for by in ("day", "week", "month", "agent", "kind", "channel"):
        assert "Received 2" in (await desk.open(f"/case-figures?by={by}")).text
    assert (await desk.download("/case-figures.csv?by=kind&kind=voltage"))[1].count(b"\nvoltage,1,") == 1
    assert "at most 731 days" in (await desk.open("/case-figures?first=2001-01-01")).text


async def test_a_note_opens_no_case_and_reaches_no_customer(runtime, new_desk, household):
    ani, davit, notes = await new_desk("Ani"), await new_desk("Davit"), "/cards/1234567/notes"
    sent = await queued(runtime)
    await ani.open(notes)
    await ani.send(notes, text="<b>Hard of hearing</b>")
    assert "The customer called" in ani.page.text
    assert "<b>Hard of hearing</b>" in (await davit.open("/cards/1234567")).text
    assert "Mark as mistaken" not in (await davit.open(notes)).text
    assert await queued(runtime) == sent
    assert "hearing" not in await sms(runtime, household.phone).send("STATUS")
    async with serving_api(runtime) as api:
        assert await api.items("/accounts/1234567/cases") == []
        (note,) = await api.items("/accounts/1234567/notes")
        agents_key = await api.with_key()
        assert (await agents_key.refused("POST", f"/accounts/1234567/notes/{note['id']}/strike"))[0] == 403
    assert "Marked as mistaken by Ani" in (await ani.send(f"{notes}/strike")).text
    assert "hearing" not in (await davit.open("/cards/1234567")).text


async def test_only_a_two_zone_meter_is_asked_about_swapped_zones(runtime, new_desk, books, household):
    single = await books.card(
        "7654321", ("2026-04-01", 1000), ("2026-05-01", 1100), zones=1, phone="+37491000009"
    )
    desk = await new_desk("Ani")
    for account, values in ((household, {"day": "460", "night": "1310"}), (single, {"day": "460"})):
        await desk.open(path := f"/cards/{account.card}/readings")
        page = await desk.send(path, **values)
        assert "Nothing is recorded yet" in page.text and ("swapped" in page.text) == (account is household)
    chat = sms(runtime, single.phone)
    await chat.send("EN")
    for typed in ("READ 460", "CANCEL", "READ 460 1110", "CANCEL", "READ 99999"):
        assert "swapped" not in await chat.send(typed)


async def test_an_estimated_bill_is_briefed_as_one_and_set_against_last_year(runtime, books):
    await books.option("estimates", "same_month", "2026-04")
    readings = ("2025-04-01", 0, 0), ("2025-05-01", 120, 30), ("2026-04-01", 1000, 400)
    account = await books.card("7654321", *readings, language="en", bill_from=Month(2026, 4))
    await books.run("2026-04", on="2026-05-10")
    async with serving_api(runtime) as api:
        case = await api.post(f"/accounts/{account.card}/cases", {"kind": "billing_error", "text": "Why?"})
        briefing = await api.get(f"/cases/{case['number']}/briefing")
        offered = await api.items(f"/cases/{case['number']}/canned-answers")
    assert [(each["kind"], each["notable"]) for each in briefing["findings"]] == [
        ("estimate", True),
        ("last_year", False),
    ]
    assert "rests on an estimate" in briefing["draft"] and "last year it was 150" in briefing["draft"]
    assert any("is 1000 / 400" in each["text"] for each in offered)
