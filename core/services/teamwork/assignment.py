"""Sharing out cases so that nobody undoes a colleague's choice unawares."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sqlalchemy import select

from core.actors import Actor
from core.refusals import Conflict, Refusal
from core.runtime import Runtime
from core.services.cases.records import Case, case_by_number, change_case, lock_open_case
from core.services.cases.staff_acts import ASSIGNED_ALERT, assign_case
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event
from core.services.staff.alerts import raise_alert, withdraw_case_alerts
from core.storage.tables.staff import staff
from core.storage.transaction import Transaction
from locales import Text


@dataclass
class Assignments:
    assigned: list[str] = field(default_factory=list)
    refused: dict[str, Text] = field(default_factory=dict)  # by the case's number


async def reassign_case(tx: Transaction, *, case: Case, staff_id: int | None, was: int | None) -> Case:
    """Assigns a case only if it is still with `was`: of two who take a free case, one is refused."""
    tx.actor.require("agent")
    case = await lock_open_case(tx, case)
    if case.assignee_id not in (was, staff_id):
        if case.assignee is None:
            raise Conflict(Text("team.returned_meanwhile", number=case.number))
        raise Conflict(Text("team.taken", number=case.number, assignee=case.assignee))
    return await assign_case(tx, case=case, staff_id=staff_id)


async def reassign_cases(
    runtime: Runtime, actor: Actor, *, held_by: Mapping[str, int | None], staff_id: int | None
) -> Assignments:
    """Assigns each case that is still with whom `held_by` says, and gives the reason for each other.

    Each has a transaction of its own, so that no two cards' books are locked at once.
    """
    if not held_by:
        raise Refusal(Text("team.none_ticked"))
    result = Assignments()
    for number, was in held_by.items():
        try:
            async with runtime.write(actor) as tx:
                await reassign_case(tx, case=await case_by_number(tx, number), staff_id=staff_id, was=was)
        except Refusal as refusal:
            if refusal.field == "staff_id":
                raise
            result.refused[number] = refusal.text
        else:
            result.assigned.append(number)
    return result


async def hand_back_case(tx: Transaction, *, case: Case, note: str, staff_id: int | None = None) -> Case:
    """Ends an escalation with a supervisor's note, which the customer does not see.

    The case goes to `staff_id`, or else stays with its assignee. If that is nobody, or the supervisor, or
    someone since disabled, it returns to the queue.
    """
    tx.actor.require("supervisor")
    note = checked_case_text(note, field="note")
    case = await lock_open_case(tx, case)
    if not case.escalated:
        raise Conflict(Text("team.not_escalated", number=case.number))
    if staff_id is None and case.assignee_id != tx.actor.staff_id:
        staff_id = await tx.scalar(select(staff.c.id).where(staff.c.id == case.assignee_id, staff.c.active))
    case = await change_case(tx, await assign_case(tx, case=case, staff_id=staff_id), escalated=False)
    event_id = await record_event(tx, case, "handed_back", text=note)
    for prefix in ("case-escalated:", "case-supervisor:", ASSIGNED_ALERT):
        await withdraw_case_alerts(tx, case_id=case.id, key_prefix=prefix)
    await raise_alert(
        tx,
        key=f"{ASSIGNED_ALERT}{event_id}",
        text=Text("team.alert.handed_back", title=case.title, by=tx.actor.name, note=note),
        role="agent",
        staff_id=staff_id,
        account_id=case.card_id,
        case_id=case.id,
    )
    return case
