"""How a card's books open: its first month to bill, and its opening debt."""

from datetime import date

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    Given,
    GivenDate,
    GivenMonth,
    GivenSignedMoney,
    Shown,
    ShownMonth,
    ShownNumber,
    Words,
)
from core.services.billing.ledger.balances import opening_debt_of
from core.services.billing.payments import openings
from core.storage.accounts import Account, account_by_id
from core.storage.transaction import Transaction

route = Routes("bills", scope="billing")


class NewFirstMonth(Given):
    bill_from: GivenMonth


class NewOpeningDebt(Given):
    amount: GivenSignedMoney = Field(
        description="The whole sum as it should have been. A credit is negative."
    )
    due: GivenDate | None = Field(
        None, description="Left out, it stays. With null, the debt is overdue already."
    )
    reason: Words


class CardOpening(Shown):
    bill_from: ShownMonth | None
    amount: ShownNumber = Field(description="The opening debt, as corrected.")
    due: date | None
    unpaid: ShownNumber


@route("GET", "/accounts/{card}/opening")
async def get_opening(tx: Transaction, account: Account) -> CardOpening:
    """The card's first month to bill, and its opening debt."""
    debt = await opening_debt_of(tx, account_id=account.id)
    bill_from = (await account_by_id(tx, account.id)).bill_from
    return CardOpening(bill_from=bill_from, amount=debt.amount, due=debt.due, unpaid=debt.unpaid)


@route("PUT", "/accounts/{card}/bill-from", role="supervisor")
async def state_bill_from(tx: Transaction, account: Account, body: NewFirstMonth) -> CardOpening:
    """States the first month of a card that has no bill. It lifts the hold on a long backlog."""
    await openings.state_bill_from(tx, account=account, month=body.bill_from)
    return await get_opening(tx, account)


@route("PUT", "/accounts/{card}/opening", role="supervisor", rehearsable=True, may_wait=True)
async def correct_opening_debt(tx: Transaction, account: Account, body: NewOpeningDebt) -> CardOpening:
    """Sets the opening debt and its due date. Once the card has a bill, the customer is told."""
    due = (
        body.due if "due" in body.model_fields_set else (await opening_debt_of(tx, account_id=account.id)).due
    )
    await openings.correct_opening_debt(tx, account=account, amount=body.amount, due=due, reason=body.reason)
    return await get_opening(tx, account)
