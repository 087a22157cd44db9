"""Recording the balances that another billing system states, and taking them back."""

from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import delete, select, update

from core.refusals import Refusal
from core.rules.months import Month
from core.rules.units import from_luma, to_luma
from core.services.approvals.acts import approvable
from core.services.billing.calculation.external_months import ExternalMonths, load_external_months
from core.services.billing.ledger.owed_back import alert_of_doubts
from core.services.billing.ledger.stated_balances import STATED_BALANCE, Gap, follow_stated_balances
from core.services.validation import check_amount
from core.storage.accounts import Account, lock_accounts
from core.storage.audit import audit
from core.storage.columns import month_key
from core.storage.stored import among, stored
from core.storage.tables.imported_bills import stated_balances, taken_adjustments
from core.storage.transaction import Transaction
from locales import Text

_ROW = stated_balances.c
_COLUMNS = ("account_id", "day", "balance", "entered_at", "entered_by")


class Stated(NamedTuple):
    account_id: int
    day: date
    luma: int


class Recorded(NamedTuple):
    """How many balances were new or replaced one of their day, the ids of those known, and what moved."""

    added: int
    updated: int
    repeated: list[int]
    gaps: dict[int, Gap]


def fault_of_day(day: date, today: date, external: ExternalMonths, bill_from: Month | None) -> Text | None:
    """Tells why no balance can be stated for a day. The other system's last bill comes a month late."""
    month = Month.of(day)
    if day > today:
        return Text("external.balance.future", day=day)
    if month_key(month) not in external and month_key(month - 1) not in external:
        return Text("external.balance.not_external", month=month)
    if bill_from and month < bill_from:
        return Text("external.balance.before_start", month=bill_from)
    return None


@approvable("stated_balance")
async def state_balance(tx: Transaction, *, account: Account, day: date, balance: Decimal) -> Decimal:
    """Records one card's balance at the end of a day, and returns how far that moved the books."""
    tx.actor.require("supervisor")
    if balance:
        check_amount(balance, signed=True)
    if fault := fault_of_day(day, tx.today, await load_external_months(tx), account.bill_from):
        raise Refusal(fault, field="date")
    recorded = await record_balances(tx, [Stated(account.id, day, to_luma(balance))])
    if not recorded.repeated:
        await audit(tx, "balance.stated", account_id=account.id, day=day, amount=balance)
    moved = from_luma(sum(gap.luma for gap in recorded.gaps.values()))
    tx.note_posting(account.id, STATED_BALANCE, moved)
    await alert_of_doubts(tx, recorded.gaps)
    return moved


async def record_balances(tx: Transaction, stated: Sequence[Stated]) -> Recorded:
    ids = {each.account_id for each in stated}
    await lock_accounts(tx, ids)
    standing = select(_ROW.account_id, _ROW.day, _ROW.id, stored(_ROW.balance)).where(
        among(tx, _ROW.account_id, ids),
        _ROW.day.in_({each.day for each in stated}),
        _ROW.withdrawn_at.is_(None),
    )
    known = {(row[0], row[1]): row[2:] for row in await tx.execute(standing.order_by(_ROW.id))}
    new = [each for each in stated if each[:2] not in known or known[each[:2]][1] != each.luma]
    repeated = [known[each[:2]][0] for each in set(stated) - set(new)]
    await tx.bulk_insert(stated_balances, _COLUMNS, [(*each, tx.now, str(tx.actor)) for each in new])
    gaps = await follow_stated_balances(tx, {each.account_id for each in new})
    updated = sum(each[:2] in known for each in new)
    return Recorded(len(new) - updated, updated, repeated, gaps)


async def withdraw_balances(tx: Transaction, ids: Collection[int]) -> None:
    chosen = among(tx, _ROW.id, ids)
    account_ids = set((await tx.execute(select(_ROW.account_id).where(chosen))).scalars())
    await lock_accounts(tx, account_ids)
    await tx.execute(update(stated_balances).where(chosen), {"withdrawn_at": tx.now})
    taken = taken_adjustments.c
    shown = among(tx, taken.account_id, account_ids), among(tx, taken.balance_id, ids)
    await tx.execute(delete(taken_adjustments).where(*shown))
    await follow_stated_balances(tx, account_ids, unstated_too=True)
