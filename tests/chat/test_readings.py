"""READ, typed. The household last showed 12000 and 4400, on 1 April; today is 5 May."""

import pytest

from bot.sms.parts import count_parts
from core.rules.months import Month
from core.services.billing.run.bill_run import issue_bills
from core.services.cases.records import list_cases
from tests.support.customers import PHONE, household, producer, recorded
from tests.support.records import add_account
from tests.support.transcript import sms, telegram


@pytest.fixture
def database_url(sqlite_url):
    """The dialog's branches do not depend on the database."""
    return sqlite_url


async def texting(runtime, **columns):
    await household(runtime, **columns)
    return sms(runtime, PHONE)


async def test_every_way_of_writing_one_reading_is_the_same_reading(runtime):
    chat = await texting(runtime)
    assert await chat.send("READ 12270 4510") == (
        "Card 1000001: recorded day 12270, night 4510. That is 380 kWh since 1 Apr 2026."
    )
    for text in (
        *("12270 4510", "012270 004510", "12270,4510", "12270/4510", "12270-4510", "12 270 4 510"),
        *("12,270 4,510", "12.270, 4.510", "12270 kWh 4510 kWh", "/read 12270 4510", "read:12270;4510"),
        *("night 4510 day 12270", "գիշեր 4510 ցերեկ 12270", "T2 4510 T1 12270", "Т2 4510 Т1 12270"),
        *("1000001 12270 4510", "1000001 READ 12270 4510", "READ 1000001 12270 4510"),
        *("ՑՈՒՑՄՈՒՆՔ 12270 4510", "Ցուցմունքը՝ 12270 և 4510։", "ցուցմունքներս 12270 եւ 4510"),
        *("cucmunq 12270 ev 4510", "tsutsmunk 12270 4510", "Показания 12270 и 4510"),
        *("Hello, my reading is 12270 4510, thanks", "the meter shows 12270 and 4510"),
        "Բարև ձեզ, հաշվիչի ցուցմունքն է 12270 եվ 4510",
        *("barev dzez, 12270 4510, mersi", "1000001/12270/4510", "1000001-12270-4510"),
        "at home: day 12270, night 4510",
    ):
        assert await chat.send(text) == "Card 1000001: already recorded day 12270, night 4510.", text
    assert await recorded(runtime) == ["12270 4510"]


async def test_two_bare_numbers_are_day_then_night(runtime):
    chat = await texting(runtime, last=(1000, 400))
    await chat.follows("""
        > 1200
        < Card 1000001, so far: day 1200. Now send the night reading (T2).
          To leave: CANCEL
        > 1200
        < Same number again. …
        > 450
        < Card 1000001: recorded day 1200, night 450. …
    """)
    assert await recorded(runtime) == ["1200 450"]


@pytest.mark.parametrize(
    ("messages", "reading"),
    [
        (["READ night 4510", "12270"], "12270 4510"),
        (["READ day 12270", "READ night 4510"], "12270 4510"),
        (["READ 12200", "READ 12270", "4510"], "12270 4510"),
        (["12200", "12270 4510"], "12270 4510"),
        (["12200", "day 12270", "4510"], "12270 4510"),
        (["12 270", "4,510"], "12270 4510"),
        (["12270,5", "04510.2"], "12270.5 4510.2"),
        (["12270,5,4510,2"], "12270.5 4510.2"),
        (["12270", "what?", "4510"], "12270 4510"),
        (["12270 451", "night 4510"], "12270 4510"),
        (["12270 45102", "night 4510"], "12270 4510"),
        (["11000 4510", "no", "12270 4510"], "12270 4510"),
        (["11000 4510", "12270 4510"], "12270 4510"),
    ],
    ids=" | ".join,
)
async def test_a_reading_can_come_in_pieces_and_be_put_right(runtime, messages, reading):
    chat = await texting(runtime)
    for message in messages:
        assert await recorded(runtime) == []
        await chat.send(message)
    assert await recorded(runtime) == [reading]


