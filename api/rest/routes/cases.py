"""Filing a case, following it, and what else its customer does."""

from datetime import datetime

from pydantic import Field

from api.rest.documents import PDF, drawn
from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    File,
    Given,
    GivenDate,
    GivenMonth,
    Limit,
    Line,
    OptionalWords,
    Page,
    PhotoIds,
    Shown,
    ShownMonth,
    ShownText,
    Switch,
    Words,
    page,
    whole_list,
)
from api.rest.shown.cases import (
    Case,
    ClaimedReading,
    FiledKind,
    RightReading,
    reading_fields,
    shown_case,
    with_deadline_status,
)
from api.rest.shown.registers import Registers
from api.rest.shown.sent_files import SentFile
from core.actors import Actor
from core.refusals import NotFound
from core.runtime import Runtime
from core.services.cases import customer_acts, filing, records
from core.services.cases.overbilling import overbilling_shown
from core.services.cases.records import case_by_number
from core.services.cases.refund_requests import ask_for_refund
from core.services.cases.timeline import timeline
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Language, Text

route = Routes("cases", scope="cases")


class NewCase(Given):
    kind: FiledKind
    text: Words
    month: GivenMonth | None = Field(None, description="The disputed bill.")
    claimed: RightReading | None = None
    photo_ids: PhotoIds = Field(default_factory=list)
    received: GivenDate | None = Field(None, description="For a letter, up to 90 days back. Else today.")


class CustomerMessage(Given):
    """Words, photos or both."""

    text: OptionalWords = ""
    photo_ids: PhotoIds = Field(default_factory=list)


class SupervisorRequest(Given):
    reason: OptionalWords = ""


class CaseEvent(Shown):
    id: int
    at: datetime
    kind: str
    actor: str
    internal: bool
    description: ShownText
    text: str = Field(description="Somebody's own words.")
    photo_ids: list[int]
    files: list[SentFile]


class Overbilling(Shown):
    month: ShownMonth
    billed: Registers
    claimed: ClaimedReading = Field(validation_alias="shown")


@route("POST", "/accounts/{card}/cases", status=201, may_wait=True, renamed=reading_fields("claimed"))
async def file_case(tx: Transaction, account: Account, body: NewCase) -> Case:
    """The customer is told its number and deadline. Filed again while it is open, it is the same case."""
    given = dict(body) | {"claimed": body.claimed and body.claimed.claimed}
    return await shown_case(tx, await filing.file_case(tx, account=account, **given))


@route("POST", "/accounts/{card}/request-refund", status=201)
async def request_refund(tx: Transaction, account: Account) -> Case:
    """Files the customer's request to have their deposit paid back."""
    return await shown_case(tx, await ask_for_refund(tx, account=account, language=account.language))


@route("GET", "/accounts/{card}/overbilling")
async def get_overbilling(tx: Transaction, account: Account) -> Overbilling:
    """Shows whether the last reading is below the one billed.

    If so, it gives the `month` and `claimed` to file a claim with.
    """
    if overbilling := await overbilling_shown(tx, account_id=account.id):
        return Overbilling.model_validate(overbilling)
    raise NotFound(Text("api.no_overbilling"))


@route("GET", "/accounts/{card}/cases")
async def list_account_cases(
    tx: Transaction,
    account: Account,
    only_open: Switch = False,
    cursor: Cursor | None = None,
    limit: Limit = PAGE,
) -> Page[Case]:
    """Newest first."""
    found = await records.list_cases(
        tx, account_ids=[account.id], only_open=only_open, before_id=cursor, limit=limit + 1
    )
    ids = {case.number: case.id for case in found}
    return page(Case, await with_deadline_status(tx, found), limit, lambda case: ids[case["number"]])


@route("GET", "/cases/{number}")
async def get_case(tx: Transaction, number: Line) -> Case:
    return await shown_case(tx, await case_by_number(tx, number))


@route("GET", "/cases/{number}/events")
async def list_case_events(tx: Transaction, number: Line, internal: Switch = False) -> Page[CaseEvent]:
    """Oldest first, as the customer may see them. `internal` adds staff's notes and names."""
    return whole_list(CaseEvent, await timeline(tx, case=await case_by_number(tx, number), internal=internal))


@route("GET", "/cases/{number}/document", media_types=PDF)
async def get_case_document(runtime: Runtime, actor: Actor, language: Language, number: Line) -> File:
    """The whole case, to take to the Commission. It holds no internal notes."""
    async with runtime.read(actor) as tx:
        case = await case_by_number(tx, number)
    return await drawn(runtime, case.attachment, language)


@route("POST", "/cases/{number}/add-message")
async def add_case_message(tx: Transaction, number: Line, body: CustomerMessage) -> Case:
    """Adds a message from the customer. It is also how a question from staff is answered.

    A closed case keeps it, and staff are alerted.
    """
    case = await records.surviving_case(tx, await case_by_number(tx, number))
    return await shown_case(tx, await customer_acts.add_message(tx, case=case, **dict(body)))


@route("POST", "/cases/{number}/ask-supervisor")
async def ask_for_supervisor(tx: Transaction, number: Line, body: SupervisorRequest) -> Case:
    """The customer's request that a supervisor look at the case."""
    case = await records.surviving_case(tx, await case_by_number(tx, number))
    return await shown_case(tx, await customer_acts.ask_for_supervisor(tx, case=case, reason=body.reason))


@route("POST", "/cases/{number}/withdraw")
async def withdraw_case(tx: Transaction, number: Line) -> Case:
    """Closes the case at the customer's wish. A deadline that was already missed still earns its penalty."""
    return await shown_case(tx, await customer_acts.withdraw_case(tx, case=await case_by_number(tx, number)))
