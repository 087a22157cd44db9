"""What an upheld case puts on the next bill: the correction (§91) and its penalty (§103(1))."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from core.refusals import Conflict, Refusal
from core.rules.months import Month
from core.rules.units import money, trimmed
from core.services.billing.corrections.differences import MonthCorrection
from core.services.billing.corrections.posting import correct_bills
from core.services.billing.corrections.withdrawn_penalties import current_penalty_key
from core.services.billing.faults.recalculations import list_recalculations
from core.services.billing.ledger.adjustments import find_adjustment, list_adjustments, post_adjustment
from core.services.billing.ledger.bills import find_bill, list_bills
from core.services.billing.penalties.distributor_penalties import credit_penalty, waive_penalty
from core.services.billing.penalties.late_penalties import revise_late_penalties
from core.services.cases.evidence import check_claimed
from core.services.cases.records import Case, ClaimedReading
from core.services.cases.text_limits import checked_case_text
from core.services.cases.timeline import record_event
from core.services.readings.listing import list_readings
from core.services.readings.vouching import VouchedReading, vouch_for_reading
from core.services.validation import check_amount
from core.storage.accounts import account_by_id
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
    insist: bool = False  # the reading is right, although it is far above the usual


@dataclass(frozen=True, slots=True)
class Award:
    """The amounts that a decision posts. As on a bill: what is in the customer's favour is negative."""

    correction: Decimal = _NOTHING
    kwh: Decimal = Decimal(0)
    penalty: Decimal = _NOTHING
    lateness_penalty: Decimal = _NOTHING
    penalty_waived: bool = False  # a penalty for over-billing arose, and force majeure cancelled it
    readings: tuple[VouchedReading, ...] = field(default=(), compare=False)
    reading_ids: tuple[int, ...] = field(default=(), compare=False)  # all that it made count
    months: tuple[MonthCorrection, ...] = field(default=(), compare=False)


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
    if not remedy.reading and remedy.amount is None:
        return Award()
    waived_before = await _waivers(tx, case)
    if remedy.reading:
        award = await _correct_reading(tx, case, remedy.reading, waiver, insist=remedy.insist)
    else:
        assert remedy.amount is not None
        award = await _post_amount(tx, case, remedy.amount, remedy.overbilled, waiver)
        await revise_late_penalties(tx, changed_from={case.account_id: date.min})
    award = replace(award, penalty_waived=await _waivers(tx, case) > waived_before)
    if award.correction:
        kind = "credited" if award.correction < 0 else "charged"
        await record_event(tx, case, kind, amount=abs(award.correction))
    if award.penalty:
        await record_event(tx, case, "overbilling_penalty", amount=-award.penalty)
    elif award.penalty_waived:
        await record_event(tx, case, "overbilling_waived", text=waiver)
    return award


async def disputed_month(tx: Transaction, case: Case) -> Month:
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
    tx: Transaction, case: Case, reading: ClaimedReading, waiver: str, *, insist: bool
) -> Award:
    month, account = await disputed_month(tx, case), await account_by_id(tx, case.account_id)
    state = await check_claimed(tx, reading, account=account, month=month)
    if not any(each.taken_on < state.taken_on for each in state.history):
        raise Refusal(Text("case.reading_too_early"), field="taken_on")
    counted = await _accepted_readings(tx, case)
    recorded = await vouch_for_reading(
        tx,
        state=state,
        values=reading.registers,
        month_end=month.end,
        insist=insist,
        reason=Text("case.reading_replaced", number=case.number),
    )
    correction = await correct_bills(
        tx, account_id=case.account_id, cause=case.cause, taken_on=recorded[0].taken_on, force_majeure=waiver
    )
    if correction.blocked:
        raise Refusal(Text("case.reading_blocked", why=correction.blocked), field="day")
    if not correction.months:
        bill = await find_bill(tx, account_id=case.account_id, month=month)
        if bill and bill.imported and not (bill.counts and bill.registers):
            raise Refusal(Text("external.case.needs_amount", month=month), field="day")
        raise Refusal(Text("case.reading_changes_nothing", month=month, day=month.end), field="taken_on")
    for each in recorded:
        if each.derived:
            figures = " / ".join(f"{trimmed(value):f}" for value in each.values.values())
            await record_event(tx, case, "reading_derived", day=each.taken_on, reading=figures)
    penalty = _NOTHING - correction.penalty
    return Award(
        correction.amount,
        correction.kwh,
        penalty,
        readings=tuple(recorded),
        reading_ids=tuple(sorted(await _accepted_readings(tx, case) - counted)),
        months=correction.months,
    )


async def _accepted_readings(tx: Transaction, case: Case) -> set[int]:
    entered = await list_readings(tx, account_id=case.account_id, limit=None)
    return {each.id for each in entered if each.status == "accepted"}


async def _waivers(tx: Transaction, case: Case) -> int:
    """Counts the card's penalties that were waived for force majeure."""
    return sum(each.rule == "106" for each in await list_adjustments(tx, account_id=case.account_id))


async def _recalculation_unbilled(tx: Transaction, case: Case) -> bool:
    """Tells whether a case objects to a recalculation that no bill has charged yet."""
    if case.kind != "recalculation_objection":
        return False
    latest = (await list_recalculations(tx, account_id=case.account_id))[:1]
    billed = {each.cause for each in await list_adjustments(tx, account_id=case.account_id) if each.billed_in}
    return any(f"recalculation:{each.id}" not in billed for each in latest)


async def _post_amount(tx: Transaction, case: Case, amount: Decimal, overbilled: bool, waiver: str) -> Award:
    check_amount(amount, signed=True)
    if overbilled and amount < 0:
        raise Refusal(Text("case.overbilled_needs_credit"), field="amount")
    key = case.cause
    while withdrawal := await find_adjustment(tx, account_id=case.account_id, key=f"withdrawn:staff:{key}"):
        key = f"{case.cause}:{withdrawal.id}"  # An earlier decision was reopened.
    posted = await post_adjustment(
        tx,
        account_id=case.account_id,
        key=key,
        kind="recalculation" if case.kind == "recalculation_objection" else "correction",
        amount=-amount,
        cause=case.cause,
        month=case.month,
    )
    penalty = await _penalise_overbilling(tx, case, waiver) if overbilled else _NOTHING
    return Award(correction=money(posted.amount), penalty=penalty)


async def _penalise_overbilling(tx: Transaction, case: Case, waiver: str) -> Decimal:
    month = await disputed_month(tx, case)
    key = await current_penalty_key(tx, case.account_id, month)
    earned = await find_adjustment(tx, account_id=case.account_id, key=key)
    if earned or await _recalculation_unbilled(tx, case):
        return _NOTHING
    penalty = await credit_penalty(
        tx, account_id=case.account_id, key=key, rule="103(1)", cause=case.cause, month=month
    )
    if not waiver:
        return penalty.amount
    await waive_penalty(tx, account_id=case.account_id, key=key, reason=waiver, tell=False)
    return _NOTHING
