"""The one source of time. Instants are UTC; dates are Yerevan's."""

from datetime import UTC, date, datetime, time, timedelta

from core.rules.yerevan import YEREVAN, in_yerevan_unless_stated, yerevan_date

LONGEST_DELAY = timedelta(hours=48)
_CLOCKS_DIFFER_SECONDS = 60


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

    def follow(self, other: "Clock") -> None:
        self._shift = other._shift

    def advance(self, by: timedelta) -> None:
        self._shift += by


def end_of(day: date) -> datetime:
    """Returns the instant at which that day ends in Yerevan."""
    return datetime.combine(day + timedelta(days=1), time(), YEREVAN)


def time_of_sending(unix_time: int | None, *, arrived_at: datetime) -> datetime:
    """Returns when a message counts from: its network's time if in the past 48 hours, or else its arrival.

    A network keeps real time when our clock has been moved, so the delay is measured on both clocks.
    """
    if unix_time is None:
        return arrived_at
    delays = (int(now.timestamp()) - unix_time for now in (arrived_at, datetime.now(UTC)))
    credible = [each for each in delays if -_CLOCKS_DIFFER_SECONDS <= each <= LONGEST_DELAY.total_seconds()]
    return arrived_at - timedelta(seconds=max(0, min(credible, default=0)))


def on_our_clock(moment: datetime, *, now: datetime) -> datetime:
    """Returns a network's past moment by our clock, which may have been moved. It keeps the lesser age."""
    ages = (each - moment for each in (now, datetime.now(UTC)))
    credible = [age for age in ages if age.total_seconds() >= -_CLOCKS_DIFFER_SECONDS]
    return now - min(credible, default=timedelta(0))
