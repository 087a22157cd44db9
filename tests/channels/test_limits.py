"""How much a sender can make Luys read and send."""

import itertools
from dataclasses import replace
from datetime import timedelta

import pytest

from bot.topics import emergency
from bot.workers import limits
from core.services.messaging.notifications import notify, send_sms
from core.storage.tables.cases import cases, staff_alerts
from core.storage.tables.messages import inbox, outbox
from core.storage.tables.people import people
from locales import Text
from tests.channels.marks import on_sqlite
from tests.support.customers import PHONE, household
from tests.support.kannel import INBOUND_KEY

_ids = itertools.count()
DANGER = "a live wire has fallen on the street and it is sparking"


@pytest.fixture
async def service(serve):
    return await serve(sms=True, sms_per_second=10_000, telegram_messages_per_second=1000)


async def text(service, sender, *texts):
    """Calls as Kannel does, one at a time. Returns the replies that left."""
    before = len(await service.rows(outbox, "id"))
    for words in texts:
        query = {"key": INBOUND_KEY, "id": next(_ids), "from": sender, "text": words}
        async with service.http.get("/sms/kannel/inbound", params=query, raise_for_status=True):
            pass
    await service.settled()
    return [
        words for words, state in (await service.rows(outbox, "text", "state"))[before:] if state != "dropped"
    ]


@on_sqlite
async def test_the_longest_message_is_taken_and_a_longer_one_refused(service):
    await household(service.runtime)
    longest = "ASK " + "ա" * 4092
    taken, refused = await text(service, PHONE, longest, longest + "ա")
    assert "is registered" in taken
    assert "4,096 characters" in refused
    assert await service.rows(cases, "text") == [longest[4:]]


async def test_past_thirty_a_minute_comes_one_refusal_and_stop_still_works(service, clock):
    await household(service.runtime)
    replies = await text(service, PHONE, *["BILL"] * 32, "STOP", "ASK why")
    assert (len(replies), len(set(replies[:30]))) == (31, 1)
    assert "more than 30 messages in a minute" in replies[30]
    assert (await service.rows(people, "reminders_off"), await service.rows(cases, "id")) == ([True], [])
    clock.advance(timedelta(minutes=1))
    assert "is registered" in (await text(service, PHONE, "ASK why"))[0]


@on_sqlite
@pytest.mark.parametrize(("caption", "to_a_message"), [("day", 1), (None, 10)])
async def test_a_flood_of_photos_on_telegram_is_not_downloaded(
    service, no_chat_pace, monkeypatch, caption, to_a_message
):
    monkeypatch.setattr(limits, "MESSAGES_A_MINUTE", 2)
    user = service.telegram.user()
    for _ in range(5 * to_a_message):
        user.sends_photo(b"a photo", caption=caption)
    await service.settled()
    assert (service.telegram.calls["getFile"], len(user.heard)) == (2 * to_a_message, 3)


@on_sqlite
async def test_a_cards_number_gets_sixty_replies_a_day_and_notices_still_go(service, clock):
    account = await household(service.runtime)
    replies = []
    for _ in range(3):
        replies += await text(service, PHONE, *["BILL"] * 22)
        clock.advance(timedelta(minutes=2))
    assert len(replies) == 61
    assert "daily SMS limit" in replies[60]

    async with service.runtime.write() as tx:
        await notify(tx, account_id=account.id, key="notice", text=Text("messages.contact_received"))
    await service.settled()
    assert await service.rows(outbox, "state", kind="notice") in (["sent"], ["delivered"])
    clock.advance(timedelta(days=1))
    assert len(await text(service, PHONE, "BILL")) == 1