@pytest.mark.parametrize(
    ("last", "text", "reading"),
    [
        ((1200,), "01234,5", "1234.5"),
        ((1200,), "1234.5", "1234.5"),
        ((12200,), "12 345", "12345"),
        ((12200,), "1.8.0 12,345", "12345"),
        ((12200,), "12,345", "12345"),
        ((410, 300), "512 345", "512 345"),
        ((1000, 400), "1200,450", "1200 450"),
        ((999900, 4400), "120 4510", "120 4510"),
    ],
)
async def test_the_previous_reading_settles_what_could_be_read_two_ways(runtime, last, text, reading):
    chat = await texting(runtime, last=last, zones=len(last))
    await chat.send(text)
    assert await recorded(runtime) == [reading]


async def test_tenths_never_become_a_unit_even_where_that_would_be_plausible(runtime):
    chat = await texting(runtime, last=(12200,), zones=1)
    assert "is 1234.5 right?" in await chat.send("01234,5")
    assert await recorded(runtime) == []


async def test_with_no_previous_reading_the_customer_is_asked(runtime):
    await add_account(runtime, "1000001", phone=PHONE, language="en")
    await sms(runtime, PHONE).follows("""
        > 12 345
        < Which did you mean?
          1) day 12, night 345
          2) day 12345
          3) None of these
        > 2
        < Card 1000001, so far: day 12345. …
        > 6,789
        < Which did you mean?
          1) night 6.789
          2) night 6789
          3) day 6, night 789
          4) None of these
        > 2
        < Card 1000001: recorded day 12345, night 6789.
    """)


@pytest.mark.parametrize(
    ("messages", "noticed", "reading"),
    [
        (["4510 12270"], "Day and night look swapped. Did you mean day 12270, night 4510?", "12270 4510"),
        (["4510", "12270"], "Day and night look swapped.", "12270 4510"),
        (["122705 45102"], "Did you mean day 12270.5, night 4510.2?", "12270.5 4510.2"),
        (["12270 45102"], "The decimal point seems to be missing.", "12270 4510.2"),
        (["1227053 451020"], "Did you mean day 12270.53, night 4510.2?", "12270.53 4510.2"),
    ],
)
async def test_a_slip_is_noticed_and_mended_only_with_consent(runtime, messages, noticed, reading):
    chat = await texting(runtime)
    replies = [await chat.send(message) for message in messages]
    assert noticed in replies[-1]
    assert await recorded(runtime) == []
    await chat.send("այո")
    assert await recorded(runtime) == [reading]


async def test_an_implausible_reading_is_questioned_and_kept_for_staff_on_insistence(runtime):
    chat = await texting(runtime)
    await chat.follows("""
        > READ 122705 4510
        < The decimal point seems to be missing. …
        > no
        < 122705 (day) would mean 110,815 kWh … Card 1000001: is day 122705, night 4510 right?
          1) Yes
          2) No
    """)
    assert await recorded(runtime) == []
    await chat.follows("""
        > 1
        < Card 1000001: kept day 122705, night 4510 for our staff to check. We will tell you the result.
        > READ 122705 4510
        < Card 1000001: kept day 122705, night 4510 for our staff to check. …
    """)
    assert await recorded(runtime) == ["122705 4510 held"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("READ 12O70 4510", "not a reading I can take"),
        ("READ 12270 4510 3000", "not a reading I can take"),
        ("READ -12270 4510", "not a reading I can take"),
        ("READ 01.04.2026 12270 4510", "not a reading I can take"),
        ("1.8.0 12270", "12270 looks like the total"),
        ("2026-04", "no bill for April 2026"),
        ("READ 987654321 4510", "which shows 6 digits"),
        ("1000009 READ 12270 4510", "not one of your cards"),
    ],
)
async def test_what_is_not_a_reading_is_not_recorded_and_the_cause_is_named(runtime, text, cause):
    chat = await texting(runtime)
    assert cause in await chat.send(text)
    assert await recorded(runtime) == []


