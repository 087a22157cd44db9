"""Day and night kWh by month, laid out for `templates/bars.typ`."""

import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.documents.parts import BLANK, Cell, number
from core.rules.months import Month
from core.rules.units import rounded
from locales import Text

# The last month and the same one a year before are both in view.
CHART_MONTHS = 13
_MOST_INTERVALS = 5


@dataclass(frozen=True, slots=True)
class Bar:
    """One month's bar in a chart. `day` and `night` are shares of the chart's height."""

    month: Text
    year: str
    day: float
    night: float
    total: Cell
    estimated: bool


@dataclass(frozen=True, slots=True)
class Chart:
    bars: Sequence[Bar]
    ticks: Sequence[Cell]
    day: Text
    night: Text | None


def chart_months(last: Month) -> list[Month]:
    return list((last + 1 - CHART_MONTHS).until(last + 1))


def day_night_chart(
    kwh: Mapping[Month, tuple[Decimal, Decimal]], *, last: Month, estimated: Collection[Month] = ()
) -> Chart:
    """Lays out a chart of kWh by month, day and night.

    A month that `kwh` lacks is shown as unknown, not as zero.
    """
    months = chart_months(last)
    shown = {month: kwh[month] for month in months if month in kwh}
    highest = max((day + night for day, night in shown.values()), default=Decimal(0))
    interval = _interval(highest)
    top = max(math.ceil(highest / interval), 1) * interval

    def bar(month: Month) -> Bar:
        day, night = shown.get(month, (Decimal(0), Decimal(0)))
        return Bar(
            month=Text("document.chart.month", month=month),
            year=str(month.year) if month == months[0] or month.number == 1 else "",
            day=float(day / top),
            night=float(night / top),
            total=number(rounded(day + night, 0)) if month in shown else BLANK,
            estimated=month in estimated,
        )

    by_zone = any(night for _, night in shown.values())
    return Chart(
        bars=[bar(month) for month in months],
        ticks=[number(tick) for tick in range(0, top + 1, interval)],
        day=Text("document.column.day") if by_zone else Text("document.kwh"),
        night=Text("document.column.night") if by_zone else None,
    )


def _interval(highest: Decimal) -> int:
    round_numbers: Iterator[int] = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
    return next(interval for interval in round_numbers if highest <= interval * _MOST_INTERVALS)
