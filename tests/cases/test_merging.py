"""Merging duplicates and changing a case's kind. The cases come on Monday 4 May 2026 and after."""

from datetime import date
from decimal import Decimal

import pytest

from core.refusals import Forbidden, Refusal
from core.rules.months import Month
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.calendar import load_calendar
from core.services.cases.deadline_status import deadline_status
from core.services.cases.decisions import decide_case
from core.services.cases.lateness import waive_lateness
from core.services.cases.records import case_by_id
from core.services.cases.staff_acts import add_note, extend_case
from core.services.cases.timeline import timeline
from core.services.casework.kind_changes import change_kind
from core.services.casework.merging import merge_case, unmerge_case
from tests.support.cases import PHONE, act, billed_card, claim, hire, jobs_at, move_to, queued
from tests.support.transcript import sms


async def penalties(runtime, account):
    """The penalties that stand, by the case that each names."""
    async with runtime.read() as tx:
        posted = await list_adjustments(tx, account_id=account.id)
    standing = [each for each in posted if not each.reversed and not each.reverses_id]
    assert sum(each.amount for each in posted) == sum((each.amount for each in standing), Decimal(0))
    return [each.cause.removeprefix("case:") for each in standing]


async def two_claims(runtime):
    """They are due on 11 and 13 May."""
    move_to(runtime, "2026-05-04T10:00+04:00")
    account = await billed_card(runtime)
    first = await claim(runtime, account, "Too high", month=Month(2026, 4))
    move_to(runtime, "2026-05-06T10:00+04:00")
    return account, first, await claim(runtime, account, "Nobody was at home")


async def test_a_merged_case_loses_nothing_and_its_number_still_works(runtime):
    account, first, second = await two_claims(runtime)
    agent, supervisor = await hire(runtime, "Ani"), await hire(runtime, "Sona", "supervisor")
    await act(runtime, agent, add_note, case=first, text="Staff only")
    for _ in range(2):
        both = await act(runtime, agent, merge_case, case=first, into=second)
    assert (both.deadline, both.month, both.received) == (date(2026, 5, 11), first.month, second.received)
    assert sum("about one matter" in text for text in await queued(runtime, "case:")) == 1

    chat = sms(runtime, PHONE)
    assert f"merged into case {second.number}" in await chat.send(f"STATUS {first.number}")
    await chat.send(f"REPLY {first.number} The meter shows 1050")
    events = await act(runtime, agent, timeline, case=both)
    assert [each.text for each in events if each.text] == [
        "Too high",
        "Nobody was at home",
        "The meter shows 1050",
    ]
    assert "Staff only" in [
        each.text for each in await act(runtime, agent, timeline, case=both, internal=True)
    ]
    async with runtime.read() as tx:
        assert not deadline_status(both, calendar=await load_calendar(tx), today=tx.today).calendar_deadline
    with pytest.raises(Refusal, match="merged into"):
        await act(runtime, agent, decide_case, case=first, outcome="answered", answer="No")

    third = await claim(runtime, account, "Once more")
    await act(runtime, agent, merge_case, case=second, into=third)
    assert f"merged into case {third.number}" in await chat.send(f"STATUS {first.number}")
    for case in (second, first):
        parted = await act(runtime, supervisor, unmerge_case, case=case, reason="Other matters")
        assert (parted.status, parted.deadline) == ("open", date(2026, 5, 11))
    for case in (second, third):
        alone = await act(runtime, agent, case_by_id, case_id=case.id)
        assert (alone.deadline, alone.month) == (date(2026, 5, 13), None)

    await act(runtime, agent, merge_case, case=first, into=second)
    assert (await act(runtime, agent, extend_case, case=second, reason="A visit")).deadline == date(
        2026, 5, 18
    )


@pytest.mark.parametrize(
    ("day", "job_ran", "older_goes_on"),
    [
        ("07", False, False),
        ("12", False, False),
        ("12", True, False),
        ("14", False, True),
        ("14", True, False),
    ],
)
async def test_two_merged_cases_earn_one_penalty_however_late_they_were(runtime, day, job_ran, older_goes_on):
    account, first, second = await two_claims(runtime)
    agent, supervisor = await hire(runtime, "Ani"), await hire(runtime, "Sona", "supervisor")
    move_to(runtime, f"2026-05-{day}T10:00+04:00")
    if job_ran:
        await jobs_at(runtime, f"2026-05-{day}T10:00+04:00")
    duplicate, into = (second, first) if older_goes_on else (first, second)
    if len(await penalties(runtime, account)) == 2:
        with pytest.raises(Forbidden):
            await act(runtime, agent, merge_case, case=duplicate, into=into)
        agent = supervisor
    await act(runtime, agent, merge_case, case=duplicate, into=into)
    assert await penalties(runtime, account) == ([] if day == "07" else [first.number])
    await jobs_at(runtime, "2026-05-15T10:00+04:00")
    assert len(await penalties(runtime, account)) == 1

    await act(runtime, supervisor, unmerge_case, case=duplicate, reason="Other matters")
    assert len(await penalties(runtime, account)) == 2
    await act(runtime, supervisor, merge_case, case=duplicate, into=into)
    await act(runtime, supervisor, waive_lateness, case=into, reason="An earthquake")
    await act(runtime, agent, decide_case, case=into, outcome="answered", answer="It is right")
    assert await penalties(runtime, account) == []


async def test_a_merge_takes_no_right_away(runtime):
    account, first, second = await two_claims(runtime)
    agent, supervisor = await hire(runtime, "Ani"), await hire(runtime, "Sona", "supervisor")
    call, question, objection = [
        await claim(runtime, account, kind=kind)
        for kind in ("call_back", "inquiry", "recalculation_objection")
    ]
    neighbours = await claim(runtime, await billed_card(runtime, "1000002", phone="+37491000002"))
    for case, into in (
        (question, call),
        (first, question),
        (objection, first),
        (first, first),
        (first, neighbours),
    ):
        with pytest.raises(Refusal) as refused:
            await act(runtime, agent, merge_case, case=case, into=into)
        assert refused.value.field == "into"
    assert (await act(runtime, agent, merge_case, case=call, into=question)).deadline == question.deadline
    await act(runtime, supervisor, waive_lateness, case=second, reason="A flood")
    assert (await act(runtime, agent, merge_case, case=first, into=second)).lateness is None


async def test_another_kind_counts_from_receipt_and_dodges_no_penalty(runtime):
    account, first, second = await two_claims(runtime)
    agent, supervisor = await hire(runtime, "Ani"), await hire(runtime, "Sona", "supervisor")

    async def change(case, kind, by=agent):
        return await act(runtime, by, change_kind, case=case, kind=kind, reason="Filed wrongly")

    assert (await change(second, "inquiry")).deadline == date(2026, 5, 20)
    assert "20 May 2026" in (await queued(runtime, f"case:{second.number}"))[-1]
    with pytest.raises(Forbidden):
        await change(second, "call_back")

    move_to(runtime, "2026-05-14T10:00+04:00")
    with pytest.raises(Refusal):
        await change(first, "call_back", supervisor)
    changed = await change(first, "inquiry")
    assert (changed.deadline, changed.lateness) == (date(2026, 5, 18), "credited")
    assert (await change(second, "billing_error")).lateness == "credited"
    await jobs_at(runtime, "2026-05-25T10:00+04:00")
    assert await penalties(runtime, account) == [first.number, second.number]
