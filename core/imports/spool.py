"""A file's good rows, sorted on disk. Memory stays flat, and nothing is locked while a file is read."""

import asyncio
import marshal
import sqlite3
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from itertools import islice, starmap
from threading import Lock
from typing import Any, TypeVar

from core.imports.table import Row

Result = TypeVar("Result")

_INSERTED_AT_ONCE = 500


class Spool:
    """A temporary store on disk for a file's parsed rows.

    Rows come back by card if `card_at` gives its place, and otherwise as they stood in the file.
    """

    def __init__(self, card_at: int | None) -> None:
        # With no name, SQLite keeps the database in a temporary file and removes it even after a crash.
        self._database = sqlite3.connect("", check_same_thread=False)
        self._in_use = Lock()  # A cancelled import closes it while a thread may still be at work.
        self._card_at = card_at
        # A row is packed into one value, since SQLite's driver takes its time over each.
        self._database.execute("CREATE TABLE rows (number, card, packed)")

    def add(self, rows: Sequence[Row]) -> None:
        card_at = self._card_at
        for start in range(0, len(rows), _INSERTED_AT_ONCE):
            some = rows[start : start + _INSERTED_AT_ONCE]
            values = [
                value
                for row in some
                for value in (row[0], card_at and row[card_at], bytearray(marshal.dumps(row)))
            ]
            insert = f"INSERT INTO rows VALUES {', '.join(['(?, ?, ?)'] * len(some))}"
            self._alone(self._database.execute, insert, values)

    async def batches(self, size: int, on_batch: Callable[[int], None]) -> AsyncIterator[list[Row]]:
        """Yields the rows in batches of about `size`.

        A card's rows are never split between two, with or without its leading zeros.
        """
        digits = "ltrim(card, '0')"
        rows = await asyncio.to_thread(
            self._alone, self._rows, f"ORDER BY length({digits}), {digits}, number"
        )
        waiting: list[Row] = []
        done = 0
        while True:
            fetched = await asyncio.to_thread(self._alone, list, islice(rows, size))
            waiting += fetched
            end = self._start_of_last_card(waiting) if len(fetched) == size else len(waiting)
            if end:
                yield waiting[:end]
                on_batch(done := done + end)
                del waiting[:end]
            if len(fetched) < size:
                return

    async def rows_with_cards(self, cards: Sequence[str]) -> list[Row]:
        wanted, card_at = set(cards), self._card_at or 0
        return await self._rows_where(lambda row: row[card_at] in wanted) if cards else []

    async def rows_with_a_value(self, place: int) -> list[Row]:
        return await self._rows_where(lambda row: row[place] is not None)

    async def has_leading_zeros(self) -> bool:
        query = "SELECT 1 FROM rows WHERE card LIKE '0%' LIMIT 1"
        return await asyncio.to_thread(
            self._alone, lambda: self._database.execute(query).fetchone() is not None
        )

    def close(self) -> None:
        self._alone(self._database.close)

    def _rows(self, order: str = "") -> Iterator[Row]:
        return starmap(marshal.loads, self._database.execute(f"SELECT packed FROM rows {order}"))

    async def _rows_where(self, wanted: Callable[[Row], bool]) -> list[Row]:
        return await asyncio.to_thread(self._alone, lambda: list(filter(wanted, self._rows())))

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
