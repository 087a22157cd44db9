"""Rehearsing a change to many cards, to learn its effect in AMD. Memory does not grow with the cards."""

import asyncio
import heapq
import pickle
from collections import Counter
from collections.abc import AsyncIterator, Iterable, Iterator, Sequence
from contextlib import asynccontextmanager
from itertools import islice
from tempfile import TemporaryFile

from sqlalchemy import Table, func, select

from core.rules.months import Month
from core.rules.units import from_luma
from core.services.billing.calculation.locks import circles, lock_books
from core.services.billing.calculation.terms import load_terms
from core.services.billing.corrections.effects import (
    CARDS_LISTED,
    FIGURES,
    Amounts,
    CardEffect,
    Effect,
    WaitingCards,
)
from core.services.billing.corrections.positions import Position, positions_of
from core.services.billing.corrections.posting import correct_circles
from core.services.billing.ledger.holds import list_held_bills
from core.storage.savepoints import rehearsal
from core.storage.stored import among, stored
from core.storage.tables.accounts import accounts
from core.storage.tables.audit import audit_events
from core.storage.tables.books import adjustments, held_bills, ledger, rechecks
from core.storage.tables.card_terms import card_terms
from core.storage.tables.imports import quantity_withdrawals, reading_withdrawals
from core.storage.tables.memberships import memberships
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction

# A new row in one of these shows that its card's money may have changed.
_WATCHED = (
    *(accounts, memberships, card_terms, audit_events, ledger, adjustments, rechecks),
    *(readings, quantities, reading_withdrawals, quantity_withdrawals),
)
_PAGE = 500
_IDS_AT_ONCE = 20_000


class Preview:
    """The cards and coming months that a change is measured on, and then its `effect`.

    Cards that get new rows are found by themselves; name the others with `include`.
    """

    def __init__(self) -> None:
        self.every_card = False
        self.months: set[Month] = set()
        self.effect: Effect | None = None
        self.rechecked = 0  # how many cards' billed months are worked out again
        self._included = bytearray()

    def include(self, account_ids: Iterable[int]) -> None:
        for each in account_ids:
            if each >= len(self._included):
                self._included.extend(bytes(each + 1 - len(self._included)))
            self._included[each] = 1

    def pages(self) -> Iterator[list[int]]:
        ids = (each for each, included in enumerate(self._included) if included)
        while page := list(islice(ids, _PAGE)):
            yield page


@asynccontextmanager
async def previewing(tx: Transaction, *, when: bool = True) -> AsyncIterator[Preview]:
    """Rolls back whatever is written inside it, like `rehearsal`, and leaves its effect in the preview.

    The corrections that the change queues are rehearsed with it. The caller holds the billing lock.
    """
    preview = Preview()
    if not when:
        yield preview
        return
    marks = {table: await highest_id(tx, table) for table in _WATCHED}
    with TemporaryFile() as spill:
        async with rehearsal(tx):
            yield preview
            await _find_cards(tx, preview, marks)
            waiting = await _correct(tx, preview)
            terms, months = await load_terms(tx), sorted(preview.months)
            for page in preview.pages():
                posted = [await _posted(tx, table, marks[table], page) for table in (ledger, adjustments)]
                pickle.dump((await positions_of(tx, terms, page, months), *posted), spill)
        spill.seek(0)
        terms, tally = await load_terms(tx), _Tally()
        for page in preview.pages():
            after, entered, adjusted = pickle.load(spill)
            before = await positions_of(tx, terms, page, months)
            for each in page:
                tally.add(before.get(each), after.get(each), entered[each], adjusted[each])
    preview.effect = tally.effect(waiting)


async def highest_id(tx: Transaction, table: Table) -> int:
    return int(await tx.scalar(select(func.max(table.c.id))) or 0)


