"""Noting that billed months must be worked out again, in the transaction that makes it necessary."""

from collections.abc import Collection, Mapping
from datetime import date

from sqlalchemy import ColumnElement, insert, literal, select

from core.rules.metering import counts_from
from core.services.books.cards import is_latest_bill
from core.storage.stored import among, month_of, stored
from core.storage.tables.books import bills, rechecks, revisions
from core.storage.transaction import Transaction

_CHUNK = 5000


async def queue_rechecks(tx: Transaction, *, billed: ColumnElement[bool], cause: str) -> None:
    """Every card that has a bill of which `billed` holds."""
    cards = select(bills.c.account_id, literal(cause)).where(billed).distinct()
    await tx.execute(insert(rechecks).from_select(["account_id", "cause"], cards))


async def queue_for_readings(tx: Transaction, *, earliest: Mapping[int, date], cause: str) -> None:
    """`earliest` holds, by account, the earliest date among the readings that have just begun to count."""
    ids = sorted(earliest)
    for start in range(0, len(ids), _CHUNK):
        touched = await touching_bills(tx, {each: earliest[each] for each in ids[start : start + _CHUNK]})
        await tx.bulk_insert(rechecks, ("account_id", "cause"), [(each, cause) for each in touched])


async def touching_bills(tx: Transaction, earliest: Mapping[int, date]) -> Collection[int]:
    """A reading after the last billed month matters only if that month did not close on a real one."""
    latest = select(bills.c.account_id, stored(bills.c.month), bills.c.basis).where(
        among(tx, bills.c.account_id, earliest), is_latest_bill()
    )
    blocked = select(rechecks.c.account_id).where(among(tx, rechecks.c.account_id, earliest))
    unread = select(revisions.c.account_id).where(
        among(tx, revisions.c.account_id, earliest), revisions.c.basis != "read"
    )
    return {
        account_id
        for account_id, month, basis in await tx.execute(latest)
        if basis != "read" or counts_from(earliest[account_id]) <= month_of(month).end
    }.union((await tx.execute(blocked.union(unread))).scalars())
