"""Armenia's working days, and periods counted in them. A period starts the day after its event."""

from collections.abc import Callable, Mapping
from datetime import date, timedelta
from functools import cache

from core.rules.errors import refuse_negative

_DAY = timedelta(days=1)


class Calendar:
    """Armenia's working days.

    `overrides` are an operator's word on whether a day is worked, since the government moves days.
    """

    def __init__(self, overrides: Mapping[date, bool] | None = None) -> None:
        self.overrides = dict(overrides or {})

    def is_working_day(self, day: date) -> bool:
        override = self.overrides.get(day)
        return _national_calendar(day.year)(day) if override is None else override

    def after_business_days(self, event: date, days: int) -> date:
        """Returns the last day of a period of that many business days."""
        refuse_negative(business_days=days)
        day = event
        for _ in range(days):
            day = self._working_day_from(day + _DAY)
        return day

    def after_days(self, event: date, days: int) -> date:
        """Returns the last day of a period of calendar days, which runs on to a working day."""
        refuse_negative(days=days)
        return self._working_day_from(event + timedelta(days=days))

    def business_days_between(self, start: date, end: date) -> int:
        """Counts the business days from `start`, without `end`."""
        return sum(self.is_working_day(start + timedelta(days=n)) for n in range((end - start).days))

    def _working_day_from(self, day: date) -> date:
        while not self.is_working_day(day):
            day += _DAY
        return day


@cache
def _national_calendar(year: int) -> Callable[[date], bool]:
    from holidays import country_holidays

    # The neighbours too: a worked Saturday is listed under the year of the day off that it pays for.
    return country_holidays("AM", years=(year - 1, year, year + 1)).is_working_day
