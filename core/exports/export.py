"""What a kind of export declares, and the ways to fetch its rows a batch at a time."""

from collections.abc import AsyncGenerator, Awaitable, Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Select, and_, true

from core.rules.months import Month
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import Text

BATCH = 1000

Rows = Sequence[Sequence[Any]]
Batches = AsyncGenerator[Rows, None]


@dataclass(frozen=True, slots=True)
class Selection:
    """Which records are asked for. A kind names in `filters` the fields that it heeds."""

    month: Month | None = None
    first: date | None = None
    last: date | None = None
    unpaid: bool = False

    def is_month(self, column: ColumnElement[Month]) -> ColumnElement[bool]:
        return column == self.month if self.month else true()

    def has_day(self, column: ColumnElement[date]) -> ColumnElement[bool]:
        return and_(column >= self.month.start, column < self.month.end) if self.month else true()


@dataclass(frozen=True)
class Export:
    """A kind of export. Its title and description are `export.kind.NAME` and `export.about.NAME`.

    `rows` yields batches of rows, with a value for each of the `columns`. `subject` is that of the API's
    scope. New columns go last.
    """

    name: str
    subject: str
    columns: Sequence[str]
    rows: Callable[[Transaction, Selection], Batches]
    filters: Sequence[str] = ("month",)
    order: int = 100

    @property
    def title(self) -> Text:
        return Text(f"export.kind.{self.name}")

    @property
    def about(self) -> Text:
        return Text(f"export.about.{self.name}")


async def streamed(
    tx: Transaction,
    query: Select[*tuple[Any, ...]],
    shape: Callable[[Sequence[Any]], Awaitable[Rows]] | None = None,
    *,
    size: int = BATCH,
) -> Batches:
    """Yields a query's rows from a cursor on the server, each batch as `shape` makes it over."""
    async with tx.connection.stream(query.execution_options(yield_per=size)) as result:
        async for batch in result.partitions(size):
            yield await shape(batch) if shape else batch


# A card whose import was undone is kept only so that the books can name it.
CARD_STANDS = accounts.c.withdrawn_at.is_(None)
