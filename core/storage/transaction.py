"""The unit of work that services are given: a connection, a moment and an actor."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import CursorResult, Date, Executable, Table, func, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.ext.asyncio import AsyncConnection

from core.actors import Actor
from core.rules.months import Month
from core.rules.units import money
from core.rules.yerevan import yerevan_date
from core.settings import Settings
from core.storage.columns import Instant
from core.storage.journal import Journal, Posting


@dataclass
class Transaction:
    connection: AsyncConnection
    now: datetime
    actor: Actor
    settings: Settings
    message_time: datetime | None = None  # in a turn of the chat; see `sent_at`
    signals: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)  # the topics that open console pages will be told of
    credited: set[int] = field(default_factory=set)  # the accounts that it has posted a credit to
    journal: Journal | None = None  # while what it does may need approval

    @property
    def today(self) -> date:
        return yerevan_date(self.now)

    @property
    def sent_at(self) -> datetime:
        """Returns when the customer sent the message in hand. Outside the chat that is now."""
        return min(self.message_time or self.now, self.now)

    @property
    def sent_on(self) -> date:
        return yerevan_date(self.sent_at)

    @property
    def postgres(self) -> bool:
        return self.connection.dialect.name == "postgresql"

    def note_posting(
        self, account_id: int | None, kind: str, amount: Decimal, month: Month | None = None
    ) -> None:
        """Counts an amount towards the approvable act that is under way, if one is."""
        if self.journal and self.journal.postings is not None and amount:
            self.journal.postings.append(Posting(account_id, kind, money(amount), month))

    async def execute(self, statement: Executable, parameters: Any = None) -> CursorResult[*tuple[Any, ...]]:
        return await self.connection.execute(statement, parameters)

    async def scalar(self, statement: Executable, parameters: Any = None) -> Any:
        return await self.connection.scalar(statement, parameters)

    def insert(self, table: Table) -> postgresql.Insert | sqlite.Insert:
        """Returns an INSERT that has `on_conflict_do_nothing` and `on_conflict_do_update`."""
        return postgresql.insert(table) if self.postgres else sqlite.insert(table)

    async def lock(self, name: str, *, shared: bool = False) -> None:
        """Holds a named lock until the transaction ends. On SQLite a writer is alone already."""
        if self.postgres:
            take = func.pg_advisory_xact_lock_shared if shared else func.pg_advisory_xact_lock
            await self.execute(select(take(zlib.crc32(name.encode()))))

    async def driver(self) -> Any:
        """Returns the asyncpg or aiosqlite connection, inside this transaction, for bulk work."""
        driver: Any = (await self.connection.get_raw_connection()).driver_connection
        if self.postgres and not driver.is_in_transaction():
            await self.execute(select(1))  # SQLAlchemy sends BEGIN only with its first statement.
        return driver

    async def bulk_insert(self, table: Table, columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        """Loads rows in their stored form: luma, Wh and YYYYMM as integers, JSON as text, instants in UTC."""
        if not rows:
            return
        if self.postgres:
            await (await self.driver()).copy_records_to_table(table.name, columns=columns, records=rows)
            return
        dialect = self.connection.dialect
        writers = [
            kind.dialect_impl(dialect).bind_processor(dialect) if isinstance(kind, Date | Instant) else None
            for kind in (table.c[name].type for name in columns)
        ]
        names = ", ".join(map(dialect.identifier_preparer.quote, columns))
        await self.connection.exec_driver_sql(
            f"INSERT INTO {table.name} ({names}) VALUES ({', '.join('?' * len(columns))})",
            [
                tuple(write(value) if write else value for write, value in zip(writers, row, strict=True))
                for row in rows
            ],
        )