async def test_a_lone_number_in_a_sentence_is_confirmed_first(runtime):
    chat = await texting(runtime, last=(12000,), zones=1)
    assert "Shall I record" in await chat.send("last week the reading was 12100")
    await chat.send("not right")
    assert await recorded(runtime) == []


async def test_an_edited_message_neither_changes_nor_doubles_a_reading(runtime):
    chat = await telegram(runtime, holding=await household(runtime))
    await chat.send("12270 4510")
    assert "send it as a new message" in await chat.receive(text="12280 4510", edited=True)
    assert await recorded(runtime) == ["12270 4510"]
    assert "It replaces the one sent earlier the same day (day 12270, night 4510)" in await chat.send(
        "12280 4510"
    )


async def test_a_producer_sends_export_too_or_leaves_it_for_later(runtime):
    await producer(runtime)
    await sms(runtime, PHONE).follows("""
        > READ 12270 4510
        < Card 1000001, so far: day 12270, night 4510. Now send day export (2.8.1), or SKIP.…
        > skip
        < Card 1000001: recorded day 12270, night 4510. Your bill also needs the export readings.
        > 12270 4510
        < …
        > 12270 4510
        < Same number again. …
        > 3060
        < … Now send the night export reading (2.8.2).…
        > 0
        < Card 1000001: recorded day 12270, night 4510, day export 3060, night export 0.…
        > READ 12271 4510 3061 0
        < Card 1000001: recorded day 12271, night 4510, day export 3061, night export 0.…
    """)
    assert await recorded(runtime) == ["12270 4510", "12270 4510 3060 0", "12271 4510 3061 0"]


async def test_with_several_cards_a_reading_finds_its_own(runtime):
    chat = await texting(runtime)
    await household(runtime, "1000002", last=(700, 300))
    await chat.follows("""
        > 12270
        < For which card?…
        > 4510
        < For which card?…
        > 1
        < Card 1000001: recorded day 12270, night 4510. …
        > 910 405
        < This (day 910, night 405) does not fit card 1000001. Record it for card 1000002?…
        > yes
        < Card 1000002: recorded day 910, night 405. …
        > 915
        < Card 1000002, so far: day 915. …
        > 1000001 12275 4510
        < Card 1000001: recorded day 12275, night 4510. …
    """)


async def test_a_reading_below_the_billed_one_leads_to_a_filled_in_claim(runtime):
    account = await household(runtime)
    await issue_bills(runtime, through=Month(2026, 3))
    await sms(runtime, PHONE).follows("""
        > READ 11900 4510
        < 11900 (day) is lower than the reading of 1 Apr 2026, which was 12000. …
        > yes
        < Card 1000001: kept day 11900, night 4510 for our staff to check. …
          The bill for March 2026 rests on … File this as a claim?
          1) Yes
          2) No
        > 1
        < …
    """)
    async with runtime.read() as tx:
        [case] = await list_cases(tx, account_ids=[account.id])
    assert (case.month, case.claimed.registers) == (Month(2026, 3), {"day": 11900, "night": 4510})


@pytest.mark.parametrize(("language", "parts"), [("hy", 2), ("en", 1)])
async def test_the_routine_replies_fit_their_sms_parts(runtime, language, parts):
    await household(runtime, last=(123000, 123000), language=language, ratio=2)
    await producer(runtime, "2000001", last=(123000, 123000, 123000, 123000), language=language)
    chat, long = sms(runtime, PHONE), "123100.55 123050.55"
    for text in (
        *("1000001 READ", "123100.55", "123050.55", long, "123101.55 123050.55"),
        *(f"2000001 {long} 123040.55 123000.55", "123101.55 123050.55 123040.55 123000.55"),
    ):
        await chat.send(text)
        assert count_parts(chat.texts[0]) <= parts, chat.texts[0]
    assert len(await recorded(runtime)) == 4
