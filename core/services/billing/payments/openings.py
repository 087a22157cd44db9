"""How a card's books open: its first month to bill, and its opening debt."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal

from sqlalchemy import delete, update

from core.refusals import Conflict, Refusal
from core.rules.months import Month
from core.rules.units import to_luma
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.collection.reviewing import review_cards
from core.services.billing.corrections.rechecks import queue_imported
from core.services.billing.ledger.balances import OpeningDebt, opening_debt_of, owed_on
from core.services.billing.ledger.bills import last_billed
from core.services.billing.ledger.history import offset_history
from core.services.billing.ledger.stated_balances import follow_stated_balances
from core.services.billing.payments.posting import lock_payments
from core.services.billing.penalties.late_penalties import revise_late_penalties
from core.services.messaging.notifications import notify
from core.services.validation import MAX_AMOUNT, check_day, check_number, checked_text
from core.storage.accounts import Account, account_by_id
from core.storage.audit import audit
from core.storage.columns import month_key
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from core.storage.tables.imported_bills import imported_bills
from core.storage.tables.jobs import job_passes
from core.storage.transaction import Transaction
from locales import Text

# The names of the scheduler's hourly passes over the held bills begin so.
HELD_BILLS_PASS = "bills:held:"
_COLUMNS = ("account_id", "month", "day", "kind", "amount", "reference", "note", "entered_at", "entered_by")
_MONTHS_AHEAD = 12


def check_bill_from(month: Month, today: date) -> None:
    check_day(month.start, "bill_from")
    if month > (latest := Month.of(today) + _MONTHS_AHEAD):
        raise Refusal(Text("golive.bill_from.too_late", month=latest), field="bill_from")


async def state_bill_from(tx: Transaction, *, account: Account, month: Month) -> None:
    """States the first month of a card that has no bill. Earlier readings and payments are history."""
    tx.actor.require("supervisor")
    check_bill_from(month, tx.today)
    await lock_books(tx, [account.id])
    if (account := await account_by_id(tx, account.id)).bill_from == month:
        return
    if account.opened_on or await last_billed(tx, [account.id], own=True):
        raise Conflict(Text("golive.bill_from.fixed", card=account.card), field="bill_from")
    await tx.execute(update(accounts).where(accounts.c.id == account.id).values(bill_from=month))
    change = {"column": "bill_from", "before": account.bill_from, "after": month}
    await audit(tx, "card.updated", account_id=account.id, **change)
    await follow_bill_from(tx, [account.id])


async def follow_bill_from(tx: Transaction, account_ids: Collection[int]) -> None:
    """Does what follows a change of these locked cards' `bill_from`, and has their held bills tried again."""
    if account_ids:
        await offset_history(tx, account_ids)
        await follow_stated_balances(tx, account_ids)
        await queue_imported(tx, among(tx, imported_bills.c.account_id, account_ids), cause="terms")
        await review_cards(tx, account_ids)
        await tx.execute(delete(job_passes).where(job_passes.c.name.startswith(HELD_BILLS_PASS)))


@approvable("opening_debt")
async def correct_opening_debt(
    tx: Transaction, *, account: Account, amount: Decimal, due: date | None, reason: str
) -> OpeningDebt:
    """Sets the opening debt and its due date to what they should have been. A credit is negative.

    Once the card has a bill, the difference is an entry of the ledger, and the customer is told.
    """
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    check_number(amount, "amount", places=2, limit=MAX_AMOUNT)
    if due:
        check_day(due, "due")
    await lock_payments(tx, [account.id])
    before = await opening_debt_of(tx, account_id=account.id)
    if (before.amount, before.due) == (amount, due):
        return before
    tx.note_posting(account.id, "opening", amount - before.amount)
    billed = (await last_billed(tx, [account.id])).get(account.id)
    row = update(accounts).where(accounts.c.id == account.id).values(opening_due=due)
    await tx.execute(row if billed else row.values(opening_balance=amount))
    if billed and (difference := amount - before.amount):
        month = month_key(max(Month.of(tx.today), billed + 1))
        entry = account.id, month, tx.today, "opening", to_luma(difference), f"opening:{tx.today}", reason
        await tx.bulk_insert(ledger, _COLUMNS, [(*entry, tx.now, str(tx.actor))])
    for column, old, new in (("opening_balance", before.amount, amount), ("opening_due", before.due, due)):
        if old != new:
            change = {"column": column, "before": old, "after": new, "reason": reason}
            await audit(tx, "card.updated", account_id=account.id, **change)
    await follow_stated_balances(tx, [account.id])
    await revise_late_penalties(tx, changed_from={account.id: date.min})
    await review_cards(tx, [account.id])
    if billed and amount != before.amount:
        to_pay = (await owed_on(tx, account_id=account.id)).to_pay
        text = Text("golive.opening.told", card=account.card, before=before.amount, after=amount, owed=to_pay)
        await notify(tx, account_id=account.id, key=f"opening:{account.id}:{tx.now.isoformat()}", text=text)
    return await opening_debt_of(tx, account_id=account.id)
