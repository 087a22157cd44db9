"""From the model's chances to decisions: the topic, whether to answer without asking, and danger."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bot.understanding.concepts import concepts_in
from bot.understanding.halves import hides_a_danger, two_questions
from bot.understanding.model import Model, load_model
from bot.understanding.spelling import spelling
from bot.understanding.topics import TOPICS

# docs/understanding.md says how these chances were chosen.
_CONFIDENT_LEAD = 0.55  # of the likeliest topic over the next
_DANGER_CHANCE = 0.13
_PASSAGE_DANGER_CHANCE = 0.6

_EMERGENCY = TOPICS.index("emergency")
_SIGNS_OF_DANGER = {"hazard", "equipment", "fallen", "bare"}

# These bound the time that a message takes.
_LONGEST_TEXT = 4096
_PASSAGE_WORDS, _MOST_PASSAGES = 20, 5


@dataclass(frozen=True, slots=True)
class Understanding:
    topic: str  # the likeliest
    confident: bool  # answer it without asking
    choices: tuple[str, ...]  # the three likeliest, `topic` first
    danger: bool  # give the safety advice, whatever the topic


def understand(text: str, model: Model | None = None) -> Understanding:
    """Classifies a message, with the shipped model unless another is given."""
    return _classified(text[:_LONGEST_TEXT], model or load_model())[0]


def topics_in(text: str, model: Model | None = None) -> tuple[str, ...]:
    """Returns the topics to answer without asking, in the order asked: none, one or two."""
    return _classified(text[:_LONGEST_TEXT], model or load_model())[1]


def doubtful_topic(text: str, model: Model | None = None) -> str | None:
    """Returns a second topic that is likely, but not sure enough to answer without asking."""
    return _classified(text[:_LONGEST_TEXT], model or load_model())[2]


@lru_cache(maxsize=8)  # A turn asks about one text several times.
def _classified(text: str, model: Model) -> tuple[Understanding, tuple[str, ...], str | None]:
    spelt = spelling(text)
    chances = model.chances(spelt)
    likeliest = np.argsort(-chances)[:3]
    choices = tuple(TOPICS[at] for at in likeliest)
    if len(spelt) == 1 and spelt.isalpha():  # One letter's few features would count as a whole message.
        return Understanding(choices[0], False, choices, False), (), None
    topics = choices[:1] if chances[likeliest[0]] - chances[likeliest[1]] >= _CONFIDENT_LEAD else ()
    doubtful = None
    if halves := two_questions(text, chances, model):
        second = next(name for name in halves.topics if name != choices[0])
        choices = tuple(dict.fromkeys((choices[0], second, *choices)))[:3]
        topics, doubtful = (halves.topics, None) if halves.sure else (topics, second)
    danger = chances[_EMERGENCY] >= _DANGER_CHANCE or "emergency" in topics
    danger = danger or hides_a_danger(text, chances, model) or _buries_a_danger(spelt, model)
    return Understanding(choices[0], bool(topics), choices, bool(danger)), topics, doubtful


def _buries_a_danger(spelt: str, model: Model) -> bool:
    """Tells whether a passage of a long message reports a danger, which the rest would outweigh."""
    words = spelt.split()
    if len(words) <= 2 * _PASSAGE_WORDS:
        return False
    # Passages overlap by half, and those with the most words of danger are scored.
    step = _PASSAGE_WORDS // 2
    signs = Counter(
        max(at // step - before, 0) * step
        for at, concept in concepts_in(spelt)
        if concept in _SIGNS_OF_DANGER
        for before in (0, 1)
    )
    passages = (" ".join(words[at : at + _PASSAGE_WORDS]) for at, _ in signs.most_common(_MOST_PASSAGES))
    return any(model.chances(passage)[_EMERGENCY] >= _PASSAGE_DANGER_CHANCE for passage in passages)
