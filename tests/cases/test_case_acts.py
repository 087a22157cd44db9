"""What the case services allow and refuse, also when two people act at once."""

import asyncio
from datetime import date
from decimal import Decimal

import pytest

from core.formats.case_numbers import case_id_of, case_number
from core.refusals import Conflict, Forbidden, NotFound, OverLimit, Refusal
from core.rules.months import Month
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.calendar import Override, load_calendar, set_overrides
from core.services.cases import filing
from core.services.cases.applications import close_application_case, open_application_case
from core.services.cases.customer_acts import add_message, ask_for_supervisor, withdraw_case
from core.services.cases.deadline_status import deadline_status
from core.services.cases.decisions import Remedy, decide_case, preview_decision
from core.services.cases.filing import file_case
from core.services.cases.lateness import waive_lateness
from core.services.cases.queue import CaseFilter, case_queue
from core.services.cases.records import Case, ClaimedReading, case_by_number, list_cases
from core.services.cases.staff_acts import add_note, assign_case, escalate_case, extend_case, reply_to_case
from core.services.cases.timeline import timeline
from core.services.staff.alerts import count_alerts, dismiss_alert, list_alerts
from core.storage.audit import audit_trail
from locales import LANGUAGES
from tests.support.cases import CUSTOMER, act, billed_card, claim, hire, jobs_at, move_to, queued

LOWER = ClaimedReading(Decimal(1060), Decimal(550))


@pytest.fixture
async def account(runtime):
    return await billed_card(runtime)


@pytest.fixture
async def ani(runtime):
    return await hire(runtime, "ani")


@pytest.fixture
async def boss(runtime):
    return await hire(runtime, "boss", "supervisor")


async def posted(runtime, account):
    async with runtime.read() as tx:
        return sorted((each.rule, each.amount) for each in await list_adjustments(tx, account_id=account.id))


def test_a_number_with_one_wrong_digit_is_nobodys_case():
    for case_id in (1, 89_999, 90_000, 5_000_000):
        number = case_number(case_id)
        assert case_id_of(f"№ {number[:3]} {number[3:]}") == case_id
        slips = {
            number[:at] + digit + number[at + 1 :] for at in range(len(number)) for digit in "0123456789"
        }
        assert [slip for slip in slips - {number} if case_id_of(slip) is not None] == []
    assert [case_id_of(text) for text in ("", "abc", "9" * 40, "１００016", "\0")] == [None] * 5


async def test_each_kind_has_its_deadline_and_its_penalty(runtime, account, ani):
    filed = [
        await claim(runtime, account, kind=kind)
        for kind in ("billing_error", "recalculation_objection", "inquiry")
    ]
    filed.append(await act(runtime, CUSTOMER, open_application_case, account=account, text="5 kW"))
    assert [case.deadline.day for case in filed] == [12, 14, 19, 12]
    for case in filed[1:]:
        with pytest.raises(Conflict, match="Only a claim"):
            await act(runtime, ani, extend_case, case=case, reason="An inspection")
    await jobs_at(runtime, "2026-05-20T10:00")
    assert [rule for rule, _ in await posted(runtime, account)] == ["103(2)", "103(3)", "103(5)", "103(5)"]


async def test_a_claim_submitted_twice_at_once_is_one_case(runtime, account):
    twins = await asyncio.gather(*(claim(runtime, account, text) for text in ["Too high", "too  high "] * 3))
    assert len({case.number for case in twins}) == 1
    await act(runtime, CUSTOMER, withdraw_case, case=twins[0])
    assert (await claim(runtime, account, "Too high")).number != twins[0].number


