"""Looks around an LCD register for the label of its tariff zone: T1, T2, 1.8.1 or 1.8.2."""

from typing import Literal

import numpy as np

from core.photos.networks import run_network
from core.photos.rows import ZONE_DIGIT_HEIGHT, Pixels, Row, cut_out

Zone = Literal["day", "night"]

# Log odds. A wrong zone costs the customer more than being asked.
_CLEAR, _LEAD = 3.5, 2.0
# The area searched, in digit heights: labels stand mostly to the left, and within a line above or below.
_LEFT, _RIGHT, _TALL = 5.0, 2.2, 4.2
# A label's score depends on where it falls among the network's cells, so several sizes are averaged.
_ZOOMS = (0.92, 1.0, 1.09, 1.2)


def find_zone(picture: Pixels, row: Row) -> Zone | None:
    day, night = np.mean([_evidence(picture, row, zoom) for zoom in _ZOOMS], axis=0)
    if max(day, night) < _CLEAR or abs(day - night) < _LEAD:
        return None
    return "day" if day > night else "night"


def _evidence(picture: Pixels, row: Row, zoom: float) -> Pixels:
    step = row.direction * row.height
    area = Row(row.left - step * _LEFT, row.right + step * _RIGHT, row.height * _TALL)
    scale = zoom * ZONE_DIGIT_HEIGHT / row.height
    display = cut_out(picture, area, round(area.length * scale), round(area.height * scale))
    [[cells]] = run_network("zones", [display])
    # The register's own digits are no label, even if they read 18.1.
    rows, columns = np.indices(cells.shape[1:]) + 0.5
    along = columns / cells.shape[2] * area.length - _LEFT * row.height
    across = (rows / cells.shape[1] - 0.5) * area.height
    beside = (along < 0) | (along > row.length) | (np.abs(across) > row.height / 2)
    return np.asarray(np.logaddexp.reduce(cells[:, beside], axis=1))
