"""When the law forbids cutting a customer off for a debt. Luys never orders a disconnection."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.rules.allocation import Payment
from core.rules.errors import RuleError
from core.rules.steps import Step, step
from core.rules.units import money


@dataclass(frozen=True, slots=True)
class ScheduleStanding:
    """How far a repayment schedule has been kept.

    `next_instalment` is what is left of the earliest one that is not paid in full.
    """

    kept: bool
    arrears: Decimal
    remaining: Decimal
    next_instalment: Payment | None
    steps: tuple[Step, ...]


def schedule_standing(
    *, instalments: Sequence[Payment], payments: Sequence[Payment], today: date
) -> ScheduleStanding:
    """Works out whether a repayment schedule is kept, and what is left of it.

    A schedule is kept while `payments`, those made since it was agreed, cover each instalment now past.
    """
    if not instalments:
        raise RuleError("required", "instalments")
    if any(instalment.amount <= 0 for instalment in instalments):
        raise RuleError("not_positive", "instalments")
    paid = money(sum(payment.amount for payment in payments if payment.day <= today))
    fallen_due = money(sum(instalment.amount for instalment in instalments if instalment.day < today))
    arrears = money(max(fallen_due - paid, Decimal(0)))
    short, following = -paid, None
    for instalment in sorted(instalments):
        short += instalment.amount
        if short > 0 and following is None:
            following = Payment(instalment.day, money(short))
    name = "schedule_behind" if arrears else "schedule_kept"
    standing = step(name, "contract 9", fallen_due=fallen_due, paid=paid, arrears=arrears)
    return ScheduleStanding(not arrears, arrears, money(max(short, Decimal(0))), following, (standing,))


def disconnection_bars(
    *,
    tampering_disputed: bool = False,
    recalculation_disputed: bool = False,
    undisputed_part_paid: bool = False,
    guarantee_accepted: bool = False,
    schedule_kept: bool = False,
) -> tuple[Step, ...]:
    """Returns one step for each bar to disconnection.

    Finding none does not mean that a disconnection would be lawful.
    """
    bars = (
        (tampering_disputed, step("bar_tampering", "98")),
        (recalculation_disputed and undisputed_part_paid, step("bar_recalculation", "100")),
        (guarantee_accepted, step("bar_guarantee", "contract 9")),
        (schedule_kept, step("bar_schedule", "contract 9")),
    )
    return tuple(bar for stands, bar in bars if stands)
