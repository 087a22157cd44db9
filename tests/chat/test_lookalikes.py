"""Sentences that only look like a command or an answer."""

import pytest

from bot.verdict import verdict_on
from core.actors import Actor
from core.rules.months import Month
from core.services.billing.run.bill_run import issue_bills
from core.services.cases.records import list_cases
from core.services.staff.alerts import list_alerts
from tests.support.customers import PHONE, household, recorded
from tests.support.records import add_account
from tests.support.transcript import sms

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


@pytest.fixture
async def account(runtime):
    account = await household(runtime)
    await issue_bills(runtime, through=Month(2026, 3))
    return account


@pytest.fixture
def chat(runtime, account):
    return sms(runtime, PHONE)


async def filed(runtime, account):
    async with runtime.read() as tx:
        return {case.text for case in await list_cases(tx, account_ids=[account.id])}


async def test_the_word_for_a_claim_files_nothing_when_the_rest_is_no_claim(runtime, account, chat):
    for text, answer in {
        "Жалоба писал ответ нету": "You have no cases",
        "բողոք գրել էի պատասխան չկա": "You have no cases",
        "claim still no answer": "You have no cases",
        "boxoq chunem ape": "filed nothing",
        "жалоба не нужна уже": "filed nothing",
        "вопрос снят спасибо": "",
        "claim? what claim": "1) Yes",
        "ask my son he knows": "1) Yes",
        "object fell on the wire": "112",
        "բողոք ոնց գրեմ": "Which bill is wrong?",
    }.items():
        assert answer in await chat.send(text), text
        assert await filed(runtime, account) == set(), text
        await chat.send("CANCEL")


async def test_a_claim_that_uses_the_same_words_is_filed_at_once(runtime, account, chat):
    texts = {"I sent my reading and you billed another", "cancel the penalty", "ինչու է հաշիվը կրկնապատկվել"}
    for text in texts:
        await chat.send(f"claim {text}")
    assert await filed(runtime, account) == texts


async def test_taking_a_claim_back_is_confirmed_and_keeping_it_is_not_asked(runtime, account, chat):
    await chat.send("CLAIM charged twice")
    for text in ("dimum8 het em vercnm", "cancel my complaint", "I don't want to complain anymore"):
        assert "Withdraw case 100016?" in await chat.send(text), text
        await chat.press("No")
    assert "Withdraw case" not in await chat.send("do not cancel my claim")
    assert await filed(runtime, account) == {"charged twice"}


async def test_other_command_words_in_their_everyday_sense(chat):
    for text, commands_answer in {
        "phone on 4% fridge off": "send the new one",
        "app 2 days not opening": "reversible",
        "share 50 percent with neighbour": "new number",
        "status of the outage": "no cases",
        "link tur mucem": "link",
    }.items():
        assert commands_answer not in await chat.send(text), text
        await chat.send("CANCEL")


async def test_asking_for_a_moment_answers_no_question(runtime, account, chat):
    await chat.send("CLAIM 2026-03")
    for text in ("ok wait", "մի րոպե", "подождите пожалуйста"):
        assert "What is wrong" in await chat.send(text), text
    assert await filed(runtime, account) == set()


async def test_a_question_on_something_else_is_not_filed_as_the_claims_words(runtime, account, chat):
    await chat.send("CLAIM")
    await chat.send("pay tomorrow ok?")
    assert await filed(runtime, account) == set()


async def test_sums_of_money_are_no_reading_even_when_one_is_awaited(runtime, chat):
    await chat.send("READ")
    await chat.send("I paid 12270 4510")
    assert await recorded(runtime) == []


async def test_a_reading_sent_instead_of_a_card_is_kept(runtime, chat):
    await add_account(runtime, "1000002", phone=PHONE, language="en")
    assert "For which card?" in await chat.send("WHY")
    await chat.send("12270 4510")
    await chat.send("1000001")
    assert await recorded(runtime) == ["12270 4510"]


async def test_the_place_that_a_stranger_texts_after_a_danger_reaches_the_alert(runtime):
    stranger = sms(runtime, "+37499000009")
    await stranger.send("ձեր սյունը ընկել է լարերը գետնին են")
    assert "1)" not in await stranger.send("Աբովյան 12")
    async with runtime.read(Actor("staff", "Ani", role="agent")) as tx:
        (alert,) = await list_alerts(tx, urgent=True)
    assert "Աբովյան 12" in alert.text.render("en")


async def test_a_reaction_in_armenian_is_ignored(chat):
    assert await chat.send("Հավանեց «Card 1000001: recorded day 12270, night 4510»") == ""


def test_understand_tells_what_the_chat_does(database_url):
    expected = {
        "I don't want to complain": ("smalltalk", True),
        "boxoq chunem ape": ("smalltalk", True),
        "Жалоба писал ответ нету": ("case_status", True),
        "dimum8 het em vercnm": ("case_status", True),
        "I paid 5300": ("payment_missing", True),
        "Liked “Keep away from the wire, it may catch fire”": ("smalltalk", True),
    }
    verdicts = {text: verdict_on(text) for text in expected}
    assert {text: (each.topic, each.confident) for text, each in verdicts.items()} == expected
    assert not any(each.danger for each in verdicts.values())
    assert not verdict_on("claim? what claim").confident
