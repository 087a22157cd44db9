"""One spelling for the many ways of typing a word: հաշիվ, ՀԱՇԻ՞Վ, hashiv and ha6iv are the same."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

# Armenian question, stress and exclamation marks are written inside the word.
INNER_MARKS = "՞՜՛՚՟"

# Sounds that Latin spellings do not tell apart share a letter.
_ARMENIAN_IN_LATIN = dict(
    zip(
        "աբգդեզէըթժիլխծկհձղճմյնշոչպջռսվտրցւփքօֆ",
        "a b g d e z e y t j i l x c k h dz x ch m y n sh o ch p j r s v t r c v p k o f".split(),  # noqa: SIM905
        strict=True,
    )
)
_LETTERS = str.maketrans(
    {
        **_ARMENIAN_IN_LATIN,
        "q": "k",
        "4": "ch",
        "6": "sh",
        "w": "sh",
        "@": "y",
        "ё": "е",
    }
)
_NO_MARKS = str.maketrans("", "", INNER_MARKS)
_PAIRS = {"ու": "u", "ou": "u", "ts": "c", "tz": "c", "gh": "x", "kh": "x", "zh": "j"}
_PAIR = re.compile("|".join(_PAIRS))

_ARMENIAN_ENDINGS = "ը ն ս դ է ի ին իս ից իցս ով ում եր երը երս երի երն ներ ները ներս ների ներն"
_RUSSIAN_ENDINGS = "а у е ы и о я ю ь й ом ой ов ам ах ем ей ям ях ами ями"

_TOKEN = re.compile(
    rf"(?:[46](?=[a-z]))?(?:[^\W\d_]|[@{INNER_MARKS}]|(?<=[a-z])[46](?!\d))+|\d+", re.IGNORECASE
)
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")


def cleaned(text: str) -> str:
    """Without the characters that the writer could not see."""
    return unicodedata.normalize("NFC", _UNSEEN.sub("", text)).strip()


def skeleton(word: str) -> str:
    unmarked = word.casefold().translate(_NO_MARKS)
    return _PAIR.sub(lambda pair: _PAIRS[pair[0]], unmarked).translate(_LETTERS)


@dataclass(frozen=True, slots=True)
class Words:
    """Space-separated words. Armenian and Russian ones are stems and take endings; `exact` ones do not."""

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


Meaning = TypeVar("Meaning")


def lexicon(entries: Iterable[tuple[Meaning, Words]]) -> dict[str, Meaning]:
    """From each skeleton to its meaning. A later entry wins."""
    return {form: meaning for meaning, words in entries for form in words.skeletons()}


def tokens(text: str) -> list[re.Match[str]]:
    """Words and runs of digits. A lone 4 or 6 among letters is a letter (չ, շ)."""
    return list(_TOKEN.finditer(text))
