"""The corrections and penalties that wait for another system's bill, and staff's word that it has them."""

from dataclasses import dataclass

from sqlalchemy import delete, insert, select

from core.refusals import Conflict, NotFound
from core.rules.months import Month
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.calculation.locks import lock_books
from core.services.billing.ledger.adjustments import IS_PENDING, Adjustment, select_adjustments
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments
from core.storage.tables.imported_bills import taken_adjustments
from core.storage.transaction import Transaction
from locales import Text

_ROW, _TAKEN = adjustments.c, taken_adjustments.c


@dataclass(frozen=True, slots=True)
class OwedBack:
    card: str
    adjustment: Adjustment


async def list_owed_back(
    tx: Transaction, *, marked: bool = False, after_id: int = 0, limit: int = 50
) -> list[OwedBack]:
    """Returns a page of the amounts that wait or, with `marked`, of those that staff marked as taken."""
    by_staff = _ROW.id.in_(select(_TAKEN.adjustment_id).where(_TAKEN.shown_by == "staff"))
    page = select(_ROW.id, accounts.c.card).join_from(adjustments, accounts).order_by(_ROW.id).limit(limit)
    cards = dict((await tx.execute(page.where(by_staff if marked else IS_PENDING, _ROW.id > after_id))).all())
    return [OwedBack(cards[each.id], each) for each in await select_adjustments(tx, _ROW.id.in_(cards))]


async def mark_taken(tx: Transaction, *, account: Account, adjustment_id: int, taken: bool) -> Adjustment:
    """Records that the other system's bill or balance has this amount in it, or takes that word back."""
    tx.actor.require("supervisor")
    await lock_books(tx, [account.id])
    own = _ROW.id == adjustment_id, _ROW.account_id == account.id
    if not (found := await select_adjustments(tx, *own)):
        raise NotFound(Text("external.owed.not_found"), field="adjustment_id")
    if taken == bool(found[0].taken_by):
        return found[0]
    if not taken and found[0].taken_by == "bill":
        raise Conflict(Text("external.owed.on_a_bill", month=found[0].billed_in))
    if not taken:
        await tx.execute(delete(taken_adjustments).where(_TAKEN.adjustment_id == adjustment_id))
        tx.credited.add(account.id)
    elif await load_external_months(tx) and await select_adjustments(tx, *own, IS_PENDING):
        row = {"adjustment_id": adjustment_id, "account_id": account.id, "month": Month.of(tx.today)}
        entered = {"shown_by": "staff", "entered_at": tx.now, "entered_by": str(tx.actor)}
        await tx.execute(insert(taken_adjustments), row | entered)
    else:
        raise Conflict(Text("external.owed.not_waiting"))
    action = "adjustment.taken" if taken else "adjustment.not_taken"
    await audit(tx, action, account_id=account.id, amount=found[0].amount)
    return (await select_adjustments(tx, *own))[0]