async def test_of_those_who_decide_at_once_only_one_does(runtime, account):
    case = await claim(runtime, account)
    deciders = [await hire(runtime, f"agent{number}") for number in range(6)]
    move_to(runtime, "2026-05-13T10:00")
    results = await asyncio.gather(
        *(
            act(
                runtime,
                who,
                decide_case,
                case=case,
                outcome="upheld",
                answer=who.name,
                remedy=Remedy(amount=Decimal(at)),
            )
            for at, who in enumerate(deciders, 1)
        ),
        jobs_at(runtime, "2026-05-13T10:00"),
        return_exceptions=True,
    )
    (decided,) = [result for result in results if isinstance(result, Case)]
    assert sum(isinstance(result, Conflict) for result in results) == 5
    assert await posted(runtime, account) == [("103(2)", -2500), ("91", -1 - int(decided.answer[-1]))]
    assert sum("is upheld" in text for text in await queued(runtime)) == 1


@pytest.mark.parametrize("withdrawn", [False, True])
async def test_a_late_end_earns_the_penalty_though_no_job_ran(runtime, account, ani, withdrawn):
    case = await claim(runtime, account)
    move_to(runtime, "2026-05-13T00:01")
    assert (await act(runtime, ani, preview_decision, case=case)).lateness_penalty == -2500
    assert await posted(runtime, account) == []
    if withdrawn:
        await act(runtime, CUSTOMER, withdraw_case, case=case)
    else:
        await act(runtime, ani, decide_case, case=case, outcome="rejected", answer="No error.")
    assert await posted(runtime, account) == [("103(2)", -2500)]
    assert sum("penalty of 2,500.00 AMD" in text for text in await queued(runtime)) == 1


async def test_force_majeure_takes_a_supervisor_and_a_reason(runtime, account, ani, boss):
    forestalled, credited = await claim(runtime, account, "One"), await claim(runtime, account, "Two")
    with pytest.raises(Forbidden):
        await act(runtime, ani, waive_lateness, case=forestalled, reason="A flood")
    with pytest.raises(Refusal, match="reason"):
        await act(runtime, boss, waive_lateness, case=forestalled, reason=" ")
    await act(runtime, boss, waive_lateness, case=forestalled, reason="A flood")
    await jobs_at(runtime, "2026-05-13T10:00")
    await act(runtime, boss, waive_lateness, case=credited, reason="A flood")
    with pytest.raises(Conflict, match="already waived"):
        await act(runtime, boss, waive_lateness, case=credited, reason="A flood")
    await act(runtime, ani, decide_case, case=credited, outcome="rejected", answer="No error.")
    assert await posted(runtime, account) == [("103(2)", -2500), ("106", 2500)]
    assert sum("A flood" in text for text in await queued(runtime)) == 2


async def test_only_a_supervisor_upholds_without_the_penalty_for_over_billing(runtime, account, ani, boss):
    case = await claim(runtime, account)
    decision = {
        "case": case,
        "outcome": "upheld",
        "answer": "Yes.",
        "remedy": Remedy(LOWER, force_majeure="A fire"),
    }
    with pytest.raises(Forbidden):
        await act(runtime, ani, decide_case, **decision)
    await act(runtime, boss, decide_case, **decision)
    assert sum(amount for _, amount in await posted(runtime, account)) == Decimal("-1859.20")


async def test_a_bill_earns_the_penalty_for_over_billing_once(runtime, account, ani):
    for text, remedy in (("One", Remedy(amount=Decimal(100), overbilled=True)), ("Two", Remedy(LOWER))):
        case = await claim(runtime, account, text)
        await act(runtime, ani, decide_case, case=case, outcome="upheld", answer="Yes.", remedy=remedy)
    assert await posted(runtime, account) == [("103(1)", -2500), ("91", Decimal("-1859.20")), ("91", -100)]


