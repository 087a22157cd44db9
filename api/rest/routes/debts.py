"""What is agreed about a debt, and what forbids a disconnection."""

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Given, GivenDate, GivenMoney, Shown, ShownDate, ShownNumber, Words
from api.rest.shown.steps import Step
from core.refusals import NotFound
from core.rules.allocation import Payment
from core.services.billing.faults.disconnection import bars_to_disconnection
from core.services.billing.ledger import arrangements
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


class Disconnection(Shown):
    barred: bool = Field(description="False does not mean that a disconnection would be lawful.")
    bars: list[Step]


@route("GET", "/accounts/{card}/disconnection")
async def get_disconnection(tx: Transaction, account: Account) -> Disconnection:
    bars = await bars_to_disconnection(tx, account_id=account.id)
    return Disconnection.model_validate({"barred": bool(bars), "bars": bars})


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
