"""How cases are going: what is open, what was answered in time, and what the distributor has paid."""

from dataclasses import dataclass
from datetime import datetime, time
from decimal import Decimal

from sqlalchemy import func, select

from core.rules.case_kinds import KINDS_WITH_LEGAL_DEADLINE
from core.rules.months import Month
from core.rules.yerevan import YEREVAN
from core.services.calendar import load_calendar
from core.services.cases.deadline_status import business_days_left
from core.services.cases.queue import open_cases_by_deadline
from core.services.cases.records import UNANSWERED
from core.services.messaging.learning import SelfService, self_service
from core.services.readings.photo_figures import PhotoFigures, photo_figures
from core.storage.tables.books import adjustments
from core.storage.tables.cases import cases
from core.storage.transaction import Transaction

MONTHS_SHOWN = 6
MOST_DAYS_APART = 6  # Cases with more business days left are counted with these.
# A case that earned its penalty was late, whatever deadline it was given afterwards.
IN_TIME = (cases.c.closed_on <= cases.c.deadline) & cases.c.lateness.is_distinct_from("credited")


@dataclass(frozen=True, slots=True)
class MonthFigures:
    month: Month
    answered: int  # of those with a legal deadline. A withdrawn or merged case was never answered
    in_time: int
    penalties: Decimal  # credited to customers under §103, less those waived

    @property
    def percent_in_time(self) -> int | None:
        return percent(self.in_time, self.answered)


@dataclass(frozen=True, slots=True)
class Overview:
    overdue: int
    due_today: int
    by_days_left: dict[int, int]
    months: tuple[MonthFigures, ...]  # oldest first
    self_service: SelfService
    photos: PhotoFigures

    @property
    def open(self) -> int:
        return self.overdue + self.due_today + sum(self.by_days_left.values())

    @property
    def percent_in_time(self) -> int | None:
        return percent(sum(one.in_time for one in self.months), sum(one.answered for one in self.months))

    @property
    def penalties(self) -> Decimal:
        return sum((one.penalties for one in self.months), Decimal(0))


async def overview(tx: Transaction) -> Overview:
    tx.actor.require("supervisor")
    calendar = await load_calendar(tx)
    by_deadline = await open_cases_by_deadline(tx)
    by_days_left = dict.fromkeys(range(1, MOST_DAYS_APART + 1), 0)
    for deadline, count in by_deadline.items():
        if deadline > tx.today:
            days = business_days_left(deadline, calendar=calendar, today=tx.today)
            by_days_left[min(max(days, 1), MOST_DAYS_APART)] += count
    return Overview(
        overdue=sum(count for deadline, count in by_deadline.items() if deadline < tx.today),
        due_today=by_deadline.get(tx.today, 0),
        by_days_left=by_days_left,
        self_service=await self_service(tx),
        photos=await photo_figures(tx),
        months=tuple(
            [await _figures_of(tx, Month.of(tx.today) - back) for back in range(MONTHS_SHOWN)][::-1]
        ),
    )


async def _figures_of(tx: Transaction, month: Month) -> MonthFigures:
    case = cases.c
    answers = select(func.count(), func.count().filter(IN_TIME)).where(
        case.closed_on >= month.start,
        case.closed_on < month.end,
        case.status.not_in(UNANSWERED),
        case.kind.in_(KINDS_WITH_LEGAL_DEADLINE),
    )
    answered, in_time = (await tx.execute(answers)).one()
    start, end = (datetime.combine(day, time(), YEREVAN) for day in (month.start, month.end))
    line = adjustments.c
    credits = select(func.sum(line.amount)).where(
        line.kind == "distributor_penalty", line.posted_at >= start, line.posted_at < end
    )
    return MonthFigures(month, answered, in_time, Decimal("0.00") - (await tx.scalar(credits) or 0))


def percent(part: int, whole: int) -> int | None:
    """Returns a whole percentage, rounded down, so that 100 means every one."""
    return 100 * part // whole if whole else None
