"""Checking a reading that is put into a case."""

from datetime import timedelta

from core.refusals import Refusal
from core.services.cases.records import ClaimedReading
from core.storage.transaction import Transaction
from locales import Text

_HIGHEST_READING = 10**9
_OLDEST_READING = timedelta(days=10 * 366)


def check_claimed(tx: Transaction, claimed: ClaimedReading) -> None:
    for register, value in claimed.registers.items():
        if not (value.is_finite() and 0 <= value < _HIGHEST_READING and value == round(value, 3)):
            raise Refusal(Text("case.bad_reading"), field=register)
    earliest = tx.today - _OLDEST_READING
    if claimed.taken_on and not earliest <= claimed.taken_on <= tx.today:
        raise Refusal(Text("case.bad_reading_day", earliest=earliest), field="taken_on")
