"""A customer and staff in a live conversation, and the bot around them."""

import asyncio

import pytest

from core.actors import OPERATOR
from core.jobs.tasks.conversations import silent_conversations
from core.refusals import Conflict
from core.services.conversations import staff_acts
from core.services.conversations.availability import availability, set_away
from core.services.conversations.lines import transcript
from core.services.conversations.records import list_conversations
from core.services.policies.values import set_policy
from core.services.staff.alerts import list_alerts
from core.services.staff.members import staff_by_name
from core.services.staff.sessions import open_session
from tests.support.cases import PHONE, act, billed_card, hire, move_to, queued
from tests.support.transcript import sms, telegram


async def at_work(runtime, name):
    actor = await hire(runtime, name)
    async with runtime.write() as tx:
        await open_session(tx, member=await staff_by_name(tx, name))
    return actor


async def latest(runtime):
    return (await act(runtime, OPERATOR, list_conversations))[0]


async def silence_until(runtime, clock_time):
    move_to(runtime, f"2026-05-05T{clock_time}")
    return await silent_conversations.work(runtime)


async def test_one_agent_takes_over_the_bot_keeps_quiet_and_answers_again_afterwards(runtime):
    account = await billed_card(runtime)
    agents = await at_work(runtime, "ani"), await at_work(runtime, "davit")
    chat = await telegram(runtime, holding=account)
    assert "I have called one of our staff" in await chat.send("I want to talk to a real person")
    assert "6,472.00" in await chat.send("BILL")
    assert await chat.send("why is it so high?") == "Our staff will see that when they join."

    talk = await latest(runtime)
    takings = [act(runtime, agent, staff_acts.take_conversation, conversation=talk) for agent in agents]
    results = await asyncio.gather(*takings, return_exceptions=True)
    assert sorted(isinstance(result, Conflict) for result in results) == [False, True]
    winner, loser = agents[::-1] if isinstance(results[0], Conflict) else agents
    with pytest.raises(Conflict, match=f"{winner.name} has this conversation"):
        await act(runtime, loser, staff_acts.send_message, conversation=talk, text="Hello")

    assert [await chat.send(words) for words in ("BILL", "1200 600", "CLAIM it is wrong")] == [""] * 3
    assert "911" in await chat.send("the meter is on fire")
    await act(runtime, winner, staff_acts.pass_on, conversation=talk)
    await act(runtime, loser, staff_acts.send_message, conversation=talk, text="A crew is coming.")
    await act(runtime, loser, staff_acts.hand_back, conversation=talk)
    assert "Operator: A crew is coming." in await queued(runtime, "conversation-line:")
    assert "6,472.00" in await chat.send("BILL")
    lines = await act(runtime, winner, transcript, conversation_id=talk.id)
    assert [line.text for line in lines if line.kind == "customer"] == [
        *("I want to talk to a real person", "BILL", "why is it so high?"),
        *("BILL", "1200 600", "CLAIM it is wrong", "the meter is on fire"),
    ]
    assert any("911" in line.text for line in lines if line.kind == "bot")


async def test_silence_on_either_side_hands_back_and_nobody_is_left_unanswered(runtime):
    await billed_card(runtime)
    ani, chat = await at_work(runtime, "ani"), sms(runtime, PHONE)
    await chat.send("OPERATOR")
    assert [await silence_until(runtime, at) for at in ("10:04", "10:05:30", "10:06")] == [0, 1, 0]
    assert (await queued(runtime, "conversation-line:"))[-1].endswith("To be called back, send CALLBACK.")
    assert len(await act(runtime, ani, list_alerts)) == 1

    await act(runtime, ani, staff_acts.write_again, conversation=await latest(runtime), text="Still need us?")
    assert await act(runtime, ani, list_alerts) == []
    assert "6,472.00" in await chat.send("BILL")
    assert await silence_until(runtime, "12:00") == 0
    assert await chat.send("yes please") == ""
    move_to(runtime, "2026-05-05T12:09")
    assert await chat.send("anyone there") == ""
    assert (await silence_until(runtime, "12:11"), (await latest(runtime)).ending) == (1, "unanswered")

    await chat.send("OPERATOR")
    await act(runtime, ani, staff_acts.send_message, conversation=await latest(runtime), text="I am here.")
    move_to(runtime, "2026-05-05T12:27")
    assert "6,472.00" in await chat.send("BILL")  # No job has run.
    assert (await latest(runtime)).ending == "customer_silent"

    await chat.send("OPERATOR")
    assert "left the queue" in await chat.send("CANCEL")
    await chat.send("CALLBACK")
    await chat.send("about my debt")
    assert "100016" in await chat.send("yes")


