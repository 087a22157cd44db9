"""Reads the register of an electricity meter from its photo, offline."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from core.photos.advice import Advice, advise
from core.photos.decoding import Guess, best_guess
from core.photos.finding import find_rows
from core.photos.intake import decode_photo
from core.photos.recognising import settle, study
from core.photos.rows import Pixels, Row
from core.photos.zones import Zone, find_zone


@dataclass(frozen=True)
class PhotoReading:
    reading: int | None
    confident: bool
    zone: Zone | None
    advice: Advice | None


@dataclass(frozen=True)
class _Candidate:
    """A row that may be the register, and its likeliest reading."""

    picture: Pixels
    row: Row
    guess: Guess
    found: float  # the detector's belief
    register: float  # the recogniser's
    lcd: bool
    posture: float  # how usual it is for a photo to be turned this way

    @property
    def merit(self) -> float:
        evidence = self.found * self.register * self.guess.seen**0.5
        return float(evidence * self.guess.plausibility**0.7 * self.posture)


def read_meter(jpeg: bytes, *, previous: int | None = None, decimals: int | None = None) -> PhotoReading:
    """Whole kWh on the display. Blocks while it works; safe to call from several threads."""
    return read_meter_for(jpeg, previous=() if previous is None else (previous,), decimals=decimals)


def read_meter_for(jpeg: bytes, *, previous: Sequence[int], decimals: int | None) -> PhotoReading:
    """Like read_meter, for a meter whose display may show any of several registers."""
    picture = np.asarray(decode_photo(jpeg))
    candidates = list(_candidates(picture, 1.0, 0.1, previous, decimals))
    if not _certain(candidates):
        sideways = np.ascontiguousarray(np.rot90(picture))
        candidates += _candidates(sideways, 0.3, 0.3, previous, decimals)
    best = max(candidates, key=lambda candidate: candidate.merit, default=None)
    if best is None or best.found * best.register < 0.1:
        return PhotoReading(reading=None, confident=False, zone=None, advice="no_meter")
    confident = _certain(candidates)
    return PhotoReading(
        reading=best.guess.reading,
        confident=confident,
        zone=find_zone(best.picture, best.row) if best.lcd else None,
        advice=None if confident else advise(best.picture, best.row),
    )


def _candidates(
    picture: Pixels, as_found: float, overturned: float, previous: Sequence[int], decimals: int | None
) -> Iterator[_Candidate]:
    studied: list[Row] = []
    for found, rough in find_rows(picture):
        for posture, aim in ((as_found, rough), (overturned, Row(rough.right, rough.left, rough.height))):
            row = settle(picture, aim)
            if row is None or any(row.resembles(other) for other in studied):
                continue
            studied.append(row)
            glances = study(picture, row)
            if guess := best_guess(glances, previous=previous, decimals=decimals):
                register = fmean(glance.register for glance in glances)
                lcd = fmean(glance.kinds["lcd"] for glance in glances) > 0.5
                yield _Candidate(picture, row, guess, found, register, lcd, posture)


def _certain(candidates: Sequence[_Candidate]) -> bool:
    if not candidates:
        return False
    best = max(candidates, key=lambda candidate: candidate.merit)
    rival = max((other.merit for other in candidates if other.guess.reading != best.guess.reading), default=0)
    return (
        best.found >= 0.4
        and best.register >= 0.8
        and best.guess.share >= 0.9
        and best.guess.seen >= 0.5
        and best.guess.plausibility >= 0.05
        and rival < best.merit * 0.4
    )
