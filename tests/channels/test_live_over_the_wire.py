"""A live conversation through the real workers: what the bot said, files both ways, and a blocked bot."""

import pytest

from core.actors import OPERATOR
from core.services.cases.decisions import decide_case
from core.services.conversations import staff_acts
from core.services.conversations.lines import transcript
from core.services.conversations.records import list_conversations
from core.services.messaging.document_links import document_link
from core.services.photos.files import open_file, take_in_file
from core.services.policies.values import set_policy
from core.services.staff.alerts import list_alerts
from core.storage.attachments import SENT_FILE, Attachment
from tests.support.cases import act, claim
from tests.support.waiting import until


@pytest.mark.usefixtures("no_chat_pace")
async def test_an_agent_sees_what_the_bot_said_and_files_go_both_ways(serve, monkeypatch):
    monkeypatch.setattr("bot.workers.albums.ALBUM_SECONDS", 0)
    service = await serve(public_url="https://luys.example")
    runtime, user = service.runtime, await service.customer()
    await act(runtime, OPERATOR, set_policy, name="conversations.places_by_api", value="1")
    tariff = await user.asks("TARIFF")
    await user.asks("OPERATOR")
    user.sends_voice(b"OggS my question")
    await user.hears()
    (talk,) = await act(runtime, OPERATOR, list_conversations)
    lines = await act(runtime, OPERATOR, transcript, conversation_id=talk.id)
    assert tariff.message["text"] in [line.text for line in lines if line.kind == "bot"]
    (voice,) = [file for line in lines for file in line.files]
    assert (await act(runtime, OPERATOR, open_file, file_id=voice.id))[1] == b"OggS my question"

    form = await take_in_file(runtime, name="form.pdf", content=b"%PDF form")
    await act(runtime, OPERATOR, staff_acts.send_message, conversation=talk, file=form)
    assert "has joined" in (await user.hears()).text
    sent = (await user.hears()).file
    assert (sent.name, sent.content) == ("form.pdf", b"%PDF form")
    for file_id, status in ((voice.id + 1, 200), (voice.id, 404)):  # Only staff's files go by a link.
        attachment = Attachment(SENT_FILE, 0, str(file_id))
        link = await act(runtime, OPERATOR, document_link, attachment=attachment, language="en")
        async with service.http.get(link.removeprefix("https://luys.example")) as response:
            assert response.status == status

    # The bot is blocked, and SMS is not set up.
    case, user.blocked = await claim(runtime, user.account), True
    await act(runtime, OPERATOR, decide_case, case=case, outcome="rejected", answer="It is right.")
    await until(lambda: act(runtime, OPERATOR, list_alerts))
    assert "has not reached the customer" in (await act(runtime, OPERATOR, list_alerts))[0].text.render("en")
