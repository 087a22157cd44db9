"""The calculations by Bulgaria's and Tajikistan's methods. Each result names its `country`."""

from decimal import Decimal
from typing import Annotated, get_args

from pydantic import Field, StrictBool

from core.rules import foreign
from core.rules.errors import RuleError
from core.rules.foreign import Appliance, Country, Periods
from core.rules.price import MonthPrices
from core.rules.units import money
from core.services.calc.energy import TariffInput, tariff_book
from core.services.calc.fields import (
    Day,
    Days,
    GroupName,
    Input,
    Items,
    Kwh,
    Money,
    Number,
    Outcome,
    Rate,
    SignedNumber,
    YearMonth,
    need,
    one_of,
)


class EqualInstalmentsInput(Input):
    """Bulgaria's equal monthly instalment. Each zone is [E1, E2, E3]: the kWh of the last period, of that
    period a year before, and of the coming period a year before. `months` is the coming period's length."""

    month: YearMonth
    group: GroupName
    months: Days
    day: Items[Kwh]
    night: Items[Kwh] | None = None
    tariffs: Items[TariffInput] = Field(default_factory=list)


class TariffSwitchInput(Input):
    """Bulgaria's correction of a billed month for a faulty tariff switch. Never charged in Armenia."""

    month: YearMonth
    group: GroupName
    day: Kwh
    night: Kwh = Decimal(0)
    last_year_day: Kwh | None = None
    last_year_night: Kwh | None = None
    discovered: Day | None = None
    tariffs: Items[TariffInput] = Field(default_factory=list)


class ApplianceInput(Input):
    kw: Number
    demand_factor: Number
    hours: Number


class UnmeteredUseInput(Input):
    """Unmetered kWh: from `kw` by Bulgaria's methods, or from `appliances` by Tajikistan's. Never charged in
    Armenia."""

    method: Annotated[str, one_of(("bulgaria_error", "bulgaria_bypass", "tajikistan"))]
    days: Days
    kw: Number | None = None
    business: StrictBool = False
    day_rate: Rate | None = None
    night_rate: Rate | None = None
    discovered: Day | None = None
    appliances: Items[ApplianceInput] = Field(default_factory=list)


class ReactiveEnergyInput(Input):
    """Tajikistan's surcharge or discount for a business's reactive power. Never charged in Armenia."""

    cost: Money
    peak_kw: Number
    peak_kvar: SignedNumber
    agreed_peak_kvar: SignedNumber
    off_peak_kvar: SignedNumber
    agreed_off_peak_kvar: SignedNumber
    permitted_kw: Number | None = None
    month: YearMonth | None = None


class QualityInput(Input):
    """Bulgaria's or Tajikistan's compensation for energy of poor quality. Not Armenian law."""

    country: Annotated[Country, one_of(get_args(Country))]
    cost: Money
    month: YearMonth | None = None


def equal_instalments(given: EqualInstalmentsInput) -> Outcome:
    day, night, total, steps = foreign.equal_instalment(
        MonthPrices(tariff_book(given.tariffs), group=given.group, month=given.month),
        months=given.months,
        day=_periods(given.day, "day"),
        night=None if given.night is None else _periods(given.night, "night"),
    )
    return {"country": "bulgaria", "day": day, "night": night, "total": total}, steps


def tariff_switch(given: TariffSwitchInput) -> Outcome:
    last_year = None
    if given.last_year_day is not None or given.last_year_night is not None:
        last_year = need(given.last_year_day, "last_year_day"), need(given.last_year_night, "last_year_night")
    day, night, amount, steps = foreign.faulty_tariff_switch(
        MonthPrices(tariff_book(given.tariffs), group=given.group, month=given.month),
        day=given.day,
        night=given.night,
        last_year=last_year,
        discovered=given.discovered,
    )
    return {"country": "bulgaria", "day": day, "night": night, "amount": amount}, steps


def unmetered_use(given: UnmeteredUseInput) -> Outcome:
    country, _, fault = given.method.partition("_")
    for field in ("appliances",) if fault else ("kw", "day_rate", "night_rate"):
        if getattr(given, field) not in (None, []):
            raise RuleError("foreign.not_for_method", field)
    if fault:
        use = foreign.unmetered_by_capacity(
            fault="error" if fault == "error" else "bypass",
            kw=need(given.kw, "kw"),
            days=given.days,
            business=given.business,
            rates=[rate for rate in (given.day_rate, given.night_rate) if rate is not None],
            on=given.discovered,
        )
    else:
        appliances = [Appliance(**dict(each)) for each in need(given.appliances or None, "appliances")]
        use = foreign.unmetered_by_appliances(appliances, days=given.days)
    return {"country": country, "kwh": use.kwh, "amount": use.amount}, use.steps


def reactive_energy(given: ReactiveEnergyInput) -> Outcome:
    figures = {name: value for name, value in given if name != "month"}
    found = foreign.reactive_energy_cost(**figures, on=given.month.start if given.month else None)
    return {
        "country": "tajikistan",
        "peak_percent": found.peak_percent,
        "off_peak_percent": found.off_peak_percent,
        "total": found.total,
        "amount": money(found.total - given.cost),
    }, found.steps


def quality_compensation(given: QualityInput) -> Outcome:
    amount, steps = foreign.quality_compensation(
        country=given.country, cost=given.cost, on=given.month.start if given.month else None
    )
    return {"country": given.country, "amount": amount}, steps


def _periods(kwh: list[Decimal], field: str) -> Periods:
    if len(kwh) != len(Periods._fields):
        raise RuleError("wrong_length", field, count=len(Periods._fields))
    return Periods(*kwh)
