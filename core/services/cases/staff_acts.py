"""What staff do with an open case, short of deciding it."""

from datetime import datetime

from sqlalchemy import select

from core.refusals import Conflict, NotFound
from core.rules.deadlines import case_deadline
from core.services.calendar import load_calendar
from core.services.cases.notices import escalation_notice, tell_customer
from core.services.cases.records import Case, change_case, lock_case, lock_open_case
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event
from core.services.staff.alerts import hand_over_case_alerts, raise_alert, withdraw_case_alerts
from core.storage.changes import announce
from core.storage.tables.staff import staff
from core.storage.transaction import Transaction
from locales import Text

# Begins the key of every alert about a deadline, so that an extension can withdraw them.
DEADLINE_ALERT = "case-deadline:"
# Begins the key of the alert that a case is now somebody's. It goes when they open the case.
ASSIGNED_ALERT = "case-assigned:"


async def assign_case(tx: Transaction, *, case: Case, staff_id: int | None) -> Case:
    """Assigns a case to a member of staff, or to nobody.

    The assignee is alerted, unless they did it. The customer hears that somebody has taken the case up,
    but not who.
    """
    tx.actor.require("agent")
    before = await lock_open_case(tx, case)
    if before.assignee_id == staff_id:
        return before
    if staff_id is not None and not (
        0 < staff_id < 2**63 and await tx.scalar(select(staff.c.active).where(staff.c.id == staff_id))
    ):
        raise NotFound(Text("case.no_such_assignee"), field="staff_id")
    case = await change_case(tx, before, assignee_id=staff_id)
    announce(tx, "counts")
    await withdraw_case_alerts(tx, case_id=case.id, key_prefix=ASSIGNED_ALERT)
    await hand_over_case_alerts(tx, case_id=case.id, staff_id=staff_id)
    if staff_id is None:
        await record_event(tx, case, "unassigned")
        return case
    event_id = await record_event(tx, case, "assigned", assignee=case.assignee)
    if staff_id != tx.actor.staff_id:
        await raise_alert(
            tx,
            key=f"{ASSIGNED_ALERT}{event_id}",
            text=Text("team.alert.assigned", title=case.title, by=tx.actor.name, deadline=case.deadline),
            role="agent",
            staff_id=staff_id,
            account_id=case.card_id,
            case_id=case.id,
        )
    if before.assignee_id is None:
        event_id = await record_event(tx, case, "taken_up")
        await tell_customer(tx, case, event_id, Text("case.told.taken_up", title=case.title))
    return case


async def add_note(tx: Transaction, *, case: Case, text: str) -> Case:
    """Adds a note that only staff see. A closed case takes notes too."""
    tx.actor.require("agent")
    text = checked_case_text(text, field="text")
    case = await lock_case(tx, case)
    await record_event(tx, case, "note", text=text)
    return case


async def reply_to_case(tx: Transaction, *, case: Case, text: str, asks: bool = False) -> Case:
    """Sends the customer a message from staff.

    With `asks`, the case awaits the customer's answer. Its deadline runs on all the same.
    A closed case can be written in, but awaits nothing.
    """
    tx.actor.require("agent")
    text = checked_case_text(text, field="text")
    case = await (lock_open_case if asks else lock_case)(tx, case)
    if asks:
        case = await change_case(tx, case, awaiting_customer=True)
    kind = "question" if asks else "reply"
    event_id = await record_event(tx, case, kind, text=text)
    told = Text(f"case.told.{kind}", title=case.title, number=case.number, text=text)
    await tell_customer(tx, case, event_id, told)
    return case


async def extend_case(tx: Transaction, *, case: Case, reason: str) -> Case:
    """Extends a case's deadline for a further inspection (§89): once, and only before the first one ends."""
    tx.actor.require("agent")
    reason = checked_case_text(reason, field="reason")
    case = await lock_open_case(tx, case)
    if case.terms.extended_period is None:
        raise Conflict(Text("case.not_extendable"))
    if case.extended:
        raise Conflict(Text("case.already_extended"))
    if tx.today > case.deadline:
        raise Conflict(Text("case.too_late_to_extend", deadline=case.deadline))
    start = case.counts_from or case.received
    longer = case_deadline(await load_calendar(tx), kind=case.kind, received=start, extended=True)
    case = await change_case(tx, case, extended=True, deadline=max(longer.day, case.deadline), alerted=None)
    await withdraw_case_alerts(tx, case_id=case.id, key_prefix=DEADLINE_ALERT)
    event_id = await record_event(tx, case, "extended", text=reason, deadline=case.deadline, days=longer.days)
    told = Text(
        "case.told.extended", title=case.title, days=longer.days, deadline=case.deadline, reason=reason
    )
    await tell_customer(tx, case, event_id, told)
    return case


async def escalate_case(tx: Transaction, *, case: Case, reason: str) -> Case:
    """Passes a case to the supervisors at staff's wish.

    The customer hears that a supervisor has the case. The reason stays among staff.
    """
    tx.actor.require("agent")
    reason = checked_case_text(reason, field="reason")
    case = await pass_to_supervisors(tx, await lock_open_case(tx, case))
    event_id = await record_event(tx, case, "escalation_reason", text=reason)
    await raise_alert(
        tx,
        key=f"case-escalated:{event_id}",
        text=Text("case.alert.escalated", title=case.title, reason=reason),
        account_id=case.card_id,
        case_id=case.id,
    )
    return case


async def pass_to_supervisors(tx: Transaction, case: Case, *, news_until: datetime | None = None) -> Case:
    """Marks a locked case as escalated, and tells the customer the first time."""
    if case.escalated:
        return case
    case = await change_case(tx, case, escalated=True)
    event_id = await record_event(tx, case, "escalated")
    told = escalation_notice(case)
    await tell_customer(tx, case, event_id, told, expires_at=news_until)
    return case
