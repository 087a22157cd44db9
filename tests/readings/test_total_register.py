"""A number that fits day plus night. The household uses 200 kWh by day and 100 by night in a month."""

from decimal import Decimal

import pytest

from core.actors import OPERATOR
from core.services.readings.meter_state import meter_state
from tests.support.cases import act
from tests.support.console import Desk, add_member, console_server
from tests.support.customers import PHONE, household, producer, recorded
from tests.support.records import add_account, add_reading
from tests.support.rest import serving_api
from tests.support.transcript import sms, telegram

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def test_what_fits_the_total(runtime):
    unknown_use = await add_account(runtime, "5")
    await add_reading(runtime, unknown_use, "2026-04-01", 1200, 450)
    cases = {
        await household(runtime, "1"): {"16400": True, "16780": True, "16398": False, "19999": False},
        await household(runtime, "2", last=(1200, 300)): {"1450": False, "1550": False, "1850": True},
        await household(runtime, "3", last=(12000,), zones=1): {"16780": False},
        await add_account(runtime, "4"): {"16780": False},
        unknown_use: {"1500": False, "1800": True, "2500": False},
    }
    for account, expected in cases.items():
        state = await act(runtime, OPERATOR, meter_state, account=account)
        assert {value: state.fits_total("day", Decimal(value)) for value in expected} == expected
    state = await act(
        runtime, OPERATOR, meter_state, account=await producer(runtime, "6", last=(900, 400, 3000, 2000))
    )
    assert "2.8.0" in state.doubt({"export_day": Decimal(5060)}).text.render("en")


async def test_a_typed_total_is_named_and_the_zones_are_asked_for(runtime):
    chat = await telegram(runtime, holding=await household(runtime))
    await chat.follows("""
        > READ 16780
        < 16780 looks like the meter’s total (1.8.0), which is day plus night.…(T1)…(T2)…
        > 12270
        < …Now send the night reading…
        > 16780
        < 16780 looks like the meter’s total…Now send the night reading…
        > 4510
        < …day 12270, night 4510…
        > 16790 4510
        < 16790 looks like the meter’s total…Does it really show…
        > [Yes]
        < …
    """)
    assert await recorded(runtime) == ["12270 4510", "16790 4510 held"]


async def test_a_total_typed_beside_both_zones_is_left_out(runtime):
    chat = await telegram(runtime, holding=await household(runtime))
    for text in (
        "16780 12270 4510",
        "READ 12270,6 4510,7 16781,3",
        "ընդհանուր 16780 գիշեր 4510 ցերեկ 12270",
        "1.8.0 16780 1.8.1 12270 1.8.2 4510",
    ):
        assert "day 12270" in await chat.send(text), text
        await chat.send("EN")
    assert "could not match" in await chat.send("16790 12271 4510")
    assert await recorded(runtime) == ["12270 4510", "12270.6 4510.7", "12270 4510"]


async def test_a_new_meters_third_screen_shows_that_its_total_was_recorded(runtime):
    account = await add_account(runtime, "1", language="en")
    await add_reading(runtime, account, "2026-04-01", 0, 0)
    chat = await telegram(runtime, holding=account)
    await chat.follows("""
        > 200
        < …
        > 150
        < …day 200, night 150…
        > 50
        < 200 looks like the meter’s total…day 150, night 50?
        > [Yes]
        < …
    """)
    assert await recorded(runtime) == ["200 150", "150 50"]


async def test_a_true_day_reading_that_fits_the_total_is_still_recorded(runtime):
    chat = await telegram(runtime, holding=await household(runtime, last=(1200, 300)))
    assert "looks like the meter’s total" in await chat.send("READ 1850")
    assert "night" in await chat.press("It really is day 1850")
    await chat.send("410")
    by_sms = sms(runtime, PHONE)
    assert "looks like the total" in await by_sms.send("READ 1851")
    await by_sms.send("1851 411")
    assert await recorded(runtime) == ["1850 410", "1851 411"]


async def test_the_console_and_the_api_question_a_total(runtime):
    await household(runtime)
    path, reading = "/accounts/1000001/readings", {"day": "16780", "night": "4510"}
    await add_member(runtime, "Ani")
    async with console_server(runtime) as server:
        desk = Desk(server)
        async with desk.session:
            await desk.sign_in("Ani")
            await desk.open("/cards/1000001/readings")
            page = await desk.send("/cards/1000001/readings", **reading)
    assert "looks like the meter’s total" in page.text
    assert "Ask for the screens marked T1 and T2" in page.text
    async with serving_api(runtime) as api:
        error = (await (await api.send("POST", path, reading)).json())["error"]
        assert (error["code"], "1.8.0" in error["message"]) == ("api.reading_questioned", True)
        assert (await api.post(path, reading | {"insist": True}))["reading"]["held_cause"] == "high"
