"""Keeping one penalty for lateness between two merged cases, and one each once they are parted."""

from decimal import Decimal

from core.refusals import Forbidden
from core.rules.steps import step
from core.services.billing.ledger.adjustments import Adjustment, append_adjustment, find_adjustment
from core.services.cases.lateness import credit_lateness, lateness_key
from core.services.cases.records import Case, change_case
from core.services.cases.timeline import timeline
from core.storage.transaction import Transaction
from locales import Text


async def join_penalties(tx: Transaction, *, duplicate: Case, into: Case) -> Decimal | None:
    """Leaves two locked cases with at most one penalty, held by `into`. Returns any amount taken back.

    Of two that were credited, that of the earlier deadline stands.
    """
    both = sorted((each for each in (into, duplicate) if each.legal_deadline), key=lambda each: each.deadline)
    credited = [(each, credit) for each in both if (credit := await _standing_credit(tx, each))]
    if len(credited) > 1 and not tx.actor.may("supervisor"):
        raise Forbidden(Text("casework.merge.two_penalties"))
    if not credited:
        for each in both:  # A penalty may be earned although no job has credited it yet.
            if credit := await _standing_credit(tx, await credit_lateness(tx, each)):
                credited = [(each, credit)]
                break
    # With no credit, a waiver holds only if it was given for the deadline that stands.
    holder = credited[0][0] if credited else both[0] if both else into
    lateness = "credited" if credited else holder.lateness
    await change_case(tx, into, lateness=lateness, lateness_key=lateness_key(holder))
    await change_case(tx, duplicate, lateness=None)
    if len(credited) < 2:
        return None
    second = credited[1][1]
    await append_adjustment(
        tx,
        account_id=second.account_id,
        key=f"merged:{second.id}",
        kind=second.kind,
        amount=-second.amount,
        rule=second.rule,
        cause=second.cause,
        steps=(step("casework.step.one_penalty", None, number=duplicate.number, into=into.number),),
        reverses_id=second.id,
    )
    return -second.amount


async def part_penalties(tx: Transaction, *, duplicate: Case, into: Case, event_id: int) -> None:
    """Leaves the one penalty with the case that earned it, and lets the other earn its own."""
    is_duplicates = lateness_key(into) == lateness_key(duplicate) or (
        tx.today <= into.deadline and tx.today > duplicate.deadline and duplicate.legal_deadline
    )
    holder = (duplicate if is_duplicates else into) if into.lateness == "credited" else None
    for each in (duplicate, into):
        if each is holder:
            await change_case(tx, each, lateness="credited", lateness_key=lateness_key(into))
            continue
        events = await timeline(tx, case=each)
        waived = any(event.kind == "lateness_waived" and not event.merged_from for event in events)
        # Its first key may be spent on a penalty that was taken back.
        key = f"late-case:{each.number}:{event_id}"
        await change_case(tx, each, lateness="waived" if waived else None, lateness_key=key)


async def _standing_credit(tx: Transaction, case: Case) -> Adjustment | None:
    credit = await find_adjustment(tx, account_id=case.account_id, key=lateness_key(case))
    return credit if credit and not credit.reversed else None
