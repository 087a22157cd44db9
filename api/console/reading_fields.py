"""A meter's registers, as several forms have them."""

from decimal import Decimal

from api.console.fields import Fields
from core.services.cases.records import ClaimedReading

_FURTHER_REGISTERS = ("night", "export_day", "export_night")


def further_registers(form: Fields) -> dict[str, Decimal | None]:
    return {name: form.optional_number(name) for name in _FURTHER_REGISTERS}


def claimed_reading(form: Fields) -> ClaimedReading | None:
    if not any(form.ticked(name) for name in ("day", *_FURTHER_REGISTERS)):
        return None
    return ClaimedReading(
        day=form.number("day"), taken_on=form.optional_day("taken_on"), **further_registers(form)
    )
