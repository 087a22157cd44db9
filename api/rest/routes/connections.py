"""New connections and more power. An application is a case of the kind `new_connection`."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field, StrictBool, StrictInt

from api.rest.documents import PDF
from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    File,
    Given,
    GivenDate,
    GivenMoney,
    GivenQuantity,
    Limit,
    Line,
    Page,
    Shown,
    ShownNumber,
    ShownText,
    Switch,
    Words,
    page,
)
from api.rest.shown.cases import Case, shown_case
from api.rest.shown.registers import GivenRegisters
from api.rest.shown.steps import Step
from core.actors import Actor
from core.documents.connection_terms import print_terms
from core.rules.connections import Purpose
from core.runtime import Runtime
from core.services.connections import applying, connecting, endings, offers, records, undoing, works
from core.services.connections.records import Stage, application_by_number
from core.services.connections.wording import standing_of
from core.storage.transaction import Transaction
from locales import Language

route = Routes("connections", scope="cases")


class ConnectionEntry(Shown):
    id: int
    kind: str = Field(description="payment, refund, costs (kept from a refund) or penalty (transferred).")
    day: date
    amount: ShownNumber
    reference: str
    reverses_id: int | None


class ConnectionContract(Shown):
    number: str
    stage: Stage
    purpose: Purpose
    address: str
    kw: ShownNumber
    standard: ShownNumber
    additional: ShownNumber
    reserve: ShownNumber
    days: int
    total: ShownNumber
    advance: ShownNumber
    paid: ShownNumber
    balance: ShownNumber = Field(description="The charge less what was paid before the connection.")
    refundable: ShownNumber
    distributor_penalty: ShownNumber
    penalty_to_transfer: ShownNumber
    signed_on: date | None
    advance_by: date | None
    ends_from: date | None
    paid_on: date | None
    connect_by: date | None
    expected_on: date | None
    connected_on: date | None
    ended_on: date | None
    card: str | None
    entries: list[ConnectionEntry]
    steps: list[Step]
    step_to_undo: str


class Connection(Shown):
    case: Case
    contract: ConnectionContract | None = Field(description="Null until staff offer one.")
    standing: list[ShownText] = Field(description="How far it has got, as the customer is told.")


class ConnectionApplication(Given):
    name: Line
    phone: Line
    text: Words


class ConnectionOffer(Given):
    """The parts of the charge include VAT. They and the days come from the Distribution Network Code."""

    purpose: Purpose
    address: Line | None = Field(None, description="Not needed for more power.")
    kw: GivenQuantity = Field(description="All that will be permitted.")
    standard: GivenMoney
    additional: GivenMoney = Decimal(0)
    reserve: GivenMoney = Decimal(0)
    days: Annotated[StrictInt, Field(ge=1, le=offers.MOST_DAYS)]


class ConnectionDay(Given):
    date: GivenDate


class ConnectionReason(Given):
    reason: Words


class ConnectionDateChange(ConnectionReason):
    expected: GivenDate
    learned: GivenDate | None = Field(None, description="When the distributor learned of the change.")
    force_majeure: StrictBool = Field(False, description="Moves the deadline too. It takes a supervisor.")


class ConnectionCard(GivenRegisters):
    """The new card, its meter and the first reading."""

    card: Line
    meter: Line
    group: Line = "residential"
    digits: Annotated[StrictInt, Field(ge=1, le=20)] = 6
    ratio: GivenQuantity = Decimal(1)


class ConnectionMade(ConnectionDay):
    new_card: ConnectionCard | None = None


class ConnectionUndoing(ConnectionReason):
    step: Literal["offered", "signed", "notice", "unready", "connected", "ended"]


def _contract(tx: Transaction, found: records.Connection) -> ConnectionContract:
    charge, penalty = found.charge, found.distributor_penalty(tx.today)
    worked_out = {
        "number": found.case.number,
        "total": charge.total,
        "advance": charge.advance,
        "distributor_penalty": penalty.penalty,
        "steps": [*charge.steps, *(penalty.steps if penalty.penalty else ())],
        "step_to_undo": undoing.step_to_undo(found),
    }
    plain = {name: getattr(found, name) for name in ConnectionContract.model_fields.keys() - worked_out}
    return ConnectionContract.model_validate(plain | worked_out)


@route("GET", "/connections")
async def list_connections(
    tx: Transaction, under_way: Switch = False, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[ConnectionContract]:
    """The contracts, newest first. Applications that have none yet are in the queue of cases."""
    found = await records.list_connections(tx, under_way=under_way, before_id=cursor, limit=limit + 1)
    ids = {each.case.number: each.case.id for each in found}
    return page(ConnectionContract, [_contract(tx, each) for each in found], limit, lambda e: ids[e.number])


@route("POST", "/connections", status=201)
async def apply_for_connection(tx: Transaction, body: ConnectionApplication) -> Connection:
    """For someone with no card. A holder's application is filed as a case on their card."""
    return await get_connection(tx, (await applying.enter_application(tx, **dict(body))).number)


