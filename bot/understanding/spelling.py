"""One Latin spelling for Armenian, Latin and Cyrillic text, so that լույս, luys and луйс are one word.

The model is trained on these spellings: a change here needs `python -m training.topics`.
"""

import re
import unicodedata

from core.formats.folding import INNER_MARKS


def _table(letters: str, spellings: str) -> dict[str, str]:
    return dict(zip(letters, spellings.split(), strict=True))


_LETTERS = str.maketrans(
    {
        **_table(
            "աբգդեզէըթժիլխծկհձղճմյնշոչպջռսվտրցւփքօֆ",
            "a b g d e z e @ t j i l x c k h dz x ch m y n sh o ch p j r s v t r c v p k o f",
        ),
        **_table(
            "абвгдежзиклмнопрстуфхцчшщыэюя",
            "a b v g d e j z i k l m n o p r s t u f x c ch sh sh i e yu ya",
        ),
        **dict.fromkeys(f"ъь'’`{INNER_MARKS}", ""),
    }
)
_ACCENTS = re.compile("[\u0300-\u036f\xad\u200b-\u200f\ufe0f]")
_DIGIT_IN_A_WORD = re.compile(r"(?<=[a-z])[468](?![0-9])|(?<![0-9])[468](?=[a-z]{2})")
_DIGIT_SOUNDS = {"4": "ch", "6": "sh", "8": "@"}
_NUMBER = re.compile(r"[0-9]+")
_WORD = re.compile(r"[a-z@]+|[0-9]+")
# Letters that writers choose differently for one sound. Capitals stand for sounds that take two letters.
_VARIANTS = {
    "tch": "C", "ch": "C", "sh": "S", "dzh": "j", "zh": "j", "dj": "j", "gh": "x", "kh": "x", "ts": "c",
    "tz": "c", "ph": "p", "th": "t", "ou": "u", "oo": "u", "q": "k", "w": "v", "ye": "e",
    "y": "i", "@": "i",
}  # fmt: skip
_VARIANT = re.compile("|".join(_VARIANTS))
# Armenian ո is "vo" at the start of a word.
_OPENING_VO = re.compile(r"\bvo")
_REPEATED = re.compile(r"([a-zA-Z])\1+")
# Western Armenian and the dialects swap voiced and voiceless consonants, and texters drop vowels.
_VOICELESS = str.maketrans("bgdj", "pktC")
_CONSONANTS = str.maketrans("bgdjzf", "pktCcv", "aeiouh")
_LONGEST_NUMBER = 5


def spelling(text: str) -> str:
    """Returns the words in one spelling, parted by spaces. A number keeps only its length."""
    plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    plain = _DIGIT_IN_A_WORD.sub(lambda digit: _DIGIT_SOUNDS[digit[0]], plain)
    words = " ".join(_WORD.findall(plain.replace("ու", "u").translate(_LETTERS)))
    words = _OPENING_VO.sub("o", _VARIANT.sub(lambda variant: _VARIANTS[variant[0]], words))
    words = _REPEATED.sub(r"\1", words)
    return _NUMBER.sub(lambda number: str(min(len(number[0]), _LONGEST_NUMBER)), words)


def devoiced(spelt: str) -> str:
    """Returns a spelling that Eastern and Western Armenian share, letter for letter."""
    return spelt.translate(_VOICELESS)


def skeleton(spelt: str) -> str:
    """Returns the consonants of a spelling, voiced or not."""
    return " ".join(spelt.translate(_CONSONANTS).split())
