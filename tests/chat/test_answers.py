"""Each topic's answer: from the customer's data or the utility's texts, or else the offer of a person."""

from datetime import date
from decimal import Decimal

import pytest

from bot.registry import all_topics, command_finder
from bot.turn import Turn
from bot.understanding import TOPICS
from core.rules.allocation import Payment
from core.services.billing.ledger.arrangements import agree_schedule
from core.services.identity.people import meet_person
from core.services.policies.values import set_policy
from core.settings import Settings
from locales import LANGUAGES
from tests.support.books import Books
from tests.support.cases import PHONE, billed_card, move_to
from tests.support.topics import write_about
from tests.support.transcript import sms, telegram

WORDS = {
    "tariff": "TARIFF սակագին Սակագները sakagin тариф тарифы",
    "contacts": "CONTACTS կոնտակտներ kontaktner контакты",
    "operator": "OPERATOR օպերատոր оператор",
    "pay": "PAY ՎՃԱՐԵԼ vcharel v4arel оплата оплатить",
    "outage": "OUTAGE ՀՈՍԱՆՔԱԶՐԿՈՒՄ hosanqazrkum anjatum отключение",
    "move": "MOVE ՏԵՂԱՓՈԽՈՒԹՅՈՒՆ teghapokhutyun texapoxutyun переезд",
    "instalments": "INSTALMENTS installments ՏԱՐԱԺԱՄԿԵՏ tarazhamket рассрочка",
    "certificate": "CERTIFICATE ՏԵՂԵԿԱՆՔ teghekanq texekanq выписка",
    "help": "справка",
}


@pytest.fixture
def settings(database_url):
    return Settings(database_url=database_url, support_phone="010 000 001", emergency_phone="010 000 002")


@pytest.fixture
def books(runtime):
    return Books(runtime)


@pytest.mark.parametrize("command", WORDS)
def test_a_word_is_known_in_each_spelling(command):
    assert {word: command_finder().find(word).command for word in WORDS[command].split()} == dict.fromkeys(
        WORDS[command].split(), command
    )


@pytest.mark.parametrize(("channel", "address"), [("sms", PHONE), ("sms", "+37491999999"), ("telegram", "7")])
async def test_every_topic_has_an_answer_in_both_languages(runtime, channel, address):
    await billed_card(runtime)
    answers = all_topics().answers
    assert set(TOPICS) - {"emergency"} <= set(answers)
    async with runtime.write() as tx:
        person = await meet_person(tx, channel=channel, address=address)
        for name, answer in answers.items():
            if name == "smalltalk" or (answer.needs_card and not person.accounts):
                continue
            turn = Turn(tx, person, text="a sentence")
            await answer.handler(turn)
            for language in LANGUAGES:
                assert turn.replies[0].text.render(language, sms=turn.sms), name


async def test_prices_with_their_bands_and_where_the_month_stands(runtime, books):
    account = await billed_card(runtime)
    chat = await telegram(runtime, holding=account)
    await chat.follows("""
        > TARIFF
        < Prices for households, in AMD a kWh with VAT:
          Up to 200 kWh a month: day 46.48, night 36.48
          Over 200, up to 400 kWh: day 48.48, night 38.48
          Over 400 kWh: day 53.48, night 43.48
          The month’s total sets the price of all its kWh.

          Card 1000001 was billed for 150 kWh in April 2026.…

          I do not have the night tariff’s hours. To ask our staff, call 010 000 001 or send OPERATOR.
          [Talk to a person]
    """)
    books.on("2026-05-20")
    await books.read(account, "2026-05-20", 1220, 610)
    await books.tariff("2026-07-01", "energy", 50, 40, group="residential")
    await books.do(set_policy, name="information.night_hours.en", value="from 23:00 to 7:00")
    await chat.follows("""
        > tariff
        < …From 1 July 2026:
          day 50.00, night 40.00

          May so far, to the reading of 20 May: 180 kWh…20 kWh is left in this band.…

          Night tariff: from 23:00 to 7:00
    """)


async def test_a_one_zone_business_sees_only_its_own_price(runtime, books):
    await books.card("1000002", phone=PHONE, language="en", tariff_group="lv", zones=1)
    await sms(runtime, PHONE).follows("""
        > TARIFF
        < AMD a kWh, other customers at 0.38 kV:
          53.48
          Your meter has one zone, so all your use is at the day price.
    """)


