"""Telling plain English from Armenian and Russian, which are also written in Latin letters."""

import re

from locales import Language

# None of these is a word of Armenian or Russian in Latin letters, as "a", "to", "on", "my" and "me" are.
_ENGLISH = frozenset(
    """the is are was were be been am have has had does did can could would will should what when where why
    how who which this that there it you your we our they of for from with about at in and not don't dont
    can't cant i'm it's what's please thanks thank want need know tell send give get much many any since
    still again hello hi good morning help speak talk english bill pay paid payment owe power electricity
    light meter reading price office number new out off wire fire smoke house street outage account""".split()  # noqa: SIM905
)
_ALSO_ENGLISH = frozenset(("i", "a", "to", "on", "my", "me", "do", "no", "or", "so"))
_WORD = re.compile(r"[0-9]*[^\W\d_][\w@]*(?:'[a-z]+)?")  # Digits can be letters: in4qan.
_ARMENIAN_LETTER = re.compile("[ա-և]")
_LEAST_ENGLISH_WORDS, _LEAST_ENGLISH_SHARE = 2, 0.4


def language_written(text: str) -> Language | None:
    """Returns the language that a text is plainly in. A lone word, such as a command, is in none."""
    words = _WORD.findall(text.casefold().replace("’", "'"))
    if sum(bool(_ARMENIAN_LETTER.match(word)) for word in words) * 2 > len(words):
        return "hy"
    plain = sum(word in _ENGLISH for word in words)
    known = plain + sum(word in _ALSO_ENGLISH for word in words)
    is_english = plain and known >= max(_LEAST_ENGLISH_WORDS, _LEAST_ENGLISH_SHARE * len(words))
    return "en" if is_english and all(map(str.isascii, words)) else None
