"""Finding the bills that are too large to go out until a person has looked at them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

from sqlalchemy import select

from core.rules.errors import RuleError
from core.rules.parameters import parameter, whole_parameter
from core.rules.units import from_luma, to_luma
from core.services.billing.calculation.calculator import Hold, Worked
from core.services.billing.ledger.adjustments import Adjustment
from core.services.billing.ledger.holds import TOO_LARGE
from core.storage.stored import CardsQuery, key_year_before, stored
from core.storage.tables.bill_releases import bill_releases
from core.storage.tables.books import bills
from core.storage.transaction import Transaction

_ABOVE_ZERO = CardsQuery(
    lambda among: select(bills.c.account_id, stored(bills.c.month), stored(bills.c.total)).where(
        among(bills.c.account_id), stored(bills.c.total) > 0
    )
)
_RELEASED = CardsQuery(
    lambda among: select(
        bill_releases.c.account_id, stored(bill_releases.c.month), stored(bill_releases.c.total)
    ).where(among(bill_releases.c.account_id))
)


async def oversized_bills(
    tx: Transaction, due: Mapping[int, Mapping[int, Worked]], pending: Mapping[int, Sequence[Adjustment]]
) -> dict[int, Hold]:
    """Returns, by account, the first of its due bills that must wait for a person.

    Only the cards with a bill over the fixed limit are looked up, all in one go.
    """
    limit = to_luma(parameter("large_bill.over_amd", tx.today))
    large = {}
    for account_id, months in due.items():
        waiting = sum([to_luma(each.amount) for each in pending.get(account_id, ())])
        totals = [worked.figures.cost for worked in months.values()]
        totals[0] += waiting
        if max(totals) > limit:
            large[account_id] = dict(zip(months, totals, strict=True))
    earlier: dict[int, dict[int, int]] = defaultdict(dict)
    for account_id, month, total in await _ABOVE_ZERO.rows(tx, large):
        earlier[account_id][month] = total
    released: dict[tuple[int, int], int] = {}
    for account_id, month, total in await _RELEASED.rows(tx, large):
        released[account_id, month] = max(total, released.get((account_id, month), 0))
    holds = {}
    for account_id, coming in large.items():
        # Late penalties grow by the day, and must not cancel a release.
        late = sum(
            to_luma(each.amount) for each in pending.get(account_id, ()) if each.kind == "late_penalty"
        )
        for month, total in coming.items():
            highest = _far_below(total, month, earlier[account_id], tx.today) if total > limit else None
            allowed = released.get((account_id, month))
            if highest is not None and (allowed is None or total - max(late, 0) > allowed):
                error = RuleError(TOO_LARGE, "total", total=from_luma(total), highest=from_luma(highest))
                holds[account_id] = Hold(month, error)
                break
            late = 0
            if total > 0:
                earlier[account_id][month] = total
    return holds


def _far_below(total: int, month: int, earlier: Mapping[int, int], today: date) -> int | None:
    """Returns the highest bill of the past year, if the card has been charged before and it is far lower."""
    highest = max((luma for each, luma in earlier.items() if each >= key_year_before(month)), default=0)
    return (
        highest if earlier and total > highest * whole_parameter("large_bill.times_highest", today) else None
    )
