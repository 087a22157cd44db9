"""Reading Telegram's updates, and sending to it over HTTP."""

from dataclasses import replace

import pytest
from aiogram import Bot
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.client.telegram import TelegramAPIServer
from aiohttp import web
from aiohttp.test_utils import RawTestServer

from bot.telegram.sending import TelegramSender
from bot.telegram.updates import arrival_from, parse_update
from bot.workers.sender import NotSent
from core.storage.outbox import Outgoing

USER = {"id": 7_000_000_001, "is_bot": False, "first_name": "Ani"}
MESSAGE = {
    "message_id": 1,
    "date": 1_778_000_000,
    "chat": {"id": USER["id"], "type": "private"},
    "from": USER,
}


def arrival(update_id=1, **message):
    return arrival_from(parse_update({"update_id": update_id, "message": MESSAGE | message}))


def test_a_message_is_known_by_itself_and_heard_only_in_private():
    assert (
        arrival(1, text="BILL").key
        == arrival(2, text="BILL").key
        != arrival(1, text="BILL", message_id=2).key
    )
    assert arrival(text="BILL", chat={"id": -1, "type": "group"}) is None
    assert not arrival(contact={"phone_number": "37491000001", "first_name": "A", "user_id": 5}).details[
        "own"
    ]


async def test_a_long_text_goes_in_pieces_and_refusals_are_told_apart(runtime):
    calls, statuses = [], [200, 200, 429, 403, 500]

    async def answer(request):
        calls.append(dict(await request.post()))
        status = statuses.pop(0)
        wait = {"retry_after": 3} if status == 429 else {}
        refusal = {"ok": False, "description": "No", "parameters": wait}
        return web.json_response({"ok": True, "result": MESSAGE} if status == 200 else refusal, status=status)

    text = "<b>" + "ա" * 5000
    message = Outgoing(channel="telegram", address="1", language="hy", text=text, buttons=[[("Այո", "yes")]])
    async with (
        RawTestServer(answer) as server,
        AiohttpSession(api=TelegramAPIServer.from_base(str(server.make_url("/")))) as session,
    ):
        sender = TelegramSender(runtime, Bot("1:test", session))
        assert [await sender.send(replace(message, piece=piece)) for piece in (0, 1)] == [True, False]
        for expected in (("slow_down", 3), ("blocked", 0), ("unreachable", 0)):
            with pytest.raises(NotSent) as failure:
                await sender.send(message)
            assert (failure.value.why, failure.value.retry_after) == expected
    assert calls[0]["text"] + calls[1]["text"] == text
    assert [("reply_markup" in call, "parse_mode" in call) for call in calls[:2]] == [
        (False, False),
        (True, False),
    ]
