"""What paying late costs a business (§87, contract 21)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from core.rules.allocation import Payment
from core.rules.errors import refuse_negative
from core.rules.months import Month
from core.rules.parameters import parameter, whole_parameter
from core.rules.steps import Step, step
from core.rules.tariffs import HOUSEHOLDS, check_group
from core.rules.units import mean, money, percent_of

_DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class LatePenalty:
    """The late penalty that has accrued on one bill, billed or not. A household has no `first_day`."""

    penalty: Decimal
    first_day: date | None
    days: int
    daily_percent: Decimal
    cap: Decimal
    capped: bool
    unpaid: Decimal
    steps: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class Advance:
    """The largest advance payment that may be asked, until the end of `until`.

    With no `until`, nothing may.
    """

    limit: Decimal
    until: date | None
    steps: tuple[Step, ...]


def late_penalty(
    *,
    month: Month,
    group: str,
    amount: Decimal,
    due: date,
    as_of: date,
    payments: Sequence[Payment] = (),
    excused: Sequence[tuple[date, date]] = (),
) -> LatePenalty:
    """Works out the late penalty on one bill.

    `amount` is the bill without its penalties, and `payments` what went to it. `as_of` itself counts.
    `excused` holds the first and last day of each period of force majeure, which costs nothing.
    """
    check_group(group)
    refuse_negative(amount=amount, payments=min((payment.amount for payment in payments), default=0))
    nothing, unpaid = money(0), _unpaid(amount, payments, as_of)
    if group in HOUSEHOLDS:
        return LatePenalty(
            nothing, None, 0, Decimal(0), nothing, False, unpaid, (step("late_household", "87"),)
        )

    earliest = month.end.replace(day=whole_parameter("late_penalty.first_day_of_month", month.end))
    first_day = max(earliest, due + _DAY)
    percent = parameter("late_penalty.daily_percent", first_day)
    cap_percent = parameter("late_penalty.cap_percent", first_day)
    overdue = _unpaid(amount, payments, min(first_day - _DAY, as_of))
    cap = percent_of(overdue, cap_percent)
    steps = [
        step(
            "late_first_day", "contract 21", first_day=first_day, earliest=earliest, due=due, percent=percent
        )
    ]
    accrued, days, left_out = Fraction(), 0, False
    for first, count, principal in _stretches(amount, payments, first_day, as_of, excused):
        last = first + timedelta(days=count - 1)
        if any(since <= first <= until for since, until in excused):
            steps.append(step("late_excused", "contract 23", first=first, last=last))
            left_out = True
            continue
        accrued += percent_of(principal, percent) * count
        days += count
        steps.append(
            step(
                "late_days",
                "contract 21",
                first=first,
                last=last,
                count=count,
                unpaid=principal,
                percent=percent,
            )
        )

    penalty, capped = money(min(accrued, cap)), bool(accrued) and accrued >= cap
    if not accrued:
        name = "late_all_excused" if left_out else "late_not_yet" if unpaid else "late_paid_in_time"
        steps.append(step(name, "contract 21", as_of=as_of))
    else:
        name = "late_capped" if capped else "late_total"
        steps.append(
            step(
                name,
                "contract 21",
                as_of=as_of,
                penalty=penalty,
                cap=money(cap),
                percent=cap_percent,
                overdue=overdue,
            )
        )
    return LatePenalty(penalty, first_day, days, percent, money(cap), capped, unpaid, tuple(steps))


def advance_allowed(
    *, group: str, breaches: Sequence[date], costs: Mapping[Month, Decimal], today: date
) -> Advance:
    """Works out the advance payment that may be asked after repeated late payment.

    `breaches` are the first days on which bills were overdue; `costs` is each billed month's energy.

    The previous year is the calendar year before the repeat, averaged over its billed months.
    """
    check_group(group)
    if group in HOUSEHOLDS:
        return Advance(money(0), None, (step("advance_household", "87"),))
    within = whole_parameter("advance.repeat_within_months", today)
    months = whole_parameter("advance.ask_within_months", today)
    past = sorted({day for day in breaches if day <= today})
    repeated = len(past) > 1 and past[-1] <= _months_after(past[-2], within)
    if not repeated or today > (until := _months_after(past[-1], months)):
        return Advance(money(0), None, (step("advance_no_repeat", "87(2)", within=within, months=months),))
    year = past[-1].year - 1
    known = [cost for month, cost in costs.items() if month.year == year]
    if not known:
        return Advance(money(0), None, (step("advance_no_history", "87(2)", year=year),))
    percent = parameter("advance.percent", today)
    limit = money(percent_of(mean(known), percent))
    allowed = step(
        "advance",
        "87(2)",
        repeat=past[-1],
        within=within,
        until=until,
        percent=percent,
        year=year,
        average=money(mean(known)),
        limit=limit,
    )
    return Advance(limit, until, (allowed,))


def _unpaid(amount: Decimal, payments: Sequence[Payment], day: date) -> Decimal:
    return money(max(amount - sum(payment.amount for payment in payments if payment.day <= day), Decimal(0)))


def _stretches(
    amount: Decimal,
    payments: Sequence[Payment],
    first_day: date,
    as_of: date,
    excused: Sequence[tuple[date, date]],
) -> Iterator[tuple[date, int, Decimal]]:
    """Yields the first day, length and principal of each run of days that ended with the same sum unpaid."""
    if as_of < first_day:
        return
    changes = [each.day for each in payments if each.amount]
    changes += [day for since, until in excused for day in (since, until + _DAY)]
    starts = sorted({first_day, *(day for day in changes if first_day < day <= as_of)})
    for start, end in zip(starts, [*starts[1:], as_of + _DAY], strict=True):
        if principal := _unpaid(amount, payments, start):
            yield start, (end - start).days, principal


def _months_after(day: date, months: int) -> date:
    month = Month.of(day) + months
    return month.start.replace(day=min(day.day, month.days))
