"""The days around a month's end in which a reading closes it."""

from datetime import date, timedelta

from core.rules.metering import counts_from
from core.rules.months import Month


def month_being_read(today: date) -> Month | None:
    """Returns the month that a reading taken today would close."""
    first = counts_from(today)
    return Month.of(first) - 1 if first.day == 1 else None


def last_day_to_read(month: Month) -> date:
    day = month.end
    while month_being_read(day + timedelta(days=1)) == month:
        day += timedelta(days=1)
    return day


def month_to_bill(today: date) -> Month:
    """Returns the latest month whose window has closed."""
    return (month_being_read(today) or Month.of(today)) - 1
