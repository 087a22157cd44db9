from core.services.casework.filled_answers import filled_answers
from tests.support.transcript import telegram

SAVE = "/canned-answers/save"
WORDING = {
    "title_hy": "Պարտք",
    "title_en": "Debt",
    "text_hy": "{name}՝ {to_pay}",
    "text_en": "{card}: {to_pay}",
}


async def offered(runtime, account, case=None):
    async with runtime.read() as tx:
        answers = await filled_answers(tx, account=account, case=case)
    return {each.name: each.text.replace("\xa0", " ") for each in answers}


async def test_a_supervisor_keeps_the_answers_and_each_customer_gets_their_own_figures(
    runtime, new_desk, books, household, claim
):
    desk = await new_desk("Sona", "supervisor")
    await desk.open("/canned-answers")
    for text, why in (
        ("{debt}", "no placeholder {debt}"),
        ("{name.__class__}", "no placeh"),
        ("{card", "pair"),
    ):
        page = await desk.send(SAVE, {"name": ""}, **WORDING | {"text_en": text})
        assert why in page.text and page.invalid == ["text_en"]
        assert page.form(SAVE, name="")["text_hy"] == WORDING["text_hy"]
    await desk.send(SAVE, {"name": ""}, **WORDING)
    assert "has this title" in (await desk.send(SAVE, {"name": ""}, **WORDING | {"text_en": "Other"})).text
    await desk.send("/canned-answers/switch", {"name": "ask_photo"})

    answers = await offered(runtime, household)
    assert answers["1"] == f"{household.name}՝ 16 468,00 ֏"
    assert "ask_photo" not in answers and "looking_into_it" not in answers
    assert "bill" not in await offered(runtime, await books.card("7654321"))

    await (await telegram(runtime, holding=household)).send("EN")
    await desk.send("/canned-answers/switch", {"name": "ask_photo"})
    await desk.send(SAVE, {"name": "balance"}, text_en="You owe {to_pay}.")
    case = await claim("Too high")
    answers = await offered(runtime, household, case)
    assert answers["balance"] == "You owe 16,468.00 AMD."
    assert "350 kWh" in answers["bill"] and "1300 / 450" in answers["last_reading"]
    assert case.number in answers["looking_into_it"] and "ask_photo" in answers

    agent = await new_desk("Ani")
    assert "You owe {to_pay}." in (await agent.open("/canned-answers")).text
    assert not any(SAVE in action for action, _ in agent.page.forms)
