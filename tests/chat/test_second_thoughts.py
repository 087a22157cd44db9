"""Messages that look like one thing and mean another: a question, a refusal, two questions, a phone."""

import pytest

from bot import sentences
from bot.parsing.languages import language_written
from bot.parsing.wishes import says_no, wants_no_change
from core.formats.phones import is_plainly_a_phone
from tests.chat.test_sentences import account, cases_of, chat, person_of  # noqa: F401
from tests.support.customers import PHONE, household, recorded
from tests.support.topics import write_about
from tests.support.transcript import sms, telegram

# ruff: noqa: F811
pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def test_a_question_or_a_sentence_escalates_only_on_a_yes(runtime, account, chat):
    assert "supervisor" not in await chat.send("ղեկավար չունեք?")
    await chat.send("CANCEL")
    await chat.send("CLAIM charged twice")
    for text in ("ղեկավար չունեք?", "ՂԵԿԱՎԱՐ ՉՈՒՆԵՔ", "начальник у вас есть", "manager?", "I need a manager"):
        assert "Shall I ask a supervisor" in await chat.send(text), text
        assert "changed nothing" in await chat.press("No")
    await chat.send("supervisor 100016 nobody has called")
    await chat.send("yes?")
    assert not (await cases_of(runtime, account))[0].escalated
    assert "has gone to a supervisor" in await chat.press("Yes")


async def test_no_other_command_acts_when_put_as_a_question(runtime, account, chat):
    for text in ("stop?", "հայերե՞ն", "app 5 kw?", "certificate?", "բողոք ընդունու՞մ եք"):
        await chat.send(text)
        person = await person_of(chat)
        assert (bool(person.dialog), person.reminders_off, person.language) == (True, False, None), text
        await chat.send("CANCEL")
    assert await cases_of(runtime, account) == []


async def test_a_second_question_is_answered_or_else_offered(chat, monkeypatch):
    answer = await chat.send("ինչքան է պարտքս ու երբ լույսը կտան")
    assert ("27,088.00" in answer, "outage" in answer) == (True, True)
    await chat.send("CANCEL")
    monkeypatch.setattr(sentences, "doubtful_topic", lambda _: "why")
    answer = await chat.send("how much do I owe")
    assert answer.index("27,088.00") < answer.index("Did you also ask")
    assert "48.48" in await chat.press("Why the bill is this much")


async def test_a_stranger_is_answered_in_the_language_that_they_write(runtime, account):
    stranger = await telegram(runtime)
    for each in (stranger, sms(runtime, "+37499000009")):
        assert "46.48" in await each.send("what is the electricity tariff per kWh")
        assert "46.48" in await each.send("TARIFF")
        assert "46,48" in await each.send("ինչ արժե մեկ կիլովատը")
    await stranger.send("HY")
    assert "46,48" in await stranger.send("what is the electricity tariff per kWh")


def test_latin_letters_are_not_always_english(database_url):
    for text in ("luys chka", "inchqan a im partqy", "a to u menya net sveta", "BILL", "hello", "12270"):
        assert language_written(text) is None, text
    for text in ("no power", "how much do I owe?", "I can’t link my card"):
        assert language_written(text) == "en", text


async def test_which_card_by_sms_shows_the_addresses(runtime):
    await household(runtime)
    await household(runtime, "1000002", address="Shirak province, Gyumri, Sample street 2, flat 14")
    chat = sms(runtime, PHONE)
    assert "1) 1000001, Երևան, Օրինակի 1\n2) 1000002, ...Sample street 2, flat 14" in await chat.send("BILL")
    assert "Card 1000002" in await chat.send("1000002")


async def test_a_refusal_is_taken_as_one(chat):
    for text in ("don't stop the reminders", "հիշեցումները չանջատեք", "не надо отключать напоминания"):
        assert "Reminders are on" in await write_about(chat, "stop", text), text
    for text in ("да нет не надо", "no thanks", "չէ, պետք չի"):
        assert "turn reminders off?" in await chat.send("please stop sending me these reminders")
        assert "Reminders are on" in await chat.send(text), text
        await chat.send("MENU")


def test_what_declines_and_what_does_not(database_url):
    for text in ("yeah no", "not now", "կարիք չկա", "չեմ ուզում", "petq chi", "не нужно, спасибо", "nah"):
        assert says_no(text), text
    for text in ("да, надо", "why not", "no problem", "լույս չկա", "не знаю", "I don't know", "ok"):
        assert not says_no(text), text
    for text in ("don't send reminders", "you don't stop writing", "не пишите мне", "էլ մի գրեք"):
        assert not wants_no_change(text), text


async def test_a_bare_phone_number_is_no_reading(runtime, chat):
    for text in ("099123456", "+374 99 123456", "099 12 34 56", "(099) 123-456", "37499123456"):
        await chat.send(text)
        assert "Change my phone number" in chat.buttons, text
    assert "to +37499123456?" in await chat.press("Change my phone number")
    assert await recorded(runtime) == []
    assert not any(map(is_plainly_a_phone, ("1227 4510", "01227 4510", "012270", "12270 4510")))
