"""Storing the rows that need no judging: a card's one next reading, no lower than those before it.

They are nearly all of a month's file. Whatever is in any doubt is passed on, to be judged in full.
"""

import asyncio
from collections import Counter
from collections.abc import AsyncGenerator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import select, union_all

from core.imports.cards import is_among
from core.imports.kinds.readings.rows import day_of, mark_of
from core.imports.kinds.readings.storing import METERS, History, NewReading, fetch_recent, write_readings
from core.imports.loading import Load
from core.imports.table import Row
from core.storage.stored import CardsQuery
from core.storage.tables.accounts import accounts
from core.storage.tables.moves import moves
from core.storage.transaction import Transaction

_CARDS = select(accounts.c.card, accounts.c.id, accounts.c.zones)
_IN_A_MOVE = CardsQuery(
    lambda among: union_all(
        *(select(party).where(among(party)) for party in (moves.c.account_id, moves.c.successor_id))
    )
)
_NO_TERMS = (None, None, None, None)  # a row's `quantity_for`, `ratio`, `zones` and `digits`


class _Sifted(NamedTuple):
    readings: list[NewReading]
    others: list[Row]


async def store_next_readings(load: Load) -> AsyncGenerator[list[Row], None]:
    """Stores the file's next readings, and yields its other rows in batches that split no card.

    A batch is looked up on a second connection while the one before it is written. That connection does not
    see what the import has written, so it serves only the cards that no other batch can reach.
    """
    batches, others = load.batches(times=8), list[Row]()

    async def sift_another() -> _Sifted | None:
        batch = await anext(batches, None)
        return await _sift(load, batch) if batch else None

    upcoming = asyncio.create_task(sift_another())
    try:
        while sifted := await upcoming:
            upcoming = asyncio.create_task(sift_another())
            if not load.report.problem_count:
                load.report.added += len(sifted.readings)
                await write_readings(load, sifted.readings)
            others += sifted.others
            if len(others) >= len(sifted.readings):  # A few at a time would cost as many queries as a batch.
                yield others
                others = []
    finally:
        upcoming.cancel()
        await asyncio.gather(upcoming, return_exceptions=True)
    if others:
        yield others


async def _sift(load: Load, batch: list[Row]) -> _Sifted:
    today = load.tx.today.toordinal()
    numbers = [row[1].lstrip("0") for row in batch]  # With or without its zeros, it may be the same card.
    counts = Counter(numbers)
    alone = {
        row[1]: row
        for row, number in zip(batch, numbers, strict=True)
        if counts[number] == 1 and row[2] <= today and row[9:] == _NO_TERMS
    }
    if not alone:
        return _Sifted([], batch)
    async with load.runtime.read() as tx:
        cards = await _cards_in_no_move(tx, list(alone))
        meters = await METERS.rows(tx, cards)
        recent = await fetch_recent(tx, cards, list(alone.values()))
    readings, latest, entered = [], _latest_readings(recent), (load.tx.now, str(load.tx.actor))
    meter_counts = Counter([meter[0] for meter in meters])
    for account_id, meter_id, serial, digits, _, _ in meters:
        before = latest.get(account_id)
        if not before or meter_counts[account_id] > 1 or account_id in recent.terms:
            continue
        card, _, zones = cards[account_id]
        _, _, day, by_day, by_night, out_by_day, out_by_night, source, named = alone[card][:9]
        if zones == 1 and not (by_night or out_by_night):
            by_night = out_by_night = None
        elif zones != 2:
            continue
        values = by_day, by_night, out_by_day, out_by_night
        if (
            (not named or named == serial)
            and mark_of(before[0]) < mark_of(day)
            and _rises(before[1], values, below=1000 * 10**digits)
        ):
            readings.append(
                (account_id, meter_id, day_of(day), *values, source or "distributor", None, *entered)
            )
    taken = {cards[each[0]][0] for each in readings}
    return _Sifted(readings, [row for row in batch if row[1] not in taken])


async def _cards_in_no_move(tx: Transaction, numbers: list[str]) -> dict[int, Any]:
    """Returns the cards by id, without those to or from which a row may pass with its meter."""
    cards = {row[1]: row for row in (await tx.execute(_CARDS.where(is_among(tx, numbers)))).all()}
    for (account_id,) in await _IN_A_MOVE.rows(tx, cards):
        cards.pop(account_id, None)
    return cards


def _latest_readings(recent: History) -> dict[int, tuple[int, Sequence[int | None]] | None]:
    """Returns each card's latest day and registers, or None if one was held or estimated, or they fall."""
    latest: dict[int, tuple[int, Sequence[int | None]] | None] = {}
    for row in recent.rows:
        account_id, day, values = row[0], row[3].toordinal(), row[6:]
        sound = row[5] and row[4] != "estimate"
        if sound and account_id in latest:
            before = latest[account_id]
            sound = before and before[0] <= day and _rises(before[1], values)
        latest[account_id] = (day, values) if sound else None
    return latest


def _rises(earlier: Sequence[int | None], later: Sequence[int | None], below: int = 2**63) -> bool:
    """Tells whether two readings have the same registers, and none has fallen or reached `below`."""
    for old, new in zip(earlier, later, strict=True):
        if old is None or new is None:
            if old is not new:
                return False
        elif not old <= new < below:
            return False
    return True
