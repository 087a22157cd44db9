"""What a card used month by month, including months that Luys holds readings for but has not billed."""

from contextlib import suppress
from dataclasses import dataclass

from core.rules.errors import RuleError
from core.rules.metering import counts_from
from core.rules.months import Month
from core.rules.units import from_wh
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.usage import drawn_in, stated_use
from core.services.billing.ledger.bills import Kwh
from core.storage.columns import month_key, month_of
from core.storage.transaction import Transaction


@dataclass(frozen=True, slots=True)
class Usage:
    kwh: Kwh
    estimated: bool  # or interpolated
    netted: bool


async def usage_by_month(tx: Transaction, *, account_id: int) -> dict[Month, Usage]:
    """Returns the use of every ended month that is known, oldest first, with its corrections."""
    card = (await load_cards(tx, [account_id]))[account_id]
    first = min(filter(None, [card.known_from, *card.imported]), default=None)
    usage = {}
    for month in month_of(first).until(Month.of(tx.today)) if first else ():
        if not card.holds(month_key(month)):
            continue
        if billed := card.billed_months.get(month_key(month)):
            kwh = Kwh(from_wh(billed.used_day), from_wh(billed.used_night))
            usage[month] = Usage(kwh, billed.basis != "read", billed.founder_id is not None)
            continue
        if stated := stated_use(card, month_key(month)):
            usage[month] = Usage(Kwh(*map(from_wh, stated)), estimated=False, netted=False)
            # Readings that begin inside the month, or after it, know less than its bill.
            if not any(counts_from(each.taken_on) <= month.start for each in card.readings):
                continue
        elif card.known_from is None or month_key(month) < card.known_from:
            continue
        with suppress(RuleError):
            quantity = drawn_in(card, month_key(month))
            kwh = Kwh(from_wh(quantity.wh[0]), from_wh(quantity.wh[1]))
            usage[month] = Usage(
                kwh, quantity.basis != "read", card.membership_in(month_key(month)) is not None
            )
    return usage
