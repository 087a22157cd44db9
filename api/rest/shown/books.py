"""The books' records that several subjects show."""

from datetime import date, datetime

from pydantic import AliasPath, Field

from api.rest.shapes import Shown, ShownMonth, ShownNumber, ShownText
from api.rest.shown.steps import Step


class Kwh(Shown):
    day: ShownNumber
    night: ShownNumber


class BillLine(Shown):
    """A correction or a penalty also has the `month` and the `cause` that it comes from."""

    kind: str
    kwh: ShownNumber | None
    rate: ShownNumber | None
    amount: ShownNumber
    rule: str
    month: ShownMonth | None = Field(None, validation_alias=AliasPath("adjustment", "month"))
    cause: str | None = Field(None, validation_alias=AliasPath("adjustment", "cause"))


class BillSummary(Shown):
    month: ShownMonth
    issued: date
    due: date
    total: ShownNumber
    lines: list[BillLine]
    surplus: Kwh = Field(description="Carried into the next month.")
    basis: str = Field(description="read, interpolated or estimated.")
    imported: bool = Field(description="Whether another system issued it.")


class PendingLine(Shown):
    """An amount for the next bill. A negative one is a credit."""

    kind: str
    kwh: ShownNumber | None
    amount: ShownNumber
    rule: str
    month: ShownMonth | None
    cause: str


class Adjustment(PendingLine):
    """A correction, recalculation or penalty. A negative amount is a credit."""

    id: int
    label: ShownText
    reason: ShownText
    note: str
    steps: list[Step]
    posted_at: datetime
    posted_by: str
    billed_in: ShownMonth | None
    reversed: bool


class CorrectedMonth(Shown):
    month: ShownMonth
    kwh_before: ShownNumber
    kwh: ShownNumber
    cost_before: ShownNumber
    cost: ShownNumber


class Correction(Shown):
    """What a reading changes in months already billed. It goes on the next bill."""

    months: list[CorrectedMonth]
    amount: ShownNumber = Field(description="Negative when too much was billed.")
    kwh: ShownNumber
    penalty: ShownNumber = Field(description="Owed to the customer for over-billing.")
    blocked: ShownText | None = Field(description="Why nothing could be posted yet.")


class NextBand(Shown):
    """`kwh_left` more still costs the present rates. Beyond it, a kWh costs the rise more."""

    edge_kwh: ShownNumber
    kwh_left: ShownNumber
    day_rise: ShownNumber
    night_rise: ShownNumber | None
    whole_month: bool = Field(description="The rise then applies to all of the month's kWh.")