@route("GET", "/connections/{number}")
async def get_connection(tx: Transaction, number: Line) -> Connection:
    case = await application_by_number(tx, number)
    found = await records.find_connection(tx, case)
    return Connection(
        case=await shown_case(tx, case),
        contract=_contract(tx, found) if found else None,
        standing=await standing_of(tx, found) if found else [],
    )


@route("POST", "/connections/{number}/offer", rehearsable=True)
async def offer_connection(tx: Transaction, number: Line, body: ConnectionOffer) -> Connection:
    """Until the contract is signed, a new offer replaces the old."""
    offer = offers.Offer(**dict(body) | {"address": body.address or ""})
    await offers.offer_contract(tx, case=await application_by_number(tx, number), offer=offer)
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/record-signing", renamed={"on": "date"})
async def record_connection_signing(tx: Transaction, number: Line, body: ConnectionDay) -> Connection:
    await offers.record_signing(tx, case=await application_by_number(tx, number), on=body.date)
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/mark-unready", may_wait=True)
async def mark_connection_unready(tx: Transaction, number: Line, body: ConnectionReason) -> Connection:
    await works.mark_unready(tx, case=await application_by_number(tx, number), reason=body.reason)
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/record-readiness", renamed={"on": "date"})
async def record_connection_readiness(tx: Transaction, number: Line, body: ConnectionDay) -> Connection:
    await works.report_ready(tx, case=await application_by_number(tx, number), on=body.date)
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/change-date", may_wait=True)
async def change_connection_date(tx: Transaction, number: Line, body: ConnectionDateChange) -> Connection:
    await works.change_date(tx, case=await application_by_number(tx, number), **dict(body))
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/connect", rehearsable=True, renamed={"on": "date"})
async def record_connection(tx: Transaction, number: Line, body: ConnectionMade) -> Connection:
    """A new supply takes `new_card`, more power takes none, and for a developer it is optional."""
    new_card = None
    if new := body.new_card:
        new_card = connecting.NewCard(
            card=new.card,
            meter=new.meter,
            values=new.values,
            group=new.group,
            digits=new.digits,
            ratio=new.ratio,
        )
    case = await application_by_number(tx, number)
    await connecting.record_connection(tx, case=case, on=body.date, new_card=new_card)
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/record-ending", renamed={"asked": "date"})
async def record_connection_ending(tx: Transaction, number: Line, body: ConnectionDay) -> Connection:
    """Ends the contract on the day of the customer's written request."""
    await endings.record_ending(tx, case=await application_by_number(tx, number), asked=body.date)
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/give-notice")
async def give_connection_notice(tx: Transaction, number: Line) -> Connection:
    """Warns that the contract will end for its overdue advance."""
    await endings.give_notice(tx, case=await application_by_number(tx, number))
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/end-unpaid")
async def end_unpaid_connection(tx: Transaction, number: Line) -> Connection:
    await endings.end_unpaid(tx, case=await application_by_number(tx, number))
    return await get_connection(tx, number)


@route("POST", "/connections/{number}/undo", role="supervisor", rehearsable=True)
async def undo_connection_step(tx: Transaction, number: Line, body: ConnectionUndoing) -> Connection:
    """Takes back the latest step, which `step_to_undo` names."""
    await undoing.undo_step(tx, case=await application_by_number(tx, number), **dict(body))
    return await get_connection(tx, number)


@route("GET", "/connections/{number}/document", media_types=PDF)
async def get_connection_document(runtime: Runtime, actor: Actor, language: Language, number: Line) -> File:
    """The contract's particulars and its charge, to sign beside the model form."""
    document = await print_terms(runtime, actor, number=number, language=language)
    return File(document.filename, document.media_type, document.content)
