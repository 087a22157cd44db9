"""Whether the law now forbids disconnecting a card for its debt."""

from collections.abc import Collection, Sequence
from datetime import datetime
from decimal import Decimal

from sqlalchemy import and_, exists, select, union

from core.rules.disconnection import disconnection_bars
from core.rules.steps import Step
from core.services.billing.faults.recalculations import list_recalculations
from core.services.billing.faults.tampering import list_tampering
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.billing.ledger.arrangements import current_guarantee, current_schedule
from core.services.billing.ledger.balances import debt_of
from core.storage.stored import among
from core.storage.tables.cases import case_events, cases
from core.storage.tables.debts import payment_guarantees, repayment_schedules, tampering_penalties
from core.storage.transaction import Transaction

_OBJECTION = cases.c.kind == "recalculation_objection"
DISPUTE_ENDINGS = ("answer_accepted", "dispute_withdrawn", "final_outcome")
# Turning an objection down does not end the dispute (§100). One of these events does.
STILL_DISPUTED = and_(
    _OBJECTION,
    cases.c.status.in_(("rejected", "answered")),
    ~exists()
    .where(case_events.c.case_id == cases.c.id, case_events.c.kind.in_(DISPUTE_ENDINGS))
    .correlate(cases),
)


async def bars_to_disconnection(tx: Transaction, *, account_id: int) -> tuple[Step, ...]:
    """Returns what bars disconnecting the card, one step for each bar.

    Finding none does not mean that a disconnection would be lawful.
    """
    standing = select(cases.c.filed_at).where(
        cases.c.account_id == account_id, _OBJECTION, (cases.c.status == "open") | STILL_DISPUTED
    )
    objected = list((await tx.execute(standing)).scalars())
    penalties = await list_tampering(tx, account_id=account_id)
    schedule = await current_schedule(tx, account_id=account_id)
    return disconnection_bars(
        tampering_disputed=any(
            each.status == "disputed" and each.caused_by == "customer" for each in penalties
        ),
        recalculation_disputed=bool(objected),
        undisputed_part_paid=bool(objected) and await _only_recalculation_overdue(tx, account_id, objected),
        guarantee_accepted=await current_guarantee(tx, account_id=account_id) is not None,
        schedule_kept=schedule is not None and schedule.standing.kept,
    )


async def barred_cards(tx: Transaction, account_ids: Collection[int]) -> set[int]:
    """Returns those of the cards that have a bar. One query rules out all with no arrangement or dispute."""
    if not account_ids:
        return set()
    guarantee = payment_guarantees.c
    possible = (
        (cases, _OBJECTION & ((cases.c.status == "open") | STILL_DISPUTED)),
        (tampering_penalties, tampering_penalties.c.status == "disputed"),
        (repayment_schedules, repayment_schedules.c.ended_on.is_(None)),
        (payment_guarantees, guarantee.ended_on.is_(None) & (guarantee.last_day >= tx.today)),
    )
    queries = (
        select(table.c.account_id).where(among(tx, table.c.account_id, account_ids), condition)
        for table, condition in possible
    )
    found = (await tx.execute(union(*queries))).scalars().all()
    return {each for each in found if await bars_to_disconnection(tx, account_id=each)}


async def _only_recalculation_overdue(tx: Transaction, account_id: int, objected: Sequence[datetime]) -> bool:
    """Tells whether the overdue debt is no more than the disputed recalculations.

    An objection names no amount, so it disputes the whole of the latest recalculation before it was filed.
    """
    billed = [
        each
        for each in await list_adjustments(tx, account_id=account_id)
        if each.kind == "recalculation" and each.billed_in and each.amount > 0
    ]
    made = await list_recalculations(tx, account_id=account_id)
    known = [(each.posted_at, f"recalculation:{each.id}") for each in made]
    known += [(each.posted_at, each.cause) for each in billed if not each.cause.startswith("recalculation:")]
    causes = set()
    for filed_at in objected:
        if latest := max((each for each in known if each[0] <= filed_at), default=min(known, default=None)):
            causes.add(latest[1])
    contested = sum((each.amount for each in billed if each.cause in causes), Decimal(0))
    return (await debt_of(tx, account_id=account_id)).overdue <= contested
