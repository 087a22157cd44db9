"""Paying a deposit back (contract 10), and reversing a refund that was entered by mistake."""

from decimal import Decimal

from core.refusals import Conflict, NotFound
from core.rules.months import Month
from core.services.approvals.acts import approvable
from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.payments import LedgerEntry, select_entries
from core.services.billing.payments.posting import NewEntry, lock_payments, post_entries
from core.services.messaging.notifications import notify
from core.services.validation import MAX_REFERENCE, check_amount, checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction
from locales import Text


@approvable("refund")
async def refund_deposit(
    tx: Transaction, *, account: Account, reference: str, amount: Decimal | None = None
) -> LedgerEntry:
    """Records that the deposit, or `amount` of it, was paid back at the customer's request."""
    tx.actor.require("supervisor")
    reference = checked_text(reference, "reference", limit=MAX_REFERENCE)
    if amount is not None:
        check_amount(amount)
    await lock_payments(tx, [account.id])
    named = ledger.c.reference == reference, ledger.c.source.is_(None)
    for known in await select_entries(tx, *named, limit=1):
        if known.kind == "refund_reversal":  # The reference is free for the right entry.
            break
        if (known.kind, known.account_id, known.amount) != ("refund", account.id, amount or known.amount):
            raise Conflict(Text("books.reference_reused", reference=reference), field="reference")
        return known
    if not (deposit := (await owed_on(tx, account_id=account.id)).deposit):
        raise Conflict(Text("books.no_deposit"))
    if (amount := amount or deposit) > deposit:
        raise Conflict(Text("books.over_deposit", deposit=deposit), field="amount")
    await post_entries(tx, [NewEntry(account.id, "refund", tx.today, Month.of(tx.today), amount, reference)])
    await audit(tx, "refund.recorded", account_id=account.id, amount=amount, reference=reference)
    return (await select_entries(tx, *named, limit=1))[0]


@approvable("refund_reversal")
async def reverse_refund(tx: Transaction, *, account: Account, entry_id: int, reason: str) -> LedgerEntry:
    """Takes back a refund that was entered by mistake. The deposit counts as never paid out."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    await lock_payments(tx, [account.id])
    own = ledger.c.id == entry_id, ledger.c.account_id == account.id, ledger.c.kind == "refund"
    if (refund := next(iter(await select_entries(tx, *own)), None)) is None:
        raise NotFound(Text("payments.refund.no_such"), field="entry_id")
    if refund.reversed:
        raise Conflict(Text("payments.refund.already_reversed"))
    assert refund.reference
    reversal = NewEntry(
        *(account.id, "refund_reversal", tx.today, refund.month, -refund.amount, refund.reference),
        note=reason,
        paid_on=refund.day,
        payment_id=refund.id,
        reverses_id=refund.id,
        cause="withdrawn",
        told=False,
    )
    await post_entries(tx, [reversal])
    details = {"amount": refund.amount, "reference": refund.reference, "reason": reason}
    await audit(tx, "refund.reversed", account_id=account.id, **details)
    text = Text("payments.refund.told", card=account.card, day=refund.day, amount=refund.amount)
    await notify(tx, account_id=account.id, key=f"payment-change:{refund.id}", text=text)
    return (await select_entries(tx, ledger.c.reverses_id == refund.id))[0]
