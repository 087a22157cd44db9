"""Which adjustments are in the customer's favour, and what each of them takes back.

A credit counts before it is billed. One that takes back a charge counts as if that had never been made, so
nobody pays a late penalty on money that they did not owe.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from core.rules.months import Month
from core.rules.yerevan import yerevan_date
from core.services.billing.ledger.adjustments import IMPORTED_MONTH, OWED_PENALTIES, Adjustment


@dataclass(frozen=True, slots=True)
class Credit:
    """An amount in the customer's favour, as a positive number.

    It lowers the bill of the month `against`, or that bill's penalties. With no such month it counts as a
    payment made on `day`.
    """

    amount: Decimal
    day: date
    against: Month | None = None
    of_penalties: bool = False


def netted(adjustments: Iterable[Adjustment]) -> list[Adjustment]:
    """Sums one card's adjustments that revise the same thing and go on the same bill.

    So a mistake that is undone before the next bill leaves neither a charge nor a credit.
    """
    sums: dict[Hashable, Adjustment] = {}
    for each in adjustments:
        key = _subject(each), each.billed_in
        sums[key] = replace(each, amount=each.amount + sums.pop(key).amount) if key in sums else each
    return [each for each in sums.values() if each.amount]


def place_credits(adjustments: Iterable[Adjustment]) -> list[Credit]:
    """Returns the credits among all of one card's adjustments, which are given oldest first."""
    charged: dict[Hashable, list[tuple[Month, Decimal]]] = {}
    credits = []
    for each in netted(adjustments):
        charges = charged.setdefault(_subject(each), [])
        if each.amount > 0:
            if each.billed_in:
                charges.append((each.billed_in, each.amount))
            continue
        left, day = -each.amount, yerevan_date(each.posted_at)
        while left and charges:
            month, amount = charges.pop()
            taken = min(left, amount)
            credits.append(Credit(taken, day, month, each.kind in OWED_PENALTIES))
            left -= taken
            if amount > taken:
                charges.append((month, amount - taken))
        if left:
            credits.append(Credit(left, day, each.month if each.kind == "correction" else None))
    return credits


def _subject(adjustment: Adjustment) -> Hashable:
    """Names what an adjustment is about. Those that work out one amount again share a subject."""
    if adjustment.key.startswith(("revision:", IMPORTED_MONTH)) or adjustment.kind == "late_penalty":
        return adjustment.kind, adjustment.month
    if adjustment.kind == "distributor_penalty" and adjustment.month:  # §103(1) is owed once for a bill.
        return adjustment.kind, adjustment.month
    if adjustment.key.startswith("recalculation:") or adjustment.kind == "connection_penalty":
        return adjustment.cause
    return adjustment.reverses_id or adjustment.id
