"""Every message that the demo offers to tap, in a month that begins with holidays."""

from datetime import datetime

import pytest
from aiohttp.test_utils import TestClient, TestServer

from api.demo.cast import PEOPLE
from api.demo.history import fill_with_history
from api.demo.page import create_demo
from core.services.billing.run.verification import check_books
from core.storage import inbox, outbox
from locales import LANGUAGES, Text
from tests.support.waiting import until

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def test_the_books_are_sound_and_every_tap_is_answered_in_its_language_on_a_sunday_night(runtime):
    runtime.clock.move_to(datetime.fromisoformat("2027-01-01T03:00"))
    runtime.settings.data_dir.mkdir()
    await fill_with_history(runtime)
    (checked,) = [each async for each in check_books(runtime)]
    assert (checked.discrepancies, checked.bills > 28 * 13) == ([], True)
    runtime.clock.move_to(datetime.fromisoformat("2027-01-10T23:00"))

    async def all_is_answered():
        async with runtime.read() as tx:
            waiting = [each for each in await outbox.backlog(tx) if each[1] == outbox.Lane.REPLY]
            return not waiting and not (await inbox.backlog(tx, "waiting"))[0]

    async with TestClient(TestServer(create_demo(runtime))) as client:

        async def answer(chat, words):
            await client.post(chat, data={"text": words})
            await until(all_is_answered)
            messages = (await (await client.get(chat)).json())["messages"]
            asked = max(place for place, each in enumerate(messages) if each["mine"])
            return "\n".join(each["text"] for each in messages[asked + 1 :])

        for language in LANGUAGES:
            await client.get(f"/?language={language}")
            for who in PEOPLE:
                await client.put(chat := f"/demo/chats/{who}/telegram")
                await until(all_is_answered)
                for words in Text(f"demo.taps.{who}").render(language).splitlines():
                    said = await answer(chat, words)
                    assert said, (who, words)
                    armenian = sum("ա" <= letter <= "ֆ" for letter in said)
                    latin = sum("a" <= letter <= "z" for letter in said)
                    assert (armenian > latin) == (language == "hy"), said
                    for refusal in ("chat.not_understood", "people.link_first"):
                        assert Text(refusal).render(language) not in said, (who, words)
                    if words in ("OPERATOR", "ՕՊԵՐԱՏՈՐ"):
                        assert Text("live.told.waiting", count=5).render(language) in said
                        await answer(chat, "CANCEL")
                await answer(chat, "CANCEL")
