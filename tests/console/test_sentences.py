"""Staff answer what was not understood, pick its topic and export it, by console, API and command."""

from core.actors import OPERATOR
from core.services.identity.people import meet_person
from core.services.messaging.learning import record_pick, record_sentence
from core.services.messaging.sentence_review import list_sentences
from tests.support.cases import act, queued
from tests.support.command import luys
from tests.support.rest import serving_api


async def wrote(runtime, text, outcome="not_understood", **more):
    async with runtime.write() as tx:
        person = await meet_person(tx, channel="telegram", address="7")
        return await record_sentence(
            tx, person_id=person.id, account_id=None, language="en", text=text, outcome=outcome, **more
        )


async def test_an_agent_answers_a_message_and_corrects_its_topic(runtime, new_desk):
    sentence = str(await wrote(runtime, "the <b>box</b> hums"))
    await wrote(runtime, "how much", "answered", topic="bill")
    desk = await new_desk("Ani")
    text = (await desk.open("/sentences")).text
    assert ("the <b>box</b> hums" in text, "how much" in text) == (True, False)
    page = await desk.send(
        "/sentences/review", {"sentence": sentence}, topic="voltage", answer="We will look."
    )
    assert "There are no such messages." in page.text
    assert await queued(runtime, "sentence:") == ["Our staff answer your message of 5 May:\n\nWe will look."]
    await desk.open("/sentences?show=reviewed")
    await desk.send("/sentences/review", {"sentence": sentence}, topic="meter_fault")
    (kept,) = await act(runtime, OPERATOR, list_sentences, show="reviewed")
    assert (kept.topic, kept.answer, kept.reviewed_by) == ("meter_fault", "We will look.", "staff:Ani")


async def test_the_export_has_what_people_picked_with_long_numbers_masked(runtime, database_url, new_desk):
    await wrote(runtime, "a guess", "answered", topic="bill")
    offered = await wrote(
        runtime, "=call\t091 12-34-56,\ncard 1000001, ani@example.org, 5 kW", "offered", choices=["solar"]
    )
    await act(runtime, OPERATOR, record_pick, sentence_id=offered, topic="solar")
    unclear, code = await wrote(runtime, "լույս չկա"), await wrote(runtime, "code 123456")
    expected = "solar\tcall 000 00-00-00, card 0000000, name@example.com, 5 kW\noutage\tլույս չկա\n"
    async with serving_api(runtime) as api:
        waiting = await api.items("/sentences")
        assert [(each["id"], each["text"]) for each in waiting] == [
            (code, "code ••••••"),
            (unclear, "լույս չկա"),
        ]
        review = f"/sentences/{unclear}/review"
        assert (await api.send("POST", review, {"topic": "weather"})).status == 400
        await api.post(review, {"topic": "outage", "answer": "It is back."})
        assert (await api.send("POST", review, {"topic": "bill", "answer": "Again"})).status == 409
        await api.post(f"/sentences/{code}/review", {"topic": None})
        assert await (await api.send("GET", "/exports/sentences")).text() == expected
        agent = await api.with_key("accounts:read")
        assert (await agent.send("GET", "/exports/sentences")).status == 403
        assert (await api.get("/overview"))["self_service"] == {
            "days": 30,
            "messages": 4,
            "served": 2,
            "percent": 50,
        }
    desk = await new_desk("Boss", "supervisor")
    assert "Served without a person, 30 days 50%" in (await desk.open("/overview")).text
    assert (await desk.download("/sentences/topics.tsv"))[1].decode() == expected
    assert luys("--db", database_url, "sentences", "export").stdout == expected
