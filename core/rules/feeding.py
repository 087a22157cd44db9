"""Feeding sub-customers (§28, annex 1): the host's own kWh, and the monthly charge that it is paid."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.parameters import parameter, parameters, whole_parameter
from core.rules.price import MonthPrices
from core.rules.steps import Step, Value, step
from core.rules.units import energy, from_wh, money, rounded, to_wh, trimmed

# In kV. 6 stands for 6 or 10.
VOLTAGES = ("0.4", "6", "35", "110")
EQUIPMENT_KINDS = ("substation", "line")
COUNTS = ("own_cells", "shared_cells", "own_points", "shared_points")
CAPS = tuple(f"{kind}_cap_{voltage}" for kind in EQUIPMENT_KINDS for voltage in VOLTAGES[1:])
# The amounts that the Commission indexes each year.
VALUES = (*(f"a{number}" for number in range(1, 8)), *CAPS)

_LOW = VOLTAGES[0]
_VOLTAGE_OF_GROUP = {"mv6": "6", "mv35": "35", "hv110": "110"}
_RATES = {"substation": {"110": "a3", "35": "a4", "6": "a5"}, "line": {"6": "a6", "35": "a7", "110": "a7"}}
PASSED_ON = "28"  # the method of a host's recalculation that only follows its sub-customer's
_TAKEN_OFF = "feeding.step.taken_off"
_PROVISION = "28"


@dataclass(frozen=True, slots=True)
class Equipment:
    """A substation or a line through which sub-customers are fed.

    The counts are the annex's n1 to n4: `own` ones serve only others. A substation at 0.4 kV is a switchboard
    with connection points alone. `cards` are those fed through it, if not all are.
    """

    kind: str
    voltage: str
    own_cells: int = 0
    shared_cells: int = 0
    own_points: int = 0
    shared_points: int = 0
    transforms: bool = True
    cards: Sequence[str] = ()


class Values(NamedTuple):
    """The annex's amounts from a day on, without VAT."""

    starts: date
    amounts: Mapping[str, Decimal]
    source: str

    def stale_in(self, month: Month) -> bool:
        return self.starts.year < month.year


class Fed(NamedTuple):
    """A sub-customer's metered month. `high_voltage` is 6 kV or more."""

    card: str
    kwh: Decimal
    high_voltage: bool


@dataclass(frozen=True, slots=True)
class Charge:
    """The annex's W, A, K and C. Only `total` is paid, and it is rounded from the exact parts."""

    kwh: Decimal
    upkeep: Decimal
    losses: Decimal
    total: Decimal
    stale: bool
    steps: tuple[Step, ...]


def voltage_of(group: str) -> str:
    return _VOLTAGE_OF_GROUP.get(group, _LOW)


def is_high_voltage(group: str) -> bool:
    return group in _VOLTAGE_OF_GROUP


def values_in(month: Month, imported: Sequence[Values] = ()) -> Values:
    """Returns the values in force on the month's first day. Of two with one first day, the later holds."""
    shipped = [
        Values(row.starts, {name: parameter(f"feeding.{name}", row.starts) for name in VALUES}, row.source)
        for row in parameters()["feeding.a1"]
    ]
    known = sorted([*shipped, *imported], key=lambda each: each.starts)
    return next((each for each in reversed(known) if each.starts <= month.start), known[0])


def earliest_change(notified: date) -> date:
    """Returns the first day on which the equipment may be sold, moved or altered (points 9 and 10)."""
    month = Month.of(notified) + whole_parameter("feeding.notice_months", notified)
    return month.start.replace(day=min(notified.day, month.days))


def check_equipment(equipment: Sequence[Equipment], *, group: str, cards: Sequence[str]) -> None:
    for at, each in enumerate(equipment):
        field = f"equipment.{at}."
        if each.kind not in EQUIPMENT_KINDS:
            raise RuleError("not_one_of", f"{field}kind", choices=", ".join(EQUIPMENT_KINDS))
        if each.voltage not in VOLTAGES:
            raise RuleError("not_one_of", f"{field}voltage", choices=", ".join(VOLTAGES))
        if VOLTAGES.index(each.voltage) > VOLTAGES.index(voltage_of(group)):
            raise RuleError("feeding.bad.above_host", f"{field}voltage", voltage=voltage_of(group))
        if each.kind == "line" and each.voltage == _LOW:
            raise RuleError("feeding.bad.low_line", f"{field}voltage")
        for name in COUNTS:
            if (count := getattr(each, name)) < 0:
                raise RuleError("negative", field + name)
            if count and each.kind == "line":
                raise RuleError("feeding.bad.counts_on_line", field + name)
            if count and each.voltage == _LOW and name.endswith("cells"):
                raise RuleError("feeding.bad.low_cells", field + name)
        if strangers := [card for card in each.cards if card not in cards]:
            raise RuleError("feeding.bad.not_fed", f"{field}cards", card=strangers[0])


def less_sub_customers(meter: Sequence[int], fed: Sequence[int], month: Month) -> tuple[list[int], Step]:
    """Returns the host's own day and night Wh. What one zone lacks comes off the other."""
    own = sum(meter) - sum(fed)
    if own < 0:
        kwh = {"meter": from_wh(sum(meter)), "kwh": from_wh(sum(fed))}
        raise RuleError("held.sub_customers_exceed", "card", month=month, **kwh)
    day = min(max(meter[0] - fed[0], 0), own)
    figures = {"kwh": sum(fed), "day": day, "night": own - day, "own": own}
    return [day, own - day], step(
        _TAKEN_OFF, _PROVISION, **{name: from_wh(figures[name]) for name in figures}
    )


