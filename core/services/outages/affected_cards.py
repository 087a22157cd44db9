"""Which cards an outage affects: those whose contracts ran, at its premises, on the day that it began."""

from collections.abc import Collection
from datetime import date

from sqlalchemy import ColumnElement, and_, func, select, update

from core.rules.yerevan import yerevan_date
from core.services.outages.records import Outage, store
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.moves import moves
from core.storage.tables.outages import outage_cards
from core.storage.transaction import Transaction

_BATCH = 5000
_CARD = outage_cards.c
_NUMBERS = select(accounts.c.id, accounts.c.card)


async def set_cards(
    tx: Transaction, outage: Outage, named: Collection[int], *, only: Collection[int] | None = None
) -> tuple[Outage, dict[int, str], dict[int, str]]:
    """Makes an outage's cards those named and those now in its areas. Also returns the added and removed.

    A named card with no contract that day stands for whoever had its meter. `only` spares all other cards.
    """
    in_force = _in_force(yerevan_date(outage.starts_at))
    chosen = [] if only is None else [among(tx, accounts.c.id, only)]
    named = set(named) if only is None else set(named).intersection(only)
    in_areas = _NUMBERS.where(accounts.c.area.in_(outage.areas), in_force, *chosen)
    wanted: dict[int, str] = dict((await tx.execute(in_areas)).all())
    wanted |= await _numbers(tx, named, in_force)
    wanted |= await _numbers(tx, await cards_of_premises(tx, named - wanted.keys()), in_force)
    stored = select(_CARD.account_id, accounts.c.card, _CARD.named, _CARD.removed)
    stored = stored.join(accounts, accounts.c.id == _CARD.account_id).where(_CARD.outage_id == outage.id)
    had = {row.account_id: row for row in await tx.execute(stored.where(*chosen))}
    new = sorted((wanted.keys() | named) - had.keys())
    rows = [(outage.id, each, each in named, each not in wanted) for each in new]
    await tx.bulk_insert(outage_cards, ("outage_id", "account_id", "named", "removed"), rows)
    changed: dict[tuple[bool, bool], list[int]] = {}
    for each, row in had.items():
        if (state := (each in named, each not in wanted)) != (row.named, row.removed):
            changed.setdefault(state, []).append(each)
    for (is_named, is_removed), ids in changed.items():
        for start in range(0, len(ids), _BATCH):
            these = _CARD.outage_id == outage.id, among(tx, _CARD.account_id, ids[start : start + _BATCH])
            await tx.execute(update(outage_cards).where(*these).values(named=is_named, removed=is_removed))
    added = {each: card for each, card in wanted.items() if each not in had or had[each].removed}
    removed = {each: row.card for each, row in had.items() if each not in wanted and not row.removed}
    return await store(tx, outage, card_count=outage.card_count + len(added) - len(removed)), added, removed


async def cards_of_premises(tx: Transaction, account_ids: Collection[int]) -> set[int]:
    """Returns these cards, with all that came before or after them on their meters."""
    found: set[int] = set()
    new = set(account_ids)
    while new:
        found |= new
        either = among(tx, moves.c.account_id, new) | among(tx, moves.c.successor_id, new)
        pairs = await tx.execute(select(moves.c.account_id, moves.c.successor_id).where(either))
        new = {each for pair in pairs for each in pair if each} - found
    return found


async def cards_handed_over(tx: Transaction, one_day: date, other_day: date) -> set[int]:
    """Returns the cards of the premises where a contract began or ended between two days."""
    changed = select(accounts.c.id).where(_in_force(one_day) != _in_force(other_day))
    return await cards_of_premises(tx, list((await tx.execute(changed)).scalars()))


def _in_force(day: date) -> ColumnElement[bool]:
    return and_(
        func.coalesce(accounts.c.opened_on, date.min) <= day,
        func.coalesce(accounts.c.closed_on, date.max) > day,
        accounts.c.withdrawn_at.is_(None),
    )


async def _numbers(
    tx: Transaction, account_ids: Collection[int], which: ColumnElement[bool]
) -> dict[int, str]:
    ids, found = sorted(account_ids), dict[int, str]()
    for start in range(0, len(ids), _BATCH):
        these = among(tx, accounts.c.id, ids[start : start + _BATCH])
        found.update((await tx.execute(_NUMBERS.where(these, which))).all())
    return found
