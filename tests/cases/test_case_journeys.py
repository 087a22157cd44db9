"""Claims from filing to the bill, with a moving clock."""

from datetime import date
from decimal import Decimal

import pytest

from core.refusals import Conflict
from core.rules.months import Month
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.billing.ledger.bills import find_bill
from core.services.cases.decisions import Award, Remedy, decide_case, preview_decision
from core.services.cases.records import ClaimedReading, case_by_number
from core.services.cases.staff_acts import add_note, assign_case, extend_case, reply_to_case
from core.services.cases.timeline import timeline
from core.services.staff.alerts import list_alerts
from tests.support.cases import PHONE, act, billed_card, hire, jobs_at, move_to, queued
from tests.support.command import luys
from tests.support.records import add_reading
from tests.support.transcript import sms, telegram

NUMBER = "100016"


async def the_case(runtime):
    async with runtime.read() as tx:
        return await case_by_number(tx, NUMBER)


async def adjustments(runtime, account):
    async with runtime.read() as tx:
        return sorted((each.rule, each.amount) for each in await list_adjustments(tx, account_id=account.id))


async def alerts(runtime, actor):
    return [alert.text.render("en") for alert in await act(runtime, actor, list_alerts)]


async def test_a_claim_is_answered_in_time(runtime):
    account, ani, chat = await billed_card(runtime), await hire(runtime, "ani"), sms(runtime, PHONE)
    await chat.follows("""
        > CLAIM my April bill is too high
        < Claim 100016 is registered. We will answer by 12 May 2026. To follow it, send STATUS.
    """)
    case = await the_case(runtime)
    assert case.month == Month(2026, 4)
    await act(runtime, ani, assign_case, case=case, staff_id=ani.staff_id)
    await act(runtime, ani, reply_to_case, case=case, text="What does the meter show today?", asks=True)

    move_to(runtime, "2026-05-07T12:00")
    await chat.follows("""
        > STATUS
        < Claim 100016: answer by 12 May 2026 (3 business days left). We are waiting for your answer.
          Our question: What does the meter show today?…
        > [Answer]
        < Claim 100016: write your message.…
        > 1120 560
        < Thank you, I have added that to case 100016.
    """)
    assert await alerts(runtime, ani) == ["Claim 100016: the customer has written."]

    move_to(runtime, "2026-05-12T23:50")
    await act(runtime, ani, decide_case, case=case, outcome="rejected", answer="The reading is right.")
    await jobs_at(runtime, "2026-05-14T10:00")
    assert await adjustments(runtime, account) == []
    assert await alerts(runtime, ani) == []
    assert await queued(runtime, "case:") == [
        "Claim 100016: a specialist is now working on it.",
        "Claim 100016: What does the meter show today?\nJust reply to this message.",
        "Claim 100016 is rejected. The reading is right.\n"
        "You can appeal to the regulator (PSRC) or a court. For the file, send CASEFILE 100016.",
    ]


async def test_a_claim_is_extended_once_and_its_alerts_follow_the_new_deadline(runtime):
    account = await billed_card(runtime)
    ani, aram, boss = [await hire(runtime, *who) for who in (["ani"], ["aram"], ["boss", "supervisor"])]
    await sms(runtime, PHONE).send("CLAIM the meter runs too fast")
    case = await act(runtime, ani, assign_case, case=await the_case(runtime), staff_id=ani.staff_id)

    assert "case_deadlines" not in await jobs_at(runtime, "2026-05-10T10:00")
    await jobs_at(runtime, "2026-05-11T00:01")
    assert await alerts(runtime, ani) == ["Claim 100016 must be answered by 12 May, the next business day."]
    assert await alerts(runtime, aram) == await alerts(runtime, boss) == []

    case = await act(runtime, ani, extend_case, case=case, reason="The meter goes to the laboratory.")
    assert case.deadline == date(2026, 5, 19)
    assert (await queued(runtime, "case:"))[-1] == (
        "Claim 100016: extended to 10 business days, until 19 May 2026. "
        "Reason: The meter goes to the laboratory."
    )
    with pytest.raises(Conflict, match="only once"):
        await act(runtime, ani, extend_case, case=case, reason="Still there.")
    await jobs_at(runtime, "2026-05-13T10:00")
    assert await alerts(runtime, ani) == []

    await jobs_at(runtime, "2026-05-18T10:00")
    await act(runtime, boss, assign_case, case=case, staff_id=aram.staff_id)
    await jobs_at(runtime, "2026-05-19T10:00")
    assert await alerts(runtime, aram) == [
        "Claim 100016 was assigned to you by boss. It is due by 19 May.",
        "Claim 100016 must be answered by 19 May, the next business day.",
    ]
    assert await alerts(runtime, boss) == ["Claim 100016 is unanswered on its last day, 19 May."]
    case = await act(runtime, boss, decide_case, case=case, outcome="answered", answer="It is accurate.")
    assert (case.escalated, case.deadline) == (True, date(2026, 5, 19))
    assert await adjustments(runtime, account) == []


