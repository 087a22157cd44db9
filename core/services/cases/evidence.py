"""Checking a reading that is put into a case."""

from dataclasses import replace
from datetime import date, timedelta

from core.refusals import Refusal
from core.rules.months import Month
from core.services.cases.records import ClaimedReading
from core.services.readings.closing_meter import closing_meter_state
from core.services.readings.meter_state import MeterState
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

_HIGHEST_READING = 10**9
_OLDEST_READING = timedelta(days=10 * 366)


async def check_claimed(
    tx: Transaction, claimed: ClaimedReading, *, account: Account, month: Month | None
) -> MeterState:
    """Refuses a reading that the card's meter cannot have shown, and returns that meter's state.

    With no date of its own, the reading is of the end of `month`, or else of today.
    """
    for register, value in claimed.registers.items():
        if not (value.is_finite() and 0 <= value < _HIGHEST_READING and value == round(value, 3)):
            raise Refusal(Text("case.bad_reading"), field=register)
    earliest = tx.today - _OLDEST_READING
    if claimed.taken_on and not earliest <= claimed.taken_on <= tx.today:
        raise Refusal(Text("case.bad_reading_day", earliest=earliest), field="taken_on")
    state = await _state(tx, account, month, claimed.taken_on)
    if (claimed.night is not None) != ("night" in state.allowed):
        raise Refusal(Text("case.reading_needs_zones"), field="night")
    # A leaver may dispute the hand-over reading itself.
    replace(state, account=replace(account, closed_on=None)).check(claimed.registers)
    return state


async def claimed_zones(
    tx: Transaction, *, account: Account, month: Month | None, taken_on: date | None = None
) -> int:
    """Returns how many zones such a reading has: those of its own day, which need not be today's."""
    return (await _state(tx, account, month, taken_on)).terms.zones


async def _state(tx: Transaction, account: Account, month: Month | None, taken_on: date | None) -> MeterState:
    day = taken_on or min(month.end if month else tx.today, tx.today)
    day = min(max(day, account.opened_on or day), account.closed_on or day, tx.today)
    return await closing_meter_state(tx, account=account, taken_on=day)
