"""A customer's reading that is lower than one already billed, which is evidence of over-billing."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.rules.metering import counts_from
from core.rules.months import Month
from core.services.billing.ledger.bills import find_bill, monthly_use
from core.services.cases.records import ClaimedReading
from core.services.readings.listing import last_entered
from core.storage.transaction import Transaction


@dataclass(frozen=True, slots=True)
class Overbilling:
    month: Month
    billed: dict[str, Decimal]
    shown: ClaimedReading


def may_show_overbilling(taken_on: date, *, held: bool) -> bool:
    """Rules out the usual reading, accepted in mid-month, for which nothing need be loaded."""
    return held or counts_from(taken_on).day == 1


async def overbilling_shown(tx: Transaction, *, account_id: int) -> Overbilling | None:
    """Returns the overbilling that the reading entered last shows, if any.

    It is judged against the latest bill as it has been corrected.
    """
    if (reading := await last_entered(tx, account_id=account_id)) is None:
        return None
    if not may_show_overbilling(reading.taken_on, held=reading.held_cause is not None):
        return None
    taken = counts_from(reading.taken_on)
    bill = await find_bill(tx, account_id=account_id)
    if bill is None or not bill.registers or bill.registers[-1].meter != reading.serial:
        return None
    # A later reading that is lower and yet counts has rolled over.
    if taken < bill.month.end or (taken > bill.month.end and reading.held_cause is None):
        return None
    shown = ClaimedReading(reading.day, reading.night, reading.taken_on)
    now = (await monthly_use(tx, account_id=account_id)).get(bill.month)
    closing = now.closing if now else ()
    billed = {
        zone: value for zone, value in zip(("day", "night"), closing, strict=False) if value is not None
    }
    lower = any(value < billed.get(zone, 0) for zone, value in shown.registers.items())
    return Overbilling(bill.month, billed, shown) if lower else None
