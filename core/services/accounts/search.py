"""Finding cards by their number, their phone, or words of the name and address."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from sqlalchemy import delete, func, select

from core.formats.folding import INNER_MARKS, cleaned, fold
from core.formats.phones import normalise_phone
from core.storage.accounts import ACCOUNTS, Account, accounts_with_phone, find_account
from core.storage.tables.accounts import account_words, accounts
from core.storage.transaction import Transaction

_WORD = re.compile(rf"[^\W\d_](?:[^\W\d_]|[{INNER_MARKS}])*|\d+")
# Armenian Ե and Ո begin a word with a sound that Latin spellings may or may not write: Yerevan, Voskan.
_GLIDE = re.compile("^(?:y(?=e)|v(?=o))")
_LAST_CHARACTER = "\U0010ffff"

_BATCH = 5000
# These keep a key within what a PostgreSQL index takes.
_LONGEST_WORD = 30
_LONGEST_TEXT = 600
_MOST_WORDS_SOUGHT = 8
_SAMPLE = 200


async def index_accounts(tx: Transaction, cards: Iterable[tuple[int, str, str]]) -> None:
    """Updates the search index of cards.

    Call it with (id, name, address) after writing either. Cards whose words are unchanged cost no write.
    """
    waiting = iter(cards)
    while batch := list(islice(waiting, _BATCH)):
        texts = {account_id: _all_words(name, address) for account_id, name, address in batch}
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
            if _can_lead(word)
        ]
        await tx.bulk_insert(account_words, ("word", "account_id", "all_words"), sorted(rows))


async def search_accounts(tx: Transaction, wanted: str, *, limit: int = 20) -> list[Account]:
    """Finds the card of that number, else those with that phone, else those that have every word.

    Words match by their beginning and in any order; numbers, such as a house's, match whole.
    """
    wanted = cleaned(wanted)
    if by_card := await find_account(tx, wanted):
        return [by_card]
    if phone := normalise_phone(wanted):
        return (await accounts_with_phone(tx, phone))[:limit]
    ids = await _with_words(tx, _words(wanted)[:_MOST_WORDS_SOUGHT], limit)
    found = [Account(*row) for row in await tx.execute(ACCOUNTS.where(accounts.c.id.in_(ids)))]
    return sorted(found, key=lambda account: ids.index(account.id))


async def _with_words(tx: Transaction, words: list[str], limit: int) -> list[int]:
    leads = list(filter(_can_lead, words))
    if all(map(str.isdecimal, leads)):
        return []
    lead = await _rarest(tx, leads) if len(leads) > 1 else leads[0]
    word = account_words.c.word
    leading = word == lead if lead.isdecimal() else (word >= lead) & (word < lead + _LAST_CHARACTER)
    query = (
        select(account_words.c.account_id)
        .where(leading)
        .where(*(account_words.c.all_words.like(f"%{_sought(each)}%") for each in words if each != lead))
        .order_by(word, account_words.c.account_id)
        # Several of one card's words may begin alike.
        .limit(limit * 4)
    )
    return list(dict.fromkeys((await tx.execute(query)).scalars()))[:limit]


async def _rarest(tx: Transaction, words: list[str]) -> str:
    """Returns the word that the fewest cards have.

    It judges by a sample of the cards: counting a common word's would take as long as reading them.
    """
    last = await tx.scalar(select(func.max(accounts.c.id))) or 0
    spread = accounts.c.id.in_(range(last, 0, -(last // _SAMPLE + 1)))
    sample = await tx.execute(select(accounts.c.name, accounts.c.address).where(spread))
    text = "".join(_all_words(name, address) for name, address in sample)
    return min(words, key=lambda word: (text.count(_sought(word)), -len(word)))


def _sought(word: str) -> str:
    return f" {word} " if word.isdecimal() else f" {word}"


def _can_lead(word: str) -> bool:
    """Tells whether a search can start from this word.

    An initial only narrows a search, so it needs no rows.
    """
    return len(word) > 1 or word.isdecimal()


def _all_words(name: str, address: str) -> str:
    words = _words(cleaned(f"{name} {address}"))
    return f" {' '.join(words)[:_LONGEST_TEXT]} "


def _words(text: str) -> list[str]:
    return list(dict.fromkeys(word for chunk in text.split() for word in _words_of_chunk(chunk)))


@lru_cache(maxsize=50_000)
def _words_of_chunk(chunk: str) -> tuple[str, ...]:
    return tuple(_GLIDE.sub("", fold(word))[:_LONGEST_WORD] for word in _WORD.findall(chunk))
