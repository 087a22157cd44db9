"""Noting that billed months must be worked out again, in the transaction that makes it necessary."""

from collections.abc import Collection, Mapping
from datetime import date

from sqlalchemy import (
    ColumnElement,
    Executable,
    bindparam,
    case,
    func,
    insert,
    literal,
    null,
    select,
    union_all,
)

from core.rules.metering import counts_from
from core.rules.months import Month
from core.storage.columns import month_key, month_of
from core.storage.stored import Among, CardsQuery, stored
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills, rechecks, revisions
from core.storage.tables.feeding import feedings, sub_customers
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.transaction import Transaction

_CHUNK = 5000
_IN_DOUBT = 999912  # as a last billed month: any reading may change it


async def queue_rechecks(tx: Transaction, *, billed: ColumnElement[bool], cause: str) -> None:
    """Queues for correction every card that has a bill which meets the condition `billed`."""
    cards = select(bills.c.account_id, literal(cause)).where(billed).distinct()
    await tx.execute(insert(rechecks).from_select(["account_id", "cause"], cards))


async def queue_imported(tx: Transaction, *imported: ColumnElement[bool], cause: str) -> None:
    """Queues for another check every card that has an imported bill which meets the conditions."""
    cards = select(imported_bills.c.account_id, literal(cause)).where(BILL_STANDS, *imported).distinct()
    await tx.execute(insert(rechecks).from_select(["account_id", "cause"], cards))


async def queue_for_readings(tx: Transaction, *, earliest: Mapping[int, date], cause: str) -> None:
    """Queues for correction the cards whose bills new readings may change.

    `earliest` holds, by account, the earliest date among the readings that have just begun to count.
    """
    ids = sorted(earliest)
    for start in range(0, len(ids), _CHUNK):
        touched = await touching_bills(tx, {each: earliest[each] for each in ids[start : start + _CHUNK]})
        await tx.bulk_insert(rechecks, ("account_id", "cause"), [(each, cause) for each in touched])


async def touching_bills(tx: Transaction, earliest: Mapping[int, date]) -> Collection[int]:
    """Returns the accounts whose bills may be changed by readings from these dates on.

    A reading after the last billed month matters only if that month did not close on a real one.
    """
    if not earliest:
        return ()
    since = month_key(Month.of(min(earliest.values())) - 1)  # No reading reaches a month before this one.
    return {
        account_id
        for account_id, month in await _LAST_CLOSINGS.rows(tx, earliest, since=since)
        if month in (None, _IN_DOUBT) or counts_from(earliest[account_id]) <= month_of(month).end
    }


def _last_closings(among: Among) -> Executable:
    """Selects each card's last billed month, by one probe of the index, unless it is before `since`.

    A card in doubt gets a row with no month, or with `_IN_DOUBT`.
    """
    closing = select(case((bills.c.basis == "read", stored(bills.c.month)), else_=_IN_DOUBT))
    newest = closing.where(bills.c.account_id == accounts.c.id).order_by(bills.c.month.desc()).limit(1)
    month = newest.scalar_subquery()
    latest = select(accounts.c.id, month).where(month >= bindparam("since"))
    queued, revised = (select(table.c.account_id, null()) for table in (rechecks, revisions))
    # A sub-customer's kWh are on its host's bills too.
    fed = (
        select(sub_customers.c.account_id, func.max(stored(bills.c.month)))
        .select_from(sub_customers.join(feedings).join(bills, bills.c.account_id == feedings.c.account_id))
        .group_by(sub_customers.c.account_id)
    )
    # A card with another system's bill that differs is in doubt, since a later reading may close that month.
    theirs = imported_bills.c
    last = case((func.count(theirs.cause) == 0, func.max(stored(theirs.month))))
    imported = select(theirs.account_id, last).group_by(theirs.account_id)
    fed_imported = (
        select(sub_customers.c.account_id, last)
        .join_from(sub_customers, feedings)
        .join(imported_bills, theirs.account_id == feedings.c.account_id)
        .group_by(sub_customers.c.account_id)
    )
    return union_all(
        latest.where(among(accounts.c.id)),
        queued.where(among(rechecks.c.account_id)),
        revised.where(among(revisions.c.account_id), revisions.c.basis != "read"),
        fed.where(among(sub_customers.c.account_id)),
        imported.where(among(theirs.account_id), BILL_STANDS),
        fed_imported.where(among(sub_customers.c.account_id), BILL_STANDS),
    )


_LAST_CLOSINGS = CardsQuery(_last_closings)
