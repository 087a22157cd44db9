"""The `supplier-switch`, `supplier-notice` and `distribution-bill` calculations."""

from datetime import date
from decimal import Decimal
from typing import Annotated

from pydantic import ConfigDict, Field, ValidationInfo, field_validator
from pydantic_core import PydanticKnownError

from core.rules import suppliers
from core.rules.calendar import Calendar
from core.rules.deadlines import case_deadline
from core.rules.price import MonthPrices
from core.rules.steps import step
from core.rules.tariffs import Tariff, TariffBook
from core.rules.units import from_luma, to_wh
from core.services.calc.fields import Day, GroupName, Input, Kwh, Outcome, Overrides, Rate, YearMonth, one_of


class SwitchInput(Input):
    """The days of a change of supplier. Give the day of the application, the day wanted, or both."""

    model_config = ConfigDict(
        json_schema_extra={
            "anyOf": [
                {"required": [name], "properties": {name: {"type": "string"}}}
                for name in ("applied", "wanted")
            ]
        }
    )

    wanted: Day | None = None
    applied: Day | None = Field(None, validate_default=True)
    overrides: Overrides = Field(default_factory=dict)

    @field_validator("applied")
    @classmethod
    def _one_of_the_days(cls, applied: date | None, given: ValidationInfo) -> date | None:
        if applied is None and given.data.get("wanted", "refused already") is None:
            raise PydanticKnownError("missing")
        return applied


class NoticeInput(Input):
    """When a notice ends a supply contract."""

    noticed: Day
    by: Annotated[suppliers.EndedBy, one_of(suppliers.ENDED_BY)] = "customer"
    wanted: Day | None = None
    overrides: Overrides = Field(default_factory=dict)


class DistributionBillInput(Input):
    """What another supplier's customer pays the distributor. `rate` is the voltage's distribution tariff."""

    month: YearMonth
    group: GroupName = "lv"
    day: Kwh
    night: Kwh = Decimal(0)
    rate: Rate
    night_rate: Rate | None = None


def switch(given: SwitchInput) -> Outcome:
    calendar, steps = Calendar(given.overrides), []
    apply_by = given.wanted and suppliers.last_day_to_apply(calendar, given.wanted)
    applied = given.applied or apply_by
    assert applied
    if apply_by:
        steps.append(step("supplier.step.apply_by", "60", wanted=given.wanted, day=apply_by))
    timing = suppliers.switch_timing(calendar, applied=applied, wanted=given.wanted)
    forward_by = suppliers.suppliers_deadline(calendar, applied, "63").day
    answer_by = case_deadline(calendar, kind="supplier_switch", received=forward_by).day
    return {
        "apply_by": apply_by,
        "earliest": timing.earliest,
        "starts": timing.holds_from.start,
        "forward_by": forward_by,
        "answer_by": answer_by,
    }, (
        *steps,
        *timing.steps,
        step("supplier.step.forward_by", "63", day=forward_by),
        step("supplier.step.answer_by", "64", day=answer_by),
    )


def notice(given: NoticeInput) -> Outcome:
    calendar = Calendar(given.overrides)
    timing = suppliers.ending_timing(calendar, noticed=given.noticed, by=given.by, wanted=given.wanted)
    steps, pass_on_by = timing.steps, None
    if given.by == "customer":
        pass_on_by = suppliers.suppliers_deadline(calendar, given.noticed, "69").day
        steps += (step("supplier.step.pass_on_by", "69", day=pass_on_by),)
    return {"earliest": timing.earliest, "returns": timing.holds_from.start, "pass_on_by": pass_on_by}, steps


def distribution_bill(given: DistributionBillInput) -> Outcome:
    tariff = Tariff(starts=given.month.start, kind="distribution", day=given.rate, night=given.night_rate)
    prices = MonthPrices(TariffBook([tariff]), group=given.group, month=given.month, kind="supplied")
    priced = prices.price(to_wh(given.day), to_wh(given.night))
    return {
        "total": priced.total,
        "vat": from_luma(prices.vat_luma(priced.luma)),
        "meter_data_by": suppliers.meter_data_due(given.month),
    }, (*priced.steps(), prices.vat_step(priced.luma))
