"""What a card owes, and why."""

from datetime import date

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Page, Shown, ShownDate, ShownMonth, ShownNumber, whole_list
from api.rest.shown.books import Adjustment, BillLine, BillSummary, PendingLine
from core.services.billing.ledger import adjustments
from core.services.billing.ledger.balances import debt_of
from core.services.reports.statement import statement
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("accounts", scope="accounts")

_TO_PAY = "The balance less credits that wait for the next bill, and never below zero."


class StatementPayout(Shown):
    through: ShownMonth
    kwh: ShownNumber
    amount: ShownNumber | None = Field(description="Null until the period has a surplus price.")
    pay_by: date


class StatementFeedingPayout(Shown):
    month: ShownMonth
    kwh: ShownNumber
    amount: ShownNumber
    paid_on: date | None


class StatementPayment(Shown):
    date: ShownDate = Field(validation_alias="day")
    kind: str = Field(description="payment, reversal, refund, refund_reversal or opening.")
    amount: ShownNumber = Field(description="What it adds to the debt: a payment is negative.")
    reference: str
    source: str | None
    reversed: bool = Field(description="Whether a later entry takes this one back.")
    history: bool = Field(description="A payment from before `bill_from`, which does not count.")


class StatementCase(Shown):
    number: str
    kind: str
    status: str
    received: date
    deadline: date


class StatementHold(Shown):
    month: ShownMonth
    cause: str


class SupplementaryBill(Shown):
    """What was corrected, charged or credited after a final bill."""

    month: ShownMonth = Field(description="That of its issue, or the first after the card's last bill.")
    issued: date
    due: date
    total: ShownNumber
    lines: list[BillLine]


class Statement(Shown):
    card: str
    balance: ShownNumber = Field(description="Positive when the customer owes.")
    to_pay: ShownNumber = Field(description=_TO_PAY)
    closed_on: ShownDate | None = Field(description="The day on which the contract ended.")
    bills: list[BillSummary]
    supplementary_bills: list[SupplementaryBill]
    payments: list[StatementPayment]
    payouts: list[StatementPayout]
    feeding_payouts: list[StatementFeedingPayout]
    cases: list[StatementCase]
    pending: list[PendingLine]
    held: StatementHold | None


class UnpaidBill(Shown):
    month: ShownMonth
    due: date
    amount: ShownNumber
    overdue: bool


class Balance(Shown):
    balance: ShownNumber = Field(description="Positive when the customer owes.")
    to_pay: ShownNumber = Field(description=_TO_PAY)
    overdue: ShownNumber = Field(description="The part of `to_pay` that is past its due date.")
    deposit: ShownNumber = Field(description="What may be refunded, waiting credits included.")
    waiting_credit: ShownNumber = Field(description="Comes off the next bill, and off `to_pay` already.")
    waiting_charge: ShownNumber = Field(description="Goes on the next bill, and does not count until then.")
    pending: ShownNumber = Field(description="Waits for the next bill, and is not in the balance.")
    next_due: date | None
    unpaid: list[UnpaidBill]


@route("GET", "/accounts/{card}/statement")
async def get_statement(tx: Transaction, account: Account) -> Statement:
    """What `luys statement --json` prints. Everything is oldest first."""
    return Statement.model_validate(await statement(tx, account=account))


@route("GET", "/accounts/{card}/balance")
async def get_balance(tx: Transaction, account: Account) -> Balance:
    return Balance.model_validate(await debt_of(tx, account_id=account.id))


@route("GET", "/accounts/{card}/adjustments")
async def list_adjustments(tx: Transaction, account: Account) -> Page[Adjustment]:
    """Billed and waiting alike, oldest first."""
    return whole_list(Adjustment, await adjustments.list_adjustments(tx, account_id=account.id))
