"""What an upheld case puts on the next bill: the correction (§91) and its penalty (§103(1))."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from core.refusals import Conflict, Refusal
from core.rules.months import Month
from core.rules.units import money
from core.services.billing.corrections.overbilling import overbilling_key
from core.services.billing.corrections.posting import correct_bills
from core.services.billing.ledger.adjustments import find_adjustment, post_adjustment
from core.services.billing.ledger.bills import list_bills
from core.services.billing.penalties.distributor_penalties import credit_penalty, waive_penalty
from core.services.cases.evidence import check_claimed
from core.services.cases.records import Case, ClaimedReading
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event
from core.services.readings.submitting import append_reading
from core.services.validation import check_amount
from core.storage.accounts import account_by_id
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction
from locales import Text

_NOTHING = money(0)
_LONGEST_REASON = 1000


@dataclass(frozen=True, slots=True)
class Remedy:
    """What staff grant in a case: a corrected reading, or an amount where no reading can express the error.

    Empty, it posts nothing.
    """

    reading: ClaimedReading | None = None
    amount: Decimal | None = None  # positive in the customer's favour
    force_majeure: str = ""  # a supervisor's reason for waiving the penalty for over-billing
    overbilled: bool = False  # the amount stands for too many kWh; with a reading, the books decide that


@dataclass(frozen=True, slots=True)
class Award:
    """The amounts that a decision posts. As on a bill: what is in the customer's favour is negative."""

    correction: Decimal = _NOTHING
    kwh: Decimal = Decimal(0)
    penalty: Decimal = _NOTHING
    lateness_penalty: Decimal = _NOTHING


async def post_remedy(tx: Transaction, case: Case, remedy: Remedy) -> Award:
    """Posts a locked case's remedy to the books.

    It can refuse after writing, so the caller holds a savepoint.
    """
    waiver = checked_case_text(
        remedy.force_majeure, field="force_majeure", longest=_LONGEST_REASON, required=False
    )
    if waiver:
        tx.actor.require("supervisor")
    if remedy.reading and remedy.amount is not None:
        raise Refusal(Text("case.reading_or_amount"), field="amount")
    if remedy.reading:
        award, overbilled = await _correct_reading(tx, case, remedy.reading, waiver)
    elif remedy.amount is not None:
        award = await _post_amount(tx, case, remedy.amount, remedy.overbilled, waiver)
        overbilled = remedy.overbilled
    else:
        return Award()
    if award.correction:
        kind = "credited" if award.correction < 0 else "charged"
        await record_event(tx, case, kind, amount=abs(award.correction))
    if award.penalty:
        await record_event(tx, case, "overbilling_penalty", amount=-award.penalty)
    elif waiver and overbilled:
        await record_event(tx, case, "overbilling_waived", text=waiver)
    return award


async def _disputed_month(tx: Transaction, case: Case) -> Month:
    """Returns the month of the bill that a case disputes.

    A claim that names no bill is about the latest one that its customer could have seen.
    """
    if case.month:
        return case.month
    bills = await list_bills(tx, account_id=case.account_id, limit=None)
    if not bills:
        raise Conflict(Text("case.nothing_billed"))
    return next((bill for bill in bills if bill.issued <= case.received), bills[0]).month


async def _correct_reading(
    tx: Transaction, case: Case, reading: ClaimedReading, waiver: str
) -> tuple[Award, bool]:
    check_claimed(tx, reading)
    month = await _disputed_month(tx, case)
    taken_on = reading.taken_on or month.end
    await _record(tx, case, reading, taken_on)
    correction = await correct_bills(
        tx, account_id=case.account_id, cause=case.cause, taken_on=taken_on, force_majeure=waiver
    )
    if correction.blocked:
        raise Refusal(Text("case.reading_blocked", why=correction.blocked), field="day")
    if not correction.months:
        raise Refusal(Text("case.reading_changes_nothing", month=month, day=month.end), field="taken_on")
    award = Award(correction.amount, correction.kwh, _NOTHING - correction.penalty)
    return award, any(each.overbilled for each in correction.months)


async def _record(tx: Transaction, case: Case, reading: ClaimedReading, taken_on: date) -> None:
    """Records a remedy's reading as staff's own, on the meter in place before that day.

    It is not held for review.
    """
    if (reading.night is None) != ((await account_by_id(tx, case.account_id)).zones == 1):
        raise Refusal(Text("case.reading_needs_zones"), field="night")
    earlier = select(readings.c.meter_id).where(
        readings.c.account_id == case.account_id, readings.c.taken_on < taken_on
    )
    meter_id = await tx.scalar(
        earlier.order_by(readings.c.taken_on.desc(), readings.c.meter_id.desc()).limit(1)
    )
    if meter_id is None:
        raise Refusal(Text("case.reading_too_early"), field="taken_on")
    await append_reading(
        tx,
        account_id=case.account_id,
        meter_id=meter_id,
        taken_on=taken_on,
        values=reading.registers,
        source="staff",
    )


async def _post_amount(tx: Transaction, case: Case, amount: Decimal, overbilled: bool, waiver: str) -> Award:
    check_amount(amount, signed=True)
    if overbilled and amount < 0:
        raise Refusal(Text("case.overbilled_needs_credit"), field="amount")
    posted = await post_adjustment(
        tx,
        account_id=case.account_id,
        key=case.cause,
        kind="recalculation" if case.kind == "recalculation_objection" else "correction",
        amount=-amount,
        cause=case.cause,
        month=case.month,
    )
    penalty = await _penalise_overbilling(tx, case, waiver) if overbilled else _NOTHING
    return Award(correction=money(posted.amount), penalty=penalty)


async def _penalise_overbilling(tx: Transaction, case: Case, waiver: str) -> Decimal:
    month = await _disputed_month(tx, case)
    key = overbilling_key(month)
    if await find_adjustment(tx, account_id=case.account_id, key=key):
        return _NOTHING
    penalty = await credit_penalty(
        tx, account_id=case.account_id, key=key, rule="103(1)", cause=case.cause, month=month
    )
    if not waiver:
        return penalty.amount
    await waive_penalty(tx, account_id=case.account_id, key=key, reason=waiver, tell=False)
    return _NOTHING
