"""What a new contract takes, and the periods of a term and of a notice (§40 to §54)."""

from datetime import date, timedelta
from typing import Literal, get_args

from core.rules.calendar import Calendar
from core.rules.months import Month
from core.rules.parameters import whole_parameter

# high_voltage is any use at 6 kV or above.
Use = Literal["household", "business", "high_voltage"]
USES: tuple[Use, ...] = get_args(Use)
# Why a contract has a term (§45): a certificate of occupancy alone, or a temporary connection.
TermKind = Literal["occupancy", "connection"]
TERM_KINDS: tuple[TermKind, ...] = get_args(TermKind)
# The grounds of §52 on which the distributor must give notice first.
NOTICED_GROUNDS = ("term_expired", "owner_demand", "other_ground")

_DAY = timedelta(days=1)


def papers_for(use: Use, *, occupancy: bool = False) -> tuple[str, ...]:
    """Returns the papers that an applicant attaches (§40, §41). No other may be asked for (§27)."""
    if use == "household":
        return ("occupancy" if occupancy else "title", "identity")
    return ("title", "permit") if use == "high_voltage" else ("title",)


def months_later(day: date, months: int) -> date:
    """Returns the same day of another month, or that month's last if it is shorter."""
    last = (Month.of(day) + months).end - _DAY
    return last.replace(day=min(day.day, last.day))


def longest_term(starts: date) -> date:
    """Returns the latest last day of a contract on a certificate of occupancy (§45)."""
    return months_later(starts, whole_parameter("contract.occupancy_months", starts)) - _DAY


def renewed_until(starts: date, until: date) -> date:
    """Returns the last day of the next term of the same length (§46): in months if it was whole months."""
    again = until + _DAY
    months = (again.year - starts.year) * 12 + again.month - starts.month
    if months_later(starts, months) == again:
        return months_later(again, months) - _DAY
    return until + (again - starts)


def last_notice_day(until: date) -> date:
    """Returns the last day on which notice stops a term from renewing (§46)."""
    return months_later(until, -whole_parameter("contract.term_notice_months", until))


def first_day_after_notice(calendar: Calendar, noticed: date, *, until: date | None = None) -> date:
    """Returns the first day on which a noticed contract may end. `until` is an expiring term's last day."""
    if until is None:
        days = whole_parameter("contract.notice_business_days", noticed)
        return calendar.after_business_days(noticed, days) + _DAY
    return max(until, months_later(noticed, whole_parameter("contract.term_notice_months", noticed))) + _DAY


def suspension_deadline(calendar: Calendar, learned: date) -> date:
    """Returns the last day for acting on news that a new holder's title is disputed (§54)."""
    return calendar.after_business_days(learned, whole_parameter("contract.dispute_business_days", learned))
