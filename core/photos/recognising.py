"""Reads the digits of a row, from several slightly different cuts of it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import nlargest
from operator import itemgetter

import numpy as np

from core.photos.networks import run_network, sigmoid, softmax
from core.photos.rows import (
    FRAME_WIDTH,
    KINDS,
    STRIP_ACROSS,
    STRIP_ALONG,
    STRIP_HEIGHT,
    STRIP_WIDTH,
    Pixels,
    Row,
    cut_out,
)

FEWEST_DIGITS = 3

# Length, height and lowering of each cut. A digit that is really there survives all of them.
_CUTS = (
    *((1.0, 1.0, 0.0), (0.9, 0.88, 0.0), (1.14, 1.14, 0.0), (0.93, 1.15, 0.0), (1.1, 0.88, 0.0)),
    *((0.96, 1.0, 0.09), (1.05, 1.0, -0.09), (1.22, 1.0, 0.0), (0.86, 1.05, -0.04), (1.02, 0.8, 0.03)),
)
_LEANS = (0.0, -0.1, 0.1, -0.2, 0.2, -0.3, 0.3, 0.4)
_BEAM = 24
_NEGLIGIBLE = 0.003


@dataclass(frozen=True)
class Spelling:
    digits: str
    chance: float
    marks: tuple[float, ...]  # for each digit, how much it looks like a fraction digit


@dataclass(frozen=True)
class Glance:
    """What the recogniser makes of one cut."""

    area: Row
    classes: Pixels  # for each frame, the chances of a blank and of the ten digits
    places: Pixels  # for each frame: log odds of a fraction digit, the digit's level, its log height
    kinds: dict[str, float]

    @property
    def register(self) -> float:
        """Returns the chance that this is a display and not print or something else."""
        return self.kinds["lcd"] + self.kinds["drum"]

    def digit_frames(self) -> list[Pixels]:
        best = self.classes.argmax(1)
        runs = np.split(np.arange(len(best)), np.flatnonzero(np.diff(best)) + 1)
        return [run for run in runs if best[run[0]]]

    def clear_digits(self) -> float:
        return sum(float(self.classes[run, 1:].max()) ** 2 for run in self.digit_frames())

    def fitted_row(self) -> Row | None:
        """Returns the row through the digits that were seen."""
        runs = self.digit_frames()
        if len(runs) < FEWEST_DIGITS:
            return None
        along = np.array([(run.mean() + 0.5) * FRAME_WIDTH / STRIP_WIDTH - 0.5 for run in runs])
        levels, log_heights = np.array([self.places[run, 1:].mean(0) for run in runs]).T
        slope, level = np.polyfit(along, levels, 1)
        half_pitch = (along[-1] - along[0]) / (len(runs) - 1) / 2
        ends = (along[0] - half_pitch, along[-1] + half_pitch)
        left, right = (self.area.point(float(end), float(level + slope * end)) for end in ends)
        return Row(left, right, self.area.height / STRIP_ACROSS * math.exp(log_heights.mean()))

    def spellings(self) -> list[Spelling]:
        """Returns the likeliest strings of digits, by CTC prefix search."""
        # A path is the digits so far and the class of its last frame.
        paths = {("", 0): 1.0}
        marks: dict[str, tuple[float, ...]] = {"": ()}
        for frame, mark in zip(self.classes.tolist(), sigmoid(self.places[:, 0]).tolist(), strict=True):
            options = [(shown, chance) for shown, chance in enumerate(frame) if chance > _NEGLIGIBLE]
            longer: dict[tuple[str, int], float] = defaultdict(float)
            for (digits, last), so_far in paths.items():
                for shown, chance in options:
                    spelt = digits if shown in (0, last) else digits + str(shown - 1)
                    longer[spelt, shown] += so_far * chance
                    # A digit takes its mark from the frame at which it most likely begins.
                    earlier = paths.get((spelt, shown), 0) + paths.get((spelt, 0), 0)
                    if spelt != digits and so_far * chance > earlier:
                        marks[spelt] = (*marks[digits], mark)
            likeliest = nlargest(_BEAM, longer.items(), key=itemgetter(1))
            paths = {path: chance for path, chance in likeliest if chance > likeliest[0][1] * _NEGLIGIBLE}
        totals: dict[str, float] = defaultdict(float)
        for (digits, _), chance in paths.items():
            totals[digits] += chance
        return [Spelling(digits, chance, marks[digits]) for digits, chance in totals.items()]


def settle(picture: Pixels, row: Row) -> Row | None:
    """Aims a row again at the digits seen in it. Returns None if it holds no register."""
    for lengths in ((1.08,), (1.0, 1.25), (1.0, 1.25)):
        glances = _glances(picture, [row.stretched(along, 1) for along in lengths])
        # Of two cuts, the one that shows more digits clearly has lost none at its ends.
        glance = max(glances, key=lambda each: each.register * each.clear_digits())
        fitted = glance.fitted_row()
        if fitted is None or glance.register < 0.04 or glance.clear_digits() < 1.5:
            return None
        if len(lengths) > 1 and fitted.resembles(row):
            return fitted
        row = fitted
    return row


def study(picture: Pixels, row: Row) -> list[Glance]:
    lean = _lean(picture, row)
    cuts = [row.stretched(along, across, lowered=drop) for along, across, drop in _CUTS]
    return _glances(picture, cuts, lean)


def _lean(picture: Pixels, row: Row) -> float:
    """Finds the slant at which upright strokes line up best: italic digits, or a photo taken from aside."""
    area, width = row.stretched(1.1, 1), round(STRIP_HEIGHT * 1.1 * row.length / row.height)

    def alignment(lean: float) -> float:
        grey = cut_out(picture, area, max(width, 2), STRIP_HEIGHT, lean).mean(axis=2)
        return float(np.square(np.diff(grey.mean(axis=0))).sum())

    return max(_LEANS, key=alignment)


def _glances(picture: Pixels, rows: Sequence[Row], lean: float = 0.0) -> list[Glance]:
    areas = [row.stretched(STRIP_ALONG, STRIP_ACROSS) for row in rows]
    strips = [cut_out(picture, area, STRIP_WIDTH, STRIP_HEIGHT, lean) for area in areas]
    return [
        Glance(
            area, softmax(classes.T, 1), places.T, dict(zip(KINDS, softmax(kinds, 0).tolist(), strict=True))
        )
        for area, classes, places, kinds in zip(areas, *run_network("recogniser", strips), strict=True)
    ]
