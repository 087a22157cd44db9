"""Money paid in and paid back."""

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    Given,
    GivenDate,
    GivenMoney,
    Limit,
    Line,
    Page,
    Shown,
    ShownDate,
    ShownMonth,
    ShownNumber,
    page,
)
from core.services.billing.ledger import payments
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("payments", scope="payments")


class NewPayment(Given):
    reference: Line = Field(description="The payment's own, unique among all cards.")
    date: GivenDate
    amount: GivenMoney


class NewRefund(Given):
    reference: Line
    amount: GivenMoney | None = Field(None, description="The whole deposit unless given.")


class LedgerEntry(Shown):
    id: int
    date: ShownDate = Field(validation_alias="day")
    kind: str = Field(description="bill, payment or refund.")
    amount: ShownNumber = Field(description="What it adds to the debt: a payment is negative.")
    reference: str | None
    month: ShownMonth = Field(description="The bill that counts it.")
    entered_by: str


@route("POST", "/accounts/{card}/payments", status=201)
async def record_payment(tx: Transaction, account: Account, body: NewPayment) -> LedgerEntry:
    """A reference sent again changes nothing, and with another card or amount it is refused."""
    entry = await payments.record_payment(
        tx, account=account, reference=body.reference, day=body.date, amount=body.amount
    )
    return LedgerEntry.model_validate(entry)


@route("POST", "/accounts/{card}/refunds", status=201, role="supervisor")
async def record_refund(tx: Transaction, account: Account, body: NewRefund) -> LedgerEntry:
    """Records that a deposit was paid back. Luys moves no money itself."""
    return LedgerEntry.model_validate(await payments.refund_deposit(tx, account=account, **dict(body)))


@route("GET", "/accounts/{card}/ledger")
async def list_ledger(
    tx: Transaction, account: Account, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[LedgerEntry]:
    """Bills, payments and refunds, the last entered first."""
    found = await payments.list_entries(tx, account_id=account.id, before_id=cursor, limit=limit + 1)
    return page(LedgerEntry, found, limit, lambda entry: entry.id)
