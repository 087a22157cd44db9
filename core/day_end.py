"""When a day ends in Yerevan, which is when a message about that day goes stale."""

from datetime import date, datetime, time, timedelta

from core.rules.yerevan import YEREVAN


def end_of(day: date) -> datetime:
    return datetime.combine(day + timedelta(days=1), time(), YEREVAN)
