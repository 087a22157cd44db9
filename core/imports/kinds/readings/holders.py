"""Giving each row to the card that held the meter on its day, whichever holder's card it names."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import or_, select, union_all

from core.imports.cards import CardFinder
from core.imports.loading import Load
from core.imports.table import Row
from core.storage.columns import month_of
from core.storage.stored import CardsQuery, among
from core.storage.tables.accounts import accounts
from core.storage.tables.moves import moves
from core.storage.transaction import Transaction

# The day that stands for a month whose kWh a meter reports whole.
_MID_MONTH = 15
_CANCELLED = select(accounts.c.id).where(
    accounts.c.id == moves.c.successor_id, accounts.c.closed_on == accounts.c.opened_on
)
_FOLLOWED = moves.c.undone_at.is_(None) | _CANCELLED.exists()
_HANDOVER = select(moves.c.account_id, moves.c.successor_id, moves.c.undone_at.is_(None)).where(
    moves.c.successor_id.is_not(None), _FOLLOWED
)
_HANDOVERS = CardsQuery(
    lambda among: union_all(
        _HANDOVER.where(among(moves.c.account_id)), _HANDOVER.where(among(moves.c.successor_id))
    )
)


class _Holder(NamedTuple):
    id: int
    card: str
    opened_on: date | None


async def pass_to_holders(
    load: Load, finder: CardFinder, batch: Sequence[Row], found: dict[str, list[Any]]
) -> list[Row]:
    """Returns the rows, each naming its day's holder, and adds those cards to `found`.

    A vacant meter's rows stay with the card that had it last, where staff see them and no bill does.
    """
    tx, row = load.tx, accounts.c
    bounded = or_(row.closed_on.is_not(None), row.opened_on.is_not(None))
    ids = {rows[0][1] for rows in found.values()}
    moved = set((await tx.execute(select(row.id).where(among(tx, row.id, ids), bounded))).scalars())
    if not moved:
        return list(batch)
    chains = await _holders(tx, moved)
    passed = []
    for each in batch:
        if each[1] in found and (chain := chains.get(named := found[each[1]][0][1])):
            day = month_of(each[9]).start.replace(day=_MID_MONTH) if each[9] else date.fromordinal(each[2])
            holder = next((card for card in reversed(chain) if _has_begun(card, day, named)), chain[0])
            if holder.id != named:
                each = (each[0], holder.card, *each[2:])
                load.report.tallies["passed_to_holder"] += 1
        passed.append(each)
    found |= await finder.exactly(
        {each[1] for each, was in zip(passed, batch, strict=True) if each is not was}
    )
    return passed


def _has_begun(card: _Holder, day: date, named_id: int) -> bool:
    """Tells whether the day is the card's or later. The hand-over day itself is that of the card named."""
    return card.opened_on is not None and (
        card.opened_on < day or (card.opened_on == day and card.id == named_id)
    )


async def _holders(tx: Transaction, account_ids: set[int]) -> dict[int, list[_Holder]]:
    """Returns, for each card, those that have held its meter, in order, without any that was cancelled."""
    earlier, later = dict[int, int](), dict[int, int]()
    reached, fresh = set(account_ids), account_ids
    while fresh:
        for leaver, successor, stands in await _HANDOVERS.rows(tx, fresh):
            earlier[successor] = leaver
            if stands:
                later[leaver] = successor
        fresh = {*earlier, *earlier.values()} - reached
        reached |= fresh
    row = accounts.c
    found = await tx.execute(select(row.id, row.card, row.opened_on).where(among(tx, row.id, reached)))
    holders = {each[0]: _Holder(*each) for each in found}

    def chain_of(account_id: int) -> list[_Holder]:
        while account_id in earlier:
            account_id = earlier[account_id]
        chain = [holders[account_id]]
        while chain[-1].id in later:
            chain.append(holders[later[chain[-1].id]])
        return chain

    return {each: chain_of(each) for each in account_ids}
