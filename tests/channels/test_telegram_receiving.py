"""Updates from a Bot API server, by polling and by webhook."""

import asyncio
import itertools

import pytest

from core.storage.tables.cases import cases
from core.storage.tables.messages import inbox
from core.storage.tables.photos import photos
from tests.channels.marks import on_sqlite
from tests.photos.meters import meter_photo, wall_photo
from tests.support.bot_api import WEBHOOK_SECRET
from tests.support.customers import PHONE, household, recorded
from tests.support.waiting import until

pytestmark = pytest.mark.usefixtures("no_chat_pace")
both_ways = pytest.mark.parametrize("webhook", [False, True], ids=["polling", "webhook"])
SECRET = "X-Telegram-Bot-Api-Secret-Token"


@both_ways
async def test_two_numbers_at_once_are_day_then_night_and_a_redelivery_does_nothing(serve, webhook):
    service = await serve(webhook=webhook)
    user = await service.customer()
    updates = [user.says("12270"), user.says("4510"), user.says("READ 12271 4511")]
    assert "so far: day 12270" in (await user.hears()).text
    assert "day 12270, night 4510" in (await user.hears()).text
    await service.settled()
    heard = len(user.heard)

    for update in updates:
        user.is_redelivered(update | {"update_id": next(service.telegram.update_ids)})
    await service.settled()

    assert await recorded(service.runtime) == ["12270 4510", "12271 4511"]
    assert len(user.heard) == heard


@on_sqlite
async def test_polling_outlasts_errors_an_unreadable_update_and_ids_that_start_again(
    serve, telegram, monkeypatch
):
    monkeypatch.setattr("bot.telegram.polling.LONG_POLL_SECONDS", 1)
    monkeypatch.setattr("bot.telegram.channel.REGISTERING_RETRY_SECONDS", 0.01)
    monkeypatch.setattr("bot.workers.waiting.AFTER_OUTAGE_SECONDS", 0.01)
    telegram.webhook = {"url": f"{telegram.url}/left-from-before"}
    telegram.fail("deleteWebhook", 500)
    telegram.fail("getUpdates", 500, 502, 409)
    await serve(webhook=False, telegram_take_over=True)
    await until(lambda: telegram.webhook is None)
    user = telegram.user()
    telegram.publish(user.id, "message", {"message_id": "unreadable"})
    assert "Hello" in (await user.asks("EN")).text

    polls = telegram.calls["getUpdates"]
    await until(lambda: telegram.calls["getUpdates"] > polls and not telegram.unconfirmed)
    telegram.update_ids = itertools.count(7)
    assert "Բարև" in (await user.asks("HY")).text


@on_sqlite
async def test_the_webhook_hears_nobody_without_the_secret(serve, telegram):
    service = await serve()
    await until(lambda: telegram.webhook)
    update = {"update_id": 1, "message": telegram.user().says("HELP")["message"] | {"message_id": 99}}
    await service.settled()

    async def post(secret, **body):
        headers = {} if secret is None else {SECRET: secret}
        async with service.http.post("/telegram/webhook", headers=headers, **body) as response:
            return response.status

    for secret in (None, "", "wrong", WEBHOOK_SECRET[:-1], "գաղտնիք"):
        assert await post(secret, json=update) == 403
    assert [await post(WEBHOOK_SECRET, data=body) for body in (b"{", b"\xff", b"[]", b"{}")] == [
        400,
        400,
        200,
        200,
    ]
    assert len(await service.rows(inbox, "id")) == 1

    assert await asyncio.gather(*(post(WEBHOOK_SECRET, json=update) for _ in range(5))) == [200] * 5
    assert len(await service.rows(inbox, "id")) == 2


@on_sqlite
async def test_the_menu_is_set_in_both_languages_and_each_of_its_commands_is_understood(serve, telegram):
    telegram.fail("setMyCommands", 429)
    user = await (await serve()).customer()
    await until(lambda: len(telegram.menus) == 2)
    armenian, english = (
        {one["command"]: one["description"] for one in telegram.menus[code]} for code in (None, "en")
    )
    assert armenian.keys() == english.keys() >= {"read", "bill", "claim", "help"}
    assert all(english[name].isascii() and not armenian[name].isascii() for name in ("read", "bill"))
    puzzled = (await user.asks("/nonsense")).text
    for name in english:
        assert (await user.asks(f"/{name}")).text != puzzled


