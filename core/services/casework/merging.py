"""Merging a duplicate into the case that goes on, and undoing that.

The duplicate keeps its own events, which the other's timeline then includes.
"""

from dataclasses import replace
from typing import Any

from sqlalchemy import update

from core.refusals import Conflict, Refusal
from core.rules.deadlines import case_deadline
from core.services.approvals.records import lapse_requests
from core.services.calendar import load_calendar
from core.services.cases.lateness import credit_lateness
from core.services.cases.notices import tell_customer
from core.services.cases.records import (
    CASES,
    Case,
    case_by_id,
    case_by_number,
    change_case,
    claimed_columns,
    fetch_cases,
    list_cases,
    lock_case,
    lock_open_case,
    require_open,
)
from core.services.cases.staff_acts import DEADLINE_ALERT
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event, timeline
from core.services.casework.merged_penalties import join_penalties, part_penalties
from core.services.casework.refiling import (
    deadline_notice,
    has_own_procedure,
    move_deadline,
    refuse_own_procedure,
)
from core.services.staff.alerts import hand_over_case_alerts, withdraw_case_alerts
from core.storage.tables.cases import cases, staff_alerts
from core.storage.transaction import Transaction
from locales import Text


async def merged_cases(tx: Transaction, case: Case) -> list[Case]:
    """Returns the duplicates that were merged into a case."""
    return await fetch_cases(tx, CASES.where(cases.c.merged_into == case.number).order_by(cases.c.id))


async def merge_choices(tx: Transaction, case: Case) -> list[tuple[Case, Case]]:
    """Returns the merges that a case can be part of, each as (the duplicate, the case that would go on).

    The older one goes on, unless only the newer can carry both.
    """
    if not case.is_open or case.card_id is None:
        return []
    choices = []
    for other in await list_cases(tx, account_ids=[case.card_id], only_open=True):
        older, newer = sorted((case, other), key=lambda each: each.id)
        for duplicate, into in ((newer, older), (older, newer)):
            if _obstacle(duplicate, into) is None and not await has_own_procedure(tx, duplicate):
                choices.append((duplicate, into))
                break
    return choices


def _obstacle(duplicate: Case, into: Case) -> Text | None:
    if duplicate.id == into.id:
        return Text("casework.merge.itself")
    if duplicate.card_id is None or duplicate.card_id != into.card_id:
        return Text("casework.merge.other_card")
    if not into.terms.outcomes:
        return Text("casework.own_procedure", number=into.number)
    if duplicate.month and into.month and duplicate.month != into.month:
        return Text("casework.merge.other_bill", month=duplicate.month, other=into.month)
    if (
        (duplicate.legal_deadline and not into.legal_deadline)
        or ("upheld" in duplicate.terms.outcomes and "upheld" not in into.terms.outcomes)
        or duplicate.kind == "recalculation_objection" != into.kind
    ):
        return Text("casework.merge.other_way", number=duplicate.number, into=into.number)
    return None


async def merge_case(tx: Transaction, *, case: Case, into: Case) -> Case:
    """Closes a duplicate as `merged`, and returns the case that goes on for both.

    The earliest legal deadline stands, and the two earn one penalty for lateness between them.
    """
    tx.actor.require("agent")
    if case.card_id != into.card_id:  # Known before locking, so that only one card is ever locked.
        raise Refusal(Text("casework.merge.other_card"), field="into")
    case, into = await lock_case(tx, case), await lock_case(tx, into)
    if case.merged_into == into.number:
        return into
    if obstacle := _obstacle(require_open(case), require_open(into)):
        raise Refusal(obstacle, field="into")
    await refuse_own_procedure(tx, case)
    taken_back = await join_penalties(tx, duplicate=case, into=into)

    # What the case that goes on lacks, it takes from the duplicate. Its event says what, for undoing.
    month = None if into.month else case.month
    claimed = None if into.claimed else case.claimed
    taken: dict[str, Any] = {
        name: value for name, value in {"month": month, "claimed": bool(claimed)}.items() if value
    }
    into = await change_case(
        tx,
        into,
        month=into.month or month,
        assignee_id=into.assignee_id or case.assignee_id,
        escalated=into.escalated or case.escalated,
        awaiting_customer=into.awaiting_customer or case.awaiting_customer,
        **claimed_columns(into.claimed or claimed),
    )
    for overtaken, request in ((case, "decision"), (case, "lateness_waiver"), (into, "decision")):
        await lapse_requests(tx, case_id=overtaken.id, kind=request)
    await _pass_on_alerts(tx, case, into)
    await tx.execute(update(cases).where(cases.c.merged_into == case.number).values(merged_into=into.number))
    case = await change_case(
        tx, case, status="merged", merged_into=into.number, closed_on=tx.today, awaiting_customer=False
    )
    into = await _note_merged_deadlines(tx, into, [case], earlier=into)
    event_id = await record_event(tx, case, "merged", into=into.number, **taken)

    parts = [Text("casework.told.merged", number=case.number, into=into.number), *deadline_notice(into)]
    if taken_back:
        await record_event(tx, into, "second_penalty_taken_back", amount=taken_back)
        parts.append(Text("casework.told.one_penalty", amount=taken_back))
    await tell_customer(tx, into, event_id, Text("case.told.together", parts=parts))
    return into


