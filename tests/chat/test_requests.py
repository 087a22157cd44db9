"""Guided requests: asked a question at a time, confirmed, and filed once."""

import pytest

from core.actors import OPERATOR
from core.services.cases.queue import case_queue
from core.services.cases.timeline import timeline
from core.services.messaging.learning import self_service
from core.services.messaging.sentence_review import list_sentences
from core.services.staff.alerts import list_alerts
from tests.photos.meters import meter_photo
from tests.support.cases import PHONE, act, billed_card
from tests.support.topics import write_about
from tests.support.transcript import sms, telegram

TOPIC_OF = {"reduced_tariff": "vulnerable", "call_back": "human", "inquiry": "human"}
BLANK = "my meter is broken, the display is blank"


async def queue(runtime):
    return await act(runtime, OPERATOR, case_queue)


async def test_a_meter_fault_with_a_photo_keeps_the_first_sentence(runtime):
    chat = await telegram(runtime, holding=await billed_card(runtime))
    await chat.follows(f"""
        > {BLANK}
        < Please do not open the meter…what is wrong with the meter.
        > [Stopped or blank]
        < When did you notice it?
    """)
    assert "I have the photo." in await chat.send(photos=[meter_photo(1100)])
    assert "Noticed: on Sunday\n1 photo" in await chat.send("on Sunday")
    assert await queue(runtime) == []
    assert "Meter report 100016 is registered. We will answer in writing by 19 May 2026." in await chat.press(
        "Yes"
    )
    (case,) = await queue(runtime)
    assert (case.kind, case.text) == (
        "meter_fault",
        f"{BLANK}\nThe meter: Stopped or blank\nNoticed: on Sunday",
    )
    assert len((await act(runtime, OPERATOR, timeline, case=case))[0].photo_ids) == 1
    figures = await act(runtime, OPERATOR, self_service)
    assert (figures.messages, figures.served) == (1, 0)

    await chat.follows("""
        > the meter is still broken and not working
        < …Meter report 100016: we will answer by 19 May 2026…Shall I add this to case 100016?…
        > yes
        < Thank you, I have added that to case 100016.
    """)
    assert len(await queue(runtime)) == 1


async def test_a_call_back_by_sms_in_armenian_is_promised_no_date(runtime):
    await billed_card(runtime, language="hy")
    chat = sms(runtime, PHONE)
    for message in ("օպերատոր", "1", "ժամը վեցից հետո"):
        await chat.send(message)
    await chat.follows("""
        > այո
        < Գրանցվեց՝ … № 100016։ Այն փոխանցվել է մեր աշխատակիցներին։
        > ԸՆԹԱՑՔ
        < … № 100016. մեր աշխատակիցների մոտ է մայիսի 5-ից։…
    """)
    assert [case.kind for case in await queue(runtime)] == ["call_back"]


@pytest.mark.parametrize(
    ("kind", "messages"),
    [
        (
            "voltage",
            ["the voltage is very low and the lights flicker", "1", "since Monday, the fridge burnt out"],
        ),
        (
            "payment_missing",
            ["I paid but the payment is not showing", "yes", "5300 at the post office on 3 May"],
        ),
        ("move", ["MOVE", "3", "from 15 May, the meter shows 1180 590"]),
        ("new_connection", ["I need a new connection for my garage", "yes", "1", "5 Example Street, 7 kW"]),
        (
            "reduced_tariff",
            ["is there a reduced tariff for poor families?", "yes", "we get the family benefit"],
        ),
        ("call_back", ["OPERATOR", "1", "about my debt, after six"]),
        ("inquiry", ["OPERATOR", "2", "when does the inspector come?"]),
    ],
)
@pytest.mark.parametrize("confirmed", [True, False])
async def test_each_request_is_filed_under_its_own_kind_only_when_confirmed(
    runtime, kind, messages, confirmed
):
    await billed_card(runtime)
    chat = sms(runtime, PHONE)
    await write_about(chat, TOPIC_OF.get(kind, kind), messages[0])
    for message in messages[1:]:
        answer = await chat.send(message)
    assert "Send this to our staff?" in answer
    await chat.send("yes" if confirmed else "no")
    filed = [(case.kind, case.text.endswith(messages[-1])) for case in await queue(runtime)]
    assert filed == ([(kind, True)] if confirmed else [])


async def test_someone_with_two_cards_says_which_and_can_report_for_both(runtime):
    cards = [await billed_card(runtime, card) for card in ("1000001", "1000002")]
    chat = sms(runtime, PHONE)
    for choice in ("2", "1"):
        for message in ("MOVE", choice, "3", "from 15 May", "yes"):
            await chat.send(message)
    assert [case.card for case in await queue(runtime)] == [cards[1].card, cards[0].card]


async def test_someone_with_no_card_leaves_staff_a_message_three_times_a_day(runtime):
    chat = await telegram(runtime)
    await chat.send("EN")
    answers = []
    for _ in range(4):
        await chat.send("MOVE")
        await chat.press("Yes")
        await chat.press("I am moving in")
        assert "your name, address and phone" in await chat.send("from 15 May")
        await chat.send("Ani, 5 Example Street")
        answers.append(await chat.press("Yes"))
    assert ["Our staff have your message" in answer for answer in answers] == [True, True, True, False]
    assert "I have not sent this one" in answers[-1]
    left = await act(runtime, OPERATOR, list_sentences)
    assert [each.details for each in left] == [
        "Moving in or out\nThe change: I am moving in\nWhere and when: from 15 May\n"
        "From: Ani, 5 Example Street"
    ] * 3
    assert len(await act(runtime, OPERATOR, list_alerts)) == 3
    await chat.send("CANCEL")
    assert "first link your registration card" in await chat.send(BLANK)
