"""The areas that cards lie in: listing them, and finding one by its name or by an address."""

import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches

from sqlalchemy import func, select

from core.formats.folding import cleaned, fold
from core.refusals import Refusal
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import Text

_AREA = accounts.c.area
# Steps from one area to the next through the index, where DISTINCT would read a row for every card.
_walk = select(func.min(_AREA).label("area")).cte("walk", recursive=True)
_following = select(func.min(_AREA)).where(_walk.c.area < _AREA).scalar_subquery()
_walk = _walk.union_all(select(_following).where(_walk.c.area.is_not(None)))
_AREAS = select(_walk.c.area).where(_walk.c.area.is_not(None))
# A name of this length may carry an ending: Կենտրոնում, Gyumrium.
_INFLECTED_FROM = 4


async def list_areas(tx: Transaction) -> list[str]:
    return list((await tx.execute(_AREAS)).scalars())


async def known_areas(tx: Transaction, written: Iterable[str], *, field: str = "areas") -> list[str]:
    """Returns areas as the cards spell them, or refuses one that no card has.

    Letter case never matters, and the alphabet does not unless two areas differ only in that.
    """
    names = [" ".join(cleaned(each).split()) for each in written]
    areas = await list_areas(tx) if names else []
    found: set[str] = set()
    for name in filter(None, names):
        spellings = _same(name, areas, str.casefold) or _same(name, areas, fold)
        if len({each.casefold() for each in spellings}) != 1:
            near = spellings or get_close_matches(name, areas)
            key = "outage.no_such_area_but" if near else "outage.no_such_area"
            raise Refusal(Text(key, area=name, near=near), field=field)
        found.update(spellings)
    return sorted(found)


async def area_in_address(tx: Transaction, address: str) -> str | None:
    """Returns the area that an address names, unless it names none or two equally well."""
    said = _words(address)
    named = {
        area: len(words)
        for area in await list_areas(tx)
        # A bare number would be taken for the house's.
        if not "".join(words := _words(area)).isdecimal() and words and _follow_on(words, said)
    }
    best = [area for area, length in named.items() if length == max(named.values())]
    return best[0] if len({each.casefold() for each in best}) == 1 else None


def _same(name: str, areas: list[str], reduce: Callable[[str], str]) -> list[str]:
    return [area for area in areas if reduce(area) == reduce(name)]


def _words(text: str) -> list[str]:
    # Երևան is Yerevan in Latin letters, and folds to erevan.
    return [re.sub("^ye", "e", word) for word in re.findall(r"[^\W_]+", fold(cleaned(text)))]


def _follow_on(words: list[str], said: list[str]) -> bool:
    return any(all(map(_is_form_of, said[at:], words)) for at in range(len(said) - len(words) + 1))


def _is_form_of(said: str, word: str) -> bool:
    endings = ("i", "um", "ic", "n", "y") if len(word) >= _INFLECTED_FROM else ()
    return said == word or (said.startswith(word) and said.removeprefix(word) in endings)
