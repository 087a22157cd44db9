"""The rows of a photo that may be its register, and whether the best of them can be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean

from core.photos.decoding import Guess, best_guess, looks_like_energy
from core.photos.finding import find_rows
from core.photos.recognising import settle, study
from core.photos.rows import Pixels, Row

# Another reading with this share of the best one's merit leaves the choice in doubt.
_RIVALRY = 0.4
_MOST_TRIED = 8
# A register below this is as good as new: any small number follows from it.
_USED_KWH = 10


@dataclass(frozen=True)
class Candidate:
    picture: Pixels
    row: Row
    guess: Guess
    found: float  # the detector's belief that this is a register
    register: float  # the recogniser's
    lcd: bool
    posture: float  # how usual it is for a photo to be turned this way
    other_screen: bool  # it may be a new meter's screen of kW or amperes

    @property
    def merit(self) -> float:
        evidence = self.found * self.register * self.guess.seen**0.5
        return float(evidence * self.guess.plausibility**0.7 * self.posture)

    @property
    def legible(self) -> bool:
        return self.found * self.register >= 0.2 and self.found * self.register * self.guess.seen >= 0.03

    @property
    def clear(self) -> bool:
        guess = self.guess
        # Railings and rows of windows read as noughts and ones.
        if set(str(guess.reading)) <= {"0", "1"} and min(guess.seen, self.register) < 0.85:
            return False
        read_well = guess.share >= 0.88 and guess.seen >= 0.3 and guess.plausibility >= 0.05
        return read_well and self.found >= 0.4 and self.register >= 0.8


@dataclass
class Search:
    previous: Sequence[int]
    decimals: int | None
    candidates: list[Candidate] = field(default_factory=list)

    @property
    def best(self) -> Candidate | None:
        return max(self.candidates, key=lambda candidate: candidate.merit, default=None)

    @property
    def certain(self) -> bool:
        best = self.best
        if best is None or not best.clear or best.other_screen:
            return False
        others = (other for other in self.candidates if other.guess.reading != best.guess.reading)
        return all(other.merit < best.merit * _RIVALRY for other in others)

    def look(self, picture: Pixels, *, upright: float, overturned: float) -> None:
        """Adds the picture's rows, read both ways up; the numbers are the two postures."""
        studied: list[Row] = []
        first, tried = len(self.candidates), 0
        for found, rough in find_rows(picture):
            if any(known.clear and known.row.covers(rough) for known in self.candidates[first:]):
                continue
            for posture, aim in ((upright, rough), (overturned, Row(rough.right, rough.left, rough.height))):
                if self.best and found * posture < self.best.merit * _RIVALRY:
                    continue
                row = settle(picture, aim)
                if row and not any(row.resembles(other) for other in studied):
                    studied.append(row)
                    self._add(picture, row, found, posture)
            tried += 1
            if tried == _MOST_TRIED:
                return

    def _add(self, picture: Pixels, row: Row, found: float, posture: float) -> None:
        glances = study(picture, row)
        register = fmean(glance.register for glance in glances)
        if self.best and found * register * posture < self.best.merit * _RIVALRY:
            return
        if guess := best_guess(glances, previous=self.previous, decimals=self.decimals):
            lcd = fmean(glance.kinds["lcd"] for glance in glances) > 0.5
            is_new = not any(_USED_KWH <= last <= guess.reading for last in self.previous)
            other_screen = lcd and is_new and not looks_like_energy(glances, guess.reading)
            self.candidates.append(
                Candidate(picture, row, guess, found, register, lcd, posture, other_screen)
            )
