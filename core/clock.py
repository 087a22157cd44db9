"""The one source of time. Instants are UTC; dates are Yerevan's."""

from datetime import UTC, date, datetime, time, timedelta

from core.rules.yerevan import YEREVAN, in_yerevan_unless_stated, yerevan_date


class Clock:
    """Tells the time: real time, or time that runs on from a chosen start.

    A moment with no offset is in Yerevan.
    """

    def __init__(self, start: datetime | None = None) -> None:
        self._shift = timedelta(0)
        if start is not None:
            self.move_to(start)

    @property
    def shifted(self) -> bool:
        return bool(self._shift)

    def now(self) -> datetime:
        return datetime.now(UTC) + self._shift

    def today(self) -> date:
        return yerevan_date(self.now())

    def move_to(self, moment: datetime) -> None:
        self._shift = in_yerevan_unless_stated(moment) - datetime.now(UTC)

    def advance(self, by: timedelta) -> None:
        self._shift += by


def end_of(day: date) -> datetime:
    """Returns the instant at which that day ends in Yerevan."""
    return datetime.combine(day + timedelta(days=1), time(), YEREVAN)
