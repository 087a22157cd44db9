"""Danger comes first, wherever it is reported."""

from dataclasses import replace

import pytest

from bot import hearing
from bot.sms.parts import count_parts
from bot.understanding import Understanding
from core.actors import Actor
from core.services.cases.records import list_cases
from core.services.photos.store import list_photos
from core.services.staff.alerts import dismiss_alert, list_alerts
from tests.photos.meters import wall_photo
from tests.support.customers import PHONE, household, recorded
from tests.support.records import add_account
from tests.support.transcript import sms, telegram

WIRE, SMOKE = "there is a live wire down on the street", "հաշվիչից ծուխ է գալիս"
AGENT = Actor("staff", "Ani", role="agent")


async def alerts(runtime):
    async with runtime.read(AGENT) as tx:
        return await list_alerts(tx, urgent=True)


async def cases_of(runtime, account):
    async with runtime.read() as tx:
        return [case.text for case in await list_cases(tx, account_ids=[account.id])]


async def test_one_alert_a_sender_holds_the_address_and_all_that_they_wrote(runtime):
    await household(runtime)
    chat = sms(runtime, PHONE)
    await chat.follows(f"""
        > {WIRE}
        < Keep away, touch nothing, use no water. Call 112 / 911 now. Our staff are alerted.
        > {SMOKE}
        < Keep away…
    """)
    (alert,) = await alerts(runtime)
    assert alert.card == "1000001"
    assert all(part in alert.text.render("en") for part in (PHONE, "Երևան, Օրինակի 1", WIRE, SMOKE))
    async with runtime.write(AGENT) as tx:
        await dismiss_alert(tx, alert_id=alert.id)
    await chat.send(WIRE)
    assert len(await alerts(runtime)) == 1


async def test_the_advice_names_the_utilitys_line_and_fits_two_parts_in_armenian(runtime):
    runtime = replace(runtime, settings=runtime.settings.model_copy(update={"emergency_phone": "010 000000"}))
    answer = await sms(runtime, "+37499000009").send(SMOKE)
    assert ("112 / 911" in answer, "010 000000" in answer, count_parts(answer)) == (True, True, 2)


@pytest.mark.parametrize("opening", ["READ", "CLAIM", "ASK", "PHONE", "UNLINK"])
async def test_in_any_dialog_it_is_no_answer_and_the_question_is_put_again(runtime, opening):
    account = await household(runtime)
    chat = await telegram(runtime, holding=account)
    question = await chat.send(opening)
    answer = await chat.send(WIRE)
    assert answer.startswith("⚠️ Keep away")
    assert answer.endswith(question)
    assert (await cases_of(runtime, account), len(await alerts(runtime))) == ([], 1)


async def test_before_linking_the_place_is_asked_for(runtime):
    chat = await telegram(runtime)
    assert "Call 112 / 911 now" in await chat.send(WIRE)
    await chat.send("Abovyan 25")
    (alert,) = await alerts(runtime)
    assert "Abovyan 25" in alert.text.render("hy")


async def test_inside_a_claim_the_advice_comes_first_and_the_claim_is_filed(runtime):
    account = await household(runtime)
    answer = await sms(runtime, PHONE).send("CLAIM the meter is sparking and smoking")
    assert answer.index("112 / 911") < answer.index("is registered")
    assert await cases_of(runtime, account) == ["the meter is sparking and smoking"]


async def test_a_photo_with_danger_in_its_caption_is_kept_and_is_no_reading(runtime):
    account = await household(runtime)
    chat = await telegram(runtime, holding=account)
    await chat.send(SMOKE, photos=[wall_photo()])
    assert [text[:12] for text in chat.texts] == ["⚠️ Keep away"]
    async with runtime.read() as tx:
        assert len(await list_photos(tx, account_id=account.id)) == 1
    assert await recorded(runtime) == []


async def test_in_doubt_the_safety_line_is_added_to_the_other_answer(runtime, monkeypatch):
    await add_account(runtime, "1000001", phone=PHONE, language="en")
    doubt = Understanding("bill", True, ("bill", "emergency", "why"), True)
    monkeypatch.setattr(hearing, "understand", lambda _: doubt)
    monkeypatch.setattr(hearing, "topics_in", lambda _: ("bill",))
    chat = sms(runtime, PHONE)
    await chat.send("odd smell, anyway what is due")
    (text,) = chat.texts
    assert text.startswith("If there is danger, keep away. Call 112 / 911 now.\n\nCard 1000001")
    assert (await alerts(runtime))[0].text.render("en").startswith("Possible danger")