async def cards_waiting(tx: Transaction, *, cause: str) -> WaitingCards:
    """Returns the cards whose correction for this cause could not be worked out."""
    ids = select(held_bills.c.account_id).where(
        held_bills.c.account_id.in_(select(rechecks.c.account_id).where(rechecks.c.cause == cause))
    )
    first = (await tx.execute(ids.order_by(held_bills.c.account_id).limit(CARDS_LISTED))).scalars().all()
    return await _waiting(tx, await tx.scalar(select(func.count()).select_from(ids.subquery())), first)


async def _waiting(tx: Transaction, count: int, first: Sequence[int]) -> WaitingCards:
    return WaitingCards(
        count, [held for each in first for held in await list_held_bills(tx, account_id=each)]
    )


async def _find_cards(tx: Transaction, preview: Preview, marks: dict[Table, int]) -> None:
    for table, mark in ({accounts: 0} if preview.every_card else marks).items():
        card = table.c.id if table is accounts else table.c.account_id
        query = select(table.c.id, card).where(card.is_not(None)).order_by(table.c.id).limit(_IDS_AT_ONCE)
        while rows := (await tx.execute(query.where(table.c.id > mark))).all():
            preview.include(row[1] for row in rows)
            mark = rows[-1][0]
    if not preview.every_card:
        for page in preview.pages():
            preview.include(each for circle in await circles(tx, page) for each in circle)


async def _correct(tx: Transaction, preview: Preview) -> WaitingCards:
    held: set[int] = set()
    for page in preview.pages():
        queued = select(rechecks.c.account_id).where(among(tx, rechecks.c.account_id, page))
        if ids := set((await tx.execute(queued)).scalars()):
            preview.rechecked += len(ids)
            _, holds = await correct_circles(tx, await lock_books(tx, ids), {})
            held |= holds.keys()
            await asyncio.sleep(0)
    return await _waiting(tx, len(held), heapq.nsmallest(CARDS_LISTED, held))


async def _posted(tx: Transaction, table: Table, mark: int, page: Sequence[int]) -> Counter[int]:
    """Sums, by account, the luma that this transaction has posted. Others may be posting meanwhile."""
    row, sums = table.c, Counter[int]()
    at = row.entered_at if table is ledger else row.posted_at
    own = [among(tx, row.account_id, page), row.id > mark, at == tx.now]
    if table is ledger:  # What is billed is counted as its month or its adjustment.
        own.append(row.kind.not_in(("bill", "supplement")))
    for account_id, luma in await tx.execute(select(row.account_id, stored(row.amount)).where(*own)):
        sums[account_id] += luma
    return sums


class _Tally:
    """Sums the cards' changes in luma, in the order of FIGURES, and keeps the largest."""

    def __init__(self) -> None:
        self._total, self._cards = [0] * len(FIGURES), 0
        self._largest: list[tuple[int, int, str, tuple[int, ...]]] = []

    def add(self, before: Position | None, after: Position | None, entered: int, adjusted: int) -> None:
        if (known := before or after) is None:
            return
        absent = Position(known.card, 0, 0, [0] * len(known.monthly), 0)
        before, after = before or absent, after or absent
        monthly = (new - old for old, new in zip(before.monthly, after.monthly, strict=True))
        changes = (
            after.opening_balance - before.opening_balance + entered,
            adjusted,
            after.next_bills - before.next_bills,
            max(monthly, key=abs, default=0),
            after.payouts - before.payouts,
        )
        if any(changes):
            self._cards += 1
            self._total = [total + change for total, change in zip(self._total, changes, strict=True)]
            keep = heapq.heappush if len(self._largest) < CARDS_LISTED else heapq.heappushpop
            keep(self._largest, (sum(map(abs, changes)), -self._cards, known.card, changes))

    def effect(self, waiting: WaitingCards) -> Effect:
        largest = [CardEffect(card, _amounts(luma)) for *_, card, luma in sorted(self._largest, reverse=True)]
        return Effect(_amounts(self._total), self._cards, largest, waiting)


def _amounts(luma: Iterable[int]) -> Amounts:
    return Amounts(*map(from_luma, luma))
