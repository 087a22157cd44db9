"""Whether the law now forbids disconnecting a card for its debt."""

from decimal import Decimal

from sqlalchemy import exists, select

from core.rules.disconnection import disconnection_bars
from core.rules.steps import Step
from core.services.billing.faults.tampering import list_tampering
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.billing.ledger.arrangements import current_guarantee, current_schedule
from core.services.billing.ledger.balances import debt_of
from core.storage.tables.cases import cases
from core.storage.transaction import Transaction


async def bars_to_disconnection(tx: Transaction, *, account_id: int) -> tuple[Step, ...]:
    """Returns what bars disconnecting the card, one step for each bar.

    Finding none does not mean that a disconnection would be lawful.
    """
    objection = exists().where(
        cases.c.account_id == account_id, cases.c.kind == "recalculation_objection", cases.c.status == "open"
    )
    disputed = bool(await tx.scalar(select(objection)))
    penalties = await list_tampering(tx, account_id=account_id)
    schedule = await current_schedule(tx, account_id=account_id)
    return disconnection_bars(
        tampering_disputed=any(
            each.status == "disputed" and each.caused_by == "customer" for each in penalties
        ),
        recalculation_disputed=disputed,
        undisputed_part_paid=disputed and await _only_recalculation_overdue(tx, account_id),
        guarantee_accepted=await current_guarantee(tx, account_id=account_id) is not None,
        schedule_kept=schedule is not None and schedule.standing.kept,
    )


async def _only_recalculation_overdue(tx: Transaction, account_id: int) -> bool:
    """Tells whether the overdue debt is no more than the disputed recalculation.

    An objection names no amount, so the whole of the latest recalculation is taken to be disputed.
    """
    billed = [
        each
        for each in await list_adjustments(tx, account_id=account_id)
        if each.kind == "recalculation" and each.billed_in and each.amount > 0
    ]
    contested = sum((each.amount for each in billed if each.cause == billed[-1].cause), Decimal(0))
    return (await debt_of(tx, account_id=account_id)).overdue <= contested
