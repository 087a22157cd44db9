"""What phones write by themselves: reactions and auto-replies."""

from datetime import timedelta

import pytest

from bot.parsing.echoes import is_reaction
from core.services.cases.records import list_cases
from tests.support.customers import PHONE, household
from tests.support.transcript import sms

OURS = "Claim 100016 is registered. We will answer by 13 May…"
REACTIONS = [
    *(
        f"{verb} “{OURS}”"
        for verb in ("Liked", "Loved", "Disliked", "Laughed at", "Emphasized", "Questioned")
    ),
    f'Liked "{OURS}"',
    f"Liked “{OURS[:20]}",
    f"Reacted 😂 to “{OURS}”",
    f"Removed a like from “{OURS}”",
    f"\u200a\u200b👍\u200b to “\u200a{OURS}\u200a”\u200a",
    f"Removed ❤️ from “{OURS}”",
    "Liked “Keep away, touch nothing.\nCall 112 / 911 now.”",
    "Loved an image",
    *(f"{verb} «{OURS}»" for verb in ("Нравится", "Понравилось:", "Не нравится", "👍 на сообщение")),
    f"Отреагировал(а) 👍 на «{OURS}»",
    f"Поставлена отметка «Нравится» для «{OURS}»",
]


async def test_a_reaction_gets_no_answer_and_leaves_the_question_open(runtime):
    account = await household(runtime)
    chat = sms(runtime, PHONE)
    await chat.send("CLAIM")
    assert {text: await chat.send(text) for text in REACTIONS} == dict.fromkeys(REACTIONS, "")
    await chat.send("charged twice")
    async with runtime.read() as tx:
        assert [case.text for case in await list_cases(tx, account_ids=[account.id])] == ["charged twice"]


@pytest.mark.parametrize(
    "text", ["Liked your service", "Liked “the bill” but it is wrong", "CLAIM “too high”", "не нравится счёт"]
)
def test_what_is_no_reaction(text):
    assert not is_reaction(text)


@pytest.mark.parametrize(
    "robot",
    [
        "I'm driving with Focus turned on. I'll see your message when I get where I'm going.",
        "Автоответ {n}: я за рулём, перезвоню",
        "Greetings from Sample Flowers, visitor {n}! We open at nine.",
    ],
)
async def test_an_auto_reply_gets_two_answers_and_a_later_claim_is_filed(runtime, robot):
    await household(runtime)
    chat = sms(runtime, PHONE)
    answered = [bool(await chat.send(robot.format(n=n))) for n in range(8)]
    assert sum(answered) <= 2
    assert "is registered" in await chat.send("CLAIM charged twice")


async def test_an_auto_reply_answers_no_question(runtime):
    await household(runtime)
    chat = sms(runtime, PHONE)
    await chat.send("CLAIM")
    assert "is registered" not in await chat.send("Sorry, I can't talk right now.")
    assert "is registered" in await chat.send("charged twice")


async def test_a_person_can_ask_the_same_again(runtime, clock):
    await household(runtime)
    chat = sms(runtime, PHONE)
    for _ in range(4):
        assert "Card 1000001" in await chat.send("how much do I owe")
        clock.advance(timedelta(minutes=15))
    for _ in range(4):
        assert "is registered" in await chat.send("CLAIM I was out of office all month")
