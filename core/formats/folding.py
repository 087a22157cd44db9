"""One spelling for the many ways of writing a word: Երևան, Երեւան, ԵՐԵՎԱՆ and Erevan are the same."""

import re
import unicodedata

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
_LETTERS = str.maketrans({**_ARMENIAN_IN_LATIN, "q": "k", "ё": "е"})
_NO_MARKS = str.maketrans("", "", INNER_MARKS)
_PAIRS = {"ու": "u", "ou": "u", "ts": "c", "tz": "c", "gh": "x", "kh": "x", "zh": "j"}
_PAIR = re.compile("|".join(_PAIRS))
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")


def cleaned(text: str) -> str:
    """Returns the text without the characters that the writer could not see."""
    return unicodedata.normalize("NFC", _UNSEEN.sub("", text)).strip()


def fold(word: str) -> str:
    """Reduces a word to a form that ignores case and variants of spelling.

    The search index stores these, so a change here needs a migration that rebuilds it.
    """
    unmarked = word.casefold().translate(_NO_MARKS)
    return _PAIR.sub(lambda pair: _PAIRS[pair[0]], unmarked).translate(_LETTERS)
