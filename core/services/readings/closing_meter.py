"""The meter that a month's closing reading belongs to."""

from dataclasses import replace
from datetime import date, timedelta

from core.rules.plausibility import still_standing
from core.services.readings.meter_state import MeterState, meter_state
from core.storage.accounts import Account
from core.storage.transaction import Transaction


async def closing_meter_state(tx: Transaction, *, account: Account, taken_on: date) -> MeterState:
    """Returns the state of the meter that stood up to that day: on the day of a change, the old one."""
    state = await meter_state(tx, account=account, taken_on=taken_on, source="staff")
    if state.meter.installed_on != taken_on:
        return state
    old = await meter_state(tx, account=account, taken_on=taken_on - timedelta(days=1), source="staff")
    own = [each for each in old.history if each.meter_id == old.meter.id]
    unsuperseded = still_standing(own, taken_on=taken_on, source="staff")
    return replace(old, taken_on=taken_on, unsuperseded=unsuperseded)
