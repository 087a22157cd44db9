"""Deciding on a dated reading, ending a dispute, and the penalties that staff record."""

from datetime import date
from decimal import Decimal

from core.services.cases.records import ClaimedReading
from tests.support.explained import business


async def test_the_form_keeps_the_readings_date_and_previews_both_bills(books, claim, new_desk):
    books.on("2026-05-10")
    case = await claim("Too high", claimed=ClaimedReading(Decimal(1195), Decimal(465), date(2026, 5, 10)))
    desk, action = await new_desk("Ani"), f"/cases/{case.number}/uphold"
    assert (await desk.open(f"/cases/{case.number}")).form(action)["taken_on"] == "2026-05-10"
    assert (await desk.send(action, day="119500", answer="Yes")).form(action)["day"] == "119500"
    preview = (await desk.send(action, day="1195")).text
    assert "derived by days 1300 / 450 1150 / 450" in preview
    assert "16,468.00 AMD 350 kWh 8,796.00 AMD 200 kWh" in preview
    await desk.confirm()
    assert "To pay 6,296.00 AMD" in (await desk.open("/cards/1234567")).text


async def test_a_supervisor_records_the_final_outcome(claim, new_desk):
    case, desk = await claim("Not slow", kind="recalculation_objection"), await new_desk("Ani", "supervisor")
    here = f"/cases/{case.number}"
    await desk.open(here)
    assert "not finally resolved" in (await desk.send(f"{here}/decide", answer="It was")).text
    page = await desk.send(f"{here}/final-outcome", outcome="The court agreed with us")
    assert "The court agreed with us" in page.text
    assert "not finally resolved" not in page.text


async def test_a_supervisor_excuses_days_takes_that_back_and_records_a_breach(books, new_desk):
    account = await business(books)
    books.on("2026-03-05")
    desk, here = await new_desk("Ani", "supervisor"), "/cards/3000001"
    assert "695.24" in (await desk.open(f"{here}/penalties")).text
    page = await desk.send(f"{here}/excuse", first_day="2026-02-20", last_day="2026-02-24", reason="A flood")
    assert "427.84" in page.text
    assert "695.24" in (await desk.send(f"{here}/excuse/withdraw")).text
    assert "Penalty" in (await desk.send(f"{here}/breach", item="5", note="No written answer")).text
    assert await books.pending(account) == [("distributor_penalty", None, "-2500.00")]
