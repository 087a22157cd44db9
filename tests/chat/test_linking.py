"""Who may see a card."""

from datetime import timedelta

import pytest
from sqlalchemy import select

from core.actors import Actor
from core.refusals import Forbidden
from core.services.identity.codes import redeem_code, send_code
from core.services.identity.linking import issue_link_code
from core.storage.tables.people import codes
from locales import Text
from tests.support.customers import PHONE, codes_sent, household
from tests.support.transcript import sms, telegram


async def stranger(runtime):
    chat = await telegram(runtime)
    await chat.send("EN")
    return chat


def another(code):
    return f"{(int(code) + 1) % 10**6:06}"


async def test_a_newcomer_is_greeted_in_armenian_and_links_with_one_tap(runtime):
    await household(runtime, language="hy")
    chat = await telegram(runtime)
    await chat.follows("""
        > /start
        < Բարև ձեզ։ Ես «Luys» ծառայության օգնականն եմ։ …
          Սկսելու համար եկեք կցենք ձեր հաշվառման քարտը։
          …
          [English]
    """)
    assert chat.replies[-1].ask_contact
    assert await chat.share_contact("37491000001") == (
        "✅ Քարտը կցված է՝\n• 1000001, Երևան, Օրինակի 1\nԻնչո՞վ կարող եմ օգնել։"
    )
    assert "Պարտք չունեք։" in await chat.press("Իմ հաշիվը")


async def test_a_forwarded_contact_links_nothing_and_tells_nothing(runtime):
    await household(runtime)
    chat = await stranger(runtime)
    refused = await chat.share_contact(PHONE, own=False)
    assert refused == await chat.share_contact("+37499999999", own=False)
    assert refused.startswith("That is not your own contact")
    assert (await chat.send("BILL")).startswith("To begin, let us link")


async def test_ones_own_contact_links_in_the_middle_of_any_dialog(runtime):
    await household(runtime)
    chat = await stranger(runtime)
    await chat.send("LINK 7654321")
    assert "Your card is linked" in await chat.share_contact(PHONE)
    await chat.send("UNLINK")
    assert "Remove card 1000001" in await chat.share_contact(PHONE)
    assert await chat.send("no") == "Card 1000001 stays linked."


async def test_a_code_sent_to_the_cards_number_links_it_once(runtime):
    await household(runtime)
    chat, thief = await stranger(runtime), await stranger(runtime)
    await chat.follows("""
        > 1000001
        < If card 1000001 exists and has a phone number, a code is on its way there by SMS. …
          Please send me the code.
          [Send a new code] [Cancel]
    """)
    await thief.send("1000001")
    code, _ = await codes_sent(runtime)
    assert (await thief.send(code)).startswith("That code is wrong")
    assert (await chat.send(another(code))).startswith("That code is wrong")
    assert "Your card is linked" in await chat.send(f"{code[:3]} {code[3:]}")
    async with runtime.read() as tx:
        assert [code in str(row) for row in await tx.execute(select(codes))] == [False]


async def test_a_stranger_cannot_tell_whether_a_card_exists(runtime, clock):
    await household(runtime)
    await household(runtime, "1000002", phone=None)

    async def heard(card):
        clock.advance(timedelta(days=2))  # "000000" has a daily allowance of its own
        answers = []
        for _ in range(3):
            chat = await stranger(runtime)
            for text in [f"{card} BILL", f"{card} READ 12200 4500", *[f"LINK {card}"] * 6, *["000000"] * 6]:
                answers.append((await chat.send(text)).replace(card, "CARD"))
        return answers

    real = await heard("1000001")
    assert real == await heard("1000002") == await heard("7654321")
    assert len(await codes_sent(runtime)) == 6


