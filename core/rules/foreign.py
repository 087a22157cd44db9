"""Bulgaria's and Tajikistan's methods. They are not Armenian law, and §27 forbids charging under them.

Each result's first step says so. No bill, correction or penalty uses this module.
"""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from core.rules.errors import RuleError
from core.rules.parameters import parameter, whole_parameter
from core.rules.price import MonthPrices
from core.rules.steps import Step, step
from core.rules.units import energy, from_luma, from_wh, money, percent_of, rounded, to_wh, trimmed

Country = Literal["bulgaria", "tajikistan"]
Fault = Literal["error", "bypass"]

_HOURS_A_DAY = 24


class Periods(NamedTuple):
    """One zone's kWh: E1, E2 and E3 of Bulgaria's formula."""

    last: Decimal
    last_a_year_before: Decimal
    coming_a_year_before: Decimal


class Zoned(NamedTuple):
    day: Decimal
    night: Decimal
    amount: Decimal
    steps: tuple[Step, ...]


class Appliance(NamedTuple):
    kw: Decimal
    demand_factor: Decimal
    hours: Decimal


class UnmeteredUse(NamedTuple):
    kwh: Decimal
    amount: Decimal | None
    steps: tuple[Step, ...]


class ReactiveCost(NamedTuple):
    peak_percent: Decimal
    off_peak_percent: Decimal
    total: Decimal
    steps: tuple[Step, ...]


def equal_instalment(prices: MonthPrices, *, months: int, day: Periods, night: Periods | None) -> Zoned:
    """Returns a month's kWh and their cost. Each zone has E1 × E3 / (E2 × n), or E3 / n where E2 is zero."""
    if months < 1:
        raise RuleError("not_positive", "months")
    steps = [step("foreign.source.instalments", None)]
    monthly = {"day": Decimal(0), "night": Decimal(0)}
    for zone, periods in (("day", day), ("night", night)):
        if periods is None:
            continue
        last, before, coming = periods
        trend = Fraction(last) / Fraction(before) if before else 1
        monthly[zone] = kwh = energy(Fraction(coming) * trend / months)
        name = "foreign.step.instalment" if before else "foreign.step.instalment_no_trend"
        steps.append(
            step(name, None, zone=zone, last=last, before=before, coming=coming, months=months, kwh=kwh)
        )
    priced = prices.price(to_wh(monthly["day"]), to_wh(monthly["night"]))
    steps += [*priced.steps(), step("foreign.step.instalment_total", None, amount=priced.total)]
    return Zoned(monthly["day"], monthly["night"], priced.total, tuple(steps))


def faulty_tariff_switch(
    prices: MonthPrices,
    *,
    day: Decimal,
    night: Decimal,
    last_year: tuple[Decimal, Decimal] | None = None,
    discovered: date | None = None,
) -> Zoned:
    """Divides a month's kWh between the zones again. The amount is what that adds to the month's cost.

    With `discovered`, only the month's days that fall within the longest period before it are divided again.
    """
    month, day_wh, total_wh = prices.month, to_wh(day), to_wh(day) + to_wh(night)
    steps = [step("foreign.source.switch", None)]
    if last_year and any(last_year):
        share = Fraction(last_year[0]) / Fraction(sum(last_year))
        steps.append(step("foreign.step.switch_last_year", None, day=last_year[0], night=last_year[1]))
    else:
        percent = parameter("bulgaria.switch_day_percent", month.start)
        share = percent_of(1, percent)
        steps.append(step("foreign.step.switch_fixed", None, day=percent, night=100 - percent))
    moved = total_wh * share - day_wh
    if discovered:
        if discovered < month.start:
            raise RuleError("before", "discovered", other="month")
        limit = whole_parameter("bulgaria.max_days", discovered)
        days = max((month.end - max(month.start, discovered - timedelta(days=limit))).days, 0)
        if days < month.days:
            moved *= Fraction(days, month.days)
            steps.append(
                step("foreign.step.switch_limit", None, limit=limit, days=days, month_days=month.days)
            )
    new_day_wh = int(rounded(day_wh + moved, 0))
    billed, due = prices.price(day_wh, total_wh - day_wh), prices.price(new_day_wh, total_wh - new_day_wh)
    day, night, amount = from_wh(due.day_wh), from_wh(due.night_wh), from_luma(due.luma - billed.luma)
    steps += [
        step("foreign.step.switch_split", None, kwh=from_wh(total_wh), day=day, night=night),
        *due.steps(),
        step("foreign.step.switch_amount", None, due=due.total, billed=billed.total, amount=amount),
    ]
    return Zoned(day, night, amount, tuple(steps))