async def _pass_on_alerts(tx: Transaction, case: Case, into: Case) -> None:
    """Moves what staff have yet to see, such as a call for a supervisor, to the case that goes on."""
    await withdraw_case_alerts(tx, case_id=case.id, key_prefix=DEADLINE_ALERT)
    standing = update(staff_alerts).filter_by(case_id=case.id, dismissed_at=None)
    await tx.execute(standing.values(case_id=into.id))
    await hand_over_case_alerts(tx, case_id=into.id, staff_id=into.assignee_id)


async def _note_merged_deadlines(tx: Transaction, into: Case, merged: list[Case], *, earlier: Case) -> Case:
    """Gives a case the earliest of the deadline that it had, as `earlier`, and those of its duplicates."""
    # Staff's own target for a call back must not become a legal deadline.
    binding = [each for each in merged if each.legal_deadline == into.legal_deadline]
    start = min(each.counts_from or each.received for each in (earlier, *binding))
    carried = [each.deadline for each in binding if each.legal_deadline]
    carried += [earlier.merged_deadline] if earlier.merged_deadline else []
    into = await change_case(
        tx,
        into,
        counts_from=start if start < into.received else None,
        merged_deadline=min(carried, default=None),
    )
    return await move_deadline(tx, into, min(each.deadline for each in (earlier, *binding)))


async def unmerge_case(tx: Transaction, *, case: Case, reason: str) -> Case:
    """Opens a merged case again, while the one that it went into is open.

    Each goes back to its own deadline, and earns its own penalty. The customer gets the reason.
    """
    tx.actor.require("supervisor")
    reason = checked_case_text(reason, field="reason")
    case = await lock_case(tx, case)
    if case.merged_into is None:
        raise Conflict(Text("casework.merge.not_merged", number=case.number))
    into = await lock_open_case(tx, await case_by_number(tx, case.merged_into))
    events = await timeline(tx, case=case)
    taken = next(event.details for event in reversed(events) if event.kind == "merged")
    if taken["into"] != into.number:
        raise Conflict(Text("casework.merge.undo_later_first", number=taken["into"]))

    case = await change_case(
        tx, case, status="open", merged_into=None, closed_on=None, awaiting_customer=False, alerted=None
    )
    await _return_duplicates(tx, case, into)
    asked = any(event.kind == "question" for event in await timeline(tx, case=into))
    into = await change_case(
        tx,
        into,
        month=None if "month" in taken else into.month,
        awaiting_customer=into.awaiting_customer and asked,
        **claimed_columns(None if "claimed" in taken else into.claimed),
    )
    own = case_deadline(
        await load_calendar(tx), kind=into.kind, received=into.received, extended=into.extended
    )
    alone = replace(into, deadline=own.day, counts_from=None, merged_deadline=None)
    into = await _note_merged_deadlines(tx, into, await merged_cases(tx, into), earlier=alone)

    event_id = await record_event(tx, case, "unmerged", text=reason, into=into.number)
    await record_event(tx, into, "duplicate_parted", text=reason, number=case.number)
    await part_penalties(tx, duplicate=case, into=into, event_id=event_id)
    parted = Text("casework.told.unmerged", number=case.number, into=into.number, reason=reason)
    deadlines = [
        Text("casework.told.deadline_of", number=each.number, deadline=each.deadline)
        for each in (case, into)
        if each.legal_deadline
    ]
    await tell_customer(tx, case, event_id, Text("case.told.together", parts=[parted, *deadlines]))
    await credit_lateness(tx, await case_by_id(tx, into.id))
    return await credit_lateness(tx, await case_by_id(tx, case.id))


async def _return_duplicates(tx: Transaction, case: Case, into: Case) -> None:
    """Gives a parted case back the duplicates that it had brought along."""
    went_into = {
        event.merged_from: event.details["into"]
        for event in await timeline(tx, case=into)
        if event.kind == "merged" and event.merged_from
    }
    for each in await merged_cases(tx, into):
        number = each.number
        while number in went_into:
            number = went_into[number]
        if number == case.number:
            await change_case(tx, each, merged_into=case.number)
