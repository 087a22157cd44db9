from datetime import date

import pytest

from core.services.readings.listing import list_readings
from tests.console.office import send_photo, send_reading
from tests.support.cases import queued

READINGS = "/cards/1234567/readings"


@pytest.fixture
async def desk(household, new_desk):
    desk = await new_desk("Ani")
    await desk.open(READINGS)
    return desk


async def latest(books, account):
    return (await books.look(list_readings, account_id=account.id))[0]


def pictures(page):
    return [given["src"].removeprefix("/console") for tag, given in page.tags if given.get("loading")]


async def test_a_callers_reading_is_recorded_as_theirs_and_names_the_agent(books, household, desk):
    assert (await desk.send(READINGS, day="1 340")).invalid == ["night"]
    assert "The reading is recorded: day 1340, night 460" in (await desk.send(READINGS, night="460")).text
    reading = await latest(books, household)
    assert (reading.taken_on, reading.source, reading.entered_by) == (
        date(2026, 5, 5),
        "customer",
        "staff:Ani",
    )
    assert "on record already" in (await desk.send(READINGS, day="1340", night="460")).text
    assert "Reading of 5 May 2026 1340 / 460" in (await desk.open("/cards/1234567")).text


async def test_an_implausible_reading_is_questioned_held_and_rejected_once(books, household, desk, new_desk):
    assert "1200 (day) is lower than" in (await desk.send(READINGS, day="1200", night="460")).text
    assert (await latest(books, household)).values["day"] == 1300
    assert "Held readings 1" in (await desk.send(READINGS, insist="yes")).text

    colleague = await new_desk("Davit")
    for one in (desk, colleague):
        assert "1300 / 450 Held, 5 May 2026 1200 / 460" in (await one.open("/held-readings")).text
    assert (await desk.send("/held-readings/reject")).invalid == ["reason"]
    assert "No readings are waiting" in (await desk.send("/held-readings/reject", reason="<b>Too low")).text
    assert (await colleague.send("/held-readings/accept")).status == 409
    assert "Rejected Ani · <b>Too low" in (await desk.open(READINGS)).text
    assert ["<b>Too low" in text for text in await queued(books.runtime, "reading-review")] == [True]


async def test_a_reading_that_changes_a_billed_month_is_previewed_and_nothing_kept(books, household, desk):
    typed = {"day": "1150", "night": "450", "taken_on": "2026-05-01", "source": "staff"}
    sent = await queued(books.runtime)
    assert "-7,672.00" in (await desk.send(READINGS, **typed)).text
    assert (await latest(books, household)).values["day"] == 1300
    assert (await books.pending(household), await queued(books.runtime)) == ([], sent)
    assert "The correction on the next bill is -7,672.00" in (await desk.confirm()).text
    assert ("correction", "2026-04", "-7672.00") in await books.pending(household)


async def test_accepting_a_held_reading_shows_its_correction_first(books, new_desk):
    account = await books.card("1234567", ("2026-04-01", 1000), zones=1)
    await books.read(account, "2026-05-01", 1100, source="customer")
    await books.run("2026-04")
    await send_reading(books.runtime, account, 31000, taken_on=date(2026, 5, 1))
    desk = await new_desk("Ani")
    await desk.open("/held-readings")
    assert "29,900 kWh" in (await desk.send("/held-readings/accept")).text
    assert (await latest(books, account)).status == "held"
    assert "The reading is accepted. The correction" in (await desk.confirm()).text
    assert (await latest(books, account)).status == "accepted"


async def test_a_change_of_meter_bills_both_meters(books, household, desk):
    typed = {"last.day": "1290", "last.night": "460", "first.day": "5", "first.night": "0", "serial": "N-1"}
    assert "1290 (day) is lower than" in (await desk.send("/cards/1234567/meter", **typed)).text
    assert (
        "Meter N-1, with 6 digits" in (await desk.send("/cards/1234567/meter", **{"last.day": "1340"})).text
    )
    await books.read(household, "2026-06-01", 65, 40)
    await books.run("2026-05", on="2026-06-05")
    assert str((await books.bills(household))[-1].total) == "6472.00"


async def test_a_photo_stands_beside_what_was_read_and_confirmed(books, household, desk, settings):
    runtime = books.runtime
    misread = await send_photo(runtime, household, 1346, read=1348, zone="day")
    await send_reading(runtime, household, 1346, 460, photo_ids=[misread])
    await send_photo(runtime, household, 460, advice="glare")
    page = await desk.open(READINGS)
    assert "Read from the photo 1348 day Confirmed 1346 / 460 differs" in page.text
    assert "Other photos Read from the photo nothing: glare" in page.text
    address, _ = pictures(page)
    response, content = await desk.download(address)
    assert (response.content_type, content[:2]) == ("image/jpeg", b"\xff\xd8")

    await books.card("7654321")
    assert (await desk.open(address.replace("1234567", "7654321"))).status == 404
    for file in settings.photo_dir.rglob("*.jpg"):
        file.unlink()
    assert "could not be found" in (await desk.open(address)).text


async def test_a_claims_photo_is_on_its_page(books, household, claim, desk):
    photo_id = await send_photo(books.runtime, household, 1150, read=1150)
    page = await desk.open(f"/cases/{(await claim('See the photo', photo_ids=[photo_id])).number}")
    assert pictures(page) == [f"/cards/1234567/photos/{photo_id}"]
    assert "Read from the photo 1150" in page.text