async def test_strangers_get_three_replies_a_day_and_names_and_numbers_abroad_get_none(
    service, clock, monkeypatch
):
    monkeypatch.setattr(limits, "SMS_TO_ALL_STRANGERS", replace(limits.SMS_TO_ALL_STRANGERS, times=4))
    for sender in ("+447700900123", "1234", "Bank", "7000000001"):
        assert await text(service, sender, "BILL", "x" * 5000) == []
    assert len(await text(service, "+37499000001", *["BILL"] * 4, "x" * 5000)) == 3
    assert len(await text(service, "+37499000002", "BILL", "BILL")) == 1
    assert await text(service, "+37499000003", "BILL") == []
    assert len(await service.rows(inbox, "id")) == 16
    clock.advance(timedelta(days=1))
    assert len(await text(service, "+37499000001", "BILL")) == 1


@on_sqlite
async def test_a_number_is_sent_twenty_codes_a_day(service):
    async with service.runtime.write() as tx:
        for number in range(21):
            await send_sms(
                tx, phone=PHONE, key=str(number), text=Text("messages.contact_received"), language="en"
            )
    await service.settled()
    assert await service.rows(outbox, "reason") == [None] * 20 + ["daily_limit"]


async def spend_the_day(service, clock):
    for _ in range(3):
        await text(service, PHONE, *["BILL"] * 21)
        clock.advance(timedelta(minutes=2))


async def test_past_the_daily_limit_danger_claims_and_readings_still_get_through(service, clock, monkeypatch):
    monkeypatch.setattr(limits, "CLAIMS_AND_READINGS", replace(limits.CLAIMS_AND_READINGS, times=4))
    await household(service.runtime)
    await spend_the_day(service, clock)
    advice, *answers = await text(
        service, PHONE, "BILL", DANGER, "CLAIM charged twice", "12270 4510", "my bill is wrong", "2"
    )
    assert "112 / 911" in advice
    for answer, expected in zip(
        answers, ("is registered", "day 12270, night 4510", "belong", "is registered"), strict=True
    ):
        assert expected in answer
    (told,) = await text(service, PHONE, "CLAIM one more", "12280 4510")
    assert "staff have been asked to read it" in told
    assert await service.rows(staff_alerts, "urgent") == [True, False]


@on_sqlite
async def test_in_a_flood_on_telegram_danger_and_a_claim_still_get_through(
    service, no_chat_pace, monkeypatch
):
    monkeypatch.setattr(limits, "MESSAGES_A_MINUTE", 2)
    await household(service.runtime)
    user = service.telegram.user()
    user.shares_contact(PHONE)
    for words in ("BILL", "BILL", "BILL", "CLAIM charged twice"):
        user.says(words)
    user.sends_photo(b"a photo", caption=DANGER)
    await service.settled()
    assert await service.rows(cases, "text") == ["charged twice"]
    assert sum("112 / 911" in words for words in await service.rows(outbox, "text")) == 1


@on_sqlite
async def test_the_safety_advice_has_an_allowance_of_its_own(service, monkeypatch):
    monkeypatch.setattr(emergency, "ADVICE_TO_ALL_NUMBERS", replace(emergency.ADVICE_TO_ALL_NUMBERS, times=3))
    monkeypatch.setattr(limits, "SMS_TO_ALL_STRANGERS", replace(limits.SMS_TO_ALL_STRANGERS, times=3))
    await household(service.runtime)
    assert len(await text(service, "+37499000001", *["BILL"] * 4)) == 3
    assert len(await text(service, "+37499000001", *[DANGER] * 4)) == 3
    assert await text(service, "+37499000002", DANGER) == []
    assert await text(service, "+447700900123", DANGER) == []
    assert len(await text(service, PHONE, DANGER)) == 1
    assert await service.rows(staff_alerts, "urgent") == [True] * 4


async def test_a_quotation_of_our_own_message_is_ignored(service):
    await household(service.runtime)
    (receipt,) = await text(service, PHONE, "CLAIM charged twice")
    quotations = (
        receipt,
        f"“{receipt}”",
        f"Fwd: {receipt}",
        f"> {receipt}",
        f"«{receipt[:30]}…»",
        receipt[:40],
    )
    assert await text(service, PHONE, *quotations) == []
    (answer,) = await text(service, PHONE, f"“{receipt}” 12270 4510")
    assert "day 12270, night 4510" in answer
    assert await service.rows(cases, "text") == ["charged twice"]
