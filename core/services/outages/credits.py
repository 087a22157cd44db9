"""Taking an outage's credits from assessment, through a supervisor if they are large, to the books.

An outage is `assessing` once it has ended or been corrected: a pass over its cards takes back what is no
longer earned, and sums what is missing. It is then `waiting` for approval, or `posting` in a second pass, and
at last `settled`. A pass is finished before another begins, so the last one to run sees all the others' work.
"""

from collections.abc import Collection
from decimal import Decimal

from sqlalchemy import func, select

from core.refusals import Conflict
from core.rules.units import money
from core.services.approvals.people import needs_approval, require_second_person
from core.services.billing.calculation.locks import lock_books
from core.services.outages.card_credits import causes_of, find_differences, post_credits, take_back
from core.services.outages.records import Outage, lock_outages, outage_by_id, select_outages, store
from core.services.policies.subjects.outages import APPROVAL_ABOVE
from core.services.policies.values import policy_value
from core.services.staff.alerts import raise_alert, withdraw_alert
from core.services.validation import checked_text
from core.storage.audit import audit
from core.storage.stored import among
from core.storage.tables.books import adjustments
from core.storage.tables.outages import outage_cards, outages
from core.storage.transaction import Transaction
from locales import Text

# The cards of one transaction. An outage with no more is credited at once, and a larger one by the job.
BATCH = 500
_DUE = outages.c.credit_state.in_(("assessing", "posting"))


async def reassess(tx: Transaction, outage: Outage) -> Outage:
    """Marks an outage's credits to be worked out again. The caller holds the outages' lock."""
    if outage.credit_state == "waiting":
        await withdraw_alert(tx, key=_alert_key(outage))
    return await store(
        tx,
        outage,
        revision=outage.revision + 1,
        credit_state="assessing",
        credit_position=0,
        credit_pending=money(0),
    )


async def reassess_cards(tx: Transaction, account_ids: Collection[int]) -> None:
    """Marks the past outages of cards whose type of settlement has changed. The caller holds the lock."""
    theirs = select(outage_cards.c.outage_id).where(among(tx, outage_cards.c.account_id, account_ids))
    for outage in await select_outages(tx, outages.c.id.in_(theirs), outages.c.ended_at.is_not(None)):
        await reassess(tx, outage)


async def credit_if_small(tx: Transaction, outage: Outage) -> Outage:
    """Settles an outage's credits now, unless it has too many cards or another's pass is under way."""
    beyond = select(outage_cards).where(outage_cards.c.outage_id == outage.id).offset(BATCH - 1).limit(1)
    if await tx.scalar(beyond) is None and not await select_outages(tx, _DUE, outages.c.credit_position > 0):
        while outage.credit_state in ("assessing", "posting"):
            outage, _ = await _next_batch(tx, outage)
    return outage


async def advance_credits(tx: Transaction) -> int | None:
    """Works through the next batch of cards. Returns how many credits it changed, or None if none is due."""
    await lock_outages(tx)
    turn = select(outages.c.id).where(_DUE).order_by(outages.c.credit_position.desc(), outages.c.id)
    if (outage_id := await tx.scalar(turn.limit(1))) is None:
        return None
    return (await _next_batch(tx, await outage_by_id(tx, outage_id)))[1]


async def credited_for(tx: Transaction, outage: Outage) -> Decimal:
    """Returns what has been credited for an outage, less what has been taken back."""
    posted = adjustments.c
    total = select(func.sum(posted.amount)).where(
        posted.kind == "distributor_penalty",
        posted.cause.in_(causes_of(outage).values()),
    )
    return money(0 - (await tx.scalar(total) or 0))


async def approve_credits(tx: Transaction, *, outage_id: int, amount: Decimal) -> Outage:
    """Releases the credits that wait. `amount` is the sum that the supervisor saw, and must still be true."""
    tx.actor.require("supervisor")
    await lock_outages(tx)
    outage = await outage_by_id(tx, outage_id)
    if outage.credit_state != "waiting":
        raise Conflict(Text("outage.nothing_waits"))
    if await needs_approval(tx):
        await require_second_person(tx, first=outage.entered_by)
    if amount != outage.credit_pending:
        raise Conflict(Text("outage.sum_changed", amount=outage.credit_pending), field="amount")
    await withdraw_alert(tx, key=_alert_key(outage))
    await audit(tx, "outage.approved", reference=outage.reference, amount=amount)
    approved = amount + await credited_for(tx, outage)
    return await credit_if_small(
        tx, await store(tx, outage, credit_state="posting", credit_approved=approved)
    )


async def set_force_majeure(tx: Transaction, *, outage_id: int, reason: str | None) -> Outage:
    """Marks an outage as force majeure (§106), or with None unmarks it. It then counts against no limit."""
    tx.actor.require("supervisor")
    reason = None if reason is None else checked_text(reason, "reason", limit=200)
    await lock_outages(tx)
    outage = await outage_by_id(tx, outage_id)
    if reason == outage.force_majeure:
        return outage
    await audit(
        tx, "outage.force_majeure", reference=outage.reference, before=outage.force_majeure, after=reason
    )
    outage = await store(tx, outage, force_majeure=reason)
    return await credit_if_small(tx, await reassess(tx, outage)) if outage.ended_at else outage


async def _next_batch(tx: Transaction, outage: Outage) -> tuple[Outage, int]:
    its = outage_cards.c
    following = select(its.account_id).where(
        its.outage_id == outage.id, its.account_id > outage.credit_position
    )
    ids = list((await tx.execute(following.order_by(its.account_id).limit(BATCH))).scalars())
    await lock_books(tx, ids)
    differences = await find_differences(tx, outage, ids)
    await take_back(tx, outage, differences.unearned)
    posting = outage.credit_state == "posting"
    # One that only restates the times costs nothing, and needs nobody's approval.
    ready = [each for each in differences.missing if posting or each.increase <= 0]
    await post_credits(tx, outage, ready)
    increase = sum(each.increase for each in differences.missing if each.increase > 0)
    pending = max(outage.credit_pending + (-increase if posting else increase), money(0))
    done = len(ready) + len(differences.unearned)
    if len(ids) == BATCH:
        return await store(tx, outage, credit_position=ids[-1], credit_pending=pending), done
    if posting or not pending:
        return await store(
            tx, outage, credit_state="settled", credit_position=0, credit_pending=money(0)
        ), done
    allowed = max(await policy_value(tx, APPROVAL_ABOVE), outage.credit_approved)
    waits = pending + await credited_for(tx, outage) > allowed
    if waits:
        alert = Text("outage.alert.approve", reference=outage.reference, amount=pending)
        await raise_alert(tx, key=_alert_key(outage), text=alert)
    state = "waiting" if waits else "posting"
    return await store(tx, outage, credit_state=state, credit_position=0, credit_pending=pending), done


def _alert_key(outage: Outage) -> str:
    return f"outage_credits:{outage.id}:{outage.revision}"