def passed_on_step(card: str, discovered: date, wh: int) -> Step:
    """Says what a sub-customer's recalculation, which adds these Wh to its use, means for its host."""
    name = "less" if wh > 0 else "more" if wh else "none"
    return step(f"feeding.step.passed_on.{name}", _PROVISION, card=card, day=discovered, kwh=from_wh(abs(wh)))


def is_feeding_step(each: Step) -> bool:
    return each.name == _TAKEN_OFF


def taken_off_wh(steps: Iterable[Step]) -> int:
    return sum(to_wh(Decimal(str(each.values["kwh"]))) for each in filter(is_feeding_step, steps))


def monthly_charge(
    prices: MonthPrices,
    *,
    values: Values,
    equipment: Sequence[Equipment],
    fed: Sequence[Fed],
    losses_billed: bool,
    own_wh: int = 0,
    share: Fraction = Fraction(1),
) -> Charge:
    """Works out C = A + K at the host's `prices`, in the band of its `own_wh`.

    `share` is the part of the month for which the contract ran. It divides the monthly amounts and the caps.
    """
    month, kwh = prices.month, energy(sum(each.kwh for each in fed))
    stale = values.stale_in(month)
    steps = [
        step("feeding.step.kwh", _PROVISION, kwh=kwh),
        step("feeding.step.values_stale" if stale else "feeding.step.values", None, since=values.starts),
        *([] if share == 1 else [step("feeding.step.part", None)]),
    ]
    upkeep = Fraction()
    for number, each in enumerate(equipment, 1):
        carried = energy(sum(one.kwh for one in fed if not each.cards or one.card in each.cards))
        amount, own_steps = _upkeep(each, number, carried, values, voltage_of(prices.group), share)
        upkeep += amount
        steps += own_steps
    losses = Fraction()
    if losses_billed:
        losses, own_steps = _losses(prices, fed, own_wh)
        steps += own_steps
    else:
        steps.append(step("feeding.step.no_losses", _PROVISION))
    amounts = {"upkeep": money(upkeep), "losses": money(losses), "total": money(upkeep + losses)}
    steps.append(step("feeding.step.total", _PROVISION, **amounts))
    return Charge(kwh, **amounts, stale=stale, steps=tuple(steps))


def _upkeep(
    piece: Equipment, number: int, kwh: Decimal, values: Values, host_voltage: str, share: Fraction
) -> tuple[Fraction, list[Step]]:
    """Returns one substation's or line's A, within its cap."""
    amounts = values.amounts
    charged = piece.voltage != _LOW and (piece.transforms or piece.kind == "line")
    rate = amounts[_RATES[piece.kind][piece.voltage]] if charged else Decimal(0)
    cells = piece.own_cells + Decimal(piece.shared_cells) / 2
    points = piece.own_points + Decimal(piece.shared_points) / 2
    amount = Fraction(amounts["a1"] * cells + amounts["a2"] * points) * share + Fraction(kwh) * Fraction(rate)
    shown: dict[str, Value] = {"number": number, "voltage": Decimal(piece.voltage), "kwh": kwh, "rate": rate}
    counts = {"a1": amounts["a1"], "cells": cells, "a2": amounts["a2"], "points": points}
    name = "switchboard" if piece.voltage == _LOW else piece.kind
    steps = [Step(f"feeding.step.{name}", _PROVISION, {**shown, **counts, "amount": money(amount)})]
    cap = amounts.get(f"{piece.kind}_cap_{host_voltage}")  # The annex has none for 0.4 kV.
    if cap is not None and amount > Fraction(cap) * share:
        amount = Fraction(cap) * share
        steps.append(step("feeding.step.capped", _PROVISION, cap=money(amount)))
    return amount, steps


def _losses(prices: MonthPrices, fed: Sequence[Fed], own_wh: int) -> tuple[Fraction, list[Step]]:
    """Returns K. Sub-customers at a high and at a low voltage each count with their own line losses."""
    day = prices.month.start
    with_vat = (
        sum(Fraction(span.band_of(own_wh).tariff.day) * span.days for span in prices.spans) / prices.days
    )
    tariff = Fraction(with_vat) * 100 / (100 + Fraction(prices.vat_percent))
    shown = trimmed(rounded(tariff, 6))
    steps = [step("feeding.step.tariff", _PROVISION, rate=shown, percent=prices.vat_percent)]
    a8 = parameter("feeding.a8", day) if is_high_voltage(prices.group) else Decimal(0)
    total = Fraction()
    for high in sorted({each.high_voltage for each in fed}):
        kwh = energy(sum(each.kwh for each in fed if each.high_voltage == high))
        a9 = parameter("feeding.a9_high" if high else "feeding.a9_low", day)
        amount = Fraction(kwh) * tariff * Fraction(a8 + a9) / Fraction(100 - a8 - a9)
        total += amount
        steps.append(
            step("feeding.step.losses", _PROVISION, kwh=kwh, rate=shown, a8=a8, a9=a9, amount=money(amount))
        )
    return total, steps
