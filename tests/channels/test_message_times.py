"""A message counts from when it was sent, and one sender's SMS are handled in that order."""

import time
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest

from bot.messages import Incoming
from bot.workers.arrivals import arrival_of
from core.clock import on_our_clock, time_of_sending
from core.rules.months import Month
from core.services.billing.ledger.bills import find_bill
from core.services.billing.run.bill_run import issue_bills
from core.storage import inbox
from core.storage.tables.cases import cases
from core.storage.tables.messages import outbox
from core.storage.tables.readings import readings
from tests.channels.marks import on_sqlite
from tests.photos.meters import meter_photo
from tests.support.customers import PHONE, household, recorded
from tests.support.kannel import INBOUND_KEY
from tests.support.records import add_account, add_reading
from tests.support.transcript import sms, telegram
from tests.support.waiting import until

HOUR = 3600


def at(moment):
    return datetime.fromisoformat(f"2026-{moment}+04:00")


async def days_read(runtime):
    async with runtime.read() as tx:
        rows = await tx.execute(readings.select().filter_by(source="customer").order_by(readings.c.id))
    return [f"{row.taken_on:%m-%d}" for row in rows]


@pytest.mark.parametrize("moved_by", [timedelta(0), timedelta(days=-200), timedelta(days=200)])
@pytest.mark.parametrize(
    ("ago", "counted"), [(0, 0), (13 * HOUR, 13), (47 * HOUR, 47), (49 * HOUR, 0), (-30, 0), (-HOUR, 0)]
)
def test_the_networks_time_counts_if_it_is_in_the_past_48_hours_of_either_clock(moved_by, ago, counted):
    arrived_at = datetime.now(UTC) + moved_by
    for now in (time.time(), arrived_at.timestamp()):
        delay = arrived_at - time_of_sending(int(now) - ago, arrived_at=arrived_at)
        assert delay >= timedelta(0)
        assert round(delay.total_seconds() / HOUR) == counted


def test_a_clock_moved_by_a_day_does_not_make_a_fresh_message_a_day_old():
    tomorrow = datetime.now(UTC) + timedelta(days=1)
    assert tomorrow - time_of_sending(int(time.time()), arrived_at=tomorrow) < timedelta(minutes=1)


@pytest.mark.parametrize("moved_by", [timedelta(0), timedelta(days=-200), timedelta(days=200)])
def test_a_forwarded_original_keeps_its_age_on_a_moved_clock(moved_by):
    now, age = datetime.now(UTC) + moved_by, timedelta(days=20)
    for first_sent in (now - age, datetime.now(UTC) - age):
        assert abs(now - on_our_clock(first_sent, now=now) - age) < timedelta(minutes=1)


@on_sqlite
async def test_a_reading_sent_on_3_november_and_handled_on_the_4th_closes_october(runtime, clock):
    """150 and 50 kWh at 46.48 and 36.48. Dated the 4th, 31 of 34 days' worth is billed: 137 and 46."""
    clock.move_to(at("11-04T09:00"))
    totals = []
    for card, sent_at in (("1", at("11-03T21:00")), ("2", None)):
        account = await add_account(runtime, card, language="en")
        await add_reading(runtime, account, "2026-10-01", 12000, 4000)
        chat = await telegram(runtime, holding=account)
        await issue_bills(runtime, through=Month(2026, 10))
        assert "Please send your reading" in await chat.send("BILL")
        await chat.receive(text="12150 4050", sent_at=sent_at)
        assert "We have your reading" in await chat.send("BILL")
        await issue_bills(runtime, through=Month(2026, 10))
        async with runtime.read() as tx:
            totals.append((await find_bill(tx, account_id=account.id, month=Month(2026, 10))).total)
    assert totals == [Decimal("8796.00"), Decimal("8045.84")]


@on_sqlite
async def test_what_waited_at_telegram_overnight_counts_for_its_own_day(serve, clock, no_chat_pace):
    clock.move_to(at("05-04T10:00"))
    service = await serve()
    user = await service.customer()
    user.sends(text="READ 12200 4500", date=int(time.time()) - 13 * HOUR)
    assert "It counts for 3 May" in (await user.hears()).text
    await issue_bills(service.runtime, through=Month(2026, 4))
    async with service.runtime.read() as tx:
        assert (await find_bill(tx, account_id=user.account.id, month=Month(2026, 4))).basis == "read"

    clock.move_to(at("05-06T10:00"))
    user.sends(text="CLAIM the bill is too high", date=int(time.time()) - 13 * HOUR)
    user.sends(text="CLAIM the bill is wrong", date=int(time.time()) - 49 * HOUR)
    origin = {"type": "hidden_user", "sender_user_name": "Aram", "date": int(at("04-20T10:00").timestamp())}
    user.sends(text="12250 4520", forward_origin=origin)
    await service.settled()
    assert await service.rows(cases, "received", "deadline") == [
        (date(2026, 5, 5), date(2026, 5, 12)),
        (date(2026, 5, 6), date(2026, 5, 13)),
    ]
    assert "first sent on 20 April" in user.heard[-1].text
    assert await days_read(service.runtime) == ["05-03"]


