"""Payments dated before a card's stated `bill_from`. Its opening balance has them already.

Such a payment is entered like any other, so that it is known again, reversed and undone alike. Each of its
entries is offset by one of the kind `history`, and the balance stays the sum of the ledger.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from sqlalchemy import exists, func, select

from core.rules.months import Month
from core.services.billing.ledger.payments import STANDING, LedgerEntry, select_entries
from core.storage.columns import month_of
from core.storage.stored import among, stored
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction

_ROW, _CARD = ledger.c, accounts.c
_OFFSET = ledger.alias("offsetting")
_COLUMNS = ("account_id", "month", "day", "kind", "amount", "payment_id", "entered_at", "entered_by")
# Of a payment's first entry.
WAS_OFFSET = exists().where(
    _OFFSET.c.account_id == _ROW.account_id,
    _OFFSET.c.month == _ROW.month,
    _OFFSET.c.kind == "history",
    _OFFSET.c.payment_id == _ROW.id,
)


async def cards_with_history(tx: Transaction, paid_on: Mapping[int, date]) -> list[int]:
    """Returns those of these accounts whose day lies before their `bill_from`."""
    later = _CARD.bill_from > Month.of(min(paid_on.values()))
    found = await tx.execute(select(_CARD.id, _CARD.bill_from).where(among(tx, _CARD.id, paid_on), later))
    return [account_id for account_id, bill_from in found if paid_on[account_id] < bill_from.start]


async def offset_history(
    tx: Transaction, account_ids: Collection[int], *, after_id: int = 0
) -> set[tuple[int, int]]:
    """Offsets the locked cards' payments that are history, and lifts the offsets of those that no longer are.

    With `after_id`, only later entries are looked at, and a payment that counted before goes on counting.
    Without it the cards must have no bills. Returns the account and payment of each offset.
    """
    if not account_ids:
        return set()
    # A hand-over sets `bill_from` too, but with no opening balance that could hold a payment.
    stated = select(_CARD.id, _CARD.bill_from).where(_CARD.bill_from.is_not(None), _CARD.opened_on.is_(None))
    starts = dict((await tx.execute(stated.where(among(tx, _CARD.id, account_ids)))).all())
    query = select(_ROW.id, _ROW.account_id, _ROW.payment_id, _ROW.kind, _ROW.day).add_columns(
        stored(_ROW.month).label("month"), stored(_ROW.amount).label("amount")
    )
    own = among(tx, _ROW.account_id, account_ids), _ROW.kind.in_(("payment", "reversal", "history"))
    payments: dict[tuple[int, int], list[Any]] = defaultdict(list)
    for entry in await tx.execute(query.where(*own).order_by(_ROW.id)):
        payments[entry.account_id, entry.payment_id or entry.id].append(entry)
    rows = []
    for (account_id, payment_id), entries in payments.items():
        first, was_offset = entries[0], any(each.kind == "history" for each in entries)
        is_history = account_id in starts and first.day < starts[account_id].start
        if not (was_offset or (is_history and first.id > after_id)):
            continue
        to_offset = Counter[int]()
        for each in entries:
            if each.id > after_id and (is_history or each.kind == "history"):
                to_offset[each.month] -= each.amount
        rows += [
            (account_id, month, _day_in(month, entries), "history", luma, payment_id, tx.now, str(tx.actor))
            for month, luma in to_offset.items()
            if luma
        ]
    await tx.bulk_insert(ledger, _COLUMNS, rows)
    return {(row[0], row[5]) for row in rows}


def _day_in(month: int, entries: list[Any]) -> date:
    """Returns the day of the entry that an offset in that month answers."""
    return next((each.day for each in reversed(entries) if each.month == month), month_of(month).start)


async def count_history(tx: Transaction, *, after_id: int) -> int:
    """Counts the payments that the entries after this one have set apart as history."""
    offsets = select(func.count(_ROW.payment_id.distinct())).where(_ROW.id > after_id, _ROW.kind == "history")
    return int(await tx.scalar(offsets))


async def list_counted_history(tx: Transaction, *, limit: int) -> list[tuple[str, LedgerEntry]]:
    """Returns, with their cards, the payments from before `bill_from` that an earlier release counted."""
    stated = _CARD.bill_from.is_not(None), _CARD.opened_on.is_(None)
    listed: list[tuple[str, LedgerEntry]] = []
    offset = exists().where(
        _OFFSET.c.account_id == _ROW.account_id,
        _OFFSET.c.kind == "history",
        (_OFFSET.c.payment_id == _ROW.id) | (_OFFSET.c.payment_id == _ROW.payment_id),
    )
    for bill_from in (await tx.execute(select(_CARD.bill_from).where(*stated).distinct())).scalars().all():
        early = select(_ROW.id, _CARD.card).join_from(ledger, accounts).where(*stated, STANDING, ~offset)
        early = early.where(_CARD.bill_from == bill_from, _ROW.kind == "payment", _ROW.day < bill_from.start)
        cards = dict((await tx.execute(early.limit(limit - len(listed)))).all())
        listed += [(cards[each.id], each) for each in await select_entries(tx, among(tx, _ROW.id, cards))]
    return listed
