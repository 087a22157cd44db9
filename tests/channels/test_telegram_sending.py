"""Sending to a Bot API server that keeps Telegram's limits, and falling back to SMS."""

from datetime import timedelta

import pytest

from core.rules.months import Month
from core.services.billing.run.bill_run import issue_bills
from core.services.messaging.notifications import notify
from core.storage.attachments import Attachment
from core.storage.outbox import Lane, Outgoing, enqueue
from core.storage.tables.messages import outbox
from core.storage.tables.people import people
from locales import Text
from tests.channels.marks import on_sqlite
from tests.support.customers import PHONE
from tests.support.records import add_reading


@pytest.fixture(autouse=True)
def _quick_retries(monkeypatch):
    monkeypatch.setattr("core.services.messaging.deliveries.FIRST_RETRY_SECONDS", 0.005)
    monkeypatch.setattr("bot.workers.waiting.POLL_SECONDS", 0.02)


async def tell(service, user, words, **options):
    async with service.runtime.write() as tx:
        await notify(
            tx, account_id=user.account.id, key=words, text=Text("common.lines", lines=words), **options
        )
    await service.settled()


async def queue(service, user, *texts, **options):
    async with service.runtime.write() as tx:
        to_user = {"channel": "telegram", "address": str(user.id), "language": "hy", **options}
        await enqueue(tx, [Outgoing(text=text, **to_user) for text in texts])


@on_sqlite
async def test_a_long_text_goes_whole_as_plain_text_with_its_buttons_last(serve, telegram):
    service, user = await serve(), telegram.user()
    text = "<b>*_" + "ա😀" * 2000
    await queue(service, user, text, buttons=[[("Այո", "yes")]])
    first, last = await user.hears(), await user.hears()
    assert (first.text + last.text, first.buttons, last.buttons) == (text, {}, {"Այո": "yes"})


@on_sqlite
async def test_a_bill_comes_as_a_document_and_a_chart_as_a_photo(serve, no_chat_pace):
    service = await serve()
    user = await service.customer()
    await add_reading(service.runtime, user.account, "2026-05-01", 12200, 4500)
    await issue_bills(service.runtime, through=Month(2026, 4))
    document, chart = (await user.asks("PDF")).file, (await user.asks("CHART")).file
    assert (document.name[-4:], document.content[:4], chart.content[1:4]) == (".pdf", b"%PDF", b"PNG")


@on_sqlite
async def test_with_many_cards_a_notices_file_is_drawn_in_another_process(serve, no_chat_pace, monkeypatch):
    service = await serve()
    user = await service.customer()
    await add_reading(service.runtime, user.account, "2026-05-01", 12200, 4500)
    await issue_bills(service.runtime, through=Month(2026, 4))
    monkeypatch.setattr("core.services.batches.child_process._CARDS_FOR_A_CHILD", 1)
    monkeypatch.setattr("core.documents.render.typeset", None)  # This process could not draw it.
    for month in ("2026-04", "2020-01"):
        await queue(
            service, user, month, lane=Lane.NOTICE, attachment=Attachment("bill", user.account.id, month)
        )
    drawn, refused = await user.hears(), await user.hears()
    assert drawn.file.content[:4] == b"%PDF"
    assert refused.text.startswith("2020-01\n\n") and user.account.card in refused.text


async def test_replies_keep_their_order_through_errors_and_wait_as_long_as_telegram_says(serve, telegram):
    service, user = await serve(), telegram.user()
    await queue(service, user, "0")
    before = await user.hears()
    telegram.fail("sendMessage", 429)
    await queue(service, user, "1", "2")
    assert (await user.hears()).at - before.at >= 1
    await service.settled()
    assert [heard.text for heard in user.heard] == ["0", "1", "2"]


@on_sqlite
async def test_a_reply_waits_for_telegram_however_often_it_fails(serve, telegram, no_chat_pace):
    service, user = await serve(), telegram.user()
    telegram.fail("sendMessage", 500, 502, 500, 401, 500, 500, 500)
    await queue(service, user, "1", "2")
    await service.settled()
    assert [heard.text for heard in user.heard] == ["1", "2"]


@on_sqlite
async def test_one_chat_gets_a_burst_and_then_one_a_second_while_others_go_on(serve, telegram):
    service, chatty, other = await serve(), telegram.user(), telegram.user()
    await queue(service, chatty, *"12345")
    await queue(service, other, "1")
    await service.settled()
    assert other.heard[0].at < chatty.heard[-1].at
    assert chatty.heard[-1].at - chatty.heard[0].at > 1
    assert telegram.flooded == 0


async def test_a_notice_that_telegram_will_not_carry_goes_by_sms_once(serve, telegram, no_chat_pace):
    service = await serve(sms=True)
    user = await service.customer()
    telegram.fail("sendMessage", *[500] * 5)
    await tell(service, user, "at the sixth try")
    telegram.fail("sendMessage", *[500] * 6)
    await tell(service, user, "unreachable")
    telegram.fail("sendMessage", 400)
    await tell(service, user, "rejected")
    user.blocked = True
    await tell(service, user, "blocked")
    calls = telegram.calls["sendMessage"]
    await tell(service, user, "known to be blocked")
    assert telegram.calls["sendMessage"] == calls
    user.blocks(False)
    await service.settled()
    await tell(service, user, "unblocked")

    by_sms = ["unreachable", "rejected", "blocked", "known to be blocked"]
    assert [await service.operator.delivers(PHONE) for _ in by_sms] == by_sms
    assert await service.rows(outbox, "text", channel="sms") == by_sms
    assert [heard.text for heard in user.heard[-2:]] == ["at the sixth try", "unblocked"]
    assert await service.rows(outbox, "reason", state="failed") == by_sms[:3]


@on_sqlite
async def test_blocking_the_bot_after_stop_brings_no_reminder_by_sms(serve, clock, no_chat_pace):
    service = await serve()
    user = await service.customer()
    await user.asks("STOP")
    user.blocks()
    await service.settled()
    await tell(service, user, "a reminder", reminder=True, expires_at=clock.now() + timedelta(days=1))
    assert await service.rows(people, "blocked", channel="telegram") == [True]
    assert await service.rows(outbox, "channel", "state", kind="reminder") == [("telegram", "dropped")]
