"""Which days and readings of a meter belong to a card whose contract begins or ends at a hand-over.

A hand-over reading counts as any other does: at 00:00 on its day, or on the 1st if it is in a month's window.
"""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from core.rules.metering import Mark, Quantity, Reading, counts_from
from core.rules.months import Month
from core.rules.parameters import whole_parameter

_DAY = timedelta(days=1)


class Bound(NamedTuple):
    """The day on which a contract begins or ends, and the hand-over reading of that day."""

    day: date
    reading_id: int | None


def first_month(opened_on: date) -> Month:
    return Month.of(counts_from(opened_on))


def final_month(closed_on: date, *, first: Month | None, first_read_on: date | None) -> Month:
    """Returns the last month to bill. A contract that begins and ends in one window gets the month after."""
    mark = counts_from(closed_on)
    if first and first_read_on and first.start == mark and first_read_on < closed_on:
        return first
    return Month.of(mark - _DAY)


def days_held(month: Month, opened_on: date | None, closed_on: date | None) -> tuple[date, date]:
    """Returns the first day of the month that is the card's, and the first after it that is not."""
    start = min(max(month.start, counts_from(opened_on)), month.end) if opened_on else month.start
    return start, max(min(month.end, counts_from(closed_on)), start) if closed_on else month.end


def handover_on(day: date | None, readings: Sequence[Reading]) -> int | None:
    """Returns the id of the reading that stands for a hand-over on that day: staff's, or else the latest."""
    that_day = ((each.source == "staff", each.id) for each in readings if each.taken_on == day)
    return max(that_day, default=(False, None))[1]


def own_readings(
    readings: Sequence[Reading], opening: Bound | None, closing: Bound | None, *, within_window: bool = False
) -> list[Reading]:
    """Returns the readings of the card's own time, in which nothing can supersede a hand-over reading.

    So the leaver's last kWh and the newcomer's first always meet. `within_window` says that the card's
    only month opens and closes in one window.
    """
    changes = _meter_changes(readings)
    pinned = {bound.reading_id for bound in (opening, closing) if bound}
    marks = {counts_from(bound.day) for bound in (opening, None if within_window else closing) if bound}
    first, last = opening.day if opening else date.min, closing.day if closing else date.max
    return [
        each
        for each in readings
        if each.id in pinned
        or (
            first <= each.taken_on <= last
            and (
                each.taken_on in changes or (counts_from(each.taken_on) not in marks and each.taken_on < last)
            )
        )
    ]


def out_of_first_window(readings: Sequence[Reading], start: date, closing: Bound | None) -> list[Reading]:
    """Dates just after the window a change of meter, or the closing, that falls in a card's first window.

    Left in it they would close the month before, which this card does not have, and kWh would be lost.
    """
    after = start + whole_parameter("bill.window_last_day", start) * _DAY
    changes = _meter_changes(readings)
    moved = []
    for each in readings:
        if counts_from(each.taken_on) == start:
            if closing and each.id == closing.reading_id:
                each = each._replace(taken_on=after + _DAY)
            elif each.taken_on in changes:
                each = each._replace(taken_on=after)
        moved.append(each)
    return moved


def with_true_days(quantity: Quantity, readings: Sequence[Reading]) -> Quantity:
    """Gives the marks of a quantity the days on which their readings were really taken."""
    days: dict[int | None, date] = {each.id: each.taken_on for each in readings}

    def dated(mark: Mark) -> Mark:
        return mark._replace(on=days.get(mark.reading_id, mark.on))

    parts = [
        part._replace(opening=dated(part.opening), closing=dated(part.closing)) for part in quantity.parts
    ]
    return quantity._replace(parts=parts)


def _meter_changes(readings: Sequence[Reading]) -> set[date]:
    """Returns the days on which a meter followed another."""
    installed: dict[int, date] = {}
    for each in readings:
        installed[each.meter_id] = min(each.taken_on, installed.get(each.meter_id, date.max))
    return set(sorted(installed.values())[1:])
