"""Paying in the chat, against a Bot API server."""

import asyncio
from datetime import date, timedelta
from decimal import Decimal

import pytest

from core.services.billing.payments.unmatched import list_unmatched
from core.services.identity.linking import unlink
from core.services.identity.people import find_person
from core.services.moves.closing import close_card
from core.services.policies.values import set_policy
from core.storage.tables.books import ledger
from core.storage.tables.cases import staff_alerts
from tests.channels.marks import on_sqlite
from tests.support.books import Books
from tests.support.bot_api import PAYMENT_TOKEN

pytestmark = pytest.mark.usefixtures("no_chat_pace")
both_ways = pytest.mark.parametrize("webhook", [False, True], ids=["polling", "webhook"])


@pytest.fixture
def owing(serve):
    async def start(debt="5300.50", *, webhook=True):
        service = await serve(webhook=webhook, telegram_payment_token=PAYMENT_TOKEN)
        return service, await service.customer(opening_balance=Decimal(debt))

    return start


async def press(user, label):
    user.presses(label)
    return await user.hears()


async def invoice_for_all(user):
    await user.asks("PAY")
    return await press(user, "Pay it all here")


def charged_now(service, user, invoice):
    return user.is_charged(invoice, date=int(service.runtime.clock.now().timestamp()))


async def alerts(service):
    return [wording["en"] for wording in await service.rows(staff_alerts, "wording")]


@both_ways
async def test_a_part_and_then_the_rest_are_paid_and_each_charge_counts_once(owing, webhook):
    service, user = await owing(webhook=webhook)
    await user.asks("PAY")
    assert "from 500.00 AMD to 5,300.50 AMD" in (await press(user, "Pay a part")).text
    assert "I can take from 500.00 AMD" in (await user.asks("9000")).text
    part = (await user.asks("2 000")).invoice
    assert (part["currency"], part["total_amount"]) == ("AMD", 200_000)
    assert await user.checks_out(part) is None
    charge = charged_now(service, user, part)
    assert "Left to pay: 3,300.50 AMD." in (await user.hears()).text
    assert "only 3,300.50 AMD" in await user.checks_out(part)

    user.is_redelivered(charge)
    user.sends(successful_payment=charge["message"]["successful_payment"], novelty={"from": 1}, photo="?")
    rest = (await invoice_for_all(user)).invoice
    assert await user.checks_out(rest) is None
    charged_now(service, user, rest)
    assert "You have nothing to pay." in (await user.hears()).text
    await service.settled()

    assert await service.rows(ledger, "amount", "source") == [
        (Decimal(-2000), "Telegram"),
        (Decimal("-3300.50"), "Telegram"),
    ]
    assert await Books(service.runtime).faults() == set()


@both_ways
@on_sqlite
async def test_a_checkout_is_answered_while_the_inbox_waits_for_the_database(owing, webhook):
    service, user = await owing(webhook=webhook)
    invoice = (await invoice_for_all(user)).invoice
    others = [service.telegram.user() for _ in range(20)]
    async with service.runtime.write():
        for other in others:
            other.says("hello")
        await asyncio.sleep(0.3)
        service.telegram.fail("answerPreCheckoutQuery", 502)
        assert await user.checks_out(invoice) is None
        assert not any(other.heard for other in others)
    for other in others:
        assert await other.hears()


@on_sqlite
async def test_a_checkout_that_cannot_be_checked_in_time_is_declined(owing, monkeypatch):
    _, user = await owing()
    invoice = (await invoice_for_all(user)).invoice
    monkeypatch.setattr("bot.telegram.payments.CHECKING_SECONDS", 0.05)
    monkeypatch.setattr("bot.telegram.payments.find_person", lambda *_, **__: asyncio.sleep(60))
    assert "try again in a minute" in await user.checks_out(invoice)


