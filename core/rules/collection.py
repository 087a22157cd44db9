"""The sums and days of collecting a debt: proposed instalments, warnings and reconnection."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from core.rules.allocation import Payment
from core.rules.calendar import Calendar
from core.rules.months import Month
from core.rules.parameters import whole_parameter
from core.rules.units import money
from core.rules.yerevan import YEREVAN, yerevan_date

_DAY = timedelta(days=1)


def earliest_disconnection(calendar: Calendar, *, delivered: date, business_days: int) -> date:
    """Returns the day after a warning's period, which runs from its delivery (§6)."""
    return calendar.after_business_days(delivered, business_days) + _DAY


def is_day_off_or_its_eve(calendar: Calendar, day: date) -> bool:
    return not (calendar.is_working_day(day) and calendar.is_working_day(day + _DAY))


def first_day_clear_of_days_off(calendar: Calendar, day: date) -> date:
    while is_day_off_or_its_eve(calendar, day):
        day += _DAY
    return day


def reconnection_deadline(calendar: Calendar, *, since: datetime, hours: int, by_noon: bool) -> datetime:
    """Returns when supply must be back. Bulgaria's `by_noon` of the next business day only shortens that."""
    deadline = since + timedelta(hours=hours)
    if not by_noon:
        return deadline
    day = yerevan_date(since)
    noon = time(whole_parameter("bulgaria.reconnection_hour", day))
    return min(deadline, datetime.combine(calendar.after_business_days(day, 1), noon, YEREVAN))


def most_instalments(debt: Decimal, *, limit: int, smallest: Decimal) -> int:
    """Returns how many instalments a debt may be split into. A small one can still be put off, as one."""
    return max(1, min(limit, int(debt // max(smallest, Decimal(1)))))


def monthly_instalments(calendar: Calendar, *, debt: Decimal, count: int, first: date) -> tuple[Payment, ...]:
    """Splits a debt into monthly instalments of whole drams. The last takes what is left over.

    One that falls on a day off runs on to a working day.
    """
    each = money(debt // count)
    amounts = [*[each] * (count - 1), money(debt - each * (count - 1))]
    months = (Month.of(first) + later for later in range(count))
    days = (calendar.after_days(month.start.replace(day=min(first.day, month.days)), 0) for month in months)
    return tuple(map(Payment, days, amounts))


def unpaid_instalments(instalments: Sequence[Payment], remaining: Decimal) -> tuple[Payment, ...]:
    """Returns what is left of the instalments when only `remaining` is. The earliest are paid first."""
    left = []
    for instalment in sorted(instalments, reverse=True):
        if (amount := min(instalment.amount, remaining)) > 0:
            left.append(Payment(instalment.day, money(amount)))
            remaining -= amount
    return tuple(reversed(left))