async def test_guessing_is_stopped_even_for_the_right_code_and_codes_expire(runtime, clock):
    await household(runtime)
    chat = await stranger(runtime)
    await chat.send("1000001")
    [code] = await codes_sent(runtime)
    for _ in range(5):
        await chat.send(another(code))
    assert (await chat.send(code)).startswith("Too many wrong codes")
    clock.advance(timedelta(minutes=61))
    await chat.send("1000001")
    clock.advance(timedelta(minutes=16))
    assert (await chat.send((await codes_sent(runtime))[-1])).startswith("That code is wrong or has expired")
    await chat.press("Send a new code")
    assert "Your card is linked" in await chat.send((await codes_sent(runtime))[-1])


async def test_a_card_is_guarded_against_many_guessers(runtime):
    await household(runtime)
    for guesses in (5, 5, 0):
        chat = await stranger(runtime)
        await chat.send("1000001")
        code = (await codes_sent(runtime))[-1]
        for _ in range(guesses):
            await chat.send(another(code))
    assert (await chat.send(code)).startswith("Too many wrong codes")


async def test_a_code_from_staff_works_once_and_for_a_day(runtime, clock):
    account = await household(runtime, phone=None)
    async with runtime.write() as tx:
        first, second = [(await issue_link_code(tx, account=account)).code for _ in range(2)]
    chat, other = await stranger(runtime), await stranger(runtime)
    assert "Your card is linked" in await chat.send(first.replace("-", " "))
    assert await other.send(first) == "That code is wrong or has expired."
    clock.advance(timedelta(hours=25))
    assert await other.send(second) == "That code is wrong or has expired."
    with pytest.raises(Forbidden):
        async with runtime.write(Actor("customer", "telegram:1")) as tx:
            await issue_link_code(tx, account=account)


async def test_a_code_allows_only_the_act_that_it_was_sent_for(runtime):
    account = await household(runtime)
    async with runtime.write(Actor("customer", f"sms:{PHONE}")) as tx:
        await send_code(tx, account=account, purpose="sign:1", act=Text("chat.yes"), language="en")
    [code] = await codes_sent(runtime)
    async with runtime.write(Actor("customer", f"sms:{PHONE}")) as tx:
        tries = [await redeem_code(tx, account=account, purpose=f"sign:{n}", code=code) for n in (2, 1, 1)]
    assert tries == [False, True, False]


async def test_an_unknown_number_gets_a_short_answer_but_not_without_end(runtime, clock):
    await household(runtime)
    chat = sms(runtime, "+37499999999")
    answers = [await chat.send(text) for text in ["BILL", "1000001 BILL", "12200 4500", "HELP", "HELP"]]
    assert answers == [answers[0]] * 3 + ["", ""]
    assert "No card has this number" in answers[0]
    clock.advance(timedelta(days=1))
    assert await chat.send("HELP") == answers[0]


async def test_several_cards_by_sms(runtime):
    await household(runtime)
    await household(runtime, "1000002", last=(700, 300))
    await household(runtime, "1000003", phone="+37491000003")
    await sms(runtime, PHONE).follows("""
        > BILL
        < For which card?
          1) 1000001, Երևան, Օրինակի 1
          2) 1000002, Երևան, Օրինակի 1
          3) Cancel
        > 2
        < Card 1000002: …
        > BILL
        < Card 1000002: …
        > 1000001 BILL
        < Card 1000001: …
        > 1000003 BILL
        < That is not one of your cards. …
        > 7654321 BILL
        < That is not one of your cards. …
        > 1000002
        < Now using card 1000002.
    """)


async def test_switching_and_removing_cards_on_telegram(runtime):
    cards = [await household(runtime, card, address=f"Flat {card[-1]}") for card in ("1000001", "1000002")]
    chat = await telegram(runtime, holding=cards)
    await chat.follows("""
        > /cards
        < Your cards:
          • 1000001, Flat 1
          • 1000002, Flat 2 (in use)
          [1000001 · Flat 1] [Add a card] [Remove a card]
        > [1000001 · Flat 1]
        < Now using card 1000001. Flat 1
        > UNLINK 1000001
        < Remove card 1000001 from this chat? …
        > [Yes]
        < Card 1000001 is removed from this chat.
        > BILL
        < Card 1000002: …
    """)
    assert (await chat.receive(pressed="cmd:1000001 BILL")).startswith("That is not one of your cards.")