def unmetered_by_capacity(
    *, fault: Fault, kw: Decimal, days: int, business: bool, rates: Sequence[Decimal], on: date | None = None
) -> UnmeteredUse:
    """Bulgaria's method: a part of the connection's or line's kW for fixed hours, at the dearest rate."""
    divisor = parameter(f"bulgaria.{fault}_capacity_divisor", on)
    hours = parameter(f"bulgaria.{fault}_{'business' if business else 'household'}_hours", on)
    counted = min(days, whole_parameter("bulgaria.max_days", on))
    exact = Fraction(kw) / Fraction(divisor) * Fraction(hours) * counted
    kwh = energy(exact)
    amount = money(kwh * max(rates)) if rates else None
    steps = [step("foreign.source.unmetered_bulgaria", None)]
    if counted < days:
        steps.append(step("foreign.step.days_limit", None, days=days, limit=counted))
    steps.append(
        step(
            f"foreign.step.unmetered.{fault}",
            None,
            kw=kw,
            divisor=divisor,
            hours=hours,
            days=counted,
            kwh=kwh,
        )
    )
    if rates:
        steps.append(step("foreign.step.dearest_rate", None, kwh=kwh, rate=max(rates), amount=amount))
    return UnmeteredUse(kwh, amount, tuple(steps))


def unmetered_by_appliances(appliances: Sequence[Appliance], *, days: int) -> UnmeteredUse:
    """Tajikistan's method: the sum of each appliance's kW × demand factor × daily hours × days."""
    steps, total = [step("foreign.source.unmetered_tajikistan", None)], Fraction()
    for place, (kw, factor, hours) in enumerate(appliances):
        for field, value, limit in (("demand_factor", factor, 1), ("hours", hours, _HOURS_A_DAY)):
            if value > limit:
                raise RuleError("too_large", f"appliances.{place}.{field}", limit=limit)
        used = Fraction(kw) * Fraction(factor) * Fraction(hours) * days
        total += used
        steps.append(
            step(
                "foreign.step.appliance", None, kw=kw, factor=factor, hours=hours, days=days, kwh=energy(used)
            )
        )
    return UnmeteredUse(
        energy(total), None, (*steps, step("foreign.step.appliances", None, kwh=energy(total)))
    )


def reactive_energy_cost(
    *,
    cost: Decimal,
    peak_kw: Decimal,
    peak_kvar: Decimal,
    agreed_peak_kvar: Decimal,
    off_peak_kvar: Decimal,
    agreed_off_peak_kvar: Decimal,
    permitted_kw: Decimal | None = None,
    on: date | None = None,
) -> ReactiveCost:
    """Returns a business's cost with Tajikistan's surcharge or discount.

    The threshold is on the contract's permitted kW, so without that figure the method is taken to apply.
    """
    if not peak_kw:
        raise RuleError("not_positive", "peak_kw")
    source, least = step("foreign.source.reactive", None), parameter("tajikistan.reactive_min_kw", on)
    if permitted_kw is not None and permitted_kw < least:
        exempt = step("foreign.step.reactive_exempt", None, kw=permitted_kw, least=least)
        return ReactiveCost(Decimal(0), Decimal(0), money(cost), (source, exempt))
    high, low, discount = (
        parameter(f"tajikistan.reactive_{name}", on)
        for name in ("peak_factor", "off_peak_factor", "discount_percent")
    )
    excess, gap = max(peak_kvar - agreed_peak_kvar, Decimal(0)), abs(off_peak_kvar - agreed_off_peak_kvar)
    peak = Fraction(high) * Fraction(excess) / Fraction(peak_kw)
    off_peak = Fraction(low) * Fraction(gap) / Fraction(peak_kw) - Fraction(discount)
    total = money(Fraction(cost) * (1 + peak / 100) * (1 + off_peak / 100))
    first, second = trimmed(rounded(peak, 4)), trimmed(rounded(off_peak, 4))
    steps = (
        source,
        step("foreign.step.reactive_peak", None, factor=high, kvar=excess, kw=peak_kw, percent=first),
        step(
            "foreign.step.reactive_off_peak",
            None,
            factor=low,
            kvar=gap,
            kw=peak_kw,
            discount=discount,
            percent=second,
        ),
        step("foreign.step.reactive_total", None, cost=cost, peak=first, off_peak=second, total=total),
    )
    return ReactiveCost(first, second, total, steps)


def quality_compensation(
    *, country: Country, cost: Decimal, on: date | None = None
) -> tuple[Decimal, tuple[Step, ...]]:
    """Returns what a customer in that country is owed for energy of poor quality, from its cost."""
    percent = parameter(f"{country}.quality_percent", on)
    amount = money(percent_of(cost, percent))
    return amount, (
        step(f"foreign.source.quality.{country}", None),
        step("foreign.step.quality", None, percent=percent, cost=cost, amount=amount),
    )
