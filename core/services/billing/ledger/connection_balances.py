"""The part of a bill that is the balance of a connection charge. It has a late penalty of its own."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal

from core.rules.allocation import Allocation, Debt, Payment, allocate
from core.rules.months import Month
from core.services.billing.ledger.adjustments import CONNECTION_BALANCE, Adjustment, select_adjustments
from core.storage.stored import among
from core.storage.tables.books import adjustments
from core.storage.transaction import Transaction

REST = "rest"


async def billed_balances(
    tx: Transaction, account_ids: Collection[int]
) -> dict[tuple[int, Month], list[Adjustment]]:
    """Returns the balances that stand on our own bills, by account and the bill's month."""
    row, found = adjustments.c, defaultdict(list)
    for each in await select_adjustments(
        tx, among(tx, row.account_id, account_ids), row.kind == CONNECTION_BALANCE, row.reverses_id.is_(None)
    ):
        if each.billed_in and not (each.reversed or each.taken_by):
            found[each.account_id, each.billed_in].append(each)
    return dict(found)


def split_bill(principal: Decimal, balances: Sequence[Adjustment], payments: Sequence[Payment]) -> Allocation:
    """Shares a bill's payments between the balances, keyed by their ids, and the `REST`.

    Energy is paid first, unless the balance had a supplementary bill before that month's own.
    """
    rest = Debt(REST, date.min, max(principal - sum(each.amount for each in balances), Decimal(0)))
    earlier = [Debt(each.id, date.min, each.amount) for each in balances if each.supplement_issued]
    later = [Debt(each.id, date.min, each.amount) for each in balances if not each.supplement_issued]
    return allocate([*earlier, rest, *later], payments)
