"""The queue of cases, and what staff do with one."""

from typing import Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Given,
    GivenSignedMoney,
    Limit,
    Line,
    OptionalWords,
    Page,
    RecordId,
    Shown,
    ShownDate,
    ShownMonth,
    ShownNumber,
    Switch,
    Words,
    page,
)
from api.rest.shown.cases import AnyKind, Case, RightReading, reading_fields, shown_case, with_deadline_status
from api.rest.shown.registers import Registers
from core.refusals import Conflict
from core.services import reopening
from core.services.cases import decisions, disputes, staff_acts
from core.services.cases.lateness import waive_lateness
from core.services.cases.queue import CaseFilter, case_queue
from core.services.cases.records import Status, case_by_number
from core.services.staff.members import staff_by_name
from core.services.teamwork.news import last_event_id, require_no_news
from core.storage.transaction import Transaction
from locales import Text

route = Routes("cases", scope="cases")

_REMEDY = {"amount": "credit", **reading_fields("reading")}


class Assignment(Given):
    assignee: Line | None = Field(description="A member of staff's name, or null for nobody.")


class CaseNote(Given):
    text: Words


class StaffReply(Given):
    text: Words
    asks: bool = Field(False, description="The case then awaits the customer. Its deadline runs on.")


class Reason(Given):
    reason: Words


class Remedy(Given):
    """For upholding: a `reading`, or a `credit` where no reading can express the error, or neither."""

    reading: RightReading | None = None
    credit: GivenSignedMoney | None = Field(None, description="In the customer's favour; negative to charge.")
    overbilled: bool = Field(False, description="The credit stands for too many kWh, which earns §103(1).")
    force_majeure: OptionalWords = Field("", description="A supervisor's reason for waiving that penalty.")
    insist: bool = Field(False, description="The reading is right, although it is far above the usual.")

    @property
    def remedy(self) -> decisions.Remedy:
        reading = self.reading.claimed if self.reading else None
        return decisions.Remedy(reading, self.credit, self.force_majeure, self.overbilled, self.insist)


class Decision(Remedy):
    outcome: Literal["upheld", "rejected", "answered"]
    answer: Words = Field(description="The written answer, which the customer gets.")
    previewed_total: GivenSignedMoney | None = Field(None, description="Refuse if the total is now another.")
    last_event_id: RecordId | None = Field(
        None, description="From the preview or the events. Refuse if the customer has written since."
    )


class FinalOutcome(Given):
    outcome: Words = Field(description="Who settled the dispute, and how. The customer is told.")


class AwardReading(Shown):
    date: ShownDate = Field(validation_alias="taken_on")
    values: Registers
    replaces: Registers | None
    derived: bool = Field(description="Interpolated from the later reading that was given.")


class AwardMonth(Shown):
    month: ShownMonth
    kwh_before: ShownNumber
    kwh: ShownNumber
    cost_before: ShownNumber
    cost: ShownNumber


class Award(Shown):
    """What goes on the next bill. As there, what is in the customer's favour is negative."""

    correction: ShownNumber
    kwh: ShownNumber
    penalty: ShownNumber = Field(description="For over-billing.")
    lateness_penalty: ShownNumber = Field(description="For a missed deadline, even if already credited.")
    total: ShownNumber
    readings: list[AwardReading] = Field(description="What goes on record, the earliest first.")
    months: list[AwardMonth] = Field(description="Each bill as it stands, and as it should be.")
    last_event_id: int = Field(description="The case's latest event, to send with the decision.")


@route("GET", "/cases", renamed={"number": "cursor", "name": "assignee"})
async def list_cases(
    tx: Transaction,
    status: Literal[Status, "any"] = "open",
    kind: AnyKind | None = None,
    due: Literal["today", "overdue"] | None = None,
    assignee: Line | None = None,
    only_unassigned: Switch = False,
    only_escalated: Switch = False,
    cursor: Line | None = None,
    limit: Limit = PAGE,
) -> Page[Case]:
    """Open cases by the earliest deadline, and any other selection by the latest."""
    filters = CaseFilter(
        status=None if status == "any" else status,
        kind=kind,
        assignee_id=await _staff_id(tx, assignee),
        unassigned=only_unassigned,
        escalated=only_escalated,
        due=due,
    )
    found = await case_queue(tx, filters=filters, after=cursor, limit=limit + 1)
    return page(Case, await with_deadline_status(tx, found), limit, lambda case: case["number"])


@route("POST", "/cases/{number}/assign", renamed={"name": "assignee", "staff_id": "assignee"})
async def assign_case(tx: Transaction, number: Line, body: Assignment) -> Case:
    """Assigns the case whoever has it, and alerts the assignee. `take` assigns only a free one."""
    case, staff_id = await case_by_number(tx, number), await _staff_id(tx, body.assignee)
    return await shown_case(tx, await staff_acts.assign_case(tx, case=case, staff_id=staff_id))