async def test_a_refused_decision_leaves_nothing_behind(runtime, account, ani):
    case = await claim(runtime, account)
    move_to(runtime, "2026-05-13T10:00")
    refused = [
        ("upheld", Remedy(ClaimedReading(Decimal(1100), Decimal(550))), "changes no bill"),
        ("upheld", Remedy(ClaimedReading(Decimal(1060))), "night"),
        ("upheld", Remedy(ClaimedReading(Decimal(900), Decimal(550))), "."),
        ("upheld", Remedy(ClaimedReading(Decimal("NaN"), Decimal(550))), "A reading is a number"),
        ("upheld", Remedy(LOWER, Decimal(5)), "not both"),
        ("upheld", Remedy(amount=Decimal("0.001")), "decimal"),
        ("rejected", Remedy(amount=Decimal(5)), "only with upholding"),
        ("offered", None, "can end only as"),
    ]
    async with runtime.write(ani) as tx:
        for outcome, remedy, cause in refused:
            with pytest.raises(Refusal, match=cause):
                await decide_case(tx, case=case, outcome=outcome, answer="Yes.", remedy=remedy)
        assert await case_by_number(tx, case.number) == case
    assert await posted(runtime, account) == await queued(runtime) == []


async def test_bad_input_is_refused_with_its_field(runtime, account, ani, monkeypatch):
    bad = [
        ("text", {"text": " \n"}),
        ("text", {"text": "x" * 5001}),
        ("text", {"text": "a\0b"}),
        ("kind", {"kind": "app_application"}),
        ("month", {"month": Month(2020, 1)}),
        ("day", {"claimed": ClaimedReading(Decimal(-1))}),
        ("taken_on", {"claimed": ClaimedReading(Decimal(1), taken_on=date(2030, 1, 1))}),
        ("photo_ids", {"photo_ids": [2**70]}),
        ("received", {"received": date(2026, 5, 6)}),
    ]
    good = {"account": account, "kind": "billing_error", "text": "Wrong"}
    for field, change in bad:
        with pytest.raises(Refusal) as refusal:
            await act(runtime, ani, file_case, **good | change)
        assert refusal.value.field == field
    assert await act(runtime, ani, list_cases, account_ids=[account.id]) == []

    monkeypatch.setattr(filing, "OPEN_CASES_ON_A_CARD", 1)
    await claim(runtime, account, "One")
    with pytest.raises(OverLimit):
        await claim(runtime, account, "Two")
    assert (await act(runtime, ani, file_case, **good)).is_open


async def test_a_customer_can_do_nothing_that_is_for_staff(runtime, account):
    case = await claim(runtime, account)
    for service, arguments in [
        (assign_case, {"staff_id": None}),
        (add_note, {"text": "x"}),
        (reply_to_case, {"text": "x"}),
        (extend_case, {"reason": "x"}),
        (escalate_case, {"reason": "x"}),
        (preview_decision, {}),
        (decide_case, {"outcome": "upheld", "answer": "x"}),
        (timeline, {"internal": True}),
    ]:
        with pytest.raises(Forbidden):
            await act(runtime, CUSTOMER, service, case=case, **arguments)
    with pytest.raises(Forbidden):
        await claim(runtime, account, received=date(2026, 4, 1))


async def test_a_letter_counts_from_its_receipt_and_its_writer_is_told(runtime, ani):
    account = await billed_card(runtime, language="hy")
    case = await act(
        runtime, ani, file_case, account=account, kind="inquiry", text="?", received=date(2026, 5, 4)
    )
    assert case.deadline == date(2026, 5, 18)
    assert await queued(runtime) == [
        "Գրանցվեց՝ Հարցում № 100016։ Կպատասխանենք մինչև 2026 թ. մայիսի 18-ը։ Հետևելու համար գրեք ԸՆԹԱՑՔ։"
    ]
    assert (await act(runtime, ani, audit_trail, account_id=account.id))[0].actor == "staff:ani"


async def test_a_calendar_change_is_shown_but_moves_no_deadline(runtime, account):
    case = await claim(runtime, account)
    async with runtime.write() as tx:
        await set_overrides(tx, overrides=[Override(date(2026, 5, 11), False, "A day off")])
        stands = deadline_status(
            await case_by_number(tx, case.number), calendar=await load_calendar(tx), today=tx.today
        )
    assert (stands.days_left, stands.calendar_deadline) == (4, date(2026, 5, 13))
    await jobs_at(runtime, "2026-05-13T10:00")
    assert await posted(runtime, account) == [("103(2)", -2500)]


