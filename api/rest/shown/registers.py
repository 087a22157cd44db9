"""A meter's registers, as readings and cases both give and show them."""

from decimal import Decimal

from api.rest.shapes import Given, GivenQuantity, Shown, ShownNumber
from core.rules.metering import REGISTERS


class GivenRegisters(Given):
    """What the meter shows, in kWh. A one-zone meter has only `day`."""

    day: GivenQuantity
    night: GivenQuantity | None = None
    export_day: GivenQuantity | None = None
    export_night: GivenQuantity | None = None

    @property
    def values(self) -> dict[str, Decimal]:
        return {name: value for name in REGISTERS if (value := getattr(self, name)) is not None}


class Registers(Shown):
    """A register that was not read is left out."""

    day: ShownNumber | None = None
    night: ShownNumber | None = None
    export_day: ShownNumber | None = None
    export_night: ShownNumber | None = None
