"""The ways in which the cards may spell a word that staff have typed."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any

from rapidfuzz import process
from rapidfuzz.distance import OSA
from sqlalchemy import ColumnElement, func, select

from core.formats.sounds import sound_of
from core.services.accounts.search_index import words_of
from core.storage.tables.accounts import vocabulary
from core.storage.transaction import Transaction

# What an address calls its parts. One card writes them out, another shortens them and a third has none.
_LABELS = frozenset(
    words_of(
        "քաղաք գյուղ մարզ մարզի փողոց փող պողոտա պող նրբանցք նրբ շենք տուն բնակարան բն թիվ "
        "city village street str st avenue ave building bldg house apartment apt flat "
        "город село улица ул проспект пр переулок пер дом квартира кв"
    )
)
_SHORTENED_LABEL = re.compile(r"(?<!\w)(?:[քգփպշտհгсд][.․]|(?:[շтд]|n|no|№)\.?(?=\s*\d))", re.IGNORECASE)
# Armenian and Russian case endings, as sounds.
_ENDINGS = ("i", "in", "ic", "ov", "um", "n", "enc", "ner", "neri", "nerin", "a", "u", "e", "om", "oi")
# Towns that go by two names.
_TOWNS = [
    [sound_of(word) for word in words_of(names)]
    for names in ("Էջմիածին Վաղարշապատ", "Գյումրի Լենինական", "Վանաձոր Կիրովական")
]
_OTHER_NAME = {one: other for pair in _TOWNS for one, other in (pair, pair[::-1])}
_SHORTEST_STEM = 4
_SHORTEST_SOUND = 3
_MOST_WORDS = 8
_MOST_SPELLINGS = 5
_WORD, _SOUND = vocabulary.c.word, vocabulary.c.sound


@dataclass(frozen=True, slots=True)
class Term:
    """A typed word, and the spellings that count as it. With none, no card has anything like it.

    A spelling is a word's beginning, or a whole word if a space ends it.
    """

    typed: str
    spellings: tuple[str, ...]

    def is_in(self, all_words: str) -> bool:
        return any(f" {spelling}" in all_words for spelling in self.spellings)

    def exactly(self) -> "Term":
        return Term(self.typed, (f"{self.typed} " if self.typed.isdecimal() else self.typed,))


def begins_with(column: ColumnElement[Any], spelling: str) -> ColumnElement[bool]:
    if spelling.endswith(" "):
        return column == spelling.rstrip()
    return (column >= spelling) & (column < spelling + "\U0010ffff")


async def terms_of(tx: Transaction, wanted: str) -> list[Term]:
    """Returns a term for each word, except those that only label a part of the address."""
    words = [word for word in words_of(_SHORTENED_LABEL.sub(" ", wanted)) if word not in _LABELS]
    if all(len(word) == 1 or word.isdecimal() for word in words):
        words = words_of(wanted)
    return [await _term(tx, word) for word in words[:_MOST_WORDS]]


async def respelt(tx: Transaction, term: Term) -> Term:
    """Returns the term with the known words that are a slip of the finger from it, or two if it is long."""
    sound = sound_of(term.typed)
    if len(sound) < _SHORTEST_STEM:
        return term
    slips = 1 if len(sound) < 7 else 2
    # Reading the whole vocabulary would be too slow, so a wrong first letter must be the only slip.
    firsts = {first + sound[cut:] for first in ("", *ascii_lowercase) for cut in (0, 1)}
    firsts.add(sound[1] + sound[0] + sound[2:])
    like = begins_with(_SOUND, sound[0]) & func.length(_SOUND).between(len(sound) - slips, len(sound) + slips)
    rows = (await tx.execute(select(_WORD, _SOUND).where(like | _SOUND.in_(firsts)))).all()
    nearest = process.extract(
        sound, [row[1] for row in rows], scorer=OSA.distance, score_cutoff=slips, limit=_MOST_SPELLINGS
    )
    return Term(term.typed, _fewest(rows[at][0] for _, distance, at in nearest if distance == nearest[0][1]))


async def parted(tx: Transaction, term: Term) -> list[Term]:
    """Returns the two known words that were typed as one, as in `Terpetrosyan`, or else the term itself."""
    word = term.typed
    cuts = {sound_of(word[:cut]): cut for cut in range(_SHORTEST_SOUND, len(word) - _SHORTEST_SOUND + 1)}
    known = (await tx.execute(select(_SOUND).where(_SOUND.in_(cuts)).distinct())).scalars()
    for cut in sorted((cuts[sound] for sound in known), reverse=True):
        halves = [await _term(tx, half) for half in (word[:cut], word[cut:])]
        if all(half.spellings for half in halves):
            return halves
    return [term]


async def _term(tx: Transaction, word: str) -> Term:
    sound = sound_of(word)
    if word.isdecimal() or len(word) == 1:
        return Term(word, ()).exactly()
    spellings = [word] if await tx.scalar(select(_WORD).where(begins_with(_WORD, word)).limit(1)) else []
    if len(sound) < _SHORTEST_SOUND:
        return Term(word, tuple(spellings))
    stems = {stem for ending in _ENDINGS if len(stem := sound.removesuffix(ending)) >= _SHORTEST_STEM}
    stems |= {_OTHER_NAME[each] for each in (sound, *stems) if each in _OTHER_NAME}
    for known, heard in await tx.execute(select(_WORD, _SOUND).where(_SOUND.in_({sound, *stems}))):
        spellings.append(known if heard == sound else f"{known} ")
    if not spellings:
        longer = select(_WORD).where(begins_with(_SOUND, sound)).order_by(_SOUND).limit(100)
        spellings = [_beginning(known, sound) for known in (await tx.execute(longer)).scalars()]
    spellings.sort(key=lambda spelling: OSA.distance(word, spelling))
    return Term(word, _fewest(spellings))


def _beginning(word: str, sound: str) -> str:
    """Returns as much of the word as makes that sound."""
    return next(word[:end] for end in range(1, len(word) + 1) if sound_of(word[:end]).startswith(sound))


def _fewest(spellings: Iterable[str]) -> tuple[str, ...]:
    """Leaves out the spellings that another one begins."""
    each = list(dict.fromkeys(spellings))
    needed = [one for one in each if not any(one != other and one.startswith(other) for other in each)]
    return tuple(needed[:_MOST_SPELLINGS])