@on_sqlite
async def test_a_stale_or_foreign_invoice_is_declined_but_a_charge_is_always_credited(owing, monkeypatch):
    service, user = await owing()
    books, clock = Books(service.runtime), service.runtime.clock
    invoice = (await invoice_for_all(user)).invoice
    assert "out of date" in await user.checks_out(invoice | {"total_amount": 100})
    assert "out of date" in await user.checks_out(invoice | {"invoice_payload": "another bot's"})
    assert "չկապված" in await service.telegram.user().checks_out(invoice)
    await books.pay(user.account, "2026-05-05", "5300.50")
    assert "nothing left to pay" in await user.checks_out(invoice)
    await service.settled()
    clock.move_to(clock.now() + timedelta(days=1, hours=13))
    assert "out of date" in await user.checks_out(invoice)

    monkeypatch.setattr("bot.workers.limits.MESSAGES_A_MINUTE", 0)
    charged_now(service, user, invoice)
    await service.settled()
    assert "You are 5,300.50 AMD in credit." in user.heard[-1].text  # at 23:00

    person = await books.look(find_person, channel="telegram", address=str(user.id))
    await books.do(unlink, account_id=user.account.id, person_id=person.id)
    charged_now(service, user, invoice)
    await service.settled()
    assert "1000001" in user.heard[-1].text
    assert "10 601" not in user.heard[-1].text
    assert (await books.debt(user.account)).deposit == 10601


@on_sqlite
async def test_a_closed_card_declines_an_earlier_invoice_but_takes_a_charge_and_its_last_debt(owing):
    service, user = await owing()
    books = Books(service.runtime)
    await user.asks("pay 3000")
    invoice = (await press(user, "Pay 3,000.00 AMD here")).invoice
    last = {"day": Decimal(12100), "night": Decimal(4450)}
    await books.do(close_card, account=user.account, on=date(2026, 5, 5), values=last)
    assert "has been closed since" in await user.checks_out(invoice)
    charged_now(service, user, invoice)
    user.says("checkout")
    await service.settled()
    assert await service.rows(ledger, "amount", kind="payment") == [-3000]
    assert await user.checks_out([each.invoice for each in user.heard if each.invoice][-1]) is None
    assert len([each for each in user.heard if each.invoice]) == 2


async def test_a_refund_reverses_its_charge_once_and_a_partial_one_goes_to_staff(owing):
    service, user = await owing()
    charge = charged_now(service, user, (await invoice_for_all(user)).invoice)
    user.is_refunded(charge, total_amount=100_000)
    await service.settled()
    assert "a refund of 1,000.00" in (await alerts(service))[0]
    assert await service.rows(ledger, "kind") == ["payment"]

    user.is_refunded(charge)
    user.is_refunded(charge)
    user.is_redelivered(charge)
    await service.settled()
    assert await service.rows(ledger, "kind") == ["payment", "reversal"]
    assert "was reversed and no longer counts. You now have 5,300.50 AMD" in user.heard[-1].text


async def test_a_charge_that_cannot_be_credited_is_kept_for_staff(owing, monkeypatch):
    service, user = await owing()
    invoice = (await invoice_for_all(user)).invoice
    charged_now(service, user, invoice | {"invoice_payload": "unknown"})
    assert "Please do not pay again" in (await user.hears()).text
    charged_now(service, user, invoice | {"currency": "USD"})
    await user.hears()
    monkeypatch.setattr("bot.workers.inbox.RETRY_SECONDS", ())
    monkeypatch.setattr("core.services.billing.payments.charges.send_receipt", None)
    charged_now(service, user, invoice)
    await user.hears()

    waiting = await Books(service.runtime).look(list_unmatched)
    assert [(each.card, str(each.amount)) for each in waiting] == [("?", "5300.50"), ("1000001", "5300.50")]
    assert len(await alerts(service)) == 3
    assert await service.rows(ledger, "id") == []


@on_sqlite
async def test_an_invoice_keeps_within_telegrams_limits_or_the_customer_is_told(owing):
    service, user = await owing("120")
    small = await invoice_for_all(user)
    assert (small.invoice["total_amount"], "The extra 380.00 AMD" in small.text) == (50_000, True)
    plant = await service.customer("1000002", "+37491000002", opening_balance=Decimal(5_000_000))
    large = await invoice_for_all(plant)
    assert (large.invoice["total_amount"], "the other 2,000,000.00" in large.text) == (300_000_000, True)

    await Books(service.runtime).do(set_policy, name="paying.telegram_least", value="10")
    assert "Nothing was charged" in (await invoice_for_all(user)).text
    assert "CURRENCY_TOTAL_AMOUNT_INVALID" in (await alerts(service))[0]
    await user.asks("HY")
    assert (await plant.asks("checkout 7500")).invoice["total_amount"] == 750_000
    await Books(service.runtime).do(set_policy, name="paying.telegram_least", value="")
    assert (await user.asks("checkout")).message["invoice"]["title"] == "Էլեկտրաէներգիա"
