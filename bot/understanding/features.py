"""The features of a message, as 32-bit hashes. Training and the chat both take them from here."""

from collections.abc import Iterable
from enum import IntEnum
from itertools import pairwise
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from bot.understanding.concepts import concepts_in, lexicon_lines
from bot.understanding.spelling import skeleton, spelling

Hashes = NDArray[np.uint32]

KIND_SHIFT = 29
_FNV_OFFSET, _FNV_PRIME = 2_166_136_261, np.uint32(16_777_619)
_LONGEST_RUN = 5
_STEM_LETTERS = 5
_PAIRED_WITHIN_WORDS = 5


class Kind(IntEnum):
    """What a feature is. The top three bits of its hash hold this."""

    LETTERS = 0
    CONSONANTS = 1
    WORDS = 2
    CONCEPT = 3
    CONCEPT_PAIR = 4


def features(spelt: str) -> Hashes:
    """Returns each distinct feature of a spelling once, in ascending order."""
    words, concepts = spelt.split(), list(concepts_in(spelt))
    word_pairs = map("+".join, pairwise(word[:_STEM_LETTERS] for word in words))
    by_kind = {
        Kind.LETTERS: _letter_runs(spelt, shortest=2),
        Kind.CONSONANTS: _letter_runs(skeleton(spelt), shortest=3),
        Kind.WORDS: _hashed({*words, *word_pairs}),
        Kind.CONCEPT: _hashed({concept for _, concept in concepts}),
        Kind.CONCEPT_PAIR: _hashed(_near_pairs(concepts)),
    }
    tagged = [hashes % (1 << KIND_SHIFT) | np.uint32(kind << KIND_SHIFT) for kind, hashes in by_kind.items()]
    ordered: Hashes = np.sort(np.concatenate(tagged))
    first = np.ones(len(ordered), dtype=bool)  # several times quicker than np.unique, which hashes
    first[1:] = ordered[1:] != ordered[:-1]
    return ordered[first]


def fingerprint() -> int:
    """Returns a number that changes with the spelling, the lexicon or the features. The model stores it."""
    probe = " ".join([*lexicon_lines(), "Ha6iv@ 4ka, partq8 12400 dram e"])
    return crc32(features(spelling(probe)).astype("<u4").tobytes())


def _letter_runs(spelt: str, *, shortest: int) -> Hashes:
    letters = np.frombuffer(f" {spelt} ".encode(), dtype=np.uint8)
    hashes: Hashes = np.full(len(letters) + 1, _FNV_OFFSET, dtype=np.uint32)
    runs = []
    for length in range(1, _LONGEST_RUN + 1):
        hashes = (hashes[:-1] ^ letters[length - 1 :]) * _FNV_PRIME
        runs.append(hashes)
    return np.concatenate(runs[shortest - 1 :])


def _near_pairs(concepts: list[tuple[int, str]]) -> set[str]:
    pairs = set()
    for index, (at, concept) in enumerate(concepts):
        for earlier in range(index - 1, -1, -1):
            other_at, other = concepts[earlier]
            if at - other_at > _PAIRED_WITHIN_WORDS:
                break
            if other != concept:
                pairs.add(f"{concept}+{other}" if concept < other else f"{other}+{concept}")
    return pairs


def _hashed(names: Iterable[str]) -> Hashes:
    return np.array([crc32(name.encode()) for name in names], dtype=np.uint32)
