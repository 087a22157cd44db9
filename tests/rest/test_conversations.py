"""Live conversations, reviews and lost answers through the API."""

from sqlalchemy import update

from core.actors import OPERATOR
from core.services.cases.decisions import decide_case
from core.services.policies.values import set_policy
from core.storage.tables.accounts import accounts
from tests.support.cases import PHONE, act, billed_card, claim, queued
from tests.support.transcript import telegram


async def test_two_keys_and_a_supervisor_share_a_conversation(runtime, api):
    account = await billed_card(runtime)
    chat, ani, davit = await telegram(runtime, holding=account), await api.with_key(), await api.with_key()
    assert not (await ani.get("/conversation-availability"))["is_free"]
    await act(runtime, OPERATOR, set_policy, name="conversations.places_by_api", value="2")
    await chat.send("OPERATOR")
    assert (await ani.get("/conversation-availability"))["free_places"] == 1
    (talk,) = await ani.items("/conversations", only_open="true")
    assert (talk["state"], talk["card"], talk["agent"]) == ("waiting", account.card, None)
    here = f"/conversations/{talk['id']}"

    assert (await ani.refused("POST", f"{here}/hand-back"))[0] == 409
    assert (await ani.post(f"{here}/take"))["state"] == "live"
    for path, body in (("take", None), ("send", {"text": "Me too"}), ("pass-on", None), ("hand-back", None)):
        assert (await davit.refused("POST", f"{here}/{path}", body))[0] == 409, path
    assert (await davit.refused("POST", f"{here}/take", from_colleague="true"))[0] == 403
    assert (await ani.refused("POST", f"{here}/send", {}))[2] == "text"
    assert (await ani.refused("POST", f"{here}/send", {"bill": "2020-01"}))[2] == "bill"
    assert await ani.refused("POST", f"{here}/send-file", b"") == (409, "live.file.empty", "body")

    seen = (await ani.items(f"{here}/lines"))[-1]["id"]
    assert not (await ani.post(f"{here}/send", {"text": "Here it is.", "bill": "2026-04"}))["awaits_staff"]
    await ani.post(f"{here}/send-file", b"%PDF-1.4", name="form.pdf")
    assert await chat.receive(documents=(("", b"OggS hello"),), unusable="voice") == ""
    assert (await ani.get(here))["awaits_staff"]
    bill, form, voice = await ani.items(f"{here}/lines", after=seen)
    assert (bill["text"], bill["delivery"]["state"]) == ("Here it is.\nYour bill for April 2026.", "waiting")
    assert (form["files"][0]["name"], voice["files"][0]["media_type"]) == ("form.pdf", "audio/ogg")
    assert await davit.get(f"/files/{voice['files'][0]['id']}") == b"OggS hello"

    assert (await ani.post(f"{here}/pass-on"))["agent"] is None
    davits = (await davit.post(f"{here}/send", {"text": "I will go on."}))["agent"]
    assert (await api.post(f"{here}/take", from_colleague="true"))["agent"] not in (None, davits)
    assert (await api.post(f"{here}/hand-back"))["ending"] == "handed_back"
    assert (await api.refused("POST", f"{here}/send", {"text": "Wait"}))[0] == 409
    assert await ani.items("/conversations", only_open="true") == []

    again = await davit.post(f"{here}/write-again", {"text": "One more thing"})
    assert (again["state"], again["agent"], again["address"]) == ("invited", davits, chat.sender)
    first = f"/accounts/{account.card}/conversations"
    assert await ani.refused("POST", first, {"text": "Hi", "address": "+37491999999"}) == (
        404,
        "live.no_such_recipient",
        "address",
    )
    assert (await ani.post(first, {"text": "Are you in?", "address": PHONE}))["channel"] == "sms"
    assert (await queued(runtime, "conversation-line:"))[-1] == "Operator: Are you in?"


async def test_a_lost_answer_is_sent_again_or_delivered_by_post_and_can_be_reviewed(runtime, api):
    account = await billed_card(runtime, phone=None)
    cases = [await claim(runtime, account, text) for text in ("One", "Two")]
    posted, resent = (f"/cases/{case.number}" for case in cases)
    assert (await api.refused("POST", f"{posted}/ask-review", {}))[0] == 409
    for case in cases:
        await act(runtime, OPERATOR, decide_case, case=case, outcome="rejected", answer="It is right.")
        assert [lost["state"] for lost in await api.items(f"/cases/{case.number}/lost-answers")] == ["failed"]

    await api.post(f"{posted}/record-delivery", {"text": "Registered post, receipt 17"})
    await act(runtime, OPERATOR, lambda tx: tx.execute(update(accounts).values(phone=PHONE)))
    await api.post(f"{resent}/resend-answer")
    assert [cases[1].number in text for text in await queued(runtime)] == [True]
    for here in (posted, resent):
        assert await api.items(f"{here}/lost-answers") == []
        assert (await api.refused("POST", f"{here}/resend-answer"))[0] == 409

    review, same = [await api.post(f"{posted}/ask-review", {"reason": "Nobody came"}) for _ in range(2)]
    assert (review["kind"], review["number"]) == ("review", same["number"])
