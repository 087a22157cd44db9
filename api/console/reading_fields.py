"""A meter's registers, as several forms have them."""

from decimal import Decimal

from api.console.fields import Fields
from core.rules.metering import REGISTERS
from core.services.cases.records import ClaimedReading


def registers(form: Fields, prefix: str = "") -> dict[str, Decimal]:
    """Returns the registers that were filled in on a form."""
    return {name: form.number(prefix + name) for name in REGISTERS if form.ticked(prefix + name)}


def claimed_reading(form: Fields) -> ClaimedReading | None:
    if not (values := registers(form)):
        return None
    return ClaimedReading(**{**values, "day": form.number("day")}, taken_on=form.optional_day("taken_on"))