async def test_a_deadline_missed_across_the_new_year_earns_one_penalty_unasked(runtime):
    account, ani, chat = await billed_card(runtime), await hire(runtime, "ani"), sms(runtime, PHONE)
    move_to(runtime, "2026-12-28T16:00")
    await chat.send("STOP")
    # 29 and 30 December, then 4, 5 and 7 January: the 31st to the 3rd and Christmas are days off.
    assert "by 7 January 2027" in await chat.send("CLAIM I was away all month")

    await jobs_at(runtime, "2027-01-07T23:59")
    assert await adjustments(runtime, account) == []
    for moment in ("2027-01-08T00:01", "2027-01-08T00:02", "2027-01-15T10:00"):
        await jobs_at(runtime, moment)
    case = await the_case(runtime)
    with pytest.raises(Conflict, match="can no longer be extended"):
        await act(runtime, ani, extend_case, case=case, reason="We need more time.")
    assert "overdue since 7 January 2027" in await chat.send("STATUS")
    await act(runtime, ani, decide_case, case=case, outcome="rejected", answer="The meter was read.")

    assert await adjustments(runtime, account) == [("103(2)", Decimal(-2500))]
    assert [text for text in await queued(runtime, "case:") if "penalty" in text] == [
        "Claim 100016: sorry, we missed the deadline of 7 January. "
        "Our penalty of 2,500.00 AMD (§103(2)) comes off your next bill."
    ]


async def test_an_upheld_claim_reaches_the_next_bill_as_it_was_previewed(runtime):
    account, ani = await billed_card(runtime), await hire(runtime, "ani")
    chat = await telegram(runtime, holding=account)
    await chat.follows("""
        > /claim
        < …Which bill is wrong?…
        > [April 2026 · 6,472.00 AMD]
        < What is wrong with the bill for April 2026?…
        > [The reading]
        < What did the meter show at the end of April?…
        > 1060 550
        < Claim 100016 is registered. We will answer in writing by 12 May 2026.…Send one now if you can.
    """)
    case = await the_case(runtime)
    assert case.claimed == ClaimedReading(Decimal(1060), Decimal(550))

    remedy = Remedy(reading=case.claimed)
    award = await act(runtime, ani, preview_decision, case=case, remedy=remedy)
    # 40 kWh at 46.48; half of the corrected month's 4,612.80.
    assert award == Award(correction=Decimal("-1859.20"), kwh=-40, penalty=Decimal("-2306.40"))
    assert await adjustments(runtime, account) == []
    assert await queued(runtime) == []

    await act(runtime, ani, decide_case, case=case, outcome="upheld", answer="You are right.", remedy=remedy)
    told = "\n".join(await queued(runtime))
    assert all(words in told for words in ("is upheld", "You are right.", "1,859.20 AMD", "2,306.40 AMD"))

    move_to(runtime, "2026-06-01T10:00")
    await add_reading(runtime, account, "2026-06-01", 1160, 600)
    await jobs_at(runtime, "2026-06-04T10:00")
    async with runtime.read() as tx:
        may = await find_bill(tx, account_id=account.id, month=Month(2026, 5))
    assert {line.kind: line.amount for line in may.lines} == {
        "energy_day": Decimal("4648.00"),
        "energy_night": Decimal("1824.00"),
        "correction": award.correction,
        "distributor_penalty": award.penalty,
    }


async def test_markup_and_formulas_stay_text_and_notes_stay_among_staff(runtime):
    account, ani = await billed_card(runtime), await hire(runtime, "ani")
    chat = await telegram(runtime, holding=account)
    words = "=1+1 <b>bold</b> {number} %s '); --"
    await chat.send(f"CLAIM {words}")
    case = await the_case(runtime)
    await act(runtime, ani, assign_case, case=case, staff_id=ani.staff_id)
    await act(runtime, ani, add_note, case=case, text="A difficult caller")
    await act(runtime, ani, reply_to_case, case=case, text=words)

    assert case.text == words
    assert (await queued(runtime, "case:"))[-1].endswith(words)
    status = await chat.send("STATUS")
    assert status.count(words) == 2
    assert "difficult" not in status
    seen = await act(runtime, ani, timeline, case=case)
    assert [(event.kind, event.actor) for event in seen] == [
        ("filed", "customer"),
        ("taken_up", "staff"),
        ("reply", "staff"),
    ]
    assert "note" in [event.kind for event in await act(runtime, ani, timeline, case=case, internal=True)]


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_a_missed_deadline_is_on_the_next_bill_though_no_job_has_run(runtime, database_url):
    account = await billed_card(runtime)
    await sms(runtime, PHONE).send("CLAIM my April bill is too high")
    await add_reading(runtime, account, "2026-06-01", 1500, 700)
    assert luys("--now", "2026-06-05", "bill", "2026-05", database_url=database_url).returncode == 0
    async with runtime.read() as tx:
        bill = await find_bill(tx, account_id=account.id, month=Month(2026, 5))
    assert [line.amount for line in bill.lines if line.kind == "distributor_penalty"] == [-2500]
