"""A reading that staff vouch for in deciding a case, and the month's end that follows from it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.refusals import Conflict, Refusal
from core.rules.metering import REGISTERS, Reading, counts_from
from core.rules.plausibility import still_standing
from core.rules.units import divide_rounding, from_wh, to_wh
from core.services.readings.closing_meter import closing_meter_state
from core.services.readings.listing import EnteredReading, list_readings
from core.services.readings.meter_state import MeterState, Registers, meter_state
from core.services.readings.reviewing import record_review
from core.services.readings.submitting import append_reading
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

_UNIT = 1000


@dataclass(frozen=True, slots=True)
class VouchedReading:
    """A reading that a decision puts on record, and the values that it `replaces`, if any."""

    taken_on: date
    values: Registers
    replaces: Registers | None
    derived: bool


async def vouch_for_reading(
    tx: Transaction, *, state: MeterState, values: Registers, month_end: date, insist: bool, reason: Text
) -> list[VouchedReading]:
    """Records a checked reading on its own date, and returns what was recorded, the earliest first.

    If it was taken after the disputed `month_end`, that reading and any that it disproves are interpolated
    anew. Held readings that this settles are reviewed, and one that is rejected is given `reason`.
    The caller has locked the books, holds a savepoint, and corrects the bills.
    """
    account, mark = state.account, counts_from(state.taken_on)
    if mark in [counts_from(day) for day in (account.opened_on, account.closed_on) if day]:
        raise Conflict(Text("move.correct_the_handover"), field="day")
    was = {counts_from(each.taken_on): each for each in _standing(state)}
    recorded = []
    for day, derived in _derived(state, values, month_end):
        await _append(tx, state, day, derived)
        recorded.append(VouchedReading(day, derived, _registers(was.get(day)), derived=True))
    state = await closing_meter_state(tx, account=account, taken_on=state.taken_on)
    if (doubt := state.doubt(values)) and doubt.kind != "high":
        raise Refusal(Text("case.reading_blocked", why=doubt.text), field=doubt.register)
    if doubt and not insist:
        raise Refusal(Text("meter.confirm_high", why=doubt.text), field="insist")

    held = [
        each
        for each in await list_readings(tx, account_id=account.id, limit=None)
        if each.status == "held" and each.meter == state.meter.serial
    ]
    twins = [each for each in held if counts_from(each.taken_on) == mark and each.values == values]
    # The customer's own reading is enough where no other stands in its way.
    if not twins or mark in was:
        await _append(tx, state, state.taken_on, values)
    for each in reversed(held):
        if counts_from(each.taken_on) == mark:
            why = "" if each in twins else reason.render(account.language)
            await record_review(tx, each, accept=each in twins, reason=why)
        elif each.held_cause == "lower" and each.taken_on > month_end and await _fits_now(tx, account, each):
            await record_review(tx, each, accept=True)
    return [*recorded, VouchedReading(state.taken_on, values, _registers(was.get(mark)), derived=False)]


def _own(state: MeterState) -> list[Reading]:
    return [each for each in state.history if each.meter_id == state.meter.id]


def _standing(state: MeterState) -> list[Reading]:
    """Returns the meter's readings that count now. An estimate would supersede none of them."""
    return still_standing(_own(state), taken_on=state.taken_on, source="estimate")


def _registers(reading: Reading | None) -> Registers | None:
    if reading is None:
        return None
    named = zip(REGISTERS, reading.values, strict=True)
    return {name: from_wh(value) for name, value in named if value is not None}


def _derived(state: MeterState, values: Registers, month_end: date) -> Iterator[tuple[date, Registers]]:
    """Yields the day and new values of each earlier reading that has to give way to this one."""
    mark, size = counts_from(state.taken_on), 10**state.meter.digits * _UNIT
    if mark <= month_end:
        return
    earlier = {
        day: _registers(each) or {}
        for each in state.unsuperseded
        if (day := counts_from(each.taken_on)) < mark
    }
    wrong = {day for day, old in earlier.items() if _is_ahead(old, values, size)}
    # Only the unbroken run just before this reading: further back, the register may have gone round.
    sound = max(earlier.keys() - wrong, default=None)
    if sound is None:
        return
    wrong = {day for day in wrong if day > sound}
    on_record = {counts_from(each.taken_on) for each in _own(state)}
    if mark.day > 1 and month_end in on_record and sound <= month_end and month_end > min(earlier):
        wrong.add(month_end)
    start = max(earlier.keys() - wrong)
    for day in sorted(wrong):
        passed, days = (day - start).days, (mark - start).days
        between = {
            name: _interpolated(earlier[start][name], value, passed, days, size)
            for name, value in values.items()
            if name in earlier[start]
        }
        yield day, {**earlier.get(day, {}), **between}


def _is_ahead(old: Registers, new: Registers, size: int) -> bool:
    """Tells whether an earlier reading is above a later one, going the shorter way round the register."""
    return any(0 < to_wh(old[name] - new[name]) % size < size // 2 for name in old if name in new)


def _interpolated(first: Decimal, last: Decimal, passed: int, days: int, size: int) -> Decimal:
    """Returns where a register stood after `passed` of the `days` between two values, in whole units."""
    old, advance = to_wh(first), to_wh(last - first) % size
    whole = divide_rounding(old * days + advance * passed, days * _UNIT) * _UNIT
    return from_wh(min(max(whole, old), old + advance) % size)


async def _fits_now(tx: Transaction, account: Account, reading: EnteredReading) -> bool:
    return (await meter_state(tx, account=account, taken_on=reading.taken_on)).doubt(reading.values) is None


async def _append(tx: Transaction, state: MeterState, day: date, values: Registers) -> None:
    await append_reading(
        tx, account_id=state.account.id, meter_id=state.meter.id, taken_on=day, values=values, source="staff"
    )
