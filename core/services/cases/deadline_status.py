"""Where a case stands against its deadline."""

from dataclasses import dataclass
from datetime import date, timedelta

from core.rules.calendar import Calendar
from core.rules.deadlines import case_deadline
from core.services.cases.records import Case
from locales import Text

_DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class DeadlineStatus:
    days_left: int  # business days after today; negative once some have passed since the deadline
    due_today: bool
    overdue: bool
    # The deadline by today's calendar, where that is no longer the stored one. The stored one holds.
    calendar_deadline: date | None
    can_extend: bool

    @property
    def label(self) -> Text:
        if self.overdue:
            return Text("case.standing.overdue")
        if self.due_today:
            return Text("case.standing.due_today")
        return Text("case.standing.days_left", count=self.days_left)


def business_days_left(deadline: date, *, calendar: Calendar, today: date) -> int:
    if today <= deadline:
        return calendar.business_days_between(today + _DAY, deadline + _DAY)
    return -calendar.business_days_between(deadline + _DAY, today + _DAY)


def deadline_status(case: Case, *, calendar: Calendar, today: date) -> DeadlineStatus:
    """Returns how a case stands against its deadline.

    A closed case stands as it did on the day it was closed.
    """
    day = case.closed_on or today
    start = case.counts_from or case.received
    by_calendar = case_deadline(calendar, kind=case.kind, received=start, extended=case.extended).day
    in_time = case.is_open and day <= case.deadline
    return DeadlineStatus(
        days_left=business_days_left(case.deadline, calendar=calendar, today=day),
        due_today=case.is_open and day == case.deadline,
        overdue=day > case.deadline,
        calendar_deadline=None if case.deadline in (by_calendar, case.merged_deadline) else by_calendar,
        can_extend=in_time and case.terms.extended_period is not None and not case.extended,
    )