@on_sqlite
async def test_sms_that_kannel_retried_out_of_order_are_handled_by_their_own_time(serve, clock, monkeypatch):
    monkeypatch.setattr("core.storage.inbox.GATHERING_SECONDS", 600)
    clock.move_to(at("05-04T10:00"))
    service = await serve(sms=True)
    await household(service.runtime)

    async def deliver(text, **stamp):
        query = {"key": INBOUND_KEY, "id": text, "from": PHONE, "text": text, **stamp}
        (await service.http.get("/sms/kannel/inbound", params=query, raise_for_status=True)).release()

    evening = int(time.time()) - 13 * HOUR
    await deliver("4510", ts=evening + 5)
    await deliver("12270", ts=evening)
    async with service.runtime.write() as tx:
        assert await inbox.claim(tx, limit=9, seconds=60, with_files=True) == []
        await tx.execute(inbox.inbox.update().values(due=0))
    await service.settled()
    assert (await recorded(service.runtime), await days_read(service.runtime)) == (["12270 4510"], ["05-03"])

    for night, stamp in enumerate(({}, {"ts": "%T"}, {"ts": "9" * 30}, {"ts": "9" * 12}), 4511):
        await deliver(f"READ 12271 {night}", **stamp)
    await service.settled()
    assert await days_read(service.runtime) == ["05-03", *["05-04"] * 4]
    assert "Dated 3 May" in (await until(lambda: service.rows(outbox, "text")))[1].replace("\xa0", " ")


async def test_only_sms_are_put_in_the_order_of_their_times(runtime):
    now = int(time.time())
    sent = [("b", now + 2), ("a", now + 1), ("c", now + 2)]
    async with runtime.write() as tx:
        for channel, expected in (("sms", "abc"), ("telegram", "bac")):
            arrivals = [arrival_of(Incoming(channel, "1", text), key=text, unix_time=t) for text, t in sent]
            await inbox.store(tx, arrivals)
            for text in expected:
                [message] = await inbox.claim(tx, limit=9, seconds=60, with_files=True)
                assert message.text == text
                await inbox.finish(tx, message, state="handled")


@on_sqlite
async def test_an_answer_counts_if_it_was_sent_in_time_and_a_choice_keeps_the_readings_day(runtime, clock):
    clock.move_to(at("05-03T21:00"))
    await household(runtime)
    await household(runtime, "1000002", last=(500, 300))
    chat = sms(runtime, PHONE)
    clock.move_to(at("05-04T10:00"))
    await chat.receive(text="READ 12200", sent_at=at("05-03T21:00"))
    await chat.send("1000001")
    clock.move_to(at("05-04T15:00"))
    await chat.receive(text="4500", sent_at=at("05-04T10:05"))
    assert await recorded(runtime) == ["12200 4500"]

    chat = await telegram(runtime, holding=await household(runtime, "1000003", phone="+37491000003"))
    clock.move_to(at("05-04T23:58"))
    await chat.send(photos=[meter_photo(12270), meter_photo(4510)])
    clock.move_to(at("05-05T00:03"))
    await chat.send("yes")
    assert await days_read(runtime) == ["05-04", "05-04"]


@on_sqlite
async def test_a_forwarded_reading_or_photo_is_recorded_only_for_the_day_its_sender_names(runtime, clock):
    clock.move_to(at("05-04T10:00"))
    chat = await telegram(runtime, holding=await household(runtime))
    await chat.receive(text="12200", forwarded_at=at("04-20T10:00"))
    assert "This was forwarded" in await chat.send("4500")
    assert list(chat.buttons) == ["Yes", "No"]
    assert "not recorded" in await chat.press("No")

    await chat.receive(photos=(meter_photo(12270), meter_photo(4510)), forwarded_at=at("05-03T21:00"))
    assert "This was forwarded" in await chat.press("Yes")
    assert await recorded(runtime) == []
    await chat.press("It is the reading of 3 May 2026")

    await chat.receive(text="READ 12275 4512", forwarded_at=at("05-04T09:00"))
    await chat.send("yes")
    await chat.send("READ 12276 4513")
    assert await days_read(runtime) == ["05-03", "05-04", "05-04"]


@on_sqlite
async def test_a_forwarded_reading_is_answered_with_a_day_or_with_ones_own_figures(runtime, clock):
    clock.move_to(at("05-04T10:00"))
    chat = await telegram(runtime, holding=await household(runtime))
    for night, first_sent, answer in (
        (4500, "04-20", "yesterday"),
        (4501, "05-03", "երեկ"),
        (4502, "05-03", "today"),
        (4503, "05-03", "12210 4504"),
    ):
        await chat.receive(text=f"READ 12200 {night}", forwarded_at=at(f"{first_sent}T21:00"))
        await chat.send(answer)
    for night in (4505, 4506):
        await chat.receive(text=f"12210 {night}", forwarded_at=at("05-03T21:00"))
    assert await recorded(runtime) == ["12200 4501", "12200 4502", "12210 4504"]
    assert await days_read(runtime) == ["05-03", "05-04", "05-04"]
