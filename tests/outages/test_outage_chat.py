"""Asking why the power is off, and reporting it, by SMS and in Telegram."""

import pytest
from aiogram.types import Update

from bot.parsing.outage_cues import neighbours_in, says_power_is_back
from bot.telegram.updates import arrival_from
from core.services.cases.records import list_cases
from core.services.outages import board
from core.settings import Settings
from tests.support.transcript import sms, telegram

CALL = "010 00 00 00"
STRANGER = "+37491000009"


@pytest.fixture
def settings(database_url):
    return Settings(database_url=database_url, emergency_phone=CALL)


async def reports(dispatch):
    return await dispatch.look(board.open_reports)


async def test_a_known_outage_is_explained_and_whoever_asked_is_told_at_night(dispatch, runtime):
    card = await dispatch.home(1)
    outage = await dispatch.enter("09:00", expected_end="13:00", cause="A fallen tree")
    await dispatch.enter("2026-05-12T10:00", kind="planned", expected_end="2026-05-12T12:00")
    await dispatch.sent()
    await sms(runtime, card.phone).follows(f"""
        > no power
        < Card 1000001: Power is off because of a fault. Cause: A fallen tree.…back by 5 May 13:00.
          …Planned power cut from 12 May 10:00.…{CALL}…
    """)
    assert await reports(dispatch) == []
    dispatch.now("23:00")
    await dispatch.change(outage, end="23:00")
    assert "Power was restored" in (await dispatch.sent(lanes=[1]))[1][0]


async def test_a_short_check_comes_before_a_report_which_is_no_case(dispatch, runtime):
    card = await dispatch.home(1)
    chat = await telegram(runtime, holding=card)
    await chat.follows(f"""
        > OUTAGE
        < Card 1000001: We know of no outage…{CALL}…neighbours…
        > [Only mine is off]
        < …breaker…
        > [No]
        < I have not reported anything.
        > luys chka
        < …neighbours…
        > [Only mine is off]
        < …breaker…
    """)
    assert await reports(dispatch) == []
    await chat.follows(f"""
        > [Yes]
        < Card 1000001: Our dispatchers have your report.…{CALL}…
        > OUTAGE
        < Card 1000001: Your report is with our dispatchers.…
    """)
    assert [(each.neighbours_out, each.breaker_checked) for each in await reports(dispatch)] == [
        (False, True)
    ]
    assert await dispatch.look(list_cases, account_ids=[card.id]) == []


@pytest.mark.parametrize("words", ["Still no power", "ԱՆՋԱՏՈՒՄ ԴԵՌ", "դեռ լույս չկա", "OUTAGE STILL"])
async def test_still_no_power_after_the_end_reopens_the_report(dispatch, runtime, words):
    card = await dispatch.home(1, language="hy")
    chat = sms(runtime, card.phone)
    await chat.send("լույս չկա")
    assert "կարգավարներին" in await chat.send("1")
    outage = await dispatch.do(board.declare_outage, area="Kentron")
    dispatch.now("11:00")
    await dispatch.change(outage, end="11:00")
    assert "վերականգնվել է" in await chat.send("ՀՈՍԱՆՔԱԶՐԿՈՒՄ")
    await chat.send("ոչ")
    assert await reports(dispatch) == []
    assert "նորից" in await chat.send(words)
    assert [(each.id, each.times_reopened) for each in await reports(dispatch)] == [(1, 1)]


async def test_someone_with_two_cards_says_which_and_can_ask_only_of_plans(dispatch, runtime):
    card = await dispatch.home(1)
    await dispatch.home(2, "Arabkir", phone=card.phone)
    await dispatch.enter("2026-05-12T10:00", kind="planned", areas=["Arabkir"])
    chat = sms(runtime, card.phone)
    assert "1000002" in await chat.send("OUTAGE")
    assert "Planned power cut from 12 May" in await chat.send("2")
    await chat.send("CANCEL")
    assert await chat.send("OUTAGE 1000001 planned") == "Card 1000001: No power cuts are planned."


async def test_a_stranger_with_one_sms_reply_left_still_reports(dispatch, runtime):
    card = await dispatch.home(1, address="Kentron, Abovyan 5")
    await dispatch.enter("09:00", cards=[card.card], cause="The meter burnt")
    chat = sms(runtime, STRANGER)
    await chat.send("EN")
    await chat.send("BILL")
    assert "address" in await chat.send("no power")
    answer = await chat.send("Kentron, Abovyan 5")
    assert answer.startswith("Kentron: Our dispatchers have your report.")
    assert (CALL in answer, "burnt" in answer) == (True, False)
    assert [(each.area, each.card) for each in await reports(dispatch)] == [("Kentron", None)]
    await dispatch.enter("09:30", cause="A storm")
    assert "A storm" in await chat.send("OUTAGE")


