"""Withdrawing a §103(1) penalty that rested on a mistaken entry, once that entry is taken back."""

from collections.abc import Sequence

from core.rules.months import Month
from core.rules.steps import Step, step
from core.services.billing.corrections.differences import Difference
from core.services.billing.corrections.overbilling import MOVE, overbilling_key, stands_overbilled
from core.services.billing.ledger.adjustments import (
    Adjustment,
    append_adjustment,
    find_adjustment,
    list_adjustments,
)
from core.storage.columns import month_of
from core.storage.transaction import Transaction

# The causes of penalties that rest on a decision, and not on the figures alone.
_DECIDED = ("case", "recalculation")


async def current_penalty_key(tx: Transaction, account_id: int, month: Month) -> str:
    """Returns the key of the month's penalty. One that was withdrawn can be earned again, under a new key."""
    key = overbilling_key(month)
    while withdrawal := await find_adjustment(tx, account_id=account_id, key=f"withdrawn:{key}"):
        key = f"{overbilling_key(month)}:{withdrawal.id}"
    return key


async def last_withdrawn(tx: Transaction, account_id: int, month: Month) -> Adjustment | None:
    """Returns the month's penalty that was withdrawn last, if any was."""
    posted = await list_adjustments(tx, account_id=account_id)
    keys = [each.key for each in posted if each.month == month and each.key.startswith("withdrawn:")]
    return next(each for each in posted if f"withdrawn:{each.key}" == keys[-1]) if keys else None


async def withdraw_penalties(tx: Transaction, account_id: int, changed: Sequence[Difference]) -> None:
    """Withdraws the penalties of months whose kWh have risen, if no bill proves to have overstated them."""
    for key_of_month, before, after, _ in changed:
        if after.figures.billed <= before.billed:
            continue
        month = month_of(key_of_month)
        if not (penalty := await withdrawable_penalty(tx, account_id, month)):
            continue
        if await _moved_since(tx, penalty) or await stands_overbilled(
            tx, account_id=account_id, month=month, right=after.figures
        ):
            continue
        await withdraw_penalty(tx, penalty, step("terms.step.penalty_withdrawn", None, month=month))


async def withdrawable_penalty(tx: Transaction, account_id: int, month: Month) -> Adjustment | None:
    """Returns the month's standing penalty, if it rests on the figures alone."""
    key = await current_penalty_key(tx, account_id, month)
    penalty = await find_adjustment(tx, account_id=account_id, key=key)
    return None if penalty is None or penalty.reversed or penalty.cause.startswith(_DECIDED) else penalty


async def withdraw_penalty(tx: Transaction, penalty: Adjustment, why: Step) -> None:
    await append_adjustment(
        tx,
        account_id=penalty.account_id,
        key=f"withdrawn:{penalty.key}",
        kind=penalty.kind,
        amount=-penalty.amount,
        rule="91",
        cause=penalty.cause,
        month=penalty.month,
        steps=(why,),
        reverses_id=penalty.id,
    )


async def _moved_since(tx: Transaction, penalty: Adjustment) -> bool:
    """Tells whether a move has since changed the month, so that its bills cannot be compared."""
    posted = await list_adjustments(tx, account_id=penalty.account_id)
    return any(each.id > penalty.id and (each.month, each.cause) == (penalty.month, MOVE) for each in posted)
