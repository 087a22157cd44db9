"""Connections to SQLite or PostgreSQL, set up so that transactions mean the same on both."""

import asyncio
import json
import re
import sqlite3
from collections import defaultdict
from collections.abc import AsyncIterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, event, make_url
from sqlalchemy.exc import ArgumentError
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine, create_async_engine

from core.refusals import Refusal
from core.storage.postgres import PostgresServer
from core.storage.postgres_address import read_address
from core.storage.sqlite_cursor import read_ahead
from locales import Text

OLDEST_SQLITE = (3, 35)  # the first with RETURNING

_SQLITE_WAIT_SECONDS = 600  # Another process may hold the write lock for a whole import.

to_json = partial(json.dumps, ensure_ascii=False, separators=(",", ":"))


class Database:
    def __init__(self, url: str) -> None:
        self.postgres = bool(re.match(r"postgres(ql)?(\+\w+)?://", url))
        self.server = PostgresServer(read_address(url)) if self.postgres else None
        engine_url = URL.create("postgresql+asyncpg") if self.postgres else _sqlite_url(url)
        self.file = None if self.postgres else Path(engine_url.database or "").absolute()
        self.commits = 0  # counted as each begins, since Ctrl-C does not stop one
        # Set after a commit, so that this process's workers need not wait for their next poll.
        self.signals: defaultdict[str, asyncio.Event] = defaultdict(asyncio.Event)
        # Parameters stay out of error messages: they hold phone numbers and people's words.
        self._engine = create_async_engine(
            engine_url,
            json_serializer=to_json,
            hide_parameters=True,
            pool_size=12,
            max_overflow=8,
            query_cache_size=2000,  # Luys has more statements than the default 500.
        )
        self._one_writer: AbstractAsyncContextManager[Any]
        if self.server:
            self.server.connect_for(self._engine)
            self._reader = self._engine.execution_options(
                isolation_level="REPEATABLE READ", postgresql_readonly=True
            )
            self._one_writer = nullcontext()
        else:
            _take_over_sqlite_transactions(self._engine)
            self._reader = self._engine.execution_options(snapshot=True)
            # SQLite's own waiting polls and is not fair.
            self._one_writer = asyncio.Lock()

    @property
    def name(self) -> str:
        """Returns the file's whole path, or the server's address without its password."""
        return self.server.address.name if self.server else str(self.file)

    @property
    def exists(self) -> bool:
        """Tells whether the file is there, without making it. A server makes no database by itself.

        In a folder that this user may not enter it may well be there, and opening it tells the cause.
        """
        if self.file is None:
            return True
        try:
            self.file.stat()
        except OSError as error:
            return isinstance(error, PermissionError)
        return True

    @asynccontextmanager
    async def writing(self) -> AsyncIterator[AsyncConnection]:
        async with self._one_writer, self._engine.begin() as connection:
            yield connection
            self.commits += 1

    def reading(self) -> AbstractAsyncContextManager[AsyncConnection]:
        return self._reader.connect()

    async def close(self) -> None:
        await self._engine.dispose()


def _sqlite_url(written: str) -> URL:
    try:
        url = make_url(written)
    except (ArgumentError, ValueError):
        raise Refusal(Text("common.database_url"), field="db") from None
    if url.get_backend_name() != "sqlite" or not url.database or url.database == ":memory:":
        raise Refusal(Text("common.database_url"), field="db")
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        found, needed = (".".join(map(str, each)) for each in (sqlite3.sqlite_version_info, OLDEST_SQLITE))
        raise Refusal(Text("hosts.old_sqlite", found=found, needed=needed), field="db")
    return url.set(drivername="sqlite+aiosqlite")


def _take_over_sqlite_transactions(engine: AsyncEngine) -> None:
    """Makes SQLite begin each transaction explicitly.

    The driver begins a transaction only at the first write, which loses read-then-write updates.
    """

    @event.listens_for(engine.sync_engine, "do_connect")
    def make_folder(*_: object) -> None:
        Path(engine.url.database or "").parent.mkdir(parents=True, exist_ok=True)

    @event.listens_for(engine.sync_engine, "connect")
    def configure(connection: Any, _record: object) -> None:
        read_ahead(connection.driver_connection)
        connection.isolation_level = None
        cursor = connection.cursor()
        cursor.execute(f"PRAGMA busy_timeout = {_SQLITE_WAIT_SECONDS * 1000}")
        cursor.execute("PRAGMA journal_mode = WAL")
        cursor.execute("PRAGMA synchronous = FULL")
        cursor.execute("PRAGMA foreign_keys = ON")
        cursor.close()

    @event.listens_for(engine.sync_engine, "begin")
    def begin(connection: Connection) -> None:
        snapshot = connection.get_execution_options().get("snapshot")
        connection.exec_driver_sql("BEGIN" if snapshot else "BEGIN IMMEDIATE")
