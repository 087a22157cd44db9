"""Sharing cases out among staff."""

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Given, Line, Shown, ShownText, Words
from api.rest.shown.cases import Case, shown_case
from core.actors import Actor
from core.runtime import Runtime
from core.services.cases.records import case_by_number, find_case
from core.services.staff.members import staff_by_name
from core.services.teamwork import assignment
from core.storage.transaction import Transaction

route = Routes("cases", scope="cases")

_ASSIGNEE = {"name": "assignee", "staff_id": "assignee"}


class Taking(Given):
    assignee: Line = Field(description="The name of the member of staff who takes it.")


class HandingBack(Given):
    note: Words = Field(description="What is to be done. Only staff see it.")
    assignee: Line | None = Field(None, description="By default the case stays with its assignee.")


class BulkAssignment(Given):
    numbers: list[Line] = Field(min_length=1, max_length=200)
    assignee: Line | None = Field(description="A member of staff's name, or null for nobody.")
    only_unassigned: bool = Field(False, description="Leave alone the cases that somebody else has.")


class RefusedAssignment(Shown):
    number: str
    reason: ShownText


class BulkAssignmentResult(Shown):
    assigned: list[str]
    refused: list[RefusedAssignment]


@route("POST", "/cases/{number}/take", renamed=_ASSIGNEE)
async def take_case(tx: Transaction, number: Line, body: Taking) -> Case:
    """Assigns a case only if nobody else has it. Of two who take it, the second gets 409."""
    case, member = await case_by_number(tx, number), await staff_by_name(tx, body.assignee)
    return await shown_case(tx, await assignment.reassign_case(tx, case=case, staff_id=member.id, was=None))


@route("POST", "/cases/{number}/hand-back", role="supervisor", renamed=_ASSIGNEE)
async def hand_back_case(tx: Transaction, number: Line, body: HandingBack) -> Case:
    """Ends an escalation, and alerts whoever has the case from now on."""
    case = await case_by_number(tx, number)
    staff_id = (await staff_by_name(tx, body.assignee)).id if body.assignee else None
    return await shown_case(
        tx, await assignment.hand_back_case(tx, case=case, note=body.note, staff_id=staff_id)
    )


@route("POST", "/case-assignments", renamed=_ASSIGNEE)
async def assign_cases(runtime: Runtime, actor: Actor, body: BulkAssignment) -> BulkAssignmentResult:
    """Assigns many cases. One that is closed, unknown or taken meanwhile is listed, and stops no other."""
    held_by = {}
    async with runtime.read(actor) as tx:
        staff_id = (await staff_by_name(tx, body.assignee)).id if body.assignee else None
        for number in body.numbers:
            case = None if body.only_unassigned else await find_case(tx, number)
            held_by[number] = case.assignee_id if case else None
    result = await assignment.reassign_cases(runtime, actor, held_by=held_by, staff_id=staff_id)
    refused = [{"number": number, "reason": reason} for number, reason in result.refused.items()]
    return BulkAssignmentResult.model_validate({"assigned": result.assigned, "refused": refused})
