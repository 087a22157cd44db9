"""Choosing the meter that a reading belongs to."""

from collections.abc import Sequence
from datetime import date
from typing import TypeVar

Day = TypeVar("Day", date, int)


def meter_in_place(installed: Sequence[Day | None], day: Day) -> int:
    """Returns the position of the meter in place on that day, given when each was installed, in order.

    On the day of a change that is the new meter. Before any was installed it is the first.
    """
    return max((position for position, since in enumerate(installed) if (since or day) <= day), default=0)
