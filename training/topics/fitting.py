"""Fitting the model: softmax regression over TF-IDF features, by AdaGrad with dropout."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from bot.understanding import TOPICS
from bot.understanding.features import KIND_SHIFT, Hashes, Kind, features, fingerprint
from bot.understanding.model import Floats, Model, Vector, Vocabulary, softmax
from bot.understanding.spelling import spelling
from training.topics.corpus import Message

# A word has some twenty runs of letters and one concept, which they would otherwise drown.
EMPHASIS = {
    Kind.LETTERS: 1.0,
    Kind.CONSONANTS: 0.7,
    Kind.WORDS: 1.5,
    Kind.CONCEPT: 5.0,
    Kind.CONCEPT_PAIR: 2.0,
}
_FEWEST_MESSAGES_A_FEATURE = 3
_DANGER_WEIGHT = 4  # against the other topic of the same message
_EPOCHS = 6
_BATCH_MESSAGES = 64
_DROPOUT = 0.4
_RATE, _BIAS_RATE = 2.5, 0.003
_FIRST_SQUARED_GRADIENT = 0.1


def train(messages: Sequence[Message]) -> Model:
    vocabulary = vocabulary_of(messages)
    vectors = [vocabulary.vector(features_of(message.text)) for message in messages]
    weights, bias = fit(vectors, messages, len(vocabulary.hashes))
    scale = float(np.abs(weights).max()) / np.iinfo(np.int8).max
    return Model(vocabulary, np.round(weights / scale).astype(np.int8), scale, bias, fingerprint())


@cache
def features_of(text: str) -> Hashes:
    return features(spelling(text))


def vocabulary_of(messages: Sequence[Message], emphasis: dict[Kind, float] = EMPHASIS) -> Vocabulary:
    hashes, counts = np.unique(
        np.concatenate([features_of(each.text) for each in messages]), return_counts=True
    )
    of_kind = np.array([emphasis[kind] for kind in Kind])[hashes >> KIND_SHIFT]
    kept = (counts >= _FEWEST_MESSAGES_A_FEATURE) & (of_kind > 0)
    rarity = np.log(len(messages) / counts) + 1
    return Vocabulary(hashes[kept], (rarity * of_kind)[kept].astype(np.float16))


def fit(vectors: Sequence[Vector], messages: Sequence[Message], feature_count: int) -> tuple[Floats, Floats]:
    """Returns the weights and the bias. A message that asks two things is shared between them."""
    targets = np.array([[topic in each.topics for topic in TOPICS] for each in messages], dtype=np.float32)
    targets[:, TOPICS.index("emergency")] *= _DANGER_WEIGHT
    targets /= targets.sum(axis=1, keepdims=True)
    weights = np.zeros((feature_count, len(TOPICS)), dtype=np.float32)
    bias = np.zeros(len(TOPICS), dtype=np.float32)
    squared_gradients = np.full(feature_count, _FIRST_SQUARED_GRADIENT, dtype=np.float32)
    chance = np.random.default_rng(0)
    order = np.concatenate([chance.permutation(len(vectors)) for _ in range(_EPOCHS)])
    for start in range(0, len(order), _BATCH_MESSAGES):
        batch = order[start : start + _BATCH_MESSAGES]
        rows, values = _with_dropout([vectors[at] for at in batch], feature_count, chance)
        touched = weights[rows]
        errors = softmax(values @ touched + bias) - targets[batch]
        gradient = values.T @ errors
        squared_gradients[rows] += np.einsum("ft,ft->f", gradient, gradient)
        gradient *= (_RATE * (1 - start / len(order)) / np.sqrt(squared_gradients[rows]))[:, None]
        weights[rows] = touched - gradient
        bias -= _BIAS_RATE * errors.sum(axis=0)
    return weights, bias


def _with_dropout(vectors: Sequence[Vector], feature_count: int, chance: np.random.Generator) -> Vector:
    """Drops some features at random. Returns the rows still in use, and each message's values for them."""
    owners = np.repeat(np.arange(len(vectors)), [len(rows) for rows, _ in vectors])
    kept = chance.random(len(owners)) >= _DROPOUT
    rows = np.concatenate([rows for rows, _ in vectors])[kept]
    in_use = np.zeros(feature_count, dtype=bool)
    in_use[rows] = True
    used = np.flatnonzero(in_use)
    columns = np.empty(feature_count, dtype=np.intp)
    columns[used] = np.arange(len(used))
    table = np.zeros((len(vectors), len(used)), dtype=np.float32)
    table[owners[kept], columns[rows]] = np.concatenate([values for _, values in vectors])[kept] / (
        1 - _DROPOUT
    )
    return used, table
