"""What a faulty meter missed or over-counted (§94, §95). `metered_kwh` covers the days that are counted."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from core.rules.calendar import Calendar
from core.rules.errors import RuleError, refuse_negative
from core.rules.parameters import whole_parameter
from core.rules.steps import Step, step
from core.rules.units import Exact, energy, mean

Flow = Literal["import", "export"]

_DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Recalculation:
    """The result of recalculating a faulty meter's energy.

    `kwh` are to be added, or taken off if negative.
    """

    kwh: Decimal
    steps: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class DailyAverages:
    business_day_kwh: Exact
    other_day_kwh: Exact
    steps: tuple[Step, ...] = ()


def by_control_meter(*, control_kwh: Decimal, losses_kwh: Decimal, metered_kwh: Decimal) -> Recalculation:
    refuse_negative(control_kwh=control_kwh, losses_kwh=losses_kwh, metered_kwh=metered_kwh)
    shown = step("recalc_control", "94(1)", control=control_kwh, losses=losses_kwh, metered=metered_kwh)
    return _result(control_kwh + losses_kwh - metered_kwh, shown)


def by_memory(*, memory_kwh: Decimal, metered_kwh: Decimal) -> Recalculation:
    refuse_negative(memory_kwh=memory_kwh, metered_kwh=metered_kwh)
    return _result(
        memory_kwh - metered_kwh, step("recalc_memory", "94(2)", memory=memory_kwh, metered=metered_kwh)
    )


def by_daily_averages(
    calendar: Calendar,
    *,
    failed: date,
    discovered: date,
    averages: DailyAverages,
    metered_kwh: Decimal,
    flow: Flow | None = None,
) -> Recalculation:
    """Recalculates from daily averages.

    This is §94(3); or §94(4), which is called once for each `flow` of a reversible meter.
    """
    business_kwh, other_kwh = averages.business_day_kwh, averages.other_day_kwh
    refuse_negative(business_day_kwh=business_kwh, other_day_kwh=other_kwh, metered_kwh=metered_kwh)
    if discovered < failed:
        raise RuleError("before", "discovered", other="failed")
    provision = "94(4)" if flow else "94(3)"
    limit = whole_parameter("recalculation.automated_max_days", discovered)
    days = min((discovered - failed).days, limit)
    first = discovered - timedelta(days=days)
    business = calendar.business_days_between(first, discovered)
    return _result(
        business * Fraction(business_kwh) + (days - business) * Fraction(other_kwh) - Fraction(metered_kwh),
        *([step("recalc_flow", provision, flow_of=flow)] if flow else []),
        *averages.steps,
        step("recalc_period", provision, first=first, discovered=discovered, days=days, limit=limit),
        step(
            "recalc_averages",
            provision,
            business=business,
            business_kwh=energy(business_kwh),
            other=days - business,
            other_kwh=energy(other_kwh),
            metered=metered_kwh,
        ),
    )


def averages_before_failure(
    calendar: Calendar, *, daily_kwh: Mapping[date, Decimal], failed: date
) -> DailyAverages:
    """Returns the daily averages before a meter failed.

    They come from the automated system's record of the business days and other days just before the failure.
    """
    refuse_negative(daily_kwh=min(daily_kwh.values(), default=0))
    found: dict[bool, list[Decimal]] = {True: [], False: []}
    for day in _days_to_average(calendar, failed):
        if day not in daily_kwh:
            raise RuleError("day_missing", "daily_kwh", day=day)
        found[calendar.is_working_day(day)].append(daily_kwh[day])
    chosen = step("recalc_before_failure", "94", business=len(found[True]), other=len(found[False]))
    return DailyAverages(mean(found[True]), mean(found[False]), (chosen,))


def _days_to_average(calendar: Calendar, failed: date) -> Iterator[date]:
    """Yields the business days and the other days that are averaged before a failure, the latest first."""
    wanted = {
        True: whole_parameter("recalculation.average_business_days", failed),
        False: whole_parameter("recalculation.average_other_days", failed),
    }
    day = failed
    while any(wanted.values()):
        day -= _DAY
        if wanted[working := calendar.is_working_day(day)]:
            wanted[working] -= 1
            yield day


def is_new_contract(calendar: Calendar, *, contract_start: date, failed: date) -> bool:
    """Tells whether the contract is so new that §94(4) takes its averages from after the repair.

    It is too if the days to average before the failure would precede it, as they may around holidays.
    """
    if failed < contract_start:
        raise RuleError("before", "failed", other="contract_start")
    if (failed - contract_start).days <= whole_parameter("recalculation.new_contract_days", failed):
        return True
    return min(_days_to_average(calendar, failed)) < contract_start


def averages_after_repair(
    calendar: Calendar,
    *,
    import_kwh: Mapping[date, Decimal],
    export_kwh: Mapping[date, Decimal],
    repaired: date,
) -> tuple[DailyAverages, DailyAverages]:
    """Returns the daily averages of import and of export after a repair.

    They are over the first days that had a flow either way.
    """
    refuse_negative(
        daily_kwh=min(import_kwh.values(), default=0), export_daily_kwh=min(export_kwh.values(), default=0)
    )
    count = whole_parameter("recalculation.days_after_repair", repaired)
    flowing = {day for record in (import_kwh, export_kwh) for day, kwh in record.items() if kwh}
    days = sorted(day for day in flowing if day > repaired)[:count]
    business = [day for day in days if calendar.is_working_day(day)]
    other = [day for day in days if day not in business]
    if len(days) < count or not business or not other:
        raise RuleError("too_few_days", "daily_kwh", count=count)
    chosen = step("recalc_after_repair", "94(4)", days=count)

    def averaged(field: str, record: Mapping[date, Decimal]) -> DailyAverages:
        if missing := [day for day in days if day not in record]:
            raise RuleError("day_missing", field, day=missing[0])
        return DailyAverages(
            mean([record[day] for day in business]), mean([record[day] for day in other]), (chosen,)
        )

    return averaged("daily_kwh", import_kwh), averaged("export_daily_kwh", export_kwh)


def by_meter_error(*, metered_kwh: Decimal, error_percent: Decimal) -> Recalculation:
    """Recalculates from the meter's measured error.

    `error_percent` is what lies beyond the permitted range: negative for a slow meter.
    """
    refuse_negative(metered_kwh=metered_kwh)
    _check_error("error_percent", error_percent)
    name = "recalc_fast" if error_percent > 0 else "recalc_slow"
    shown = step(name, "94(5)", metered=metered_kwh, percent=abs(error_percent))
    return _result(_corrected(metered_kwh, error_percent, parts=1), shown)


def by_transformer_errors(*, metered_kwh: Decimal, error_percents: Sequence[Decimal]) -> Recalculation:
    """Recalculates from the current transformers' errors.

    There is one for each: negative if it under-reads, zero if it is sound.
    """
    refuse_negative(metered_kwh=metered_kwh)
    if not error_percents:
        raise RuleError("required", "error_percents")
    count, total, steps = len(error_percents), Fraction(), []
    for number, percent in enumerate(error_percents, start=1):
        _check_error("error_percents", percent)
        part = _corrected(metered_kwh, percent, parts=count)
        total += part
        name = "recalc_transformer_" + ("over" if percent > 0 else "under" if percent else "sound")
        steps.append(
            step(
                name,
                "95(2)",
                number=number,
                count=count,
                metered=metered_kwh,
                percent=abs(percent),
                kwh=energy(part),
            )
        )
    return _result(total, *steps)


def by_last_year(
    *,
    days: int,
    last_year_daily_kwh: Exact | None,
    recent_months_kwh: Sequence[Decimal] | None,
    year_before_months_kwh: Sequence[Decimal] | None,
    metered_kwh: Decimal,
    on: date | None,
    after_repair_daily_kwh: Exact | None = None,
) -> Recalculation:
    """Recalculates from last year's use, by §94(6).

    The average after repair, if given, stands in for an empty month a year before.
    """
    refuse_negative(
        days=days,
        last_year_daily_kwh=last_year_daily_kwh,
        after_repair_daily_kwh=after_repair_daily_kwh,
        metered_kwh=metered_kwh,
    )
    span = whole_parameter("recalculation.trend_months", on)
    for field, months in (
        ("recent_months_kwh", recent_months_kwh),
        ("year_before_months_kwh", year_before_months_kwh),
    ):
        if months is not None and len(months) != span:
            raise RuleError("wrong_length", field, count=span)
        refuse_negative(**{field: min(months or [Decimal(0)])})
    recent, earlier = recent_months_kwh or [Decimal(0)], year_before_months_kwh or [Decimal(0)]
    if not last_year_daily_kwh and after_repair_daily_kwh is not None:
        daily = Fraction(after_repair_daily_kwh)
        basis = step("recalc_month_after_repair", "94(6)", daily=energy(daily))
    elif last_year_daily_kwh is None:
        raise RuleError("required", "last_year_daily_kwh")
    elif all(recent) and all(earlier):
        daily = Fraction(last_year_daily_kwh) * mean(recent) / mean(earlier)
        basis = step(
            "recalc_trend",
            "94(6)",
            last_year=energy(last_year_daily_kwh),
            months=span,
            recent=energy(sum(recent)),
            earlier=energy(sum(earlier)),
            daily=energy(daily),
        )
    else:
        daily = Fraction(last_year_daily_kwh)
        basis = step("recalc_no_trend", "94(6)", months=span, daily=energy(daily))
    return _over_days(days, whole_parameter("recalculation.history_max_days", on), daily, metered_kwh, basis)


def by_last_year_flows(
    *,
    days: int,
    last_year_daily_kwh: Exact | None,
    metered_kwh: Decimal,
    on: date | None,
    after_repair_daily_kwh: Exact | None = None,
) -> Recalculation:
    """Recalculates from last year's flows, by §94(7), for one zone, in net import: export is negative.

    None means no flows a year before, since flows that cancel out have an average of zero.
    """
    refuse_negative(days=days)
    if last_year_daily_kwh is not None:
        name, daily = "recalc_net_flow", last_year_daily_kwh
    elif after_repair_daily_kwh is not None:
        name, daily = "recalc_month_after_repair", after_repair_daily_kwh
    else:
        raise RuleError("required", "last_year_daily_kwh")
    limit = whole_parameter("recalculation.reversible_max_days", on)
    return _over_days(days, limit, Fraction(daily), metered_kwh, step(name, "94(7)", daily=energy(daily)))


def _over_days(days: int, limit: int, daily: Fraction, metered_kwh: Decimal, basis: Step) -> Recalculation:
    counted = min(days, limit)
    return _result(
        counted * daily - Fraction(metered_kwh),
        basis,
        *([step("recalc_days_capped", basis.provision, days=days, limit=limit)] if days > limit else []),
        step("recalc_days", basis.provision, days=counted, daily=energy(daily), metered=metered_kwh),
    )


def _check_error(field: str, percent: Decimal) -> None:
    if percent < -100:
        raise RuleError("too_small", field, limit=-100)


def _corrected(metered_kwh: Decimal, error_percent: Decimal, *, parts: int) -> Fraction:
    """Returns the kWh to add for a measured error.

    The text divides by what was over-counted too, but not by what was missed.
    """
    error = Fraction(error_percent)
    return -Fraction(metered_kwh) * error / (100 * parts + max(error, Fraction()))


def _result(exact: Exact, *steps: Step) -> Recalculation:
    kwh = energy(exact)
    name = "recalc_add" if kwh > 0 else "recalc_take_off" if kwh else "recalc_nothing"
    return Recalculation(kwh, (*steps, step(name, steps[-1].provision, kwh=abs(kwh))))