async def test_the_utilitys_texts_reach_someone_with_no_card_in_whichever_language_is_set(runtime, books):
    chat = await telegram(runtime)
    await chat.send("EN")
    await chat.follows("""
        > CONTACTS
        < Customer service: 010 000 001
          Emergency service: 010 000 002

          I do not have these: our addresses, our working hours.…OPERATOR.
    """)
    await books.do(set_policy, name="information.offices.hy", value="Օրինակի 1 {x}")
    await books.do(set_policy, name="information.hours.hy", value="9-ից 18")
    await books.do(set_policy, name="information.hours.en", value="9 to 18")
    assert (await chat.send("CONTACTS")).endswith("Offices: Օրինակի 1 {x}\n\nWorking hours: 9 to 18")
    assert "day 46.48, night 36.48" in await chat.send("TARIFF")


async def test_pay_gives_each_cards_sum_and_date(runtime, books):
    await billed_card(runtime, address="1 First Street")
    paid = await billed_card(runtime, "1000002", address="2 Second Street")
    await books.pay(paid, "2026-05-05", 6472)
    await books.do(set_policy, name="information.ways_to_pay.en", value="at any bank")
    await sms(runtime, PHONE).follows("""
        > PAY
        < Card 1000001 (1 First Street). You owe 6,472.00 AMD. Please pay by 12 May 2026.
          Card 1000002 (2 Second Street).…
          Ways to pay: at any bank
    """)


async def test_asking_after_a_payment_lists_those_received(runtime, books):
    account = await billed_card(runtime)
    chat = sms(runtime, PHONE)
    asked = "I paid yesterday but the payment is not showing"
    assert "No payment made since 4 February 2026 has reached us" in await write_about(
        chat, "payment_missing", asked
    )
    await chat.send("no")
    await books.pay(account, "2026-05-04", 5300)
    answer = await write_about(chat, "payment_missing", asked)
    assert "4 May 2026: 5,300.00 AMD\nCard 1000001. You owe 1,172.00 AMD." in answer


async def test_whether_a_card_may_be_disconnected_follows_its_debt_and_its_schedule(runtime, books):
    account = await billed_card(runtime)
    chat, asked = sms(runtime, PHONE), "will you disconnect me for my debt?"
    assert "Nothing is overdue" in await write_about(chat, "disconnection", asked)
    move_to(runtime, "2026-05-20T10:00")
    assert "An overdue bill can lead to disconnection" in await write_about(chat, "disconnection", asked)
    await books.do(agree_schedule, account=account, instalments=[Payment(date(2026, 6, 1), Decimal(6472))])
    assert "while the repayment schedule is kept" in await write_about(chat, "disconnection", asked)
    assert "Next to pay: 6,472.00 AMD by 1 June 2026." in await chat.send("INSTALMENTS")


@pytest.mark.parametrize(
    ("group", "said"), [("residential", "does not have it"), ("vulnerable", "already has")]
)
async def test_the_reduced_tariff(runtime, group, said):
    await billed_card(runtime, tariff_group=group)
    answer = await write_about(
        sms(runtime, PHONE), "vulnerable", "is there a reduced tariff for poor families on benefits?"
    )
    assert "day 29.99, night 19.99" in answer
    assert said in answer


async def test_solar_is_explained_before_applying_and_a_producer_sees_their_own(runtime, books):
    asked = "I have a question about solar panels on my roof"
    await billed_card(runtime, reversible=True, max_kw=10)
    chat = sms(runtime, PHONE)
    assert "To apply, send APP." in await write_about(chat, "solar", asked)
    await chat.send("APP 5")
    assert "100016" in await write_about(chat, "solar", asked)
    await books.producer("1000002", "2026-05", phone="+37491000002", language="en")
    chat = sms(runtime, "+37491000002")
    assert await write_about(chat, "solar", asked) == await chat.send("SURPLUS")


@pytest.mark.parametrize("language", LANGUAGES)
async def test_help_by_sms_explains_words_that_work(runtime, language):
    await billed_card(runtime, language=language)
    text = await sms(runtime, PHONE).send("HELP")
    for line in text.splitlines()[1:]:
        word, *meaning = line.split()
        assert command_finder().find(word).command
        assert meaning


async def test_a_households_menu_is_short_and_help_has_the_rest(runtime):
    chat = await telegram(runtime, holding=await billed_card(runtime))
    await chat.send("MENU")
    everyday = set(chat.buttons)
    assert len(everyday) == 11
    await chat.press("Help")
    assert {"Prices", "History"} <= set(chat.buttons) - everyday
