"""Repayment schedules, requests for them, and payment guarantees."""

from typing import Annotated

from pydantic import Field

from api.rest.errors import wrong_code
from api.rest.operations import Routes
from api.rest.shapes import Given, GivenDate, GivenMoney, Line, Shown, ShownDate, ShownNumber, Words
from api.rest.shown.cases import Case, shown_case
from api.rest.shown.steps import Step
from core.refusals import NotFound, Refusal
from core.rules.allocation import Payment
from core.services.billing.ledger import arrangements
from core.services.cases import instalment_requests
from core.services.cases.records import case_by_number
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

route = Routes("payments", scope="payments")


class NewInstalment(Given):
    date: GivenDate
    amount: GivenMoney


class NewSchedule(Given):
    instalments: list[NewInstalment] = Field(min_length=1, max_length=arrangements.MAX_INSTALMENTS)


class Instalment(Shown):
    date: ShownDate = Field(validation_alias="day")
    amount: ShownNumber


class ScheduleStanding(Shown):
    kept: bool
    arrears: ShownNumber
    remaining: ShownNumber
    next_instalment: Instalment | None = Field(description="What is left of the earliest one not paid.")
    steps: list[Step]


class Schedule(Shown):
    agreed_on: ShownDate
    instalments: list[Instalment]
    standing: ScheduleStanding


class NewGuarantee(Given):
    description: Words
    last_day: GivenDate


class Guarantee(Shown):
    description: str
    accepted_on: ShownDate
    last_day: ShownDate


Months = Annotated[int, Field(ge=1, le=arrangements.MAX_INSTALMENTS)]


class ScheduleProposal(Shown):
    total: ShownNumber
    months: int
    most_months: int = Field(description="The most that the policies allow for this debt.")
    instalments: list[Instalment]


class ScheduleChoice(Given):
    months: Months


class ScheduleRequest(ScheduleChoice):
    code: Line


@route("GET", "/accounts/{card}/schedule-proposal")
async def propose_schedule(
    tx: Transaction, account: Account, months: Months | None = None
) -> ScheduleProposal:
    """What the card has to pay, in monthly instalments. Without `months`, as many as are allowed."""
    proposal = await instalment_requests.propose_schedule(tx, account=account, months=months)
    return ScheduleProposal.model_validate(proposal)


@route("POST", "/accounts/{card}/schedule-proposal/send-code")
async def send_schedule_code(tx: Transaction, account: Account, body: ScheduleChoice) -> ScheduleProposal:
    """Texts the card's number a code that confirms this proposal."""
    proposal = await instalment_requests.send_schedule_code(tx, account=account, months=body.months)
    return ScheduleProposal.model_validate(proposal)


@route("POST", "/accounts/{card}/schedule-requests", status=201)
async def request_schedule(tx: Transaction, account: Account, body: ScheduleRequest) -> Case | Refusal:
    """Files the proposal as a case, for a supervisor. The code holds only while the debt is the same."""
    case = await instalment_requests.request_schedule(tx, account=account, **dict(body))
    return await shown_case(tx, case) if case else wrong_code()


@route("POST", "/cases/{number}/approve-schedule", role="supervisor", rehearsable=True)
async def approve_schedule(tx: Transaction, number: Line) -> Schedule:
    """Agrees the schedule that the case asks for, and answers the case."""
    case = await case_by_number(tx, number)
    return Schedule.model_validate(await instalment_requests.approve_request(tx, case=case))


@route("GET", "/accounts/{card}/schedule")
async def get_schedule(tx: Transaction, account: Account) -> Schedule:
    """The repayment schedule, until it is paid off or ended."""
    if schedule := await arrangements.current_schedule(tx, account_id=account.id):
        return Schedule.model_validate(schedule)
    raise NotFound(Text("books.no_schedule"))


@route(
    "PUT",
    "/accounts/{card}/schedule",
    role="supervisor",
    example={"instalments": [{"date": "2026-06-01", "amount": "5000"}]},
)
async def agree_schedule(tx: Transaction, account: Account, body: NewSchedule) -> Schedule:
    """Records a repayment schedule. It replaces any earlier one."""
    instalments = [Payment(each.date, each.amount) for each in body.instalments]
    return Schedule.model_validate(
        await arrangements.agree_schedule(tx, account=account, instalments=instalments)
    )


@route("DELETE", "/accounts/{card}/schedule", role="supervisor")
async def end_schedule(tx: Transaction, account: Account) -> None:
    await arrangements.end_schedule(tx, account=account)


@route("GET", "/accounts/{card}/guarantee")
async def get_guarantee(tx: Transaction, account: Account) -> Guarantee:
    """The payment guarantee, through its last day."""
    if guarantee := await arrangements.current_guarantee(tx, account_id=account.id):
        return Guarantee.model_validate(guarantee)
    raise NotFound(Text("books.no_guarantee"))


@route("PUT", "/accounts/{card}/guarantee", role="supervisor")
async def accept_guarantee(tx: Transaction, account: Account, body: NewGuarantee) -> Guarantee:
    """Records a payment guarantee. It replaces any earlier one."""
    return Guarantee.model_validate(await arrangements.accept_guarantee(tx, account=account, **dict(body)))


@route("DELETE", "/accounts/{card}/guarantee", role="supervisor")
async def end_guarantee(tx: Transaction, account: Account) -> None:
    await arrangements.end_guarantee(tx, account=account)
