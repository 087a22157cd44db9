"""The `recalculation` calculation: a method, named or chosen from the facts, and optionally its price."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import Annotated

from pydantic import Field, StrictBool

from core.rules import recalculation as methods
from core.rules.calendar import Calendar
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.price import MonthPrices
from core.rules.recalculation import DailyAverages, Recalculation
from core.rules.recalculation_choice import METHODS, Facts, choose_method
from core.rules.recalculation_price import RecalculatedCost, cost_at_average, cost_by_zone
from core.rules.steps import Step, step
from core.services.calc.energy import TariffInput, tariff_book
from core.services.calc.fields import (
    ByDay,
    Day,
    Days,
    GroupName,
    Input,
    Items,
    Kwh,
    Money,
    Number,
    Outcome,
    Overrides,
    SignedNumber,
    exactly_one,
    need,
    one_of,
)


class FactsInput(Input):
    """What is known of the fault. `transformer` is the kind that failed, if one did."""

    control_meter: StrictBool = False
    memory_readable: StrictBool = False
    automated: StrictBool = False
    customer_access: StrictBool = False
    error_measured: StrictBool = False
    reversible: StrictBool = False
    transformer: Annotated[str, one_of(("voltage", "current"))] | None = None


class PriceInput(Input):
    """Either the `zone` of the kWh, with `group` and the month of discovery's own `month_kwh`; or, where
    zones cannot be told apart, the cost and kWh of the month before."""

    zone: Annotated[str, one_of(("day", "night"))] | None = None
    group: GroupName | None = None
    month_kwh: Kwh | None = None
    tariffs: Items[TariffInput] = Field(default_factory=list)
    previous_cost: Money | None = None
    previous_kwh: Kwh | None = None


class RecalculationInput(Input):
    """The kWh to add for a faulty meter. Give `method` or `facts`, and the figures that the method needs."""

    method: Annotated[str, one_of(METHODS)] | None = None
    facts: FactsInput | None = None
    metered_kwh: SignedNumber
    discovered: Day | None = None
    control_kwh: Number | None = None
    losses_kwh: Number = Decimal(0)
    memory_kwh: Number | None = None
    failed: Day | None = None
    business_day_kwh: Number | None = None
    other_day_kwh: Number | None = None
    daily_kwh: ByDay[Number] | None = None
    export_metered_kwh: Number | None = None
    export_business_day_kwh: Number | None = None
    export_other_day_kwh: Number | None = None
    export_daily_kwh: ByDay[Number] | None = None
    contract_start: Day | None = None
    repaired: Day | None = None
    calendar: Overrides = Field(default_factory=dict)
    error_percent: SignedNumber | None = None
    error_percents: Items[SignedNumber] | None = None
    days: Days | None = None
    last_year_daily_kwh: SignedNumber | None = None
    recent_months_kwh: Items[Number] | None = None
    year_before_months_kwh: Items[Number] | None = None
    after_repair_daily_kwh: SignedNumber | None = None
    price: PriceInput | None = None


def recalculation(given: RecalculationInput) -> Outcome:
    exactly_one(method=given.method, facts=given.facts)
    steps: list[Step] = []
    if given.facts is None:
        method = need(given.method, "method")
    else:
        choice = choose_method(Facts(**dict(given.facts)))
        method = choice.method
        steps += choice.steps

    result, exported = _both_flows(given) if method == "94.4" else (_METHODS[method](given), None)
    fields = {"method": method, "kwh": result.kwh}
    steps += result.steps
    if exported:
        fields["export_kwh"] = exported.kwh
        steps += exported.steps
    if method in {"94.4", "94.7"} or (given.facts and given.facts.reversible):
        if given.price:
            raise RuleError("priced_by_netting", "price")
        steps.append(step("recalc_netted", "97.1"))
    elif given.price:
        cost = _cost(given, given.price, result.kwh)
        fields["amount"] = cost.amount
        steps += cost.steps
    return fields, tuple(steps)


def _averages(given: RecalculationInput, prefix: str = "") -> DailyAverages:
    business, other, daily = (f"{prefix}{name}_kwh" for name in ("business_day", "other_day", "daily"))
    values = dict(given)
    exactly_one(**{business: values[business], daily: values[daily]})
    if values[daily] is None:
        return DailyAverages(values[business], need(values[other], other))
    failed = need(given.failed, "failed")
    try:
        return methods.averages_before_failure(
            Calendar(given.calendar), daily_kwh=values[daily], failed=failed
        )
    except RuleError as error:
        raise RuleError(error.code, daily, **error.values) from None


def _automated(
    given: RecalculationInput, averages: DailyAverages, metered_kwh: Decimal, flow: methods.Flow | None = None
) -> Recalculation:
    return methods.by_daily_averages(
        Calendar(given.calendar),
        failed=need(given.failed, "failed"),
        discovered=need(given.discovered, "discovered"),
        averages=averages,
        metered_kwh=metered_kwh,
        flow=flow,
    )


def _both_flows(given: RecalculationInput) -> tuple[Recalculation, Recalculation | None]:
    with_export = any(value is not None for name, value in given if name.startswith("export_"))
    exports: DailyAverages | None
    new_contract = given.contract_start is not None and methods.is_new_contract(
        Calendar(given.calendar), contract_start=given.contract_start, failed=need(given.failed, "failed")
    )
    if new_contract and given.daily_kwh is not None:
        imports, exports = methods.averages_after_repair(
            Calendar(given.calendar),
            import_kwh=given.daily_kwh,
            export_kwh=need(given.export_daily_kwh, "export_daily_kwh"),
            repaired=need(given.repaired, "repaired"),
        )
    else:
        imports, exports = _averages(given), _averages(given, "export_") if with_export else None
        if new_contract:
            imports = replace(imports, steps=(step("recalc_given_after_repair", "94(4)"),))
    imported = _automated(given, imports, given.metered_kwh, "import")
    if exports is None:
        return imported, None
    return imported, _automated(
        given, exports, need(given.export_metered_kwh, "export_metered_kwh"), "export"
    )


def _cost(given: RecalculationInput, price: PriceInput, kwh: Decimal) -> RecalculatedCost:
    exactly_one(**{"price.zone": price.zone, "price.previous_cost": price.previous_cost})
    if price.previous_cost is not None:
        previous_kwh = need(price.previous_kwh, "price.previous_kwh")
        return cost_at_average(kwh=kwh, previous_cost=price.previous_cost, previous_kwh=previous_kwh)
    month = Month.of(need(given.discovered, "discovered"))
    prices = MonthPrices(tariff_book(price.tariffs), group=need(price.group, "price.group"), month=month)
    day_kwh, night_kwh = (kwh, Decimal(0)) if price.zone == "day" else (Decimal(0), kwh)
    return cost_by_zone(
        prices, month_kwh=need(price.month_kwh, "price.month_kwh"), day_kwh=day_kwh, night_kwh=night_kwh
    )


_METHODS: dict[str, Callable[[RecalculationInput], Recalculation]] = {
    "94.1": lambda given: methods.by_control_meter(
        control_kwh=need(given.control_kwh, "control_kwh"),
        losses_kwh=given.losses_kwh,
        metered_kwh=given.metered_kwh,
    ),
    "94.2": lambda given: methods.by_memory(
        memory_kwh=need(given.memory_kwh, "memory_kwh"), metered_kwh=given.metered_kwh
    ),
    "94.3": lambda given: _automated(given, _averages(given), given.metered_kwh),
    "94.5": lambda given: methods.by_meter_error(
        metered_kwh=given.metered_kwh, error_percent=need(given.error_percent, "error_percent")
    ),
    "94.6": lambda given: methods.by_last_year(
        days=need(given.days, "days"),
        last_year_daily_kwh=given.last_year_daily_kwh,
        recent_months_kwh=given.recent_months_kwh,
        year_before_months_kwh=given.year_before_months_kwh,
        after_repair_daily_kwh=given.after_repair_daily_kwh,
        metered_kwh=given.metered_kwh,
        on=given.discovered,
    ),
    "94.7": lambda given: methods.by_last_year_flows(
        days=need(given.days, "days"),
        last_year_daily_kwh=given.last_year_daily_kwh,
        after_repair_daily_kwh=given.after_repair_daily_kwh,
        metered_kwh=given.metered_kwh,
        on=given.discovered,
    ),
    "95.2": lambda given: methods.by_transformer_errors(
        metered_kwh=given.metered_kwh, error_percents=need(given.error_percents, "error_percents")
    ),
}
