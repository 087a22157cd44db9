"""Reopening a decided case, and taking back what the decision posted."""

from datetime import date
from typing import Any

from sqlalchemy import select

from core.refusals import Conflict
from core.rules.deadlines import case_deadline
from core.services.approvals.acts import approvable
from core.services.approvals.records import lapse_requests
from core.services.billing.corrections.posting import correct_bills
from core.services.billing.disconnections.stages import lift_for_a_bar
from core.services.billing.faults.disconnection import DISPUTE_ENDINGS
from core.services.billing.ledger.adjustments import Adjustment, append_adjustment, list_adjustments
from core.services.billing.penalties.late_penalties import revise_late_penalties
from core.services.calendar import load_calendar
from core.services.cases.notices import tell_customer
from core.services.cases.records import Case, change_case, lock_case, locked_case_by_id
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import CaseEvent, record_event, timeline
from core.services.readings.listing import list_readings
from core.services.readings.withdrawing import withdraw_readings
from core.storage.tables.approvals import decision_readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import correction_cause
from locales import Text

_LONGEST_REASON = 1000


def can_reopen(case: Case) -> bool:
    return case.card_id is not None and case.status in case.terms.outcomes


@approvable("reopening", cumulative=False, case=locked_case_by_id)
async def reopen_case(tx: Transaction, *, case: Case, reason: str) -> Case:
    """Opens a decided case again. Its credit or charge, its readings and its §103(1) penalty are taken back.

    A deadline that has not passed stands; otherwise the kind's period starts anew today. A penalty for a late
    answer stays, and a case never earns a second.
    """
    tx.actor.require("supervisor")
    reason = checked_case_text(reason, field="reason", longest=_LONGEST_REASON)
    case = await lock_case(tx, case)
    if not can_reopen(case):
        raise Conflict(Text("approval.reopen.not_decided", status=case.status_label))
    events = await timeline(tx, case=case)
    if any(event.kind in DISPUTE_ENDINGS for event in events):
        raise Conflict(Text("approval.reopen.dispute_ended"))
    decision = next(event for event in reversed(events) if event.kind == case.status)
    async with tx.connection.begin_nested():
        taken_back = await _take_back(tx, case, decision, reason)
        case = await change_case(
            tx, case, status="open", answer=None, closed_on=None, alerted=None, **await _deadline(tx, case)
        )
        await lapse_requests(tx, case_id=case.id, kind="reopening")
        if case.kind == "recalculation_objection":
            await lift_for_a_bar(tx, account_id=case.account_id)
        amount = sum(each.amount for each in taken_back)
        details: dict[str, Any] = {"amount": amount} if amount else {}
        event_id = await record_event(tx, case, "decision_reopened", text=reason, **details)
        told = [Text("approval.reopen.told", title=case.title, reason=reason)]
        if amount:
            key = "approval.reopen.told_charged" if amount > 0 else "approval.reopen.told_credited"
            told.append(Text(key, amount=abs(amount)))
        if case.legal_deadline:
            told.append(Text("approval.reopen.told_deadline", deadline=case.deadline))
        await tell_customer(tx, case, event_id, Text("case.told.together", parts=told))
    return case


async def _deadline(tx: Transaction, case: Case) -> dict[str, object]:
    if tx.today <= case.deadline:
        return {}
    anew = case_deadline(await load_calendar(tx), kind=case.kind, received=tx.today, extended=False)
    return {"deadline": anew.day, "counts_from": tx.today, "extended": False}


async def _take_back(tx: Transaction, case: Case, decision: CaseEvent, reason: str) -> list[Adjustment]:
    """Returns the reversals of the decision's amounts. The books announce what its readings changed."""
    posted = await list_adjustments(tx, account_id=case.account_id)
    own = [each for each in posted if each.cause == case.cause and not (each.reversed or each.reverses_id)]
    if reading_ids := await _readings_of(tx, case, decision, own):
        await withdraw_readings(tx, reading_ids, reason=reason)
        correction = await correct_bills(tx, account_id=case.account_id, cause=correction_cause(None))
        if correction.blocked:
            raise Conflict(Text("approval.reopen.blocked", why=correction.blocked))
    reversals = [
        await append_adjustment(
            tx,
            account_id=case.account_id,
            key=f"withdrawn:{each.key}",  # So that the month can earn its penalty again.
            kind=each.kind,
            amount=-each.amount,
            rule="91",
            cause=case.cause,
            month=each.month,
            note=reason,
            reverses_id=each.id,
        )
        for each in own
        if each.key.startswith("staff:") or each.rule == "103(1)"
    ]
    if reversals:
        await revise_late_penalties(tx, changed_from={case.account_id: date.min})
    return reversals


async def _readings_of(tx: Transaction, case: Case, decision: CaseEvent, own: list[Adjustment]) -> list[int]:
    noted = select(decision_readings.c.reading_ids).where(decision_readings.c.event_id == decision.id)
    if (reading_ids := await tx.scalar(noted)) is not None:
        return list(reading_ids)
    if not any(each.key.startswith("revision:") and each.posted_at == decision.at for each in own):
        return []
    # An earlier release kept no list. What its decision stored or accepted bears the decision's own instant.
    stamp = decision.at
    return [
        each.id
        for each in await list_readings(tx, account_id=case.account_id, limit=None)
        if each.status == "accepted"
        and (
            (each.source, each.entered_at) == ("staff", stamp)
            or (each.review and each.review.decided_at == stamp)
        )
    ]
