"""In front of another billing system: the bills that differ, its balances, and what is owed back to it."""

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    Given,
    GivenDate,
    GivenMonth,
    GivenSignedMoney,
    Limit,
    Page,
    RecordId,
    Shown,
    ShownMonth,
    ShownNumber,
    ShownText,
    Switch,
    Words,
    page,
)
from api.rest.shown.books import Adjustment
from core.rules.bill_differences import Cause
from core.services.billing.ledger import bill_differences, owed_back
from core.services.billing.ledger.balances import owed_on
from core.services.billing.payments import stating
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("bills", scope="billing")


class BillDifference(Shown):
    card: str
    month: ShownMonth
    cause: str = Field(description=", ".join(bill_differences.CAUSES))
    text: ShownText
    total: ShownNumber
    expected: ShownNumber | None = Field(description="Null where Luys cannot work the month out.")
    difference: ShownNumber | None = Field(description="Positive when the bill is higher.")
    kwh: ShownNumber | None
    expected_kwh: ShownNumber | None
    counts: bool = Field(description="Whether the bill is in the card's balance.")
    corrected: bool = Field(description="The bill agreed once, and Luys has posted the change since.")
    reviewed_by: str | None
    review_note: str | None


class DifferenceReview(Given):
    note: Words


class StatedBalance(Given):
    date: GivenDate = Field(description="The balance is that at the end of this day.")
    balance: GivenSignedMoney = Field(description="Positive when the customer owes.")


class FollowedBalance(Shown):
    moved: ShownNumber = Field(description="What this added to the card's balance.")
    balance: ShownNumber = Field(description="With the bills and payments of later days.")
    to_pay: ShownNumber


class OwedBack(Shown):
    card: str
    adjustment: Adjustment
    in_doubt: bool = Field(description="A later bill or balance may have it already, so it may count twice.")


class TakenMark(Given):
    taken: bool


@route("GET", "/bill-differences")
async def list_bill_differences(
    tx: Transaction,
    month: GivenMonth | None = None,
    cause: Cause | None = None,
    reviewed: Switch = False,
    cursor: Cursor | None = None,
    limit: Limit = PAGE,
) -> Page[BillDifference]:
    """The imported bills that the readings and the law do not give."""
    found = await bill_differences.list_bill_differences(
        tx, month=month, cause=cause, reviewed=reviewed, after_id=cursor or 0, limit=limit + 1
    )
    return page(BillDifference, found, limit, lambda each: each.id)


@route("PUT", "/accounts/{card}/bills/{month}/review")
async def review_bill_difference(
    tx: Transaction, account: Account, month: GivenMonth, body: DifferenceReview
) -> BillDifference:
    """Takes the bill off the list of differences, until the difference changes."""
    found = await bill_differences.review_difference(tx, account=account, month=month, note=body.note)
    return BillDifference.model_validate(found)


@route("DELETE", "/accounts/{card}/bills/{month}/review")
async def reopen_bill_difference(tx: Transaction, account: Account, month: GivenMonth) -> BillDifference:
    found = await bill_differences.review_difference(tx, account=account, month=month, note=None)
    return BillDifference.model_validate(found)


@route("PUT", "/accounts/{card}/balance", role="supervisor", may_wait=True)
async def state_balance(tx: Transaction, account: Account, body: StatedBalance) -> FollowedBalance:
    """Takes a card's balance from the system that issues the bills. Of two for one day, the later holds."""
    moved = await stating.state_balance(tx, account=account, day=body.date, balance=body.balance)
    owed = await owed_on(tx, account_id=account.id)
    return FollowedBalance.model_validate({"moved": moved, "balance": owed.balance, "to_pay": owed.to_pay})


@route("GET", "/owed-back")
async def list_owed_back(
    tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[OwedBack]:
    """The corrections and penalties that no bill has yet, oldest first."""
    found = await owed_back.list_owed_back(tx, after_id=cursor or 0, limit=limit + 1)
    return page(OwedBack, found, limit, lambda each: each.adjustment.id)


@route("PUT", "/accounts/{card}/adjustments/{adjustment_id}/taken", role="supervisor", may_wait=True)
async def mark_adjustment_taken(
    tx: Transaction, account: Account, adjustment_id: RecordId, body: TakenMark
) -> Adjustment:
    """Says that a bill or balance of the other system has this amount, where its total does not show so."""
    marked = await owed_back.mark_taken(tx, account=account, adjustment_id=adjustment_id, taken=body.taken)
    return Adjustment.model_validate(marked)
