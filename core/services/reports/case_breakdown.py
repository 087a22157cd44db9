"""Figures on cases for managers: by period, agent, kind or channel."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, Literal, get_args

from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Select,
    and_,
    case,
    cast,
    extract,
    false,
    func,
    literal,
    select,
)
from sqlalchemy import Text as TextColumn

from core.formats.case_numbers import NUMBER_OFFSET
from core.formats.spreadsheets import CsvWriter
from core.refusals import Refusal
from core.rules.case_kinds import KINDS_WITH_LEGAL_DEADLINE
from core.rules.units import from_luma
from core.rules.yerevan import YEREVAN
from core.services.cases.records import UNANSWERED
from core.services.reports.case_figures import IN_TIME, percent
from core.services.validation import check_day
from core.storage.tables.books import adjustments
from core.storage.tables.cases import case_events, cases
from core.storage.tables.casework import case_ratings
from core.storage.tables.staff import staff
from core.storage.transaction import Transaction
from locales import Text

Grouping = Literal["day", "week", "month", "agent", "kind", "channel"]
Channel = Literal["telegram", "sms", "staff", "api", "other"]
GROUPINGS: tuple[Grouping, ...] = get_args(Grouping)
CHANNELS: tuple[Channel, ...] = get_args(Channel)
COLUMNS = (
    *("received", "answered", "withdrawn", "merged", "hours_to_answer", "with_deadline", "in_time"),
    *("percent_in_time", "credits", "charges", "penalties", "asked_to_rate", "ratings", "rating"),
)

_USUAL_PERIOD = timedelta(days=29)
_LONGEST_PERIOD_DAYS = 731
_DAY_SECONDS = 86_400
_YEREVAN_SECONDS = 4 * 3600
_CASE, _EVENT, _LINE = cases.c, case_events.c, adjustments.c


def _seconds(moment: ColumnElement[Any]) -> ColumnElement[int]:
    return cast(func.floor(extract("epoch", moment)), BigInteger)


def _of_closing(column: ColumnElement[Any]) -> ColumnElement[Any]:
    """Returns a column of the event that closed the case.

    An event is mostly named as the status that it sets. Where none is, the case's last event stands in.
    """
    is_closing = _EVENT.kind.in_((_CASE.status, "supplied", "connection_offered"))
    closing = select(func.max(_EVENT.id)).where(_EVENT.case_id == _CASE.id).correlate(cases)
    its_id = func.coalesce(closing.where(is_closing).scalar_subquery(), closing.scalar_subquery())
    return select(column).where(_EVENT.id == its_id).correlate(cases).scalar_subquery()


_ANSWERED = _CASE.status.not_in(UNANSWERED)
_ASSIGNEE = select("staff:" + staff.c.name).where(staff.c.id == _CASE.assignee_id).correlate(cases)
# Whoever answered the case, or else whoever has it.
_AGENT = func.coalesce(case((_ANSWERED, _of_closing(_EVENT.actor))), _ASSIGNEE.scalar_subquery(), "")
_FILED_BY = {"telegram": "customer:telegram:", "sms": "customer:sms:", "staff": "staff:", "api": "api:"}
_CHANNEL = case(*((_CASE.filed_by.startswith(by), name) for name, by in _FILED_BY.items()), else_="other")
# A letter that staff entered on a later day counts from the start of the day on which it came.
_RECEIPT_DAY = _seconds(_CASE.received) - _YEREVAN_SECONDS
_RECEIPT = case(
    (_seconds(_CASE.filed_at) >= _RECEIPT_DAY + _DAY_SECONDS, _RECEIPT_DAY), else_=_seconds(_CASE.filed_at)
)
_POSTING_DAY = (_seconds(_LINE.posted_at) + _YEREVAN_SECONDS) // _DAY_SECONDS
_BY_A_CASE = _LINE.cause.startswith("case:")
# A cause is "case:" and the number, whose last digit is a check digit.
_OF_THE_CASE = and_(
    _LINE.account_id == _CASE.account_id,
    _LINE.cause.like("case:" + cast(_CASE.id + NUMBER_OFFSET, TextColumn) + "_"),
)


@dataclass(frozen=True, slots=True)
class BreakdownRow:
    """One group's figures. Each thing counts on the day that it happened, and a rating with its answer."""

    group: str  # a day, a week's Monday, a month, an actor, a kind or a channel. Empty for nobody, or no case
    received: int
    answered: int
    withdrawn: int
    merged: int
    hours_to_answer: Decimal | None  # the mean, by the clock
    with_deadline: int  # those of the answered that had a legal one
    in_time: int
    percent_in_time: int | None
    credits: Decimal  # each amount is net of what was taken back
    charges: Decimal
    penalties: Decimal
    asked_to_rate: int
    ratings: int
    rating: Decimal | None  # the mean, from 1 to 5


