"""Invoices for paying in Telegram: making one, and deciding at checkout whether it still holds.

An invoice is not stored. Its payload, which Telegram hands back with each step, holds all that is needed.
"""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from core.refusals import Refusal
from core.rules.units import from_luma, to_luma
from core.services.billing.ledger.plans import payable_now
from core.services.identity.people import Person
from core.services.policies.subjects.paying import LARGEST_INVOICE, SMALLEST_INVOICE
from core.services.policies.values import policy_value
from core.services.validation import check_amount
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

CURRENCY = "AMD"  # Its exponent in Telegram is 2, so Telegram's amounts are luma.
INVOICE_ATTACHMENT = "invoice"  # the kind of attachment whose subject is an invoice's payload
INVOICE_LIFETIME = timedelta(days=1)
_PAYLOAD_BYTES = 128
_PAYLOAD = re.compile(r"luys1:([0-9]{1,15}):([0-9]{1,15}):([0-9]{1,10}):([01]):(.+)")


@dataclass(frozen=True, slots=True)
class Invoice:
    card: str
    amount: Decimal
    to_pay: Decimal  # what the card had to pay when the invoice was made
    made_at: datetime
    card_closed: bool  # it is for a closed card's last debt

    @property
    def payload(self) -> str:
        figures = (
            to_luma(self.amount),
            to_luma(self.to_pay),
            int(self.made_at.timestamp()),
            int(self.card_closed),
        )
        return ":".join(["luys1", *map(str, figures), self.card])

    @classmethod
    def from_payload(cls, payload: str) -> "Invoice | None":
        if not (parts := _PAYLOAD.fullmatch(payload)):
            return None
        made_at = datetime.fromtimestamp(int(parts[3]), UTC)
        return cls(parts[5], from_luma(int(parts[1])), from_luma(int(parts[2])), made_at, parts[4] == "1")


@dataclass(frozen=True, slots=True)
class InvoiceRange:
    """What a card has to pay, and the least and the most that one invoice for it may ask."""

    to_pay: Decimal
    least: Decimal
    most: Decimal


async def invoice_range(tx: Transaction, account: Account) -> InvoiceRange:
    """Returns the sums that the card can pay in Telegram now, or refuses with why there is none."""
    if not tx.settings.telegram_payment_token:
        raise Refusal(Text("paying.invoice.off"))
    if not (to_pay := await payable_now(tx, account_id=account.id)):
        raise Refusal(Text("paying.invoice.nothing", card=account.card))
    least, most = await policy_value(tx, SMALLEST_INVOICE), await policy_value(tx, LARGEST_INVOICE)
    if account.closed_on and to_pay < least:  # No next bill would use up the excess.
        raise Refusal(Text("paying.invoice.too_small", least=least))
    return InvoiceRange(to_pay, least, max(least, min(to_pay, most)))


async def make_invoice(tx: Transaction, *, account: Account, amount: Decimal | None = None) -> Invoice:
    """Makes an invoice for `amount`, or for as near all that is to pay as Telegram's limits allow."""
    allowed = await invoice_range(tx, account)
    amount = allowed.most if amount is None else amount
    if not allowed.least <= amount <= allowed.most:
        raise Refusal(Text("paying.invoice.out_of_range", least=allowed.least, most=allowed.most))
    check_amount(amount)
    invoice = Invoice(account.card, amount, allowed.to_pay, tx.now, account.closed_on is not None)
    if len(invoice.payload.encode()) > _PAYLOAD_BYTES:
        raise Refusal(Text("paying.invoice.off"))
    return invoice


async def objection_to_checkout(
    tx: Transaction, *, payer: Person | None, payload: str, currency: str, luma: int
) -> Text | None:
    """Returns why an invoice must not be paid now, or None if it may. It only reads."""
    invoice = Invoice.from_payload(payload)
    if not invoice or (currency, luma) != (CURRENCY, to_luma(invoice.amount)):
        return Text("paying.checkout.expired")
    if not tx.settings.telegram_payment_token:
        return Text("paying.invoice.off")
    if not (
        account := next((own for own in (payer.accounts if payer else ()) if own.card == invoice.card), None)
    ):
        return Text("paying.checkout.not_yours")
    if account.closed_on and not invoice.card_closed:
        return Text("paying.checkout.closed", card=account.card)
    if tx.now - invoice.made_at > INVOICE_LIFETIME:
        return Text("paying.checkout.expired")
    if (to_pay := await payable_now(tx, account_id=account.id)) < invoice.to_pay:
        return Text("paying.checkout.changed", amount=to_pay) if to_pay else Text("paying.checkout.paid")
    return None
