"""Copying every table into an empty database, and verifying the copy by its content."""

import hashlib
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sqlalchemy import JSON, Table, cast, delete, func, inspect, select, text
from sqlalchemy import Text as SqlText

from core.refusals import Conflict, Refusal
from core.storage.database import Database
from core.storage.schema import stored_revision, upgrade
from core.storage.stored import stored
from core.storage.tables import whole_schema
from core.storage.tables.events import event_runs
from core.storage.transaction import Transaction
from locales import Text

_ROWS_AT_ONCE = 2000


@dataclass(slots=True)
class Content:
    """A table's rows, counted and summed up by their hashes. Two databases may order text differently."""

    rows: int = 0
    digest: int = 0

    def add(self, rows: Sequence[tuple[Any, ...]]) -> None:
        self.rows += len(rows)
        for row in rows:
            self.digest += int.from_bytes(hashlib.blake2b(repr(row).encode(), digest_size=16).digest())


async def copy_database(
    source: Transaction, target: Database, on_table: Callable[[str, int], None]
) -> dict[str, int]:
    """Copies the source's snapshot, and returns each table's number of rows.

    The target gets its schema, its rows and their verification in one transaction: all, or nothing.
    """
    was_there, done = target.exists, False
    try:
        await stored_revision(target)
        async with target.writing() as connection:
            copy = Transaction(connection, source.now, source.actor, source.settings)
            await _refuse_unless_empty(copy, target)
            await upgrade(connection)
            read = {}
            for table in sorted(whole_schema().sorted_tables, key=lambda each: each is event_runs):
                if table is event_runs:  # Triggers have noted the copied rows as news.
                    await copy.execute(delete(event_runs))
                read[table] = await _copy_table(table, source, copy)
                on_table(table.name, read[table].rows)
            for table, content in read.items():
                await _verify(table, content, copy)
        done = True
    finally:
        await target.close()
        if not (done or was_there):
            _remove_files(target)
    return {table.name: content.rows for table, content in read.items()}


def _remove_files(database: Database) -> None:
    for ending in ("", "-wal", "-shm"):
        with suppress(OSError):  # It may never have been made.
            Path(f"{database.file}{ending}").unlink()


async def newest_ids(tx: Transaction) -> list[int | None]:
    """Returns each table's highest id, which shows whether rows have been added meanwhile."""
    return [
        await tx.scalar(select(func.max(table.c.id)))
        for table in whole_schema().sorted_tables
        if "id" in table.c
    ]


async def _refuse_unless_empty(copy: Transaction, target: Database) -> None:
    """Allows no tables, or Luys's own with no rows, as `luys migrate` leaves them."""
    ours = whole_schema().tables
    for name in await copy.connection.run_sync(lambda connection: inspect(connection).get_table_names()):
        if name != "alembic_version" and (
            name not in ours or await copy.scalar(select(1).select_from(ours[name]).limit(1))
        ):
            raise Conflict(Text("copy.not_empty", url=target.name, table=name))


async def _copy_table(table: Table, source: Transaction, copy: Transaction) -> Content:
    read = Content()
    async for rows in _rows(source, table):
        read.add(rows)
        try:
            await copy.bulk_insert(table, table.c.keys(), rows)
        except Exception as error:  # asyncpg's own errors come unwrapped from COPY.
            cause = str(getattr(error, "orig", error)).partition("\n")[0]
            raise Refusal(Text("copy.table_refused", table=table.name, cause=cause)) from error
    if copy.postgres and read.rows:
        if (key := table.autoincrement_column) is not None:
            sequence = func.pg_get_serial_sequence(table.name, key.name)
            await copy.execute(select(func.setval(sequence, func.greatest(func.max(key), 1))))
        await copy.execute(text(f'ANALYZE "{table.name}"'))
    return read


async def _verify(table: Table, read: Content, copy: Transaction) -> None:
    written = Content()
    async for rows in _rows(copy, table):
        written.add(rows)
    if written != read:
        raise Refusal(Text("copy.differs", table=table.name, read=read.rows, written=written.rows))


async def _rows(tx: Transaction, table: Table) -> AsyncIterator[list[tuple[Any, ...]]]:
    """Yields the rows in stored form. They come by their key, since a row may name an earlier one."""
    columns = [cast(each, SqlText) if isinstance(each.type, JSON) else stored(each) for each in table.c]
    query = select(*columns).order_by(*table.primary_key)
    async with tx.connection.stream(query.execution_options(yield_per=_ROWS_AT_ONCE)) as result:
        async for rows in result.partitions():
            yield [tuple(row) for row in rows]
