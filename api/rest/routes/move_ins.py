"""Applications to move in. They are listed in the queue of cases, with the kind `move_in`."""

from datetime import datetime

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import File, Given, GivenDate, Line, RecordId, Shown, Words
from api.rest.shown.cases import Case, shown_case
from api.rest.shown.registers import GivenRegisters
from core.actors import Actor
from core.runtime import Runtime
from core.services.contracts import approving, papers
from core.services.contracts.applications import move_in_by_number, supply_case
from core.storage.accounts import account_by_card
from core.storage.transaction import Transaction

route = Routes("cases", scope="cases")


class MoveInPaper(Shown):
    id: int
    kind: str = Field(description="title, occupancy, identity or permit.")
    ending: str = Field(description="jpg or pdf.")
    received_at: datetime


class MoveIn(Shown):
    case: Case
    premises: str = Field(description="The address or the meter's serial, as the applicant wrote it.")
    use: str = Field(description="household, business or high_voltage.")
    occupancy: bool = Field(description="The household has only a certificate of occupancy, and gets a term.")
    responsible: str
    phone: str
    papers: list[MoveInPaper]
    supply: Case | None = Field(description="The case that holds the deadline for making supply available.")


class ApplicantIdentity(Shown):
    id_number: str
    social_number: str
    tax_number: str
    bank_account: str
    replies: list[str] = Field(description="In full; the case's events show them without their numbers.")


class MoveInApproval(GivenRegisters):
    """The day and the reading from which the meter is the applicant's."""

    card: Line = Field(description="The closed card that the meter was on.")
    new_card: Line
    date: GivenDate
    group: Line | None = Field(None, description="By default residential, lv or mv6, as the use is.")
    until: GivenDate | None = Field(None, description="The term's last day, for a certificate of occupancy.")
    supplied: bool = Field(False, description="The power is on already.")
    insist: bool = Field(False, description="The reading is right, although it is far above the usual.")


class MoveInGrounds(Given):
    grounds: Words


class OccupantsCard(Given):
    card: Line


class ApprovalUndoing(Given):
    reason: Words


@route("GET", "/move-ins/{number}")
async def get_move_in(tx: Transaction, number: Line) -> MoveIn:
    application = await move_in_by_number(tx, number)
    supply = await supply_case(tx, application)
    plain = {
        name: getattr(application, name) for name in ("premises", "use", "occupancy", "responsible", "papers")
    }
    cases = {
        "case": await shown_case(tx, application.case),
        "supply": supply and await shown_case(tx, supply),
    }
    return MoveIn.model_validate(plain | cases | {"phone": application.case.applicant_phone})


@route("POST", "/move-ins/{number}/view-identity", role="supervisor", secret=True)
async def view_move_in_identity(tx: Transaction, number: Line) -> ApplicantIdentity:
    """Each call is recorded in the audit trail."""
    application = await move_in_by_number(tx, number)
    return ApplicantIdentity.model_validate(await papers.view_identity(tx, application=application))


@route(
    "GET",
    "/move-ins/{number}/papers/{paper_id}",
    role="supervisor",
    media_types=(*papers.MEDIA_TYPES.values(),),
)
async def download_move_in_paper(runtime: Runtime, actor: Actor, number: Line, paper_id: RecordId) -> File:
    """Each call is recorded in the audit trail. A PDF is as the applicant sent it, unopened."""
    paper = await papers.view_paper(runtime, actor, number=number, paper_id=paper_id)
    return File(paper.filename, paper.media_type, paper.content)


@route("POST", "/move-ins/{number}/approve", rehearsable=True, renamed={"on": "date", "taken_on": "date"})
async def approve_move_in(tx: Transaction, number: Line, body: MoveInApproval) -> MoveIn:
    await approving.approve_application(
        tx,
        application=await move_in_by_number(tx, number),
        after=await account_by_card(tx, body.card),
        card=body.new_card,
        on=body.date,
        values=body.values,
        group=body.group,
        term_until=body.until,
        supplied=body.supplied,
        insist=body.insist,
    )
    return await get_move_in(tx, number)


@route("POST", "/move-ins/{number}/return")
async def return_move_in(tx: Transaction, number: Line, body: MoveInGrounds) -> MoveIn:
    await approving.return_application(
        tx, application=await move_in_by_number(tx, number), grounds=body.grounds
    )
    return await get_move_in(tx, number)


@route("POST", "/move-ins/{number}/await-old-contract")
async def await_old_contract(tx: Transaction, number: Line, body: OccupantsCard) -> MoveIn:
    """Counts the deadline from the day on which that card's contract can end at the owner's demand (§44)."""
    application, occupant = await move_in_by_number(tx, number), await account_by_card(tx, body.card)
    await approving.await_old_contract(tx, application=application, occupant=occupant)
    return await get_move_in(tx, number)


@route("POST", "/move-ins/{number}/record-supply")
async def record_supply(tx: Transaction, number: Line) -> MoveIn:
    await approving.record_supply(tx, application=await move_in_by_number(tx, number))
    return await get_move_in(tx, number)


@route("POST", "/move-ins/{number}/undo-approval", role="supervisor")
async def undo_move_in_approval(tx: Transaction, number: Line, body: ApprovalUndoing) -> MoveIn:
    """Cancels the new card, and puts the application back in the queue."""
    await approving.undo_approval(tx, application=await move_in_by_number(tx, number), reason=body.reason)
    return await get_move_in(tx, number)
