"""Recording what Telegram has charged or refunded. The money has moved, so nothing here is refused."""

import hashlib
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal

from core.refusals import Refusal
from core.rules.units import from_luma
from core.rules.yerevan import yerevan_date
from core.services.billing.payments.bank_reversals import BankReversal, record_reversals
from core.services.billing.payments.histories import histories_under
from core.services.billing.payments.invoices import CURRENCY, Invoice
from core.services.billing.payments.posting import lock_payments
from core.services.billing.payments.receipts import send_receipt
from core.services.billing.payments.recording import NewPayment, record_one
from core.services.billing.payments.references import sources_agree
from core.services.billing.payments.unmatched import add_unmatched, unmatched_under
from core.services.staff.alerts import raise_alert
from core.services.validation import MAX_REFERENCE
from core.storage.accounts import Account, find_account
from core.storage.savepoints import undone_if_refused
from core.storage.transaction import Transaction
from locales import Text

SOURCE = "Telegram"


@dataclass(frozen=True, slots=True)
class Charge:
    """A charge or its refund, as Telegram reports it."""

    charge_id: str
    provider_id: str
    payload: str
    currency: str
    smallest_units: int
    unix_time: int
    refunded: bool

    @property
    def reference(self) -> str:
        fits = len(self.charge_id) <= MAX_REFERENCE
        return self.charge_id if fits else hashlib.sha256(self.charge_id.encode()).hexdigest()

    @property
    def amount(self) -> Decimal:
        return from_luma(self.smallest_units)

    @property
    def card(self) -> str:
        invoice = Invoice.from_payload(self.payload)
        return invoice.card if invoice else "?"


async def record_charge(tx: Transaction, charge: Charge) -> Account | Text | None:
    """Credits a charge or reverses a refunded one, once however often it is reported.

    Returns the card that it has credited now, or what to tell the payer if it is left to staff.
    """
    await lock_payments(tx)
    if not charge.refunded and await _is_known(tx, charge):
        return None
    account = await find_account(tx, charge.card)
    if charge.currency != CURRENCY or not (account or charge.refunded):
        return await leave_charge_to_staff(tx, charge)
    try:
        async with undone_if_refused(tx):
            if charge.refunded:
                await _reverse(tx, charge, account)
                return None
            entry, _ = await record_one(tx, _payment(tx, charge, account), confirmed=True)
    except Refusal:
        return await leave_charge_to_staff(tx, charge)
    await send_receipt(tx, entry_id=entry.id, awaited=True, at_any_age=True)
    return account


async def leave_charge_to_staff(tx: Transaction, charge: Charge) -> Text | None:
    """Alerts a supervisor, and lists a charge in drams as unmatched. Returns what to tell the payer."""
    await lock_payments(tx)
    facts = {"reference": charge.reference, "card": charge.card}
    if charge.currency != CURRENCY:
        alert = Text("paying.alert.currency", units=charge.smallest_units, currency=charge.currency, **facts)
    elif charge.refunded:
        alert = Text("paying.alert.refund", amount=charge.amount, **facts)
    elif await _is_known(tx, charge):
        return None
    else:
        reported = charge.reference, SOURCE, charge.card, _day(tx, charge), charge.amount, charge.provider_id
        await add_unmatched(tx, [reported])
        alert = Text("paying.alert.unmatched", amount=charge.amount, **facts)
    key = f"telegram-charge:{charge.reference}:{charge.refunded}:{charge.unix_time}"
    is_new = await raise_alert(tx, key=key, text=alert)
    return (
        Text("paying.left_to_staff", reference=charge.reference) if is_new and not charge.refunded else None
    )


async def _is_known(tx: Transaction, charge: Charge) -> bool:
    named = [charge.reference]
    sources = [each.first.source for each in (await histories_under(tx, named))[charge.reference]]
    sources += [each.source for each in (await unmatched_under(tx, named))[charge.reference]]
    return any(source and sources_agree(source, SOURCE) for source in sources)


async def _reverse(tx: Transaction, charge: Charge, account: Account | None) -> None:
    reversal = BankReversal(
        reference=f"refund-{charge.reference}"[:MAX_REFERENCE],
        reverses=charge.reference,
        account_id=account.id if account else None,
        card=charge.card,
        day=_day(tx, charge),
        amount=charge.amount,
        source=SOURCE,
        reason=None,
    )
    for refusal in (await record_reversals(tx, reversals=[reversal])).refused.values():
        raise refusal


def _payment(tx: Transaction, charge: Charge, account: Account | None) -> NewPayment:
    paid = _day(tx, charge), charge.amount
    return NewPayment(
        charge.reference, account.id if account else None, *paid, SOURCE, charge.provider_id or None
    )


def _day(tx: Transaction, charge: Charge) -> date:
    """Returns the day on which the money moved, which may be before Luys heard of it."""
    return min(yerevan_date(datetime.fromtimestamp(charge.unix_time, UTC)), tx.today)
