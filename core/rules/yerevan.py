"""Legal dates are Yerevan's."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

YEREVAN = ZoneInfo("Asia/Yerevan")


def yerevan_date(instant: datetime) -> date:
    return instant.astimezone(YEREVAN).date()


def in_yerevan_unless_stated(moment: datetime) -> datetime:
    return moment if moment.tzinfo else moment.replace(tzinfo=YEREVAN)
