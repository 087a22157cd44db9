"""Which of the amounts in another system's bill are lines of their own, and which are inside its cost."""

from collections.abc import Sequence

from core.rules.bill_differences import is_rounding
from core.rules.months import Month
from core.rules.units import to_luma
from core.services.billing.ledger.adjustments import IMPORTED_MONTH, Adjustment


def by_staff(adjustment: Adjustment, month: Month) -> bool:
    """Tells whether this is an amount that staff posted to correct that month."""
    return adjustment.month == month and adjustment.key.startswith("staff:")


def carried_lines(
    month: Month, total: int, costs: Sequence[int], carried: Sequence[Adjustment]
) -> list[Adjustment]:
    """Returns the amounts that a bill adds to its month's cost, which is one of `costs`, in luma.

    A bill that is issued again at the right cost has the corrections of its own month inside that cost.
    """
    lines = [each for each in carried if not each.key.startswith(f"{IMPORTED_MONTH}{month}:")]
    others = [each for each in lines if not by_staff(each, month)]

    def add_up(some: Sequence[Adjustment]) -> bool:
        rest = total - sum(to_luma(each.amount) for each in some)
        return any(is_rounding(rest - cost) for cost in costs)

    return lines if add_up(lines) else others
