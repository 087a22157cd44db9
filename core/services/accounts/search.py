"""Finding cards by a number, or by words of the name and address."""

import re
from collections.abc import Sequence
from functools import reduce
from operator import add

from sqlalchemy import case, func, or_, select

from core.formats.folding import cleaned
from core.formats.phones import normalise_phone
from core.services.accounts.search_by_number import with_number
from core.services.accounts.search_index import all_words, can_lead
from core.services.accounts.spellings import Term, begins_with, parted, respelt, terms_of
from core.storage.accounts import ACCOUNTS, Account, accounts_with_phone, find_account
from core.storage.tables.accounts import account_words, accounts
from core.storage.transaction import Transaction

_SAMPLE = 200
# Several of one card's words may begin alike, and the best matches need not come first.
_ROWS_FOR_EACH_SHOWN = 4
_MOST_RESPELT = 2
_MOST_BY_NUMBER = 500
_NUMBER = re.compile(r"\d+")
_LONG_NUMBER = re.compile(r"\S*\d{4}\S*")


async def search_accounts(tx: Transaction, wanted: str, *, limit: int = 20) -> list[Account]:
    """Finds the card of that number, else those with that phone, part of a number, or every word.

    Words match by their beginning or their sound, in any order; a house's number matches whole.
    """
    wanted = cleaned(wanted)
    if by_card := await find_account(tx, wanted):
        return [by_card]
    if (phone := normalise_phone(wanted)) and (by_phone := await accounts_with_phone(tx, phone)):
        return by_phone[:limit]
    found = await with_number(tx, wanted, limit=limit) or await _with_number_and_words(tx, wanted)
    return found[:limit] or await _with_terms(tx, wanted, await terms_of(tx, wanted), limit)


async def near_matches(tx: Transaction, wanted: str, *, limit: int = 20) -> list[Account]:
    """Suggests cards for a search that found none: a word mended or parted in two, or else one left out."""
    wanted = cleaned(wanted)
    terms = await terms_of(tx, wanted)
    unknown = [term for term in terms if not term.spellings]
    if len(unknown) > _MOST_RESPELT:
        return []
    if unknown:
        halves = [half for term in terms for half in ([term] if term.spellings else await parted(tx, term))]
        if len(halves) > len(terms) and (found := await _with_terms(tx, wanted, halves, limit)):
            return found
        terms = [term if term.spellings else await respelt(tx, term) for term in terms]
        if found := await _with_terms(tx, wanted, terms, limit):
            return found
    return await _with_terms(tx, wanted, terms, limit, spare=1) if len(terms) > 1 else []


async def _with_number_and_words(tx: Transaction, wanted: str) -> list[Account]:
    """Finds `Օրինակյան 4567`: a name or a street, with the end of a phone's, card's or meter's number."""
    number = _LONG_NUMBER.search(wanted)
    if not number or not (terms := await terms_of(tx, wanted.replace(number[0], " "))):
        return []
    return [
        account
        for account in await with_number(tx, number[0], limit=_MOST_BY_NUMBER)
        if all(term.is_in(all_words(account.name, account.address)) for term in terms)
    ]


async def _with_terms(
    tx: Transaction, wanted: str, terms: Sequence[Term], limit: int, *, spare: int = 0
) -> list[Account]:
    """Returns the cards that have all the terms but `spare`, the closest first."""
    known = [term for term in terms if term.spellings]
    spare -= len(terms) - len(known)
    leads = [term for term in known if can_lead(term.typed)]
    if spare:
        leads = [term for term in leads if not term.typed.isdecimal()]
    if spare < 0 or all(term.typed.isdecimal() for term in leads):
        return []
    lead = await _rarest(tx, leads) if len(leads) > 1 else leads[0]
    others = [term for term in known if term is not lead]
    most = limit * _ROWS_FOR_EACH_SHOWN
    ids = await _ids(tx, lead, others, most, spare)
    if len(ids) >= most and any(term != term.exactly() for term in known):
        # So many sound alike that those spelt as typed may have been cut off.
        ids = await _ids(tx, lead.exactly(), [term.exactly() for term in others], most, spare) + ids
    if spare and not ids and len(others) > 1:  # The rarest word may be the very one to leave out.
        return await _with_terms(tx, wanted, others, limit)
    numbers = _NUMBER.findall(wanted)

    def distance(account: Account) -> tuple[int, ...]:
        words = all_words(account.name, account.address)
        return (
            sum(not term.is_in(words) for term in known),
            _NUMBER.findall(account.address)[: len(numbers)] != numbers,
            sum(not term.exactly().is_in(words) for term in known),
            ids.index(account.id),
        )

    found = [Account(*row) for row in await tx.execute(ACCOUNTS.where(accounts.c.id.in_(set(ids))))]
    return sorted(found, key=distance)[:limit]


async def _ids(tx: Transaction, lead: Term, others: Sequence[Term], most: int, spare: int) -> list[int]:
    row = account_words.c
    has = [or_(*(row.all_words.like(f"% {each}%") for each in term.spellings)) for term in others]
    if spare and has:
        has = [reduce(add, (case((one, 0), else_=1) for one in has)) <= spare]
    ids: list[int] = []
    for spelling in lead.spellings:
        query = select(row.account_id).where(begins_with(row.word, spelling), *has)
        ids += (await tx.execute(query.order_by(row.word, row.account_id).limit(most - len(ids)))).scalars()
        if len(ids) >= most:
            break
    return ids


async def _rarest(tx: Transaction, terms: Sequence[Term]) -> Term:
    """Returns the term that the fewest cards have.

    It judges by a sample of the cards: counting a common word's would take as long as reading them.
    """
    last = await tx.scalar(select(func.max(accounts.c.id))) or 0
    spread = accounts.c.id.in_(range(last, 0, -(last // _SAMPLE + 1)))
    sample = await tx.execute(select(accounts.c.name, accounts.c.address).where(spread))
    text = "".join(all_words(name, address) for name, address in sample)
    return min(
        terms, key=lambda term: (sum(text.count(f" {each}") for each in term.spellings), -len(term.typed))
    )