@route("POST", "/cases/{number}/add-note")
async def add_case_note(tx: Transaction, number: Line, body: CaseNote) -> Case:
    """Adds a note that only staff see. A closed case takes notes too."""
    case = await case_by_number(tx, number)
    return await shown_case(tx, await staff_acts.add_note(tx, case=case, text=body.text))


@route("POST", "/cases/{number}/reply")
async def reply_to_case(tx: Transaction, number: Line, body: StaffReply) -> Case:
    """Sends the customer a message from staff."""
    case = await case_by_number(tx, number)
    return await shown_case(tx, await staff_acts.reply_to_case(tx, case=case, **dict(body)))


@route("POST", "/cases/{number}/extend")
async def extend_case(tx: Transaction, number: Line, body: Reason) -> Case:
    """A billing error's 5 business days become 10 (§89): once, in time, and the customer gets the reason."""
    case = await case_by_number(tx, number)
    return await shown_case(tx, await staff_acts.extend_case(tx, case=case, reason=body.reason))


@route("POST", "/cases/{number}/escalate")
async def escalate_case(tx: Transaction, number: Line, body: Reason) -> Case:
    """The customer hears that a supervisor has the case. The reason stays among staff."""
    case = await case_by_number(tx, number)
    return await shown_case(tx, await staff_acts.escalate_case(tx, case=case, reason=body.reason))


@route("POST", "/cases/{number}/waive-lateness", role="supervisor", may_wait=True)
async def waive_case_lateness(tx: Transaction, number: Line, body: Reason) -> Case:
    """Waives the penalty for a missed deadline, for force majeure.

    It forestalls the penalty, or takes it back.
    """
    case = await case_by_number(tx, number)
    return await shown_case(tx, await waive_lateness(tx, case=case, reason=body.reason))


@route("POST", "/cases/{number}/preview-decision", renamed=_REMEDY)
async def preview_decision(tx: Transaction, number: Line, body: Remedy) -> Award:
    """What upholding with this remedy would post. The entries are made and rolled back."""
    remedy = body.remedy if body.remedy != decisions.Remedy() else None
    case = await case_by_number(tx, number)
    award = await decisions.preview_decision(tx, case=case, remedy=remedy)
    return Award(
        correction=award.correction,
        kwh=award.kwh,
        penalty=award.penalty,
        lateness_penalty=award.lateness_penalty,
        total=award.correction + award.penalty + award.lateness_penalty,
        readings=[AwardReading.model_validate(each) for each in award.readings],
        months=[AwardMonth.model_validate(each) for each in award.months],
        last_event_id=await last_event_id(tx, case),
    )


@route("POST", "/cases/{number}/decide", renamed=_REMEDY, may_wait=True)
async def decide_case(tx: Transaction, number: Line, body: Decision) -> Case:
    """An inquiry can only be `answered`. Of two who decide at once, the second is refused."""
    await require_no_news(tx, case=await case_by_number(tx, number), seen_event_id=body.last_event_id)
    previewed = body.previewed_total
    if previewed is not None and (await preview_decision(tx, number, body)).total != previewed:
        raise Conflict(Text("api.preview_outdated"), field="previewed_total")
    decided = await decisions.decide_case(
        tx,
        case=await case_by_number(tx, number),
        outcome=body.outcome,
        answer=body.answer,
        remedy=body.remedy,
    )
    return await shown_case(tx, decided)


@route("POST", "/cases/{number}/reopen", role="supervisor", rehearsable=True, may_wait=True)
async def reopen_case(tx: Transaction, number: Line, body: Reason) -> Case:
    """Opens a decided case again, and takes back what the decision posted. The customer gets the reason."""
    case = await case_by_number(tx, number)
    return await shown_case(tx, await reopening.reopen_case(tx, case=case, reason=body.reason))


@route("POST", "/cases/{number}/accept-answer")
async def accept_case_answer(tx: Transaction, number: Line) -> Case:
    """The customer accepts the answer to an objection, which lifts the §100 bar to disconnection."""
    return await shown_case(tx, await disputes.accept_answer(tx, case=await case_by_number(tx, number)))


@route("POST", "/cases/{number}/record-final-outcome", role="supervisor")
async def record_final_outcome(tx: Transaction, number: Line, body: FinalOutcome) -> Case:
    """Ends the dispute over an objection that was turned down, which lifts the §100 bar. It posts nothing."""
    case = await case_by_number(tx, number)
    return await shown_case(tx, await disputes.record_final_outcome(tx, case=case, outcome=body.outcome))


async def _staff_id(tx: Transaction, name: str | None) -> int | None:
    return None if name is None else (await staff_by_name(tx, name)).id