@dataclass(frozen=True, slots=True)
class Breakdown:
    by: Grouping
    first: date
    last: date
    rows: tuple[BreakdownRow, ...]
    total: BreakdownRow

    @property
    def csv(self) -> bytes:
        rows = ([row.group, *(getattr(row, name) for name in COLUMNS)] for row in self.rows)
        return CsvWriter((self.by, *COLUMNS)).add(rows)


async def case_breakdown(
    tx: Transaction,
    *,
    by: Grouping = "week",
    first: date | None = None,
    last: date | None = None,
    agent: str | None = None,
    kind: str | None = None,
    channel: Channel | None = None,
) -> Breakdown:
    """Returns the figures from `first` to `last`, by default of 30 days, for the cases that fit the filters.

    `agent` is the name of a member of staff.
    """
    tx.actor.require("supervisor")
    check_day(last := last or max(tx.today, first or tx.today), "last")
    check_day(first or last, "first")
    first = first or last - _USUAL_PERIOD
    if last < first:
        raise Refusal(Text("staff.export_backwards"), field="last")
    if (last - first).days >= _LONGEST_PERIOD_DAYS:
        raise Refusal(Text("breakdown.too_long", days=_LONGEST_PERIOD_DAYS), field="first")
    filters = [(_AGENT, agent and f"staff:{agent}"), (_CASE.kind, kind), (_CHANNEL, channel)]
    wanted = [column == value for column, value in filters if value]
    dimension = {"agent": _AGENT, "kind": _CASE.kind, "channel": _CHANNEL}.get(by)

    sums: dict[str, Counter[str]] = defaultdict(Counter)
    if dimension is None:  # A quiet period has its row too.
        for days in range((last - first).days + 1):
            sums[_period(first + timedelta(days=days), by)] = Counter()
    sources = [
        facts.add_columns((day_number if dimension is None else dimension).label("key")).where(*wanted)
        for day_number, facts in (_received(first, last), _closed(first, last), _posted(first, last))
    ]
    if not (kind or channel):  # Money outside a case has neither.
        sources.append(_posted_outside_cases(first, last, by, agent))
    for source in sources:
        rows = source.subquery()
        names = [name for name in rows.c.keys() if name != "key"]  # noqa: SIM118
        grouped = select(rows.c.key, *(func.sum(rows.c[name]) for name in names)).group_by(rows.c.key)
        for group, *values in await tx.execute(grouped):
            if dimension is None:
                group = _period(date(1970, 1, 1) + timedelta(days=group), by)
            sums[group].update({name: int(value or 0) for name, value in zip(names, values, strict=True)})

    total = Counter[str]()
    for each in sums.values():
        total.update(each)
    found = [_row(group, sums[group]) for group in sorted(sums)]
    if dimension is not None:
        found.sort(key=lambda row: (-row.answered, -row.received))
    return Breakdown(by, first, last, tuple(found), _row("", total))


def _period(day: date, by: Grouping) -> str:
    return (
        f"{day:%Y-%m}" if by == "month" else str(day - timedelta(days=day.weekday() if by == "week" else 0))
    )


def _one_if(condition: ColumnElement[bool]) -> ColumnElement[int]:
    return case((condition, 1), else_=0)