async def test_a_stranger_reports_in_one_message_or_only_asks_of_plans(dispatch, runtime):
    await dispatch.home(1, "Գյումրի")
    await dispatch.enter("2026-05-12T10:00", kind="planned", areas=["Gyumri"])
    chat = await telegram(runtime)
    await chat.send("EN")
    await chat.send("OUTAGE tomorrow")
    assert "12 May" in await chat.send("Gyumri")
    assert await reports(dispatch) == []
    assert "have your report" in await chat.send("OUTAGE Gyumri, Rizhkov 3")
    assert [each.place for each in await reports(dispatch)] == ["Gyumri, Rizhkov 3"]


async def test_a_location_counts_as_an_address(dispatch, runtime):
    person = {"id": 5, "is_bot": False, "first_name": "Ani"}
    message = {"message_id": 1, "date": 1, "chat": {"id": 5, "type": "private"}, "from": person}
    where = {"location": {"latitude": 40.1776, "longitude": 44.5126}}
    arrival = arrival_from(Update.model_validate({"update_id": 1, "message": message | where}))
    assert (arrival.text, arrival.details) == ("40.17760, 44.51260", {"location": True})
    asked, unasked = await telegram(runtime), await telegram(runtime, holding=await dispatch.home(1))
    await asked.send("EN")
    await asked.send("OUTAGE")
    assert "have your report" in await asked.receive(text=arrival.text, is_location=True)
    assert "no power at this place" in await unasked.receive(text=arrival.text, is_location=True)
    assert len(await reports(dispatch)) == 1
    await unasked.press("Yes")
    assert [each.place for each in await reports(dispatch)] == [arrival.text] * 2


async def test_a_stranger_who_gives_the_address_in_a_sentence_only_confirms_it(dispatch, runtime):
    await dispatch.home(1, "Արաբկիր")
    chat = await telegram(runtime)
    await chat.send("EN")
    assert "Shall I report" in await chat.send("no power in Arabkir, Komitas 5")
    assert await reports(dispatch) == []
    assert "have your report" in await chat.send("yes")
    assert (await dispatch.do(board.declare_outage, area="arabkir")).areas == ["Արաբկիր"]


@pytest.mark.parametrize("words", ["power is back, thanks", "լույսը եկավ", "свет дали", "luys@ ekav"])
async def test_whoever_has_power_again_can_withdraw_the_report(dispatch, runtime, words):
    chat = sms(runtime, (await dispatch.home(1)).phone)
    assert f"{CALL}. If you have no power" in await chat.send("OUTAGE")
    await chat.send("1")
    assert "withdraw your report" in await chat.send(words)
    assert len(await reports(dispatch)) == 1
    assert "is withdrawn" in await chat.send("yes")
    assert (await reports(dispatch), await dispatch.alerts()) == ([], [])


@pytest.mark.parametrize(
    "words",
    [
        "when is power back",
        "power is not back",
        "I want my power back",
        "լույսը եկավ ու գնաց",
        "свет не дали",
    ],
)
def test_wanting_the_power_back_is_no_good_news(words):
    assert not says_power_is_back(words)


async def test_penalty_by_sms_says_which_outage_earned_it(dispatch, runtime):
    card = await dispatch.home(1)
    await dispatch.enter("2026-05-04T10:00", "2026-05-04T14:01")
    assert "10:00 on 4 May 2026 took 4 h 1 min" in await sms(runtime, card.phone).send("PENALTY")


@pytest.mark.parametrize(
    ("meant", "sayings"),
    [
        ("out", "no|у соседей тоже нет|harevannern el chunen|whole street is dark|they don't either"),
        ("on", "yes|yes they have|only me|միայն մենք չունենք|у соседей есть|they have power, I don't"),
        ("unknown", "dunno|no idea|не знаю|chgitem|not sure"),
        (None, "how much do I owe|do they know?|not only me|my bill is wrong"),
    ],
)
def test_what_is_said_of_the_neighbours(meant, sayings):
    assert {each: neighbours_in(each) for each in sayings.split("|")} == dict.fromkeys(
        sayings.split("|"), meant
    )


@pytest.mark.parametrize(
    ("answers", "neighbours_out"),
    [(["у соседей тоже нет"], True), (["yes they have", "it is on, still no power"], False)],
)
async def test_the_check_is_answered_in_ones_own_words(dispatch, runtime, answers, neighbours_out):
    chat = sms(runtime, (await dispatch.home(1)).phone)
    for words in ("no power", *answers):
        await chat.send(words)
    assert [each.neighbours_out for each in await reports(dispatch)] == [neighbours_out]


async def test_a_first_report_after_a_restoration_is_not_called_a_second(dispatch, runtime):
    card = await dispatch.home(1)
    outage = await dispatch.enter("09:00", expected_end="13:00")
    dispatch.now("11:00")
    await dispatch.change(outage, end="11:00")
    assert "Our dispatchers have your report" in await sms(runtime, card.phone).send("OUTAGE STILL")
