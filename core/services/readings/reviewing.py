"""Staff's decision on a held reading."""

from collections.abc import Collection

from sqlalchemy import delete, exists, insert, select

from core.refusals import Conflict, Refusal
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.corrections.differences import Correction
from core.services.billing.corrections.posting import correct_bills
from core.services.messaging.notifications import notify
from core.services.readings.closing_meter import closing_meter_state
from core.services.readings.listing import EnteredReading, reading_by_id
from core.services.readings.meter_state import meter_state, written_values
from core.services.validation import checked_text
from core.storage.accounts import account_by_id
from core.storage.audit import audit
from core.storage.stored import among
from core.storage.tables.readings import held_readings, reading_reviews, readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import READING_STANDS
from locales import Text


async def queue_held_readings(tx: Transaction, account_ids: Collection[int]) -> None:
    """Puts before staff the readings that a bulk load has just stored as held for these cards."""
    reviewed = exists().where(reading_reviews.c.reading_id == readings.c.id)
    waiting = select(readings.c.id).where(
        among(tx, readings.c.account_id, account_ids),
        readings.c.held_cause.is_not(None),
        ~reviewed,
        READING_STANDS,
    )
    await tx.execute(tx.insert(held_readings).from_select(["reading_id"], waiting).on_conflict_do_nothing())


@approvable("held_reading", credits_only=True, when=lambda correction: correction.rewrites)
async def review_reading(
    tx: Transaction, *, reading_id: int, accept: bool, reason: str = "", insist: bool = False
) -> Correction:
    """Accepts or rejects a held reading, once.

    A rejection needs a reason, which the customer is told if the reading was theirs. Accepting vouches for
    high use. A rollover that means high use also takes `insist`.
    """
    tx.actor.require("agent")
    reason = checked_text(reason, "reason", required=not accept)
    await lock_books(tx, [(await reading_by_id(tx, reading_id)).account_id])
    reading = await reading_by_id(tx, reading_id)
    if reading.status != "held":
        raise Conflict(Text("meter.not_held"))
    if accept:
        await _check_still_fits(tx, reading, insist=insist)
    await record_review(tx, reading, accept=accept, reason=reason)
    if not accept:
        return Correction()
    return await correct_bills(
        tx, account_id=reading.account_id, cause=f"reading:{reading_id}", taken_on=reading.taken_on
    )


async def record_review(tx: Transaction, reading: EnteredReading, *, accept: bool, reason: str = "") -> None:
    """Stores the decision on a held reading. The caller has locked the books, and corrects the bills."""
    decision = {"accepted": accept, "reason": reason, "decided_at": tx.now, "decided_by": str(tx.actor)}
    await tx.execute(insert(reading_reviews).values(reading_id=reading.id, **decision))
    await tx.execute(delete(held_readings).where(held_readings.c.reading_id == reading.id))
    action = "reading.accepted" if accept else "reading.rejected"
    await audit(tx, action, account_id=reading.account_id, day=reading.taken_on, reason=reason)
    if reading.source == "customer":
        text = Text(
            "meter.review_accepted" if accept else "meter.review_rejected",
            card=reading.card,
            day=reading.taken_on,
            values=written_values(reading.values),
            reason=reason,
        )
        await notify(tx, account_id=reading.account_id, key=f"reading-review:{reading.id}", text=text)


async def _check_still_fits(tx: Transaction, reading: EnteredReading, *, insist: bool) -> None:
    """Refuses a reading that its meter cannot have shown, or that contradicts those which count now."""
    account = await account_by_id(tx, reading.account_id)
    state = await meter_state(tx, account=account, taken_on=reading.taken_on, source="staff")
    if state.meter.serial != reading.meter:
        state = await closing_meter_state(tx, account=account, taken_on=reading.taken_on)
    if state.meter.serial != reading.meter:
        raise Conflict(Text("meter.since_removed", serial=reading.meter))
    state.check(reading.values)
    if (doubt := state.doubt(reading.values)) is None or doubt.kind == "high":
        return
    if not doubt.used_kwh:
        raise Conflict(Text("meter.contradicts", why=doubt.text))
    if not insist:
        why = Text("meter.if_rolled_over", why=doubt.text, kwh=doubt.used_kwh)
        raise Refusal(Text("meter.confirm_high", why=why), field="insist")
