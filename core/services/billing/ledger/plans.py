"""Where a card stands in its plan of equal payments. The plan changes no bill and no debt."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from core.rules.equal_payments import planned_deposit
from core.rules.steps import Step
from core.services.billing.ledger.balances import Owed, allocations, owed_on
from core.services.billing.ledger.payments import STANDING
from core.storage.stored import CardsQuery, among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from core.storage.tables.equal_payments import equal_payment_plans
from core.storage.transaction import Transaction
from locales import Text

_PLAN = equal_payment_plans.c
# A plan stops when its card closes, and goes on if that is undone.
_RUNNING = CardsQuery(
    lambda among: (
        select(equal_payment_plans)
        .join(accounts)
        .where(among(_PLAN.account_id), _PLAN.ended_on.is_(None), accounts.c.closed_on.is_(None))
    )
)


@dataclass(frozen=True, slots=True)
class EqualPlan:
    amount: Decimal
    steps: tuple[Step, ...]  # none where the customer chose the sum
    started_on: date
    review_on: date
    planned_deposit: Decimal

    def asked(self, owed: Owed) -> Decimal:
        """Returns what to pay now to keep to the plan. It is never less than the card owes."""
        return max(owed.to_pay, owed.to_pay - owed.deposit + self.planned_deposit)

    def describe(self, owed: Owed) -> Text:
        """Words what the plan asks, apart from what is owed."""
        asked = self.asked(owed)
        if asked > owed.to_pay:
            return Text("equal.ask", monthly=self.amount, asked=asked, extra=asked - owed.to_pay)
        return Text("equal.ask_bill" if asked else "equal.ask_nothing", monthly=self.amount)


async def plans_of(tx: Transaction, *, account_ids: Collection[int]) -> dict[int, EqualPlan]:
    """Returns, by account, the plans of those that have one."""
    rows = {row.account_id: row for row in await _RUNNING.rows(tx, account_ids)}
    if not rows:
        return {}
    changes: dict[int, list[tuple[date, Decimal]]] = defaultdict(list)
    for account_id, paid in (await allocations(tx, rows)).items():
        row = rows[account_id]
        changes[account_id] += [
            (bill.issued, row.amount - bill.total)
            for bill in paid.bills
            if row.after_month is None or bill.month > row.after_month
        ]
    entry = ledger.c
    refunds = select(*entry["account_id", "id", "day", "amount"]).where(entry.kind == "refund", STANDING)
    for account_id, entry_id, day, amount in await tx.execute(
        refunds.where(among(tx, entry.account_id, rows))
    ):
        if entry_id > rows[account_id].after_entry_id:
            changes[account_id].append((day, -amount))
    plans = {}
    for account_id, row in rows.items():
        in_order = [change for _, change in sorted(changes[account_id], key=lambda dated: dated[0])]
        steps = tuple(map(Step.from_json, row.steps))
        deposit = planned_deposit(row.opening_deposit, in_order)
        plans[account_id] = EqualPlan(row.amount, steps, row.started_on, row.review_on, deposit)
    return plans


async def plan_of(tx: Transaction, *, account_id: int) -> EqualPlan | None:
    return (await plans_of(tx, account_ids=[account_id])).get(account_id)


async def payable_now(tx: Transaction, *, account_id: int) -> Decimal:
    """Returns the sum for an invoice or a QR code: what the card owes, or what its plan asks."""
    owed, plan = await owed_on(tx, account_id=account_id), await plan_of(tx, account_id=account_id)
    return plan.asked(owed) if plan else owed.to_pay
