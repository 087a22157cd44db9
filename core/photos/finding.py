"""Finds the rows of digits that may be a register."""

import math
from collections.abc import Iterator

import cv2
import numpy as np

from core.photos.networks import run_network, sigmoid
from core.photos.rows import DETECTOR_HEIGHT, DETECTOR_REACH, DETECTOR_STRIDE, Pixels, Row

# The detector knows digits 8 to 19 pixels high, so it is shown the photo at each of these sizes.
_SIDES = (960, 640, 420, 280, 184, 120, 80)
_FAINTEST = 0.12
_MOST_ROWS = 20


def find_rows(picture: Pixels) -> list[tuple[float, Row]]:
    """Finds rows of digits in a picture.

    Returns roughly level rows with the detector's belief in each, the likeliest first.
    """
    found: list[tuple[float, Row]] = []
    level = picture
    for side in _SIDES:
        scale = side / max(picture.shape)
        if scale > 1.6:
            continue
        size = [max(1, round(length * scale)) for length in picture.shape[1::-1]]
        source = level if len(level) <= len(picture) else picture
        level = cv2.resize(source, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR)
        found += _rows_at(level, scale)
    kept: list[tuple[float, Row]] = []
    for belief, row in sorted(found, key=lambda pair: -pair[0]):
        if len(kept) < _MOST_ROWS and not any(row.resembles(other) for _, other in kept):
            kept.append((belief, row))
    return kept


def _rows_at(level: Pixels, scale: float) -> Iterator[tuple[float, Row]]:
    below, beside = (-length % (2 * DETECTOR_STRIDE) for length in level.shape[:2])
    padded = cv2.copyMakeBorder(level, 0, below, 0, beside, cv2.BORDER_REPLICATE)
    scores, ways = (output[0] for output in run_network("detector", [padded]))
    beliefs = sigmoid(scores)
    peaks = (beliefs >= _FAINTEST) & (beliefs == cv2.dilate(beliefs, np.ones((3, 5), np.uint8)))
    for y, x in np.argwhere(peaks):
        ys, xs = np.mgrid[max(0, y - 1) : min(y + 2, len(peaks)), max(0, x - 2) : min(x + 3, peaks.shape[1])]
        weights = beliefs[ys, xs] ** 2 / (beliefs[ys, xs] ** 2).sum()
        cell = complex(((xs + 0.5 + (ys + 0.5) * 1j) * weights).sum()) * DETECTOR_STRIDE
        way = (ways[:, ys, xs] * weights).sum((1, 2)).tolist()
        left, right = (cell + complex(*end) * DETECTOR_REACH for end in (way[:2], way[2:4]))
        row = Row(left / scale, right / scale, math.exp(way[4]) * DETECTOR_HEIGHT / scale)
        if row.length > row.height:
            yield float(beliefs[y, x]), row
