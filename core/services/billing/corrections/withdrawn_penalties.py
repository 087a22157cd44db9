"""Withdrawing a §103(1) penalty that rested on a mistaken entry, once that entry is taken back."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from sqlalchemy import select

from core.rules.months import Month
from core.rules.steps import step
from core.rules.units import from_wh
from core.services.billing.corrections.differences import Difference
from core.services.billing.corrections.overbilling import overbilling_key
from core.services.billing.ledger.adjustments import append_adjustment, find_adjustment, list_adjustments
from core.storage.columns import month_of
from core.storage.tables.books import bills, revisions
from core.storage.transaction import Transaction


async def current_penalty_key(tx: Transaction, account_id: int, month: Month) -> str:
    """Returns the key of the month's penalty. One that was withdrawn can be earned again, under a new key."""
    key = overbilling_key(month)
    while withdrawal := await find_adjustment(tx, account_id=account_id, key=f"withdrawn:{key}"):
        key = f"{overbilling_key(month)}:{withdrawal.id}"
    return key


async def withdraw_penalties(
    tx: Transaction, account_id: int, changed: Sequence[Difference], *, earned_by: Collection[str]
) -> None:
    """Withdraws the penalties, earned by one of these causes, of months that prove not to be over-billed."""
    for key_of_month, before, after, _ in changed:
        if after.figures.billed <= before.billed:
            continue
        month = month_of(key_of_month)
        key = await current_penalty_key(tx, account_id, month)
        penalty = await find_adjustment(tx, account_id=account_id, key=key)
        if penalty is None or penalty.reversed or penalty.cause.partition(":")[0] not in earned_by:
            continue
        if from_wh(after.figures.billed) >= await _most_billed_kwh(tx, account_id, month):
            await append_adjustment(
                tx,
                account_id=account_id,
                key=f"withdrawn:{key}",
                kind=penalty.kind,
                amount=-penalty.amount,
                rule="91",
                cause=penalty.cause,
                month=month,
                steps=(step("terms.step.penalty_withdrawn", None, month=month),),
                reverses_id=penalty.id,
            )


async def _most_billed_kwh(tx: Transaction, account_id: int, month: Month) -> Decimal:
    """Returns the most kWh that the customer's bills have ever had for the month."""
    posted = await list_adjustments(tx, account_id=account_id)
    keys = [each.key.partition(":") for each in posted if each.billed_in and each.month == month]
    billed = revisions.c.id.in_([int(number) for kind, _, number in keys if kind == "revision"])
    issued = (bills.c.account_id == account_id) & (bills.c.month == month)
    rows = [
        row
        for table, condition in ((bills, issued), (revisions, billed))
        for row in await tx.execute(select(table.c.billed_day, table.c.billed_night).where(condition))
    ]
    return Decimal(max(day + night for day, night in rows))
