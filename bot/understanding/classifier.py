"""From the model's chances to decisions: the topic, whether to answer without asking, and danger."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bot.understanding.concepts import concepts_in
from bot.understanding.model import Floats, Model, load_model
from bot.understanding.spelling import spelling
from bot.understanding.topics import TOPICS

# docs/understanding.md says how these chances were chosen.
_CONFIDENT_LEAD = 0.55  # of the likeliest topic over the next
_DANGER_CHANCE = 0.13
_PASSAGE_DANGER_CHANCE = 0.6
_SECOND_TOPIC_CHANCE = 0.03
_HALF_CHANCE = 0.75

_EMERGENCY = TOPICS.index("emergency")
_SIGNS_OF_DANGER = {"hazard", "equipment", "fallen", "bare"}
_ASKING_NOTHING = {TOPICS.index("smalltalk"), TOPICS.index("other")}
_CLAUSE_END = re.compile(r"[.?!,;:։՝\n]+\s*|\s(?=(?:and|also|и|а|ու|և|եւ|իսկ|u|ev|yev|isk)\s)", re.IGNORECASE)

# These bound the time that a message takes.
_LONGEST_TEXT = 4096
_LONGEST_DOUBLE_QUESTION = 500
_MOST_CUTS = 8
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


@lru_cache(maxsize=8)  # A turn asks about one text several times.
def _classified(text: str, model: Model) -> tuple[Understanding, tuple[str, ...]]:
    spelt = spelling(text)
    chances = model.chances(spelt)
    choices = tuple(TOPICS[at] for at in np.argsort(-chances)[:3])
    if len(spelt) == 1 and spelt.isalpha():  # One letter's few features would count as a whole message.
        return Understanding(choices[0], False, choices, False), ()
    topics = _confident_topics(text, chances, model)
    danger = chances[_EMERGENCY] >= _DANGER_CHANCE or "emergency" in topics or _buries_a_danger(spelt, model)
    return Understanding(choices[0], bool(topics), choices, bool(danger)), topics


def _confident_topics(text: str, chances: Floats, model: Model) -> tuple[str, ...]:
    first, second = map(int, np.argsort(-chances)[:2])
    may_ask_both = chances[second] >= _SECOND_TOPIC_CHANCE and _ASKING_NOTHING.isdisjoint((first, second))
    if may_ask_both and (both := _one_in_each_half(text, {first, second}, model)):
        return both
    return (TOPICS[first],) if chances[first] - chances[second] >= _CONFIDENT_LEAD else ()


def _one_in_each_half(text: str, topics: set[int], model: Model) -> tuple[str, ...]:
    """Returns both topics if the text can be cut between clauses so that each half plainly has one."""
    if len(text) > _LONGEST_DOUBLE_QUESTION:
        return ()
    cuts = [end.end() for end in _CLAUSE_END.finditer(text) if end.end() < len(text)]
    for cut in cuts[-_MOST_CUTS:]:
        found: list[int] = []
        for half in (text[cut:], text[:cut]):
            chances = model.chances(spelling(half))
            if chances.max() < _HALF_CHANCE:
                break
            found.insert(0, int(chances.argmax()))
        if set(found) == topics:
            return tuple(TOPICS[at] for at in found)
    return ()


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
