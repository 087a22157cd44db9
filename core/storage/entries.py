"""Entering and taking back the rows of a table that has `entry_columns`."""

from sqlalchemy import Table, insert, select, update

from core.refusals import Conflict, NotFound
from core.storage.transaction import Transaction
from locales import Text


async def enter(tx: Transaction, table: Table, **values: object) -> int:
    row = insert(table).values(**values, entered_at=tx.now, entered_by=str(tx.actor))
    return int(await tx.scalar(row.returning(table.c.id)))


def taken_back(tx: Transaction, reason: str) -> dict[str, object]:
    return {"taken_back_at": tx.now, "taken_back_by": str(tx.actor), "taken_back_because": reason}


async def take_back(tx: Transaction, table: Table, *, account_id: int, entry_id: int, reason: str) -> None:
    """Marks a card's entry as taken back. The row stays, for the record."""
    own = table.c.id == entry_id, table.c.account_id == account_id
    if not (0 < entry_id < 2**63 and await tx.scalar(select(table.c.id).where(*own))):
        raise NotFound(Text("duties.no_such_entry"), field="entry_id")
    marking = update(table).where(*own, table.c.taken_back_at.is_(None)).values(taken_back(tx, reason))
    if not (await tx.execute(marking)).rowcount:
        raise Conflict(Text("terms.taken_back_already"))
