"""Keeping the words of each card's name and address where the search finds them."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import TypeVar

from sqlalchemy import delete, select

from core.formats.folding import INNER_MARKS, cleaned, fold
from core.formats.sounds import sound_of
from core.storage.tables.accounts import account_words, vocabulary
from core.storage.transaction import Transaction

_WORD = re.compile(rf"[^\W\d_](?:[^\W\d_]|[{INNER_MARKS}])*|\d+")
# Armenian Ե and Ո begin a word with a sound that Latin spellings may or may not write: Yerevan, Voskan.
_GLIDE = re.compile("^(?:y(?=e)|v(?=o))")
_Item = TypeVar("_Item")

_BATCH = 5000
# These keep a key within what a PostgreSQL index takes.
_LONGEST_WORD = 30
_LONGEST_TEXT = 600


async def index_accounts(tx: Transaction, cards: Iterable[tuple[int, str, str]]) -> None:
    """Updates the search index of cards.

    Call it with (id, name, address) after writing either. Cards whose words are unchanged cost no write.
    """
    for batch in _batches(cards):
        texts = {account_id: all_words(name, address) for account_id, name, address in batch}
        known = select(account_words.c.account_id, account_words.c.all_words).distinct()
        stale = []
        for account_id, text in await tx.execute(known.where(account_words.c.account_id.in_(texts))):
            if texts[account_id] == text:
                del texts[account_id]
            else:
                stale.append(account_id)
        if stale:
            await tx.execute(delete(account_words).where(account_words.c.account_id.in_(stale)))
        rows = [
            (word, account_id, text)
            for account_id, text in texts.items()
            for word in set(text.split())
            if can_lead(word)
        ]
        await tx.bulk_insert(account_words, ("word", "account_id", "all_words"), sorted(rows))
        for some in _batches({word for word, _, _ in rows if not word.isdecimal()}):
            await _learn_words(tx, set(some))


def _batches(items: Iterable[_Item]) -> Iterator[list[_Item]]:
    waiting = iter(items)
    while batch := list(islice(waiting, _BATCH)):
        yield batch


async def _learn_words(tx: Transaction, words: set[str]) -> None:
    known = await tx.execute(select(vocabulary.c.word).where(vocabulary.c.word.in_(words)))
    new = words.difference(known.scalars())
    await tx.bulk_insert(vocabulary, ("word", "sound"), [(word, sound_of(word)) for word in new])


def can_lead(word: str) -> bool:
    """Tells whether a search can start from this word.

    An initial only narrows a search, so it needs no rows.
    """
    return len(word) > 1 or word.isdecimal()


def all_words(name: str, address: str) -> str:
    words = words_of(cleaned(f"{name} {address}"))
    return f" {' '.join(words)[:_LONGEST_TEXT]} "


def words_of(text: str) -> list[str]:
    return list(dict.fromkeys(word for chunk in text.split() for word in _words_of_chunk(chunk)))


@lru_cache(maxsize=50_000)
def _words_of_chunk(chunk: str) -> tuple[str, ...]:
    return tuple(_GLIDE.sub("", fold(word))[:_LONGEST_WORD] for word in _WORD.findall(chunk))
