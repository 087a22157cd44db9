"""Switches, endings and meter data, as staff's systems and suppliers both see and send them."""

from pydantic import Field

from api.rest.shapes import Given, GivenDate, Shown, ShownDate, ShownMonth, ShownNumber, ShownText
from api.rest.shown.steps import Step
from core.rules.suppliers import EndedBy
from core.services.suppliers.applications import Stage


class SwitchDates(Given):
    applied_on: GivenDate = Field(description="When the customer applied to the supplier.")
    wanted_on: GivenDate | None = Field(None, description="Without it, the earliest day that §60 allows.")


class SwitchSigning(Given):
    signed_on: GivenDate


class SupplyNotice(Given):
    by: EndedBy
    noticed_on: GivenDate | None = Field(None, description="Without it, today.")
    wanted_on: GivenDate | None = Field(None, description="Without it, the earliest day that §68 allows.")


class SupplierSwitch(Shown):
    number: str = Field(description="That of the case in which the distributor answers.")
    card: str
    supplier: str
    stage: Stage
    applied_on: ShownDate
    wanted_on: ShownDate
    forward_by: ShownDate = Field(description="The supplier's deadline (§63).")
    forwarded_on: ShownDate
    answer_by: ShownDate = Field(description="The distributor's deadline (§64).")
    grounds: str | None
    signed_on: ShownDate | None
    report_by: ShownDate | None = Field(description="The supplier's deadline to report the signing (§67).")
    starts: ShownMonth | None = Field(description="The supplier's first month.")


class SupplyEnding(Shown):
    noticed_on: ShownDate
    earliest: ShownDate
    returns_in: ShownMonth = Field(description="The first month that is no longer the supplier's.")
    pass_on_by: ShownDate | None = Field(description="The supplier's deadline for a customer's notice (§69).")
    steps: list[Step]


class SuppliedReading(Shown):
    meter: str
    taken_on: ShownDate
    source: str
    day: ShownNumber | None
    night: ShownNumber | None
    export_day: ShownNumber | None
    export_night: ShownNumber | None


class MeterMonth(Shown):
    """`day` and `night` are the month's kWh, with the ratio and the losses."""

    card: str
    month: ShownMonth
    due: ShownDate = Field(description="By when the distributor must have it complete (§79).")
    day: ShownNumber | None
    night: ShownNumber | None
    basis: str | None
    missing: ShownText | None = Field(description="Why the kWh are not known yet.")
    ratio: ShownNumber
    readings: list[SuppliedReading]
    billed_day: ShownNumber | None = Field(
        description="The kWh to bill: `day` less sub-customers' (§28), plus any minimum load (§74)."
    )
    billed_night: ShownNumber | None
    recalculated: ShownNumber = Field(
        description="The kWh that this month's recalculations add or take off, on top of the rest."
    )
