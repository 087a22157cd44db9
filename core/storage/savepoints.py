"""Taking back part of a transaction."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from sqlalchemy import text

from core.refusals import Refusal
from core.storage.prepared import Prepared
from core.storage.transaction import Transaction

_SAVEPOINT = Prepared(text("SAVEPOINT before_refusal"))


@asynccontextmanager
async def undone_if_refused(tx: Transaction) -> AsyncIterator[None]:
    # The commit releases the savepoint, which spares every chat turn a round trip.
    await _SAVEPOINT.run_for_each(tx, [{}])
    try:
        yield
    except Refusal:
        await tx.connection.exec_driver_sql("ROLLBACK TO SAVEPOINT before_refusal")
        raise


@asynccontextmanager
async def rehearsal(tx: Transaction, *, when: bool = True) -> AsyncIterator[None]:
    """Rolls back whatever is written inside it. A dry run or a preview is the real work in one of these."""
    if not when:
        yield
        return
    signals, changes = set(tx.signals), set(tx.changes)
    journal, tx.journal = tx.journal, None  # What is only rehearsed needs no approval.
    try:
        async with tx.connection.begin_nested() as savepoint:
            yield
            await savepoint.rollback()
    finally:
        tx.journal = journal
    tx.signals, tx.changes = signals, changes
