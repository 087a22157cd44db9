"""The trained weights, their file, and the chance of each topic that they give."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bot.understanding.features import Hashes, features

Floats = NDArray[np.float32]
Vector = tuple[NDArray[np.intp], Floats]  # the rows of the features present, and their values

MODEL_FILE = Path(__file__).with_name("model.npz")


@dataclass(frozen=True)
class Vocabulary:
    hashes: Hashes  # ascending
    emphasis: NDArray[np.float16]  # a feature's rarity, times the emphasis of its kind

    def vector(self, hashes: Hashes) -> Vector:
        """Returns the known features among these, scaled to unit length."""
        rows = np.searchsorted(self.hashes, hashes) % len(self.hashes)
        rows = rows[self.hashes[rows] == hashes]
        values = self.emphasis[rows].astype(np.float32)
        return rows, values / np.float32(np.linalg.norm(values) or 1)


@dataclass(frozen=True, eq=False)
class Model:
    vocabulary: Vocabulary
    weights: NDArray[np.int8]  # a row for each feature, a column for each topic
    scale: float  # what one step of a weight is worth
    bias: Floats
    fingerprint: int  # of the features that it was trained on

    def chances(self, spelt: str) -> Floats:
        """Returns the chance of each topic, in the order of TOPICS."""
        rows, values = self.vocabulary.vector(features(spelt))
        # einsum keeps to one thread, where a matrix product would wake BLAS's pool.
        return softmax(np.einsum("f,ft->t", values, self.weights[rows]) * self.scale + self.bias)

    def save(self, file: Path) -> None:
        with file.open("wb") as opened:
            np.savez_compressed(
                opened,
                hashes=self.vocabulary.hashes,
                emphasis=self.vocabulary.emphasis,
                weights=self.weights,
                scale=self.scale,
                bias=self.bias,
                fingerprint=self.fingerprint,
            )


@cache
def load_model(file: Path = MODEL_FILE) -> Model:
    with np.load(file) as stored:
        return Model(
            Vocabulary(stored["hashes"], stored["emphasis"]),
            stored["weights"],
            float(stored["scale"]),
            stored["bias"],
            int(stored["fingerprint"]),
        )


def softmax(scores: Floats) -> Floats:
    odds: Floats = np.exp(scores - scores.max(axis=-1, keepdims=True))
    odds /= odds.sum(axis=-1, keepdims=True)
    return odds
