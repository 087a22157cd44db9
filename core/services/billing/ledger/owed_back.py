"""The corrections and penalties that wait for another system's bill, and staff's word that it has them."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import delete, exists, func, insert, select

from core.refusals import Conflict, NotFound
from core.rules.months import Month
from core.services.approvals.acts import approvable
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.calculation.locks import lock_books
from core.services.billing.ledger.adjustments import IS_PENDING, Adjustment, select_adjustments
from core.services.billing.ledger.stated_balances import STATED_BALANCE
from core.services.staff.alerts import raise_alert
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments, ledger
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills, stated_balances, taken_adjustments
from core.storage.transaction import Transaction
from locales import Text

_ROW, _TAKEN = adjustments.c, taken_adjustments.c
_BILL, _BALANCE = imported_bills.c, stated_balances.c

_TOTAL_UNACCOUNTED = (
    _BILL.agreed.is_(None) & _BILL.carries.is_(None) & _BILL.cause.not_in(("rounding", "band", "tariff"))
)
_ISSUED_AGAIN = _BILL.replaces_id.is_not(None) & (_BILL.month == _ROW.month) & (_ROW.kind == "correction")
_MADE_UP_SINCE = select(func.sum(ledger.c.amount)).where(
    ledger.c.account_id == _BALANCE.account_id,
    ledger.c.kind == STATED_BALANCE,
    ledger.c.entered_at >= _BALANCE.entered_at,
)
# A bill or balance has come since the amount was posted, and its figure does not tell whether it has it.
IN_DOUBT = exists().where(
    _BILL.account_id == _ROW.account_id,
    BILL_STANDS,
    _BILL.counts,
    _BILL.entered_at >= _ROW.posted_at,
    _TOTAL_UNACCOUNTED | _ISSUED_AGAIN,
) | exists().where(
    _BALANCE.account_id == _ROW.account_id,
    _BALANCE.withdrawn_at.is_(None),
    _BALANCE.entered_at >= _ROW.posted_at,
    _MADE_UP_SINCE.scalar_subquery() != 0,
    ~exists().where(_TAKEN.account_id == _BALANCE.account_id, _TAKEN.balance_id == _BALANCE.id),
)


@dataclass(frozen=True, slots=True)
class OwedBack:
    card: str
    adjustment: Adjustment
    in_doubt: bool


async def list_owed_back(
    tx: Transaction, *, marked: bool = False, after_id: int = 0, limit: int = 50
) -> list[OwedBack]:
    """Returns a page of the amounts that wait or, with `marked`, of those that staff marked as taken."""
    by_staff = _ROW.id.in_(select(_TAKEN.adjustment_id).where(_TAKEN.shown_by == "staff"))
    page = select(_ROW.id, accounts.c.card, IN_DOUBT.label("in_doubt")).join_from(adjustments, accounts)
    page = page.where(by_staff if marked else IS_PENDING, _ROW.id > after_id).order_by(_ROW.id).limit(limit)
    rows = {row.id: row for row in await tx.execute(page)}
    return [
        OwedBack(rows[each.id].card, each, rows[each.id].in_doubt and not marked)
        for each in await select_adjustments(tx, _ROW.id.in_(rows))
    ]


async def alert_of_doubts(tx: Transaction, account_ids: Collection[int]) -> list[str]:
    """Returns those of these cards on which an amount may now count twice, and alerts supervisors once."""
    if not account_ids:
        return []
    found = select(accounts.c.card).join_from(adjustments, accounts).distinct().order_by(accounts.c.card)
    found = found.where(among(tx, _ROW.account_id, account_ids), IS_PENDING, IN_DOUBT)
    if cards := list((await tx.execute(found)).scalars()):
        text = Text("external.owed.doubt_alert", card=cards[0])
        await raise_alert(tx, key=f"owed-in-doubt:{tx.now.isoformat()}", text=text)
    return cards


@approvable("taken_mark")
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
    tx.note_posting(account.id, "taken_mark", found[0].amount * (-1 if taken else 1), found[0].month)
    action = "adjustment.taken" if taken else "adjustment.not_taken"
    await audit(tx, action, account_id=account.id, amount=found[0].amount)
    return (await select_adjustments(tx, *own))[0]
