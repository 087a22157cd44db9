"""Customers' own words: answered freely, and acted on only once confirmed."""

from datetime import date, timedelta

import pytest

from bot import hearing
from bot.parsing.months import months_spoken_of
from bot.parsing.other_people import command_wished
from bot.understanding import Understanding
from core.rules.months import Month
from core.services.billing.run.bill_run import issue_bills
from core.services.cases.records import list_cases
from core.services.cases.timeline import timeline
from core.services.identity.people import find_person
from core.storage.tables.sentences import sentences
from tests.support.customers import PHONE, codes_sent, household, recorded
from tests.support.records import add_account
from tests.support.topics import write_about
from tests.support.transcript import sms, telegram

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


@pytest.fixture
async def account(runtime):
    account = await household(runtime)
    await issue_bills(runtime, through=Month(2026, 3))
    return account


@pytest.fixture(params=["sms", "telegram"])
async def chat(request, runtime, account):
    return sms(runtime, PHONE) if request.param == "sms" else await telegram(runtime, holding=account)


async def cases_of(runtime, account):
    async with runtime.read() as tx:
        return await list_cases(tx, account_ids=[account.id])


async def person_of(chat):
    async with chat.runtime.read() as tx:
        return await find_person(tx, channel=chat.channel, address=chat.sender)


def unsure(monkeypatch, *choices):
    monkeypatch.setattr(hearing, "understand", lambda _: Understanding(choices[0], False, choices, False))
    monkeypatch.setattr(hearing, "topics_in", lambda _: ())


async def test_exact_commands_and_figures_never_reach_the_classifier(chat, monkeypatch):
    monkeypatch.setattr(hearing, "understand", None)
    monkeypatch.setattr(hearing, "topics_in", None)
    for text, answer in {
        "BILL 2026-03": "13,544.00",
        "հաշիվս": "13,544.00",
        "1000001 bill for February please": "February 2026",
        "12270 4510": "day 12270, night 4510",
        "my meter reading is 12280 day and 4510 night": "day 12280, night 4510",
        "CLAIM": "Which bill",
        "CANCEL": "Cancelled",
        "Stop reminders please": "Reminders are off",
    }.items():
        assert answer in await chat.send(text), text


async def test_a_complaint_is_filed_on_a_yes_in_the_words_first_written(runtime, account, chat):
    assert "as a claim" in await chat.send("my bill for March is wrong")
    assert await cases_of(runtime, account) == []
    assert "Claim 100016 is registered" in await chat.press("Yes")
    (case,) = await cases_of(runtime, account)
    assert (case.text, case.month) == ("my bill for March is wrong", Month(2026, 3))


async def test_with_a_case_open_the_customer_says_where_a_complaint_belongs(runtime, account, chat):
    await chat.send("CLAIM charged twice")
    assert "belong to that case?" in await chat.send("the bill is wrong, you overcharged me")
    await chat.press("Add it to case 100016")
    (case,) = await cases_of(runtime, account)
    async with runtime.read() as tx:
        assert (await timeline(tx, case=case))[-1].text == "the bill is wrong, you overcharged me"
    await chat.send("my bill for February is wrong")
    await chat.press(next(label for label in chat.buttons if label.startswith("Open a new case")))
    assert len(await cases_of(runtime, account)) == 2


async def test_asking_after_a_claim_or_denying_one_files_nothing(runtime, account, chat):
    await chat.send("CLAIM I was not at home")
    for text in (
        "any update on my complaint?",
        "բողոքս ինչ եղավ",
        "CLAIM any news?",
        "Claim 100016",
        "Claim 100016 is registered. We will answer by 13 May 2026.",
    ):
        assert "Claim 100016" in await chat.send(text), text
        await chat.send("CANCEL")
    for text in ("բողոք չունեմ, շնորհակալություն", "boxoq chunem", "I don't want to complain", "жалобы нет"):
        assert await chat.send(text) == "All right, I have filed nothing.", text
    assert "27,088.00" in await chat.send("չեմ ուզում բողոքել, ինչքան եմ պարտք")
    await chat.send("CLAIM")
    assert "Which bill is wrong?" in await chat.send("ok thanks")
    assert "filed nothing" in await chat.send("never mind, no complaint")
    assert [case.text for case in await cases_of(runtime, account)] == ["I was not at home"]


