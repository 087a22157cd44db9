"""The n-grams of a message, as 32-bit hashes. Training and the chat both take them from here."""

from itertools import pairwise
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from bot.understanding.spelling import skeleton, spelling

Hashes = NDArray[np.uint32]

_MULTIPLIER = np.uint32(16_777_619)
_STEM = 5


def ngrams(text: str) -> Hashes:
    """Each distinct n-gram once, in ascending order."""
    spelt = spelling(text)
    stems = [word[:_STEM] for word in spelt.split()]
    words = [*spelt.split(), *map("+".join, pairwise(stems))]
    return np.unique(
        np.concatenate(
            [
                *_letter_runs(spelt, range(2, 6), salt=1),
                *_letter_runs(skeleton(spelt), range(3, 6), salt=2),
                np.array([crc32(word.encode()) for word in words], dtype=np.uint32),
            ]
        )
    )


def _letter_runs(spelt: str, lengths: range, *, salt: int) -> list[Hashes]:
    letters = np.frombuffer(f" {spelt} ".encode(), dtype=np.uint8)
    hashes = np.full(len(letters) + 1, salt * 0x3779B9B1, dtype=np.uint32)
    runs = []
    for length in range(1, lengths.stop):
        hashes = (hashes[:-1] ^ letters[length - 1 :]) * _MULTIPLIER
        if length in lengths:
            runs.append(hashes)
    return runs
