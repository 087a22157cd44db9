"""A file's good rows, sorted on disk. Memory stays flat, and nothing is locked while a file is read."""

import asyncio
import sqlite3
from collections.abc import AsyncIterator, Callable, Sequence
from threading import Lock
from typing import Any, TypeVar

from core.imports.table import Row

Result = TypeVar("Result")


class Spool:
    """A temporary store on disk for a file's parsed rows.

    Rows come back by card if `card_at` gives its place, and otherwise as they stood in the file.
    """

    def __init__(self, width: int, card_at: int | None) -> None:
        # With no name, SQLite keeps the database in a temporary file and removes it even after a crash.
        self._database = sqlite3.connect("", check_same_thread=False)
        self._in_use = Lock()  # A cancelled import closes it while a thread may still be at work.
        self._card_at = card_at
        self._database.execute(f"CREATE TABLE rows ({', '.join(f'c{n}' for n in range(width))})")
        self._insert = f"INSERT INTO rows VALUES ({', '.join('?' * width)})"

    def add(self, rows: Sequence[Row]) -> None:
        self._alone(self._database.executemany, self._insert, rows)

    async def batches(self, size: int, on_batch: Callable[[int], None]) -> AsyncIterator[list[Row]]:
        """Yields the rows in batches of about `size`.

        A card's rows are never split between two, with or without its leading zeros.
        """
        digits = f"ltrim(c{self._card_at}, '0')"
        order = "c0" if self._card_at is None else f"length({digits}), {digits}, c0"
        cursor = await asyncio.to_thread(
            self._alone, self._database.execute, f"SELECT * FROM rows ORDER BY {order}"
        )
        waiting: list[Row] = []
        done = 0
        while True:
            fetched = await asyncio.to_thread(self._alone, cursor.fetchmany, size)
            waiting += fetched
            end = self._start_of_last_card(waiting) if len(fetched) == size else len(waiting)
            if end:
                yield waiting[:end]
                on_batch(done := done + end)
                del waiting[:end]
            if len(fetched) < size:
                return

    async def rows_with_cards(self, cards: Sequence[str]) -> list[Row]:
        def find() -> list[Row]:
            wanted = set(cards)
            return [
                row for row in self._database.execute("SELECT * FROM rows") if row[self._card_at] in wanted
            ]

        return await asyncio.to_thread(self._alone, find) if cards else []

    async def rows_with_a_value(self, place: int) -> list[Row]:
        query = f"SELECT * FROM rows WHERE c{place} IS NOT NULL"
        return await asyncio.to_thread(self._alone, lambda: self._database.execute(query).fetchall())

    async def has_leading_zeros(self) -> bool:
        query = f"SELECT 1 FROM rows WHERE c{self._card_at} LIKE '0%' LIMIT 1"
        return await asyncio.to_thread(
            self._alone, lambda: self._database.execute(query).fetchone() is not None
        )

    def close(self) -> None:
        self._alone(self._database.close)

    def _alone(self, work: Callable[..., Result], *arguments: Any) -> Result:
        with self._in_use:
            return work(*arguments)

    def _start_of_last_card(self, rows: list[Row]) -> int:
        start = len(rows)
        # Rows with no card come first, and may be split anywhere.
        if self._card_at is not None and rows[-1][self._card_at] is not None:
            last = rows[-1][self._card_at].lstrip("0")
            while start and (rows[start - 1][self._card_at] or "-").lstrip("0") == last:
                start -= 1
        return start
