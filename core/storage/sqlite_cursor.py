"""Running a statement on SQLite in one trip to the connection's thread.

aiosqlite makes four: to open a cursor, execute, fetch and close. Each costs more than a short statement.
"""

import sqlite3
from collections.abc import Iterable
from typing import Any, Self

import aiosqlite
from aiosqlite.context import Result

ROWS_AHEAD = 16  # Few, since a streamed row may be large.


def read_ahead(connection: Any) -> None:
    """Gives an aiosqlite connection the cursor below. It must be open with `check_same_thread=False`."""

    async def cursor() -> aiosqlite.Cursor:
        return _ReadAheadCursor(connection, connection._conn.cursor())

    connection.cursor = lambda: Result(cursor())


class _ReadAheadCursor(aiosqlite.Cursor):
    """Fetches the first rows as it executes. A statement that has run to its end holds nothing to close."""

    def __init__(self, connection: aiosqlite.Connection, cursor: sqlite3.Cursor) -> None:
        super().__init__(connection, cursor)
        self._ahead: list[sqlite3.Row] = []
        self._ended = False

    async def execute(self, sql: str, parameters: Any = None) -> Self:
        def first_rows() -> list[sqlite3.Row]:
            return self._cursor.execute(sql, parameters or ()).fetchmany(ROWS_AHEAD)

        self._ahead, self._ended = [], False
        self._ahead = await self._execute(first_rows)  # type: ignore[no-untyped-call]
        self._ended = len(self._ahead) < ROWS_AHEAD
        return self

    async def executemany(self, sql: str, parameters: Iterable[Iterable[Any]]) -> Self:
        self._ahead, self._ended = [], False
        await super().executemany(sql, parameters)
        self._ended = True
        return self

    async def fetchone(self) -> sqlite3.Row | None:
        return next(iter(await self.fetchmany(1)), None)

    async def fetchmany(self, size: int | None = None) -> list[sqlite3.Row]:
        size = self.arraysize if size is None else size
        rows, self._ahead = self._ahead[:size], self._ahead[size:]
        if len(rows) < size and not self._ended:
            rows += await super().fetchmany(size - len(rows))
        return rows

    async def fetchall(self) -> list[sqlite3.Row]:
        rows, self._ahead = self._ahead, []
        if not self._ended:
            rows += await super().fetchall()
            self._ended = True
        return rows

    async def close(self) -> None:
        if not self._ended:
            await super().close()
