"""Looks around an LCD register for the label of its tariff zone: T1, T2, 1.8.1 or 1.8.2."""

from typing import Literal

import numpy as np

from core.photos.networks import run_network
from core.photos.rows import ZONE_DIGIT_HEIGHT, Pixels, Row, cut_out

Zone = Literal["day", "night"]

# Log odds. A wrong zone costs the customer more than being asked.
_CLEAR, _ABSENT = 3.0, 0.0


def find_zone(picture: Pixels, row: Row) -> Zone | None:
    # In digit heights: labels stand mostly to the left, and within a line above or below.
    left, right = row.left - row.direction * row.height * 4.2, row.right + row.direction * row.height * 2.2
    area = Row(left, right, row.height * 3.5)
    scale = ZONE_DIGIT_HEIGHT / row.height
    display = cut_out(picture, area, round(area.length * scale), round(area.height * scale))
    [cells] = run_network("zones", [display])
    day, night = np.logaddexp.reduce(cells.reshape(2, -1), axis=1)
    if max(day, night) < _CLEAR or min(day, night) > _ABSENT:
        return None
    return "day" if day > night else "night"