async def test_the_rest_of_a_claim_may_hold_a_negation_or_the_word_update(runtime, account, chat):
    texts = ["update the reading please", "not my bill", "no one lives here", "the second claim"]
    for text in texts:
        await chat.send(f"CLAIM {text}")
    assert {case.text for case in await cases_of(runtime, account)} == set(texts)


async def test_figures_that_are_denied_or_doubted_are_not_recorded(runtime, chat):
    for text in (
        "my reading is not 12270 4510",
        "READ 12270 4510 is wrong",
        "ցուցմունքը 12270 4510 չէ",
        "is my reading 12270 4510?",
        "last month it was day 12270 night 4510",
        "I paid 12270 yesterday",
    ):
        await chat.send(text)
        await chat.send("CANCEL")
    await chat.send("READ")
    assert "I have not recorded those figures" in await chat.send("it isn't 12270 4510")
    assert await recorded(runtime) == []
    await chat.send("no, 12280 4510")
    assert await recorded(runtime) == ["12280 4510"]


async def test_a_reading_in_a_sentence_is_recorded_on_a_yes(runtime, chat):
    assert "Shall I record" in await chat.send("I am sending the meter reading that I took, 12270 4510")
    assert await recorded(runtime) == []
    await chat.press("Yes")
    assert await recorded(runtime) == ["12270 4510"]


async def test_reminders_language_and_phone_change_only_once_confirmed(runtime, chat):
    assert "turn reminders off?" in await chat.send("please stop sending me these reminders")
    assert not (await person_of(chat)).reminders_off
    await chat.press("Yes")
    assert (await person_of(chat)).reminders_off

    assert "to +37499123456?" in await chat.send("I changed my phone number, the new number is 099123456")
    assert await codes_sent(runtime) == []
    await chat.press("Yes")
    assert len(await codes_sent(runtime)) == 1
    await chat.send("CANCEL")

    await chat.send("could you write to me in Armenian")
    assert (await person_of(chat)).language is None
    await chat.press("Հայերեն")
    await chat.send("ուղարկել են")
    assert (await person_of(chat)).language == "hy"


@pytest.mark.parametrize(
    ("text", "topic"),
    [("ինչու լույս չկա", "outage"), ("can I pay by card", "pay"), ("what's your phone number", "contacts")],
)
async def test_a_keyword_does_not_beat_its_sentence(runtime, chat, text, topic):
    answer = await chat.send(text)
    async with runtime.read() as tx:
        (noted,) = await tx.execute(sentences.select())
    assert topic in noted.choices
    assert noted.topic in (topic, None)
    assert "× 48.48" not in answer
    assert not any(reply.attachment for reply in chat.replies)
    assert not ((await person_of(chat)).dialog or {"step": ""})["step"].startswith("phone.")


async def test_when_unsure_three_topics_and_a_person_are_offered(runtime, account, chat, monkeypatch):
    unsure(monkeypatch, "claim", "why", "bill")
    await chat.send("something odd going on")
    offered = ["The bill is wrong", "Why the bill is this much", "What I owe", "Talk to a person", "Cancel"]
    assert list(chat.buttons) == offered
    assert "as a claim" in await chat.press("The bill is wrong")
    assert await cases_of(runtime, account) == []
    await chat.press("Yes")
    assert [case.text for case in await cases_of(runtime, account)] == ["something odd going on"]
    async with runtime.read() as tx:
        assert [(row.outcome, row.topic) for row in await tx.execute(sentences.select())] == [
            ("picked", "claim")
        ]
    await chat.send("CANCEL")
    await chat.send("and another thing")
    assert "Add it to case 100016" in chat.buttons


async def test_a_question_inside_a_dialog_is_answered_and_the_dialog_goes_on(runtime, chat):
    await chat.follows("""
        > 12270
        < …night…
        > how much do I owe?
        < …27,088.00…Back to my question:…night…
        > 4510
        < …day 12270, night 4510…
    """)
    assert await recorded(runtime) == ["12270 4510"]


@pytest.mark.parametrize("call", ["օպերատոր", "I want to talk to a human operator"])
async def test_a_call_for_a_person_inside_the_claim_dialog(runtime, account, chat, call):
    await chat.send("CLAIM")
    assert "which month" not in await chat.send(call)
    await chat.press(next(iter(chat.buttons)))
    await chat.send("about my bill")
    assert "Back to my question" in await chat.press("Yes")
    await chat.send("I was away all month and used nothing")
    assert {case.kind for case in await cases_of(runtime, account)} == {"call_back", "billing_error"}