@on_sqlite
async def test_a_button_is_acknowledged_and_counts_once(serve, telegram):
    service = await serve()
    user = await service.customer()
    await user.asks("/language")
    user.is_redelivered(press := user.presses("Հայերեն"))
    assert not (await user.hears()).text.isascii()
    await until(lambda: not telegram.unanswered_presses)
    user.is_redelivered(press)
    await service.settled()
    assert len(await service.rows(inbox, "id")) == 3


@on_sqlite
async def test_an_edit_changes_nothing_and_is_answered_only_if_the_words_changed(serve):
    service = await serve()
    user = await service.customer()
    sent = user.says("READ 12270 4510")
    user.edits(sent)
    user.is_redelivered(user.edits(sent, text="READ 12280 4510"))
    await service.settled()
    assert "Editing a message changes nothing" in user.heard[-1].text
    assert await service.rows(inbox, "text") == ["", "READ 12270 4510", "READ 12280 4510"]
    assert await recorded(service.runtime) == ["12270 4510"]


async def test_an_album_is_one_claim_with_all_of_its_photos(serve):
    service = await serve()
    user = await service.customer()
    user.sends_photo(wall_photo(), media_group_id="1")
    user.sends_photo(meter_photo(12270), media_group_id="1", caption="CLAIM the meter is cracked")
    user.sends_file(meter_photo(4510, image_format="PNG"), "m.png", "image/png", media_group_id="1")
    user.says("STATUS")
    assert "is registered" in (await user.hears()).text
    assert "answer by" in (await user.hears()).text
    assert await service.rows(cases, "text") == ["the meter is cracked"]
    assert len(await service.rows(photos, "id")) == 3


async def test_two_photos_in_a_row_get_one_reply_and_do_not_take_one_from_beyond_a_text(serve):
    service = await serve()
    user = await service.customer()
    day, night, wall = meter_photo(12270), meter_photo(4510), wall_photo()
    user.sends_photo(day)
    user.sends_photo(night)
    user.says("yes")
    user.sends_photo(wall)
    assert (await user.hears()).text == "I read 12,270 for day and 4,510 for night. Right?"
    assert "day 12270, night 4510" in (await user.hears()).text
    await service.settled()
    assert (await service.rows(inbox, "state"))[-4:] == ["handled", "absorbed", "handled", "handled"]


@on_sqlite
async def test_a_download_is_tried_again_and_what_cannot_be_taken_is_explained(serve, telegram, monkeypatch):
    monkeypatch.setattr("bot.telegram.channel.DOWNLOAD_RETRY_SECONDS", (0, 0))
    service = await serve()
    user = await service.customer()
    huge = bytes(21 * 2**20)

    async def answer():
        return (await user.hears()).text

    user.sends_file(huge, "m.jpg", "image/jpeg")
    assert "too large" in await answer()
    assert telegram.calls["getFile"] == 0
    user.sends_file(huge, "m.jpg", "image/jpeg", size_told=False)
    assert "too large" in await answer()
    user.sends_file(b"%PDF", "m.pdf", "application/pdf")
    assert "file" in await answer()
    user.sends_voice(b"OggS")
    assert "voice" in await answer()
    telegram.fail("download", 500, 500, 500)
    user.sends_photo(wall_photo())
    assert "again" in await answer()
    assert await service.rows(photos, "id") == []

    telegram.fail("getFile", 500)
    telegram.fail("download", 502)
    user.sends_photo(wall_photo(), caption="CLAIM the meter is gone")
    assert "is registered" in await answer()
    assert len(await service.rows(photos, "id")) == 1

    telegram.fail("getFile", 400, 400)
    user.sends_photo(meter_photo(12270), caption="CLAIM the seal is broken")
    assert "is registered" in await answer()
    assert len(await service.rows(photos, "id")) == 2


@on_sqlite
async def test_only_ones_own_contact_in_a_private_chat_links_a_card(serve, telegram):
    service = await serve()
    await household(service.runtime)
    owner, stranger = telegram.user(), telegram.user()
    origin = {"type": "hidden_user", "sender_user_name": "Someone", "date": 1}
    stranger.shares_contact(PHONE, of=owner)
    stranger.shares_contact(PHONE, forward_origin=origin)
    stranger.shares_contact(PHONE, chat={"id": -100, "type": "group", "title": "Neighbours"})
    owner.shares_contact(PHONE)
    await service.settled()
    assert ["1000001" in heard.text for heard in stranger.heard] == [False, False]
    assert any("1000001" in heard.text for heard in owner.heard)
    assert any(heard.markup.get("remove_keyboard") for heard in owner.heard)