def _received(first: date, last: date) -> tuple[ColumnElement[int], Select[Any]]:
    facts = select(_one_if(_CASE.id > 0).label("received")).where(_CASE.received.between(first, last))
    return _seconds(_CASE.received) // _DAY_SECONDS, facts


def _closed(first: date, last: date) -> tuple[ColumnElement[int], Select[Any]]:
    with_deadline = _ANSWERED & _CASE.kind.in_(KINDS_WITH_LEGAL_DEADLINE)
    facts = select(
        _one_if(_ANSWERED).label("answered"),
        _one_if(_CASE.status == "withdrawn").label("withdrawn"),
        _one_if(_CASE.status == "merged").label("merged"),
        case((_ANSWERED, _seconds(_of_closing(_EVENT.at)) - _RECEIPT)).label("seconds"),
        _one_if(with_deadline).label("with_deadline"),
        _one_if(with_deadline & IN_TIME).label("in_time"),
        _one_if(case_ratings.c.asked).label("asked_to_rate"),
        _one_if(case_ratings.c.score.is_not(None)).label("ratings"),
        case_ratings.c.score.label("stars"),
    )
    facts = facts.select_from(cases.outerjoin(case_ratings)).where(_CASE.closed_on.between(first, last))
    return _seconds(_CASE.closed_on) // _DAY_SECONDS, facts


def _posted(first: date, last: date) -> tuple[ColumnElement[int], Select[Any]]:
    facts = _money(first, last, is_penalty=_LINE.kind == "distributor_penalty")
    return _POSTING_DAY, facts.select_from(adjustments.join(cases, _OF_THE_CASE)).where(_BY_A_CASE)


def _posted_outside_cases(first: date, last: date, by: Grouping, agent: str | None) -> Select[Any]:
    """Returns what staff and keys posted with no case. A breach's penalty is a credit that they gave."""
    keys = {"agent": _LINE.posted_by, "kind": literal(""), "channel": literal("")}
    by_staff = _LINE.posted_by.startswith("staff:") | _LINE.posted_by.startswith("api:")
    facts = _money(first, last, is_penalty=false()).add_columns(keys.get(by, _POSTING_DAY).label("key"))
    return facts.where(~_BY_A_CASE, _LINE.posted_by == f"staff:{agent}" if agent else by_staff)


def _money(first: date, last: date, *, is_penalty: ColumnElement[bool]) -> Select[Any]:
    luma = cast(_LINE.amount, BigInteger)
    is_credit = case((_LINE.reverses_id.is_(None), luma), else_=-luma) < 0
    start, end = (datetime.combine(day, time(), YEREVAN) for day in (first, last + timedelta(days=1)))
    return select(
        case((~is_penalty & is_credit, -luma)).label("credits"),
        case((~is_penalty & ~is_credit, luma)).label("charges"),
        case((is_penalty, -luma)).label("penalties"),
    ).where(
        _LINE.kind.in_(("correction", "recalculation", "distributor_penalty")),
        _LINE.posted_at >= start,
        _LINE.posted_at < end,
    )


def _row(group: str, sums: Counter[str]) -> BreakdownRow:
    return BreakdownRow(
        group=group,
        received=sums["received"],
        answered=sums["answered"],
        withdrawn=sums["withdrawn"],
        merged=sums["merged"],
        hours_to_answer=_mean(sums["seconds"], sums["answered"] * 3600),
        with_deadline=sums["with_deadline"],
        in_time=sums["in_time"],
        percent_in_time=percent(sums["in_time"], sums["with_deadline"]),
        credits=from_luma(sums["credits"]),
        charges=from_luma(sums["charges"]),
        penalties=from_luma(sums["penalties"]),
        asked_to_rate=sums["asked_to_rate"],
        ratings=sums["ratings"],
        rating=_mean(sums["stars"], sums["ratings"]),
    )


def _mean(total: int, count: int) -> Decimal | None:
    return (Decimal(total) / count).quantize(Decimal("0.1"), ROUND_HALF_UP) if count else None
