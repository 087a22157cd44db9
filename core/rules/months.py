"""The settlement month."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

_WRITTEN = re.compile(r"([0-9]{4})-([0-9]{2})")


@dataclass(frozen=True, order=True, slots=True)
class Month:
    year: int
    number: int

    def __post_init__(self) -> None:
        if not (1 <= self.number <= 12 and 1 <= self.year <= 9999):
            raise ValueError(f"{self.year}-{self.number:02} is not a month")

    @classmethod
    def parse(cls, text: str) -> "Month":
        """Reads `YYYY-MM`. The years are bounded so that arithmetic on the result cannot overflow."""
        written = _WRITTEN.fullmatch(text)
        if not written or not 1900 <= int(written[1]) <= 2999:
            raise ValueError(f"{text!r} is not a month written as YYYY-MM")
        return cls(int(written[1]), int(written[2]))

    @classmethod
    def of(cls, day: date) -> "Month":
        return cls(day.year, day.month)

    @property
    def start(self) -> date:
        return date(self.year, self.number, 1)

    @property
    def end(self) -> date:
        """Returns the first day after the month."""
        return (self + 1).start

    @property
    def last_day(self) -> date:
        return self.end - timedelta(days=1)

    @property
    def days(self) -> int:
        return (self.end - self.start).days

    def since(self, earlier: "Month") -> int:
        return (self.year - earlier.year) * 12 + self.number - earlier.number

    def until(self, end: "Month") -> Iterator["Month"]:
        """Yields this month and the following ones, without `end`."""
        return (self + step for step in range(end.since(self)))

    def __add__(self, months: int) -> "Month":
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    def __sub__(self, months: int) -> "Month":
        return self + -months

    def __str__(self) -> str:
        return f"{self.year:04}-{self.number:02}"
