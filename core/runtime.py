"""What a running Luys is made of: its settings, clock and database."""

from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass

from core.actors import SYSTEM, Actor
from core.clock import Clock
from core.settings import Settings
from core.storage.changes import send_changes
from core.storage.database import Database
from core.storage.schema import migrate
from core.storage.transaction import Transaction

# Runs last in a transaction that has credited a card, when it can see all that the transaction posted.
AfterCredits = Callable[[Transaction], Awaitable[None]]


@dataclass(frozen=True)
class Runtime:
    settings: Settings
    clock: Clock
    database: Database
    after_credits: AfterCredits | None = None
    created: bool = False  # whether opening it made a new database

    @asynccontextmanager
    async def write(self, actor: Actor = SYSTEM) -> AsyncIterator[Transaction]:
        """Opens a writing transaction, which commits on leaving.

        SQLite has one writer: never nest these, or do slow work inside.
        """
        async with self.database.writing() as connection:
            tx = Transaction(connection, self.clock.now(), actor, self.settings)
            yield tx
            if tx.credited and self.after_credits:
                await self.after_credits(tx)
            if tx.changes:
                await send_changes(tx)
        for name in tx.signals:
            self.database.signals[name].set()

    @asynccontextmanager
    async def read(self, actor: Actor = SYSTEM) -> AsyncIterator[Transaction]:
        """Opens a reading transaction: one consistent snapshot, which blocks no writer."""
        async with self.database.reading() as connection:
            yield Transaction(connection, self.clock.now(), actor, self.settings)


@asynccontextmanager
async def open_runtime(
    settings: Settings, clock: Clock, after_credits: AfterCredits | None = None
) -> AsyncIterator[Runtime]:
    database = Database(settings.database_url)
    try:
        yield Runtime(settings, clock, database, after_credits, created=await migrate(database))
    finally:
        await database.close()
