"""What the chat makes of a message: its topic, whether to answer without asking, and danger."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bot.understanding.features import ngrams
from bot.understanding.topics import TOPICS

_CLAUSE_END = re.compile(r"[.?!։;\n]+|\s(?:and|also|и|ու|և|u|ev)\s")
_CONFIDENT = 0.7
_DANGER = 0.15


@dataclass(frozen=True, slots=True)
class Understanding:
    topic: str  # the likeliest
    confident: bool  # answer it without asking
    choices: tuple[str, ...]  # the three likeliest, `topic` first
    danger: bool  # give the safety advice, whatever the topic


def understand(text: str) -> Understanding:
    chances = _chances(text)
    choices = tuple(TOPICS[at] for at in np.argsort(-chances)[:3])
    return Understanding(choices[0], bool(chances.max() >= _CONFIDENT), choices, bool(chances[0] >= _DANGER))


def topics_in(text: str) -> tuple[str, ...]:
    """The topics to answer without asking, in the order asked: none, one or two."""
    whole = understand(text)
    clauses = [understand(clause) for clause in _CLAUSE_END.split(text)[:12] if clause.strip()]
    asked = dict.fromkeys(
        clause.topic
        for clause in clauses
        if clause.confident and clause.topic in whole.choices and clause.topic not in ("smalltalk", "other")
    )
    if len(asked) > 1:
        return tuple(asked)[:2]
    return (whole.topic,) if whole.confident else ()


@cache
def _model() -> dict[str, NDArray[np.float32]]:
    with np.load(Path(__file__).with_name("model.npz")) as stored:
        return dict(stored)


def _chances(text: str) -> NDArray[np.float32]:
    model, hashes = _model(), ngrams(text)
    rows = np.searchsorted(model["ngrams"], hashes) % len(model["ngrams"])
    rows = rows[model["ngrams"][rows] == hashes]
    rarity = model["rarity"][rows].astype(np.float32)
    scores = rarity @ model["weights"][rows] * model["scale"] / (np.linalg.norm(rarity) or 1) + model["bias"]
    odds: NDArray[np.float32] = np.exp(scores - scores.max())
    odds /= odds.sum()
    return odds
