"""How a name sounds, in whichever alphabet: Հակոբյան, Hagopian and Акопян are the same."""

import re

_CYRILLIC_IN_LATIN = dict(
    zip(
        "абвгдежзийклмнопрстуфхцчшщыэюя",
        "a b v g d e j z i i k l m n o p r s t u f x c ch sh sh i e iu ia".split(),  # noqa: SIM905
        strict=True,
    )
)
_ALPHABET = str.maketrans({**_CYRILLIC_IN_LATIN, "ъ": "", "ь": "", "y": "i", "w": "v"})
# Eastern, Western and Russian spellings disagree on which stops are voiced, and Russian drops Հ.
_STOPS = str.maketrans("bdgx", "ptkk", "h")
_RESPELLINGS = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        ("t?ch|dj", "j"),
        ("dz|ts", "c"),
        ("sh", "w"),
        ("ph", "f"),
        ("ean$", "ian"),
        ("ie", "e"),
        ("^v(?=o)", ""),
    )
]
_DOUBLED = re.compile(r"(.)\1+")


def sound_of(folded: str) -> str:
    """Reduces a word that `fold` has written to its sound.

    The search's vocabulary stores these, so a change here needs a migration that rebuilds it.
    """
    word = folded.translate(_ALPHABET)
    for pattern, sound in _RESPELLINGS:
        word = pattern.sub(sound, word)
    return _DOUBLED.sub(r"\1", word.translate(_STOPS))
