"""The month so far."""

import pytest

from core.services.reports.forecast import forecast_from_new_reading, forecast_month
from tests.support.customers import recorded
from tests.support.explained import PHONE, said
from tests.support.records import add_reading
from tests.support.rules import D, day
from tests.support.transcript import sms, telegram

OPENING = ("2026-04-01", 800, 440), ("2026-05-01", 1000, 500)


async def card_on(books, today, *later, **columns):
    books.on(today)
    return await books.card("1000001", *OPENING, *later, phone=PHONE, language="en", **columns)


async def test_a_mid_month_reading_brings_the_cost_the_forecast_and_the_next_band(books):
    chat = await telegram(books.runtime, holding=await card_on(books, "2026-05-21"))
    await chat.send("READ 1140 548")
    assert chat.texts[-1].replace("\xa0", " ") == (
        "May so far, to the reading of 21 May: 188 kWh, 8,258.24 AMD.\n"
        "At this pace the month will come to about 291 kWh and 13,368 AMD.\n"
        "12 kWh is left in this band. Go over 200 kWh and the whole month costs 2 AMD a kWh more."
    )


async def test_by_sms_only_a_near_band_follows_a_reading(books):
    await card_on(books, "2026-05-11")
    chat = sms(books.runtime, PHONE)
    assert "whole month" not in await chat.send("READ 1070 524")
    books.on("2026-05-21")
    assert "Over 12 kWh more and the whole month costs 2 AMD a kWh more." in await chat.send("READ 1140 548")


async def test_the_forecast_can_be_asked_for(books):
    account = await card_on(books, "2026-05-21")
    chat = sms(books.runtime, PHONE)
    assert "Send today's with READ" in await chat.send("FORECAST")
    await add_reading(books.runtime, account, "2026-05-21", 1140, 548)
    assert "Month at this pace: about 291 kWh, 13,368 AMD." in await chat.send("ԿԱՆԽԱՏԵՍՈՒՄ")


async def test_too_few_days_give_the_cost_but_no_forecast(books):
    account = await card_on(books, "2026-05-05", ("2026-05-05", 1060, 500))
    forecast = await books.look(forecast_month, account=account)
    assert (forecast.cost, forecast.forecast_cost, forecast.next_band) == (D("2788.80"), None, None)
    assert "too early" in said(forecast.text)


async def test_the_cost_so_far_follows_the_transformer_and_blocks_are_not_called_the_whole_month(books):
    await books.option("bands", "marginal", "2026-01")
    account = await card_on(books, "2026-05-30", ("2026-05-30", 1019, 500), ratio=10)
    forecast = await books.look(forecast_from_new_reading, account=account, taken_on=day("2026-05-30"))
    assert forecast.kwh == 190
    assert "What you use over 200 kWh costs 2 AMD a kWh more." in said(forecast.text)
    assert "կարժենա 2 ֏-ով ավելի" in said(forecast.text, "hy")


@pytest.mark.parametrize("closing", ["2026-05-03", "2026-05-31"])
async def test_a_reading_that_closes_a_month_brings_no_forecast(books, closing):
    account = await card_on(books, closing, (closing, 1100, 550))
    assert await books.look(forecast_month, account=account) is None


async def test_a_card_first_read_in_mid_month_has_no_forecast(books):
    books.on("2026-05-21")
    account = await books.card("1000001", ("2026-05-15", 0, 0), ("2026-05-21", 60, 0))
    assert await books.look(forecast_month, account=account) is None


async def test_a_producer_is_told_why_there_is_no_forecast(books):
    books.on("2026-05-21")
    taken = ("2026-05-01", 0, 0, 0, 0), ("2026-05-21", 190, 0, 400, 0)
    await books.producer("2000001", "2026-05", *taken, phone=PHONE, language="en")
    assert "a forecast would mislead" in await sms(books.runtime, PHONE).send("FORECAST")


async def test_a_held_reading_brings_no_forecast_from_the_one_before(books):
    account = await card_on(books, "2026-05-21", ("2026-05-21", 1140, 548))
    chat = await telegram(books.runtime, holding=account)
    await chat.send("READ 9140 548")
    await chat.send("yes")
    assert (await recorded(books.runtime))[-1] == "9140 548 held"
    assert len(chat.replies) == 1