async def test_an_application_is_decided_only_as_an_application(runtime, account, ani):
    case = await act(runtime, CUSTOMER, open_application_case, account=account, text="5 kW")
    with pytest.raises(Conflict, match="decided on its application’s page"):
        await act(runtime, ani, decide_case, case=case, outcome="upheld", answer="Yes.")
    move_to(runtime, "2026-05-13T10:00")
    case = await act(runtime, ani, close_application_case, case=case, outcome="offered", answer="Welcome.")
    assert (case.status, case.lateness) == ("offered", "credited")


async def test_escalation_reaches_supervisors_and_keeps_its_reason_from_the_customer(
    runtime, account, ani, boss
):
    case = await act(
        runtime, ani, escalate_case, case=await claim(runtime, account), reason="Looks like theft"
    )
    for _ in range(2):
        await act(runtime, CUSTOMER, ask_for_supervisor, case=case)
    await act(runtime, CUSTOMER, add_message, case=case, text="Any news?")
    assert case.deadline == date(2026, 5, 12)
    assert await queued(runtime) == ["Claim 100016 has gone to a supervisor. Its deadline stays the same."]
    seen = await act(runtime, CUSTOMER, timeline, case=case)
    assert [event.kind for event in seen] == ["filed", "escalated", "supervisor_asked", "message"]
    assert "theft" not in repr(seen)

    newest, first = await act(runtime, boss, list_alerts)
    assert (
        first.text.render("hy") == "Դիմում-բողոք № 100016. փոխանցվել է ղեկավարին։ Պատճառը՝ Looks like theft"
    )
    with pytest.raises(NotFound):
        await act(runtime, ani, dismiss_alert, alert_id=newest.id)
    await act(runtime, boss, dismiss_alert, alert_id=newest.id)
    assert [await act(runtime, who, count_alerts) for who in (ani, boss)] == [0, 1]


async def test_every_event_has_a_description_in_both_languages(runtime, account, boss):
    case = await claim(runtime, account)
    await act(runtime, boss, assign_case, case=case, staff_id=boss.staff_id)
    await act(runtime, boss, assign_case, case=case, staff_id=None)
    await act(runtime, boss, extend_case, case=case, reason="An inspection")
    await jobs_at(runtime, "2026-05-21T10:00")
    await act(runtime, boss, decide_case, case=case, outcome="upheld", answer="Yes.", remedy=Remedy(LOWER))
    events = await act(runtime, boss, timeline, case=case, internal=True)
    armenian, english = ([event.description.render(each) for event in events] for each in LANGUAGES)
    assert len(set(armenian) | set(english)) == 2 * len(events) == 20
    assert english[-1] == "Penalty of 2,306.40\xa0AMD for over-billing, off the next bill (§103(1))"


async def test_the_queue_pages_by_deadline_and_filters(runtime, account, ani):
    question = await claim(runtime, account, kind="inquiry")
    overdue = await claim(runtime, account, "One")
    move_to(runtime, "2026-05-06T10:00")
    today, twin, closed = [await claim(runtime, account, text) for text in ("Two", "Three", "Four")]
    await act(runtime, ani, assign_case, case=twin, staff_id=ani.staff_id)
    await act(runtime, CUSTOMER, withdraw_case, case=closed)
    move_to(runtime, "2026-05-13T10:00")

    async def page(after=None, limit=50, **filters):
        cases = await act(runtime, ani, case_queue, filters=CaseFilter(**filters), after=after, limit=limit)
        return [case.id for case in cases]

    assert await page(limit=2) == [overdue.id, today.id]
    assert await page(after=today.number) == [twin.id, question.id]
    assert await page(due="overdue") == [overdue.id]
    assert await page(due="today", unassigned=True) == [today.id]
    assert await page(assignee_id=ani.staff_id) == [twin.id]
    assert await page(kind="inquiry") == [question.id]
    assert await page(status=None, after=question.number, limit=2) == [closed.id, twin.id]
