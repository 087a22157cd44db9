"""When a card's outages breach the limits on restoration and on frequency, and what to warn a planner of."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import groupby
from typing import Literal

from core.rules.months import Month
from core.rules.parameters import parameters, whole_parameter
from core.rules.steps import Step, step
from core.rules.yerevan import YEREVAN, yerevan_date

SETTLEMENTS = ("town", "village", "other")


@dataclass(frozen=True, slots=True)
class Limits:
    """The hours allowed for restoring a fault, and the outages allowed in a month, by type of settlement."""

    hours: Mapping[str, int]
    monthly: Mapping[str, int]


@dataclass(frozen=True, slots=True)
class EndedOutage:
    id: int
    fault: bool
    start: datetime
    end: datetime
    limits: Limits


@dataclass(frozen=True, slots=True)
class Breach:
    """One penalty's worth: a late restoration, or a month with too many outages.

    Each of `subjects` can stand for it: the outages that were restored late together, or the month.
    """

    kind: Literal["late", "frequent"]
    subjects: tuple[str, ...]
    discovered: date
    step: Step


def breaches(outages: Sequence[EndedOutage], settlement: str | None) -> list[Breach]:
    """Finds the breaches among one card's outages. Exactly the limit is no breach.

    Outages that overlap are one loss of supply. A card with no type of settlement gets the widest limits, so
    that it is credited what it is owed whatever its type proves to be.
    """
    return [*_late(outages, settlement), *_frequent(outages, settlement)]


def planning_warnings(
    *, start: datetime, end: datetime | None, entered: datetime, business_day: bool
) -> list[Step]:
    """Returns how a planned outage departs from the repealed rules. These are advice, and bind nobody."""
    day = yerevan_date(start)
    days, first, last, hours = (
        whole_parameter(f"planned_outage.{name}", day)
        for name in ("notice_days", "first_hour", "last_hour", "max_hours")
    )
    opens, closes = (datetime.combine(day, time(hour), YEREVAN) for hour in (first, last))
    finish = end or start
    departures = (
        ((day - yerevan_date(entered)).days < days, step("outage.warning.notice", None, days=days)),
        (not business_day, step("outage.warning.day_off", None)),
        (start < opens or finish > closes, step("outage.warning.hours", None, first=first, last=last)),
        (finish - start > timedelta(hours=hours), step("outage.warning.long", None, hours=hours)),
    )
    return [warning for departs, warning in departures if departs]


def _late(outages: Sequence[EndedOutage], settlement: str | None) -> Iterator[Breach]:
    for faults in _overlapping(each for each in outages if each.fault):
        start, last = faults[0].start, max(faults, key=lambda each: each.end)
        limit = _limit(last.limits.hours, settlement)
        if last.end - start <= timedelta(hours=limit):
            continue
        hours, minutes = divmod(-((start - last.end) // timedelta(minutes=1)), 60)
        facts = step(
            f"outage.step.late.{settlement or 'unknown'}",
            None,
            day=yerevan_date(start),
            time=f"{start.astimezone(YEREVAN):%H:%M}",
            hours=hours,
            minutes=minutes,
            limit=limit,
        )
        yield Breach("late", tuple(str(each.id) for each in faults), yerevan_date(last.end), facts)


def _frequent(outages: Sequence[EndedOutage], settlement: str | None) -> Iterator[Breach]:
    """Counts each loss of supply in the month in which it began."""
    firsts = (together[0] for together in _overlapping(outages))
    for month, grouped in groupby(firsts, lambda each: Month.of(yerevan_date(each.start))):
        if month.start < parameters()["outage.monthly_town"][0].starts:
            continue
        for count, outage in enumerate(grouped, 1):
            if count > (limit := _limit(outage.limits.monthly, settlement)):
                day, name = yerevan_date(outage.start), f"outage.step.frequent.{settlement or 'unknown'}"
                facts = step(name, None, month=month, number=count, day=day, limit=limit)
                yield Breach("frequent", (str(month),), day, facts)
                break


def _overlapping(outages: Iterable[EndedOutage]) -> list[list[EndedOutage]]:
    groups: list[list[EndedOutage]] = []
    for outage in sorted(outages, key=lambda each: (each.start, each.id)):
        if groups and any(outage.start < each.end for each in groups[-1]):
            groups[-1].append(outage)
        else:
            groups.append([outage])
    return groups


def _limit(by_settlement: Mapping[str, int], settlement: str | None) -> int:
    return by_settlement[settlement] if settlement else max(by_settlement.values())