async def test_a_question_for_staff_is_not_answered_in_their_place(runtime, account, chat):
    await chat.send("ASK")
    await chat.send("how much do I owe?")
    assert [case.text for case in await cases_of(runtime, account)] == ["how much do I owe?"]


async def test_two_questions_get_two_answers(runtime, chat):
    answer = await chat.send("My bill is wrong. How much do I owe?")
    assert answer.index("27,088.00") < answer.index("as a claim")
    await chat.press("No")
    answer = await chat.send("ցերեկ 12270 գիշեր 4510, ինչքան է պարտքս")
    assert ("day 12270, night 4510" in answer, "27,088.00" in answer) == (True, True)
    assert await recorded(runtime) == ["12270 4510"]


async def test_a_month_in_words_and_the_due_date(chat):
    for text in ("how much was my bill in February", "փետրվարին ինչքան է եղել հաշիվս", "счёт за февраль"):
        assert "February 2026" in await write_about(chat, "bill", text), text
    assert "no bill for April 2026" in await chat.send("bill for last month")
    assert "12 May" in await write_about(chat, "bill", "մինչև երբ պետք է վճարեմ հաշիվս")


@pytest.mark.parametrize(
    "text",
    [
        "how much did I use in August, was it 300?",
        "օգոստոսին ինչքան եմ ծախսել",
        "ogostosin inchqan a ekel",
        "сколько было в августе",
        "skolko za avgust",
        "avgustin",
        "last month",
        "անցած ամիս",
        "ancac amsva hashivy",
        "в прошлом месяце",
        "I paid 12000 for 08.2026",
    ],
)
def test_months_are_named_in_many_ways(text, database_url):
    assert months_spoken_of(text, today=date(2026, 9, 10)) == [Month(2026, 8)]


async def test_a_debt_question_lists_every_card_and_chooses_none(runtime, account):
    await add_account(runtime, "1000002", phone=PHONE, language="en", address="Gyumri, Sample 2")
    chat = sms(runtime, PHONE)
    await chat.send("1000002 BILL")
    for text in ("ինչքան եմ պարտք", "balance"):
        first, second = (await chat.send(text)).splitlines()
        assert first == "Card 1000001, Երևան, Օրինակի 1: You owe 27,088.00 AMD. Due date: 12 May 2026."
        assert second.startswith("Card 1000002, Gyumri, Sample 2")
    assert (await chat.send("1000001 how much do I owe")).startswith("Card 1000001, March")
    assert (await person_of(chat)).current_account.card == "1000002"


@pytest.mark.parametrize("days_earlier", [3, 5])
async def test_after_the_closing_reading_the_finished_month_is_estimated(runtime, clock, chat, days_earlier):
    clock.advance(timedelta(days=-days_earlier))
    await chat.send("12200 4500")
    assert "about 13,544.00 AMD" in await write_about(chat, "bill", "what will I pay")
    clock.advance(timedelta(days=days_earlier))
    await issue_bills(runtime, through=Month(2026, 4))
    assert "about" not in await write_about(chat, "bill", "what will I pay")


async def test_someone_with_no_card_gets_the_answers_that_need_none(runtime, account):
    stranger, unknown = await telegram(runtime), sms(runtime, "+37499000009")
    for chat in (stranger, unknown):
        assert "46.48" in await chat.send("what is the electricity tariff per kWh")
        assert "27" not in await chat.send("how much do I owe")
    assert "This number is on no customer card" in await unknown.send("hello")
    assert (len(unknown.replies), await unknown.send("TARIFF")) == (1, "")


async def test_a_wish_to_share_or_to_leave_a_group_gets_that_commands_answer(runtime, account):
    chat = await telegram(runtime, holding=account)
    wishes = {
        "SHARE": (
            "let my tenant see the bills",
            "give my daughter access to my account",
            "ուզում եմ վարձակալս տեսնի հաշիվները",
            "дать арендатору доступ к счетам",
        ),
        "GROUP LEAVE": (
            "I want to leave the group",
            "xmbic durs gal",
            "ուզում եմ դուրս գալ խմբից",
            "хочу выйти из группы",
        ),
    }
    for command, worded in wishes.items():
        expected = await chat.send(command)
        for sentence in worded:
            await chat.send("CANCEL")
            assert await chat.send(sentence) == expected, sentence
        await chat.send("CANCEL")
    for other in ("I want to see my tenant's bills", "what is my share of the bill", "leave my tariff group"):
        assert command_wished(other) is None
    assert hearing.Heard("sparks and smoke from the panel, I want to leave the group").danger
