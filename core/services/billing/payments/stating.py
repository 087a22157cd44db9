"""Recording the balances that another billing system states, and taking them back."""

from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import delete, insert, select, update

from core.refusals import Refusal
from core.rules.bill_differences import amounts_making
from core.rules.months import Month
from core.rules.units import from_luma, to_luma
from core.rules.yerevan import yerevan_date
from core.services.billing.calculation.external_months import ExternalMonths, load_external_months
from core.services.billing.ledger.adjustments import pending_adjustments
from core.services.billing.ledger.stated_balances import Gap, follow_stated_balances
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
    return from_luma(sum(gap.luma for gap in recorded.gaps.values()))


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
    await _take_adjustments(tx, gaps)
    updated = sum(each[:2] in known for each in new)
    return Recorded(len(new) - updated, updated, repeated, gaps)


async def _take_adjustments(tx: Transaction, gaps: dict[int, Gap]) -> None:
    """Marks as taken the waiting amounts by which a balance has just moved, so that they count once."""
    waiting, rows = await pending_adjustments(tx, gaps), []
    entered = {"shown_by": "balance", "entered_at": tx.now, "entered_by": str(tx.actor)}
    for account_id in {each.account_id for each in waiting}:
        gap = gaps[account_id]
        own = [
            each
            for each in waiting
            if each.account_id == account_id and yerevan_date(each.posted_at) <= gap.day
        ]
        shared = {"account_id": account_id, "month": Month.of(gap.day), "balance_id": gap.id, **entered}
        for at in amounts_making(gap.luma, [to_luma(each.amount) for each in own]) or ():
            rows.append({"adjustment_id": own[at].id, **shared})
    if rows:
        await tx.execute(insert(taken_adjustments), rows)


async def withdraw_balances(tx: Transaction, ids: Collection[int]) -> None:
    chosen = among(tx, _ROW.id, ids)
    account_ids = set((await tx.execute(select(_ROW.account_id).where(chosen))).scalars())
    await lock_accounts(tx, account_ids)
    await tx.execute(update(stated_balances).where(chosen), {"withdrawn_at": tx.now})
    taken = taken_adjustments.c
    shown = among(tx, taken.account_id, account_ids), among(tx, taken.balance_id, ids)
    await tx.execute(delete(taken_adjustments).where(*shown))
    await follow_stated_balances(tx, account_ids, unstated_too=True)
