"""One spelling for the many ways of typing a word: հաշիվ, ՀԱՇԻ՞Վ, hashiv and ha6iv are the same."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from core.formats.folding import INNER_MARKS, fold

_STAND_INS = str.maketrans({"4": "ch", "6": "sh", "w": "sh", "@": "y"})

_ARMENIAN_ENDINGS = "ը ն ս դ է ի ին իս ից իցս ով ում եր երը երս երի երն ներ ները ներս ների ներն"
_RUSSIAN_ENDINGS = "а у е ы и о я ю ь й ом ой ов ам ах ем ей ям ях ами ями"

_TOKEN = re.compile(
    rf"(?:[46](?=[a-z]))?(?:[^\W\d_]|[@{INNER_MARKS}]|(?<=[a-z])[46](?!\d))+|\d+", re.IGNORECASE
)


@lru_cache(maxsize=2048)  # Each parser asks about the same words.
def skeleton(word: str) -> str:
    """Reduces a word to a form that its different spellings share."""
    return fold(word).translate(_STAND_INS)


@dataclass(frozen=True, slots=True)
class Words:
    """The words for one meaning in each language, separated by spaces.

    Armenian and Russian ones are stems and take endings; `exact` ones do not.
    """

    english: str = ""
    armenian: str = ""
    russian: str = ""
    exact: str = ""

    def skeletons(self) -> Iterator[str]:
        for stems, endings in (
            (self.english, "s"),
            (self.armenian, _ARMENIAN_ENDINGS),
            (self.russian, _RUSSIAN_ENDINGS),
            (self.exact, ""),
        ):
            for stem in stems.split():
                yield skeleton(stem)
                yield from (skeleton(stem + ending) for ending in endings.split())

    def dictionary_forms(self) -> Iterator[str]:
        """Yields the skeletons of the words as a command is written: բողոք, and not բողոքս, "my claim"."""
        yield from map(skeleton, f"{self.english} {self.armenian} {self.exact}".split())
        for stem in self.russian.split():
            yield from (skeleton(stem + ending) for ending in ("", "а", "я", "е", "ь"))


Meaning = TypeVar("Meaning")


def lexicon(entries: Iterable[tuple[Meaning, Words]]) -> dict[str, Meaning]:
    """Builds a map from each skeleton to its meaning. A later entry wins."""
    return {form: meaning for meaning, words in entries for form in words.skeletons()}


def skeletons_in(text: str) -> list[str]:
    """Returns the skeleton of each word, and each run of digits as it is."""
    return [token[0] if token[0].isdecimal() else skeleton(token[0]) for token in tokens(text)]


def tokens(text: str) -> list[re.Match[str]]:
    """Splits a text into words and runs of digits. A lone 4 or 6 among letters is a letter (չ, շ)."""
    return list(_TOKEN.finditer(text))
