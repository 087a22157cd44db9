"""Conversations, files and undelivered answers, as staff see them."""

import pytest
from sqlalchemy import select, update

from core.actors import OPERATOR
from core.jobs.tasks.conversations import slow_answers
from core.services.cases.decisions import decide_case
from core.services.messaging.required_notices import record_delivery_report
from core.services.staff.alerts import list_alerts
from core.storage.tables.accounts import accounts
from core.storage.tables.messages import outbox
from tests.support.cases import act, move_to
from tests.support.transcript import telegram


async def test_two_agents_a_customer_and_a_voice_note(runtime, new_desk, household):
    ani, davit = await new_desk("Ani"), await new_desk("Davit")
    chat = await telegram(runtime, holding=household)
    await chat.send("OPERATOR")
    await chat.receive(documents=(("", b"OggS0123456789"),), unusable="voice", text="<b>listen</b>")
    await chat.receive(documents=(("a.html", b"<script>"),), unusable="file")
    assert "Waiting for an agent" in (await ani.open("/conversations")).text
    for desk in (ani, davit):
        page = await desk.open("/conversations/1")
    assert "<b>listen</b>" in page.text
    assert [given["src"] for tag, given in page.tags if tag == "audio"] == ["/console/files/1"]
    await ani.send("/conversations/1/take")
    page = await davit.send("/conversations/1/send", text="My words")
    assert (page.status, "Ani has this conversation" in page.text, "My words" in page.text) == (
        409,
        True,
        True,
    )

    async with ani.session.get(ani.url("/files/1"), headers={"Range": "bytes=4-6"}) as part:
        assert (part.status, part.content_type, await part.read()) == (206, "audio/ogg", b"012")
    response, _ = await ani.download("/files/2")
    assert response.content_type == "application/octet-stream"
    assert response.headers["Content-Disposition"] == 'attachment; filename="a.bin"'

    await ani.send("/conversations/1/send", {"bill": "2026-04"})
    assert "form.pdf" in (await ani.upload("/conversations/1/send-file", "form.pdf", b"%PDF-1.4")).text
    assert "The file is empty" in (await ani.upload("/conversations/1/send-file", "a.pdf", b"")).text
    await ani.send("/conversations/1/hand-back")
    await davit.open("/cards/1234567/messages")
    page = await davit.send("/cards/1234567/messages/write", text="One more thing")
    assert (page.path, "We wrote first" in page.text) == ("/console/conversations/2", True)


@pytest.mark.parametrize("fault", ["no phone", "failed", "stuck"])
async def test_an_answer_that_reaches_nobody_is_an_alert_and_the_page_says_so(
    runtime, new_desk, claim, fault
):
    async def set_phone(phone):
        async with runtime.write() as tx:
            await tx.execute(update(accounts).values(phone=phone))

    async def alerts():
        found = await act(runtime, OPERATOR, list_alerts)
        return [alert.case_number for alert in found if "has not reached" in alert.text.render("en")]

    case = await claim("Too high")
    if fault == "no phone":
        await set_phone(None)
    await act(runtime, OPERATOR, decide_case, case=case, outcome="rejected", answer="It is right.")
    assert bool(await alerts()) == (fault == "no phone")
    if fault == "failed":
        async with runtime.write() as tx:
            message_id = await tx.scalar(select(outbox.c.id).where(outbox.c.key.startswith("case:")))
            await record_delivery_report(tx, message_id=message_id, delivered=False)
    elif fault == "stuck":
        await act(runtime, OPERATOR, lambda tx: tx.execute(update(outbox).values(reason="unreachable")))
        move_to(runtime, "2026-06-05T10:00")
        assert [await slow_answers.work(runtime) for _ in range(2)] == [1, 0]
    assert await alerts() == [case.number]

    desk, here = await new_desk("Ani"), f"/cases/{case.number}"
    assert "The answer has not reached the customer" in (await desk.open(here)).text
    if fault == "no phone":
        assert "Not delivered: the card has no phone number" in (await desk.send(f"{here}/resend")).text
        assert await alerts() == [case.number]
        await set_phone("+37491000002")
        assert "Not sent yet" in (await desk.send(f"{here}/resend")).text
    else:
        await desk.send(f"{here}/delivered", text="Registered post, receipt 17")
    assert ("has not reached the customer" in desk.page.text, await alerts()) == (False, [])
