"""The `sub-customer-charge` and `minimum-load` calculations."""

from decimal import Decimal
from typing import Annotated

from pydantic import Field, StrictBool

from core.rules import feeding
from core.rules.errors import RuleError
from core.rules.minimum_load import MinimumLoad, added_wh, check_load, load_steps
from core.rules.price import MonthPrices
from core.rules.tariffs import HOUSEHOLDS, Tariff, TariffBook
from core.rules.units import from_wh, to_wh
from core.services.calc.energy import TariffInput
from core.services.calc.fields import (
    Days,
    GroupName,
    Input,
    Items,
    Kwh,
    Outcome,
    Rate,
    YearMonth,
    exactly_one,
    one_of,
)

_Card = Annotated[str, Field(pattern=r"^[0-9A-Za-z-]{1,32}$")]
_NONE = Decimal(0)


class EquipmentInput(Input):
    """A substation or a line. The counts are n1 to n4. `cards` are those fed through it, if not all are."""

    kind: Annotated[str, one_of(feeding.EQUIPMENT_KINDS)]
    voltage: Annotated[str, one_of(feeding.VOLTAGES)]
    own_cells: Days = 0
    shared_cells: Days = 0
    own_points: Days = 0
    shared_points: Days = 0
    transforms: StrictBool = True
    cards: Items[_Card] = Field(default_factory=list)


class SubCustomerInput(Input):
    card: _Card
    kwh: Kwh
    high_voltage: StrictBool = False


class SubCustomerChargeInput(Input):
    """What a host is paid for a month. Give `kwh` and `high_voltage` for all, or list the `sub_customers`.

    `values` replace those of the annex that they name. `own_kwh` choose a household's band."""

    month: YearMonth
    group: GroupName
    kwh: Kwh | None = None
    high_voltage: StrictBool = False
    sub_customers: Items[SubCustomerInput] | None = None
    equipment: Items[EquipmentInput] = Field(default_factory=list)
    losses_billed: StrictBool = True
    own_kwh: Kwh = _NONE
    values: dict[Annotated[str, one_of(feeding.VALUES)], Rate] = Field(default_factory=dict)
    tariffs: Items[TariffInput] = Field(default_factory=list)


class MinimumLoadInput(Input):
    """What a business's minimum load adds to a month."""

    month: YearMonth
    group: GroupName
    day_kw: Kwh = _NONE
    day_hours: Kwh = _NONE
    night_kw: Kwh = _NONE
    night_hours: Kwh = _NONE
    tariffs: Items[TariffInput] = Field(default_factory=list)


def sub_customer_charge(given: SubCustomerChargeInput) -> Outcome:
    exactly_one(kwh=given.kwh, sub_customers=given.sub_customers)
    fed = [feeding.Fed(**dict(each)) for each in given.sub_customers or ()]
    fed = fed or [feeding.Fed("", given.kwh or _NONE, given.high_voltage)]
    equipment = [feeding.Equipment(**dict(each)) for each in given.equipment]
    feeding.check_equipment(equipment, group=given.group, cards=[each.card for each in fed])
    values = feeding.values_in(given.month)
    starts = given.month.start if len(given.values) == len(feeding.VALUES) else values.starts
    charge = feeding.monthly_charge(
        _prices(given),
        values=values._replace(starts=starts, amounts={**values.amounts, **given.values}),
        equipment=equipment,
        fed=fed,
        losses_billed=given.losses_billed,
        own_wh=to_wh(given.own_kwh),
    )
    return {
        name: getattr(charge, name) for name in ("kwh", "upkeep", "losses", "total", "stale")
    }, charge.steps


def minimum_load(given: MinimumLoadInput) -> Outcome:
    if given.group in HOUSEHOLDS:
        raise RuleError("duties.load.not_for_households", "group")
    load = MinimumLoad(given.day_kw, given.day_hours, given.night_kw, given.night_hours)
    check_load(load)
    steps = load_steps(load)
    day, night = added_wh(steps)
    priced = _prices(given).price_minimum_load(day, night)
    return {"day": from_wh(day), "night": from_wh(night), "total": priced.total}, (*steps, *priced.steps())


def _prices(given: SubCustomerChargeInput | MinimumLoadInput) -> MonthPrices:
    book = TariffBook(Tariff(**dict(row)) for row in given.tariffs)
    return MonthPrices(book, group=given.group, month=given.month)
