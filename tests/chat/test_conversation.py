"""Bills, the menu, and what happens when a customer does something unexpected."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from bot.conversation import command_menu
from bot.sms.parts import count_parts
from core.rules.months import Month
from core.services.billing.payments.recording import record_payment
from core.services.billing.run.bill_run import issue_bills
from core.services.cases.records import list_cases
from core.services.identity.people import find_person
from tests.support.customers import PHONE, household
from tests.support.records import add_account, add_reading
from tests.support.transcript import sms, telegram


async def billed_household(runtime, *, paid=0, **columns):
    account = await household(runtime, **columns)
    await issue_bills(runtime, through=Month(2026, 3))
    if paid:
        async with runtime.write() as tx:
            await record_payment(
                tx, account=account, reference="P1", day=date(2026, 5, 5), amount=Decimal(paid)
            )
    return account


async def test_the_bill_and_history_on_telegram(runtime):
    chat = await telegram(runtime, holding=await billed_household(runtime, paid=10000))
    await chat.follows("""
        > [My bill]
        < 🧾 Bill for March 2026
          Card 1000001, Երևան, Օրինակի 1

          …: 200 kWh × 48.48 = 9,696.00 AMD
          …: 100 kWh × 38.48 = 3,848.00 AMD
          Total: 13,544.00 AMD
          Due date: 12 May 2026

          You owe 17,088.00 AMD in all.
          [Why this amount?] [PDF] [History] [Report an error]
        > [History]
        < Bills for card 1000001:
          March 2026: 300 kWh, 13,544.00 AMD
          February 2026: 300 kWh, 13,544.00 AMD

          Payments:
          5 May 2026: 10,000.00 AMD

          You owe 17,088.00 AMD in all.
        > bill for January
        < Card 1000001: there is no bill for January 2026. …
        > BILL 2026-13
        < I could not tell which month you mean. Write it like this: 2026-04.
    """)


async def test_a_held_bill_gives_its_cause_in_armenian_by_sms(runtime):
    await billed_household(runtime, language="hy")
    await issue_bills(runtime, through=Month(2026, 4))
    await sms(runtime, PHONE).follows("""
        > Ինչքա՞ն է պարտքս
        < Քարտ 1000001, 2026 թ. մարտ՝ 300 կՎտժ, 13 544,00 ֏, ժամկետը՝ 12.05.2026։ Պարտքը՝ 27 088,00 ֏։ …
          2026 թ. ապրիլի հաշիվը դեռ պատրաստ չէ։ …ցուցմունք…
    """)


@pytest.mark.parametrize(("language", "parts"), [("hy", 2), ("en", 1)])
async def test_a_large_bill_fits_its_sms_parts(runtime, language, parts):
    account = await add_account(runtime, "1000001", phone=PHONE, language=language, tariff_group="lv")
    await add_reading(runtime, account, "2025-09-01", 100000, 50000)
    await add_reading(runtime, account, "2025-10-01", 123456, 59999)
    await issue_bills(runtime, through=Month(2025, 9))
    chat = sms(runtime, PHONE)
    assert "689" in await chat.send("BILL")
    assert [count_parts(text) for text in chat.texts] == [parts]


@pytest.mark.parametrize(("language", "parts"), [("hy", 4), ("en", 2)])
async def test_help_fits_its_sms_parts(runtime, language, parts):
    await household(runtime, language=language)
    assert count_parts(await sms(runtime, PHONE).send("HELP")) == parts


async def test_a_card_stays_chosen_when_the_command_after_it_is_refused(runtime):
    for card in ("1000001", "1000002"):
        await household(runtime, card)
    chat = sms(runtime, PHONE)
    assert "which month" in await chat.send("1000002 BILL 2026-13")
    assert (await chat.send("BILL")).startswith("Card 1000002")


async def test_a_deposit_can_be_asked_back(runtime):
    await billed_household(runtime, paid=30000)
    await sms(runtime, PHONE).follows("""
        > REFUND
        < Card 1000001 is 2,912.00 AMD in credit. …
          1) Yes
          2) No
        > 1
        < Your request is case …
    """)


async def test_a_claim_that_says_stop_and_bill_is_still_a_claim(runtime):
    account = await billed_household(runtime)
    await sms(runtime, PHONE).send("CLAIM stop, this bill is wrong")
    async with runtime.read() as tx:
        assert [case.text for case in await list_cases(tx, account_ids=[account.id])] == [
            "stop, this bill is wrong"
        ]
        assert not (await find_person(tx, channel="sms", address=PHONE)).reminders_off


async def test_the_unexpected_leaves_a_question_open_and_old_buttons_do_nothing(runtime, clock):
    chat = await telegram(runtime, holding=await household(runtime))
    await chat.send("UNLINK")
    old_yes = chat.buttons["Yes"]
    for message in (
        {"unusable": "sticker"},
        {"unusable": "voice"},
        {"text": "x", "edited": True},
        {"text": "qwe"},
    ):
        assert "Remove card 1000001" in await chat.receive(**message)
    assert (await chat.send("CANCEL")).startswith("Cancelled.")
    await chat.send("UNLINK")
    assert (await chat.receive(pressed=old_yes)).startswith("That button belongs to an earlier question")
    clock.advance(timedelta(hours=2))
    assert (await chat.send("yes")).startswith("My last question is no longer open")
    assert "Card 1000001" in await chat.send("BILL")


async def test_a_stop_on_one_channel_is_never_left_in_force_silently_on_the_other(runtime):
    await household(runtime)
    texting, chat = sms(runtime, PHONE), await telegram(runtime)
    await texting.send("STOP")
    await chat.send("/start")
    assert "Reminders are off, because STOP was sent by SMS" in await chat.share_contact(PHONE)
    assert "also undoes the STOP" in await chat.press("Turn reminders on")
    async with runtime.read() as tx:
        assert not (await find_person(tx, channel="sms", address=PHONE)).reminders_off
    assert "Reminders" not in await chat.send("/start")
    await chat.send("STOP")
    assert "still off in Telegram" in await texting.send("START")


def test_telegrams_menu_is_in_both_languages():
    assert ("bill", "My bill") in command_menu("en")
    assert ("bill", "Իմ հաշիվը") in command_menu("hy")
