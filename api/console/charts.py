"""The geometry of a bar chart, which a template draws as inline SVG."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

_WIDTH, _TALLEST = 420, 128


@dataclass(frozen=True)
class Bar:
    label: str
    value: Decimal | int
    written: str
    tone: str = ""


@dataclass(frozen=True)
class PlacedBar:
    bar: Bar
    middle: int
    width: int
    height: int


def place_bars(bars: Sequence[Bar], *, full: int | None = None) -> list[PlacedBar]:
    """Works out each bar's place and size in the chart.

    `full` is the value of a bar of full height; by default the largest.
    """
    tallest = full or max(bar.value for bar in bars) or 1
    slot = _WIDTH // len(bars)
    return [
        PlacedBar(
            bar,
            middle=slot * place + slot // 2,
            width=slot * 3 // 5,
            # The smallest amount still shows.
            height=max(round(_TALLEST * bar.value / tallest), 2) if bar.value > 0 else 0,
        )
        for place, bar in enumerate(bars)
    ]