async def test_an_answer_reaches_the_agent_who_wrote_first_and_a_reading_the_bot(runtime):
    account = await billed_card(runtime)
    ani, chat = await at_work(runtime, "ani"), sms(runtime, PHONE)
    for minute, (before, answer) in enumerate(
        [("BILL", "ayo, 5-ic heto"), ("READING", "only on weekends")], 1
    ):
        await chat.send(before)
        move_to(runtime, f"2026-05-05T10:0{minute}")
        await act(runtime, ani, staff_acts.write_first, account=account, text="Can we see the meter?")
        assert await chat.send(answer) == ""
        talk = await latest(runtime)
        assert (talk.state, talk.agent, talk.awaits_staff) == ("live", "staff:ani", True)
        await act(runtime, ani, staff_acts.hand_back, conversation=talk)

    await chat.send("OPERATOR")
    assert [await chat.send(words) for words in ("100016", "091 000002")] == ["", ""]
    assert "1115" in await chat.send("1115 556")


async def test_an_unknown_number_can_talk_for_longer_than_the_bot_would_answer_it(runtime):
    ani, chat = await at_work(runtime, "ani"), sms(runtime, "+37499000009")
    await chat.send("ՕՊԵՐԱՏՈՐ")
    talk = await latest(runtime)
    for _ in range(5):
        await act(runtime, ani, staff_acts.send_message, conversation=talk, text="Լսում եմ")
        assert await chat.send("նոր միացում եմ ուզում") == ""
    await chat.send("ՉԵՂԱՐԿԵԼ")
    lines = await act(runtime, ani, transcript, conversation_id=talk.id)
    assert (sum(line.kind == "customer" for line in lines), lines[-1].kind) == (7, "left")
    await sms(runtime, "+4915100000000").send("OPERATOR")
    assert (await latest(runtime)).id == talk.id
    await chat.send("ՀԵՏԶԱՆԳ")
    assert len(await act(runtime, ani, list_alerts)) == 1


async def test_outside_hours_or_with_nobody_free_a_call_back_is_offered(runtime):
    account = await billed_card(runtime)
    chat, neighbour = await telegram(runtime, holding=account), await telegram(runtime)
    ani = await at_work(runtime, "ani")
    await act(runtime, ani, set_away, away=True)
    assert "None of our staff is free" in await chat.send("OPERATOR")
    await act(runtime, ani, set_away, away=False)
    await act(runtime, OPERATOR, set_policy, name="conversations.per_agent", value="1")
    await neighbour.send("OPERATOR")
    assert "None of our staff is free" in await chat.send("OPERATOR")
    move_to(runtime, "2026-05-08T18:00")
    assert "next here on 11 May 2026, 09:00–18:00" in await chat.send("OPERATOR")
    assert "Call me back" in chat.buttons

    await act(runtime, OPERATOR, set_policy, name="conversations.closes", value="2:00")
    for moment, day in {"05-09T01:59": None, "05-10T01:00": 11, "05-11T08:59": 11, "05-28T12:00": 29}.items():
        move_to(runtime, f"2026-{moment}")
        following = (await act(runtime, ani, availability)).next_day
        assert (following and following.day) == day, moment
