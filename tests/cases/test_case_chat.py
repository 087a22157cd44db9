"""Filing and following cases in the chat."""

import pytest

from bot.sms.parts import count_parts
from core.services.cases.decisions import decide_case
from core.services.cases.overbilling import overbilling_shown
from core.services.cases.records import list_cases
from core.services.cases.staff_acts import reply_to_case
from core.storage.attachments import Attachment
from tests.support.cases import PHONE, act, billed_card, claim, hire
from tests.support.records import add_reading
from tests.support.transcript import sms, telegram


async def cases_of(runtime, account):
    async with runtime.read() as tx:
        return await list_cases(tx, account_ids=[account.id])


async def test_a_guided_claim_by_sms_in_armenian_and_its_withdrawal(runtime):
    await billed_card(runtime, language="hy")
    chat = sms(runtime, PHONE)
    await chat.follows("""
        > բողոք
        < Ո՞ր հաշիվն է սխալ։…
        > 1
        < Ի՞նչն է սխալ ապրիլի հաշվում։…
        > 1
        < Գրեք ապրիլի վերջի ցերեկային և գիշերային ցուցմունքները։…
        > 1060
        < Ցուցմունքը չհասկացա։…
        > 1060 550
        < Գրանցվեց՝ Բողոք № 100016։ Կպատասխանենք մինչև 2026 թ. մայիսի 12-ը։ Հետևելու համար գրեք ԸՆԹԱՑՔ։
    """)
    assert count_parts(chat.texts[0]) == 2
    await chat.follows("""
        > ԸՆԹԱՑՔ
        < Բողոք № 100016. պատասխանը՝ մինչև մայիսի 12-ը (ևս 5 աշխ. օր)։…
          [Լրացնել] [Դիմել ղեկավարին] [Հետ կանչել] [Ելք]
        > [Հետ կանչել]
        < Հե՞տ կանչել № 100016 գործը։…
        > այո
        < Բողոք № 100016. հետ է կանչվել։…
        > ՊԱՏԱՍԽԱՆ 100016 մտափոխվեցի
        < Բողոք № 100016. փակված է, բայց Ձեր գրածը փոխանցեցի։ Նոր գործ բացելու համար գրեք ԲՈՂՈՔ կամ ՀԱՐՑ։
    """)


async def test_an_objection_and_a_question_and_choosing_between_them(runtime):
    account = await billed_card(runtime)
    await sms(runtime, PHONE).follows("""
        > OBJECT the meter was not slow
        < Objection 100016 is registered. We will answer by 14 May 2026.…
        > ASK
        < What would you like to ask?…
        > STATUS
        < Objection 100016: answer by 14 May 2026 (7 business days left).…
        > ASK when does the night rate start?
        < Question 100024 is registered. We will answer by 19 May 2026.…
        > STATUS
        < Question 100024: …
          Objection 100016: …
        > SUPERVISOR nobody has called me
        < Which case do you mean?…
        > 2
        < Objection 100016 has gone to a supervisor. Its deadline stays the same.
        > CASEFILE 100016
        < I cannot send the file of case 100016 by SMS.…
    """)
    assert [case.escalated for case in await cases_of(runtime, account)] == [False, True]


async def test_a_reply_needs_no_number_and_may_be_a_reading(runtime):
    account, ani = await billed_card(runtime), await hire(runtime, "ani")
    asked, _ = await claim(runtime, account, "One"), await claim(runtime, account, "Two")
    await act(runtime, ani, reply_to_case, case=asked, text="What does it show?", asks=True)
    assert (
        await sms(runtime, PHONE).send("REPLY 104520 550") == "Thank you, I have added that to case 100016."
    )
    assert not any(case.awaiting_customer for case in await cases_of(runtime, account))


async def test_a_closed_case_shows_its_answer_and_gives_its_file(runtime):
    account, ani = await billed_card(runtime), await hire(runtime, "ani")
    case = await claim(runtime, account)
    await act(runtime, ani, decide_case, case=case, outcome="rejected", answer="The reading is right.")
    chat = await telegram(runtime, holding=account)
    await chat.follows("""
        > /status
        < Claim 100016: rejected on 5 May 2026.…Our answer: The reading is right.
          [Case file (PDF)]
        > [Case file (PDF)]
        < The whole file of case 100016.…
    """)
    assert chat.replies[0].attachment == Attachment("case", account.id, "100016")


@pytest.mark.parametrize("command", ["STATUS", "REPLY", "WITHDRAW", "SUPERVISOR", "CASEFILE"])
async def test_another_cards_case_is_as_one_that_does_not_exist(runtime, command):
    case = await claim(runtime, await billed_card(runtime))
    neighbour = await telegram(runtime, holding=await billed_card(runtime, "1000002", phone="+37491000002"))
    for number in (case.number, "100024"):
        assert (
            await neighbour.send(f"{command} {number}")
            == f"There is no case {number}. Please check the number."
        )
    assert case.number not in await (await telegram(runtime)).send(f"{command} {case.number}")


@pytest.mark.parametrize(
    ("taken_on", "day", "shown"),
    [
        ("2026-05-02", 1060, True),
        ("2026-05-02", 1100, False),
        ("2026-04-20", 1060, False),
        ("2026-05-05", 3, False),
    ],
)
async def test_only_a_reading_below_the_billed_one_shows_over_billing(runtime, taken_on, day, shown):
    account = await billed_card(runtime)
    await add_reading(runtime, account, taken_on, day, 550, source="customer")
    async with runtime.read() as tx:
        assert bool(await overbilling_shown(tx, account_id=account.id)) == shown
