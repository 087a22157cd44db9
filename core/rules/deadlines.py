"""The days by which a case must be answered, a bill paid and an offer signed."""

from dataclasses import dataclass
from datetime import date, timedelta

from core.rules.calendar import Calendar
from core.rules.case_kinds import CASE_KINDS
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.parameters import whole_parameter
from core.rules.steps import Step, step


@dataclass(frozen=True, slots=True)
class Deadline:
    """The end of a legal period.

    `day` is the period's last, and still in time. `days` is the period's length as the law gives it.
    """

    day: date
    days: int
    provision: str | None
    steps: tuple[Step, ...]


def business_day_deadline(
    calendar: Calendar, event: date, days: int, provision: str | None = None
) -> Deadline:
    last = calendar.after_business_days(event, days)
    skipped = (last - event).days - days
    counted = step("business_days", provision, event=event, count=days, skipped=skipped, deadline=last)
    return Deadline(last, days, provision, (counted,))


def calendar_day_deadline(
    calendar: Calendar, event: date, days: int, provision: str | None = None
) -> Deadline:
    last = calendar.after_days(event, days)
    name = "calendar_days" if (last - event).days == days else "calendar_days_moved"
    return Deadline(last, days, provision, (step(name, provision, event=event, count=days, deadline=last),))


def delivered_by_announcement(announced: date) -> date:
    """Returns the day on which returned or refused post counts as delivered (§8).

    `announced` is the later of the announcements on azdarar.am and on the sender's site.
    """
    return announced + timedelta(days=whole_parameter("contract.announcement_days", announced))


def case_deadline(calendar: Calendar, *, kind: str, received: date, extended: bool = False) -> Deadline:
    """Returns the deadline for answering a case.

    Only a billing error can be extended, and the longer period also counts from receipt.
    """
    if kind not in CASE_KINDS:
        raise RuleError("not_one_of", "kind", choices=", ".join(CASE_KINDS))
    terms = CASE_KINDS[kind]
    if (period := terms.extended_period if extended else terms.period) is None:
        raise RuleError("not_extendable", "extended")
    days = whole_parameter(f"answer_business_days.{period}", received)
    return business_day_deadline(calendar, received, days, terms.provision)


def issue_before(month: Month) -> date:
    """Returns the day before which that month's bills must be out (§83)."""
    return month.end.replace(day=whole_parameter("bill.issue_before_day", month.end))


def payment_deadline(calendar: Calendar, issued: date) -> Deadline:
    days = whole_parameter("bill.due_days", issued)
    due = calendar.after_days(issued, days)
    name = "due" if (due - issued).days == days else "due_moved"
    return Deadline(due, days, "86", (step(name, "86", issued=issued, count=days, due=due),))


def signing_deadline(calendar: Calendar, offered: date) -> Deadline:
    return calendar_day_deadline(calendar, offered, whole_parameter("app.sign_days", offered), "88.7")


def offer_lapse(calendar: Calendar, offered: date) -> Deadline:
    return calendar_day_deadline(calendar, offered, whole_parameter("app.lapse_days", offered), "88.7")


def group_end(calendar: Calendar, notified: date) -> Deadline:
    days = whole_parameter("app.group_end_business_days", notified)
    return business_day_deadline(calendar, notified, days, "88.5")
