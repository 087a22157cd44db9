"""The penalty that the distributor owes when a recalculation lowers kWh that were billed (§103(1))."""

from collections.abc import Sequence
from datetime import date, timedelta

from core.rules.metering import counts_from
from core.rules.months import Month
from core.rules.steps import Step, step
from core.services.billing.calculation.cards import load_readings
from core.services.billing.corrections.withdrawn_penalties import current_penalty_key
from core.services.billing.ledger.adjustments import (
    append_adjustment,
    find_adjustment,
    list_adjustments,
)
from core.services.billing.ledger.bills import list_bills
from core.storage.transaction import Transaction


async def bill_reached(
    tx: Transaction, *, account_id: int, discovered: date, steps: Sequence[Step]
) -> Month | None:
    """Returns the latest issued bill that the recalculated days fall in, unless it has earned its penalty."""
    since = await _first_day(tx, account_id, discovered, steps)
    for bill in await list_bills(tx, account_id=account_id, before=Month.of(discovered) + 1):
        if bill.month.end > since and bill.billed.total > 0:
            key = await current_penalty_key(tx, account_id, bill.month)
            earned = await find_adjustment(tx, account_id=account_id, key=key)
            return None if earned else bill.month
    return None


async def follow_tampering(
    tx: Transaction, *, account_id: int, recalculation_id: int, tampered: bool
) -> None:
    """Takes the penalty back while the customer is held to have tampered, and restores it afterwards."""
    cause = f"recalculation:{recalculation_id}"
    posted = [
        each
        for each in await list_adjustments(tx, account_id=account_id)
        if each.kind == "distributor_penalty" and each.cause == cause
    ]
    # Force majeure, which is a reversal too, is not undone by a withdrawn demand.
    if not posted or posted[-1].rule == "106" or tampered == bool(posted[-1].reverses_id):
        return
    first, last = posted[0], posted[-1]
    await append_adjustment(
        tx,
        account_id=account_id,
        key=f"{first.key}:{len(posted)}",
        kind=first.kind,
        amount=-last.amount,
        rule=first.rule,
        cause=cause,
        month=first.month,
        steps=(step("books.step.tampered", first.rule),) if tampered else first.steps,
        reverses_id=last.id if tampered else None,
    )


async def _first_day(tx: Transaction, account_id: int, discovered: date, steps: Sequence[Step]) -> date:
    """Returns the first day that a recalculation covers: by its count of days, or else by the readings."""
    for each in steps:
        if each.name in ("recalc_period", "recalc_days"):
            return discovered - timedelta(days=int(str(each.values["days"])))
    marks = {counts_from(each.taken_on) for each in await load_readings(tx, account_id)}
    return min(sorted(day for day in marks if day.day == 1 and day <= discovered)[-2:], default=discovered)
