"""Which debts a payment clears: the oldest energy debt first, penalties last, and the rest is a deposit."""

from collections import deque
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from core.rules.errors import refuse_negative
from core.rules.steps import Step, step
from core.rules.units import money


class Debt(NamedTuple):
    """One amount that payments go to.

    A negative amount is a credit, which pays like a payment. A refund of the deposit is a debt.
    """

    key: Hashable
    posted: date
    amount: Decimal
    is_penalty: bool = False


class Payment(NamedTuple):
    day: date
    amount: Decimal


@dataclass(frozen=True, slots=True)
class Allocation:
    """Which debts the payments went to.

    By each debt's key, `paid` holds its parts of the payments, dated as they were made.
    """

    debts: tuple[Debt, ...]
    paid: dict[Hashable, list[Payment]]
    unpaid: dict[Hashable, Decimal]
    deposit: Decimal

    def steps(self) -> tuple[Step, ...]:
        steps = [
            step(
                "paid_penalty" if debt.is_penalty else "paid_energy",
                "contract 8",
                day=part.day,
                amount=part.amount,
                posted=debt.posted,
            )
            for debt in self.debts
            for part in self.paid[debt.key]
        ]
        if self.deposit:
            steps.append(step("deposit", "contract 10", amount=self.deposit))
        return tuple(steps)


def allocate(debts: Sequence[Debt], payments: Sequence[Payment]) -> Allocation:
    """Allocates payments to debts.

    It replays the account day by day, so that a later bill never takes back what has paid a penalty. Of debts
    posted on one day, the one listed first is the older. The order of `payments` does not matter.
    """
    for payment in payments:
        refuse_negative(payments=payment.amount)
    owed = sorted((debt for debt in debts if debt.amount > 0), key=lambda debt: debt.posted)
    credits = [Payment(debt.posted, -debt.amount) for debt in debts if debt.amount < 0]
    funds = deque(sorted(each for each in (*payments, *credits) if each.amount))
    paid: dict[Hashable, list[Payment]] = {debt.key: [] for debt in debts}
    unpaid = {debt.key: money(max(debt.amount, Decimal(0))) for debt in debts}
    queues = [deque(debt for debt in owed if debt.is_penalty == penalties) for penalties in (False, True)]
    for today in sorted({*(debt.posted for debt in owed), *(fund.day for fund in funds)}):
        for queue in queues:
            while queue and funds and queue[0].posted <= today and funds[0].day <= today:
                key, fund = queue[0].key, funds.popleft()
                part = money(min(fund.amount, unpaid[key]))
                paid[key].append(Payment(fund.day, part))
                unpaid[key] -= part
                if not unpaid[key]:
                    queue.popleft()
                    if fund.amount > part:
                        funds.appendleft(Payment(fund.day, fund.amount - part))
    return Allocation(tuple(owed), paid, unpaid, money(sum(fund.amount for fund in funds)))
