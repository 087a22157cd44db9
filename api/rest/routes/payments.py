"""Money paid in, taken back, moved and paid back."""

from pydantic import Field, StrictBool

from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    Given,
    GivenDate,
    GivenMoney,
    Limit,
    Line,
    OptionalWords,
    Page,
    RecordId,
    Shown,
    ShownDate,
    ShownMonth,
    ShownNumber,
    Words,
    page,
)
from core.services.billing.ledger import payments
from core.services.billing.payments import recording, refunds, reversals, unmatched
from core.storage.accounts import Account, account_by_card
from core.storage.transaction import Transaction

route = Routes("payments", scope="payments")


class NewPayment(Given):
    reference: Line = Field(description="The payment's own, unique within its source.")
    date: GivenDate
    amount: GivenMoney
    source: Line | None = Field(None, description="The bank.")
    purpose: OptionalWords | None = None
    confirmed: StrictBool = Field(
        False, description="A supervisor's word that an odd amount or date is right."
    )


class PaymentReason(Given):
    reason: Words = Field(description="For staff and the audit trail. The customer is not shown it.")


class NewReversal(PaymentReason):
    date: GivenDate | None = Field(None, description="When the bank took it back. Today unless given.")


class PaymentMove(PaymentReason):
    to_card: Line


class PaymentMatch(Given):
    card: Line
    reason: OptionalWords = ""


class NewRefund(Given):
    reference: Line
    amount: GivenMoney | None = Field(None, description="The whole deposit unless given.")


class LedgerEntry(Shown):
    id: int
    date: ShownDate = Field(validation_alias="day")
    kind: str = Field(
        description="bill, payment, reversal, refund, refund_reversal, `history` (it offsets a payment from "
        "before `bill_from`) or `opening` (a correction of the opening debt)."
    )
    amount: ShownNumber = Field(description="What it adds to the debt: a payment is negative.")
    reference: str | None
    month: ShownMonth = Field(description="The bill that counts it.")
    entered_by: str
    source: str | None
    note: str | None = Field(description="A payment's purpose, or the reason for a change to it.")
    reverses_id: int | None = Field(description="The entry that this one takes back.")
    cause: str | None = Field(description="Why it does: reversed, restored, moved, withdrawn or undone.")
    reversed: bool = Field(description="Whether a later entry takes this one back.")


class UnmatchedPayment(Shown):
    id: int
    reference: str
    source: str | None
    card: str = Field(description="As the bank wrote it.")
    date: ShownDate = Field(validation_alias="day")
    amount: ShownNumber
    purpose: str | None
    status: unmatched.Status
    reason: str | None
    matched_card: str | None
    connection: str | None = Field(description="The number of the connection whose advance it is.")


@route("POST", "/accounts/{card}/payments", status=201)
async def record_payment(tx: Transaction, account: Account, body: NewPayment) -> LedgerEntry:
    """A reference sent again within three days of its date changes nothing. With another card, amount or
    date it is refused, unless its source is one that repeats references."""
    entry = await recording.record_payment(
        tx, account=account, day=body.date, **{name: value for name, value in body if name != "date"}
    )
    return LedgerEntry.model_validate(entry)


@route(
    "POST", "/accounts/{card}/payments/{entry_id}/reverse", role="supervisor", rehearsable=True, may_wait=True
)
async def reverse_payment(
    tx: Transaction, account: Account, entry_id: RecordId, body: NewReversal
) -> LedgerEntry:
    """The payment then counts as never made, and the customer is told."""
    entry = await reversals.reverse_payment(
        tx, account=account, entry_id=entry_id, reason=body.reason, day=body.date
    )
    return LedgerEntry.model_validate(entry)


@route(
    "POST", "/accounts/{card}/payments/{entry_id}/restore", role="supervisor", rehearsable=True, may_wait=True
)
async def restore_payment(
    tx: Transaction, account: Account, entry_id: RecordId, body: PaymentReason
) -> LedgerEntry:
    """Takes back a mistaken reversal. `entry_id` is the payment's or the reversal's."""
    entry = await reversals.restore_payment(tx, account=account, entry_id=entry_id, reason=body.reason)
    return LedgerEntry.model_validate(entry)


@route(
    "POST", "/accounts/{card}/payments/{entry_id}/move", role="supervisor", rehearsable=True, may_wait=True
)
async def move_payment(
    tx: Transaction, account: Account, entry_id: RecordId, body: PaymentMove
) -> LedgerEntry:
    """Answers with the payment's entry on the other card. Move that one to take a mistaken move back."""
    to = await reversals.destination_card(tx, body.to_card)
    entry = await reversals.move_payment(tx, account=account, entry_id=entry_id, to=to, reason=body.reason)
    return LedgerEntry.model_validate(entry)


@route("GET", "/unmatched-payments")
async def list_unmatched_payments(
    tx: Transaction, status: unmatched.Status = "waiting", cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[UnmatchedPayment]:
    """Payments that a file gave for an unknown card, oldest first."""
    found = await unmatched.list_unmatched(tx, status=status, after_id=cursor or 0, limit=limit + 1)
    return page(UnmatchedPayment, found, limit, lambda payment: payment.id)


@route("POST", "/unmatched-payments/{unmatched_id}/match", rehearsable=True)
async def match_payment(tx: Transaction, unmatched_id: RecordId, body: PaymentMatch) -> LedgerEntry:
    """Credits it to the card, as of the day that it was paid."""
    account = await account_by_card(tx, body.card)
    entry = await recording.match_payment(tx, unmatched_id=unmatched_id, account=account, reason=body.reason)
    return LedgerEntry.model_validate(entry)


@route("POST", "/unmatched-payments/{unmatched_id}/set-aside")
async def set_aside_payment(tx: Transaction, unmatched_id: RecordId, body: PaymentReason) -> UnmatchedPayment:
    """Takes it off the waiting list. It can still be matched."""
    payment = await unmatched.set_aside_unmatched(tx, unmatched_id=unmatched_id, reason=body.reason)
    return UnmatchedPayment.model_validate(payment)


@route("POST", "/accounts/{card}/refunds", status=201, role="supervisor", may_wait=True)
async def record_refund(tx: Transaction, account: Account, body: NewRefund) -> LedgerEntry:
    """Records that a deposit was paid back. Luys moves no money itself."""
    return LedgerEntry.model_validate(await refunds.refund_deposit(tx, account=account, **dict(body)))


@route(
    "POST", "/accounts/{card}/refunds/{entry_id}/reverse", role="supervisor", rehearsable=True, may_wait=True
)
async def reverse_refund(
    tx: Transaction, account: Account, entry_id: RecordId, body: PaymentReason
) -> LedgerEntry:
    """Takes back a refund that was entered by mistake, and frees its reference. The customer is told."""
    entry = await refunds.reverse_refund(tx, account=account, entry_id=entry_id, reason=body.reason)
    return LedgerEntry.model_validate(entry)


@route("GET", "/accounts/{card}/ledger")
async def list_ledger(
    tx: Transaction, account: Account, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[LedgerEntry]:
    """Bills, payments, reversals and refunds, the last entered first."""
    found = await payments.list_entries(tx, account_id=account.id, before_id=cursor, limit=limit + 1)
    return page(LedgerEntry, found, limit, lambda entry: entry.id)
