"""What an import writes down so that it can be undone, and how an undo reads that back.

Rows that are only appended are known by their range of ids. The rest is noted, a batch at a time.
"""

from collections.abc import AsyncIterator, Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Table, delete, insert, or_, select

from core.formats.json_values import plain
from core.imports.records import STANDS, ImportRecord, select_imports
from core.imports.report import Report
from core.services.billing.corrections.previews import Preview, highest_id
from core.storage.stored import among
from core.storage.tables.imports import import_notes, import_undos, imports
from core.storage.transaction import Transaction
from core.storage.withdrawals import correction_cause
from locales import Text

OBSTACLES_KEPT = 100

_NOTE = import_notes.c
_REPEATED = "repeated "
_PAGE = 1000


@dataclass(frozen=True)
class Journal:
    """The record of an import under way. `marks` are the highest ids before it."""

    tx: Transaction
    import_id: int
    marks: dict[Table, int]

    @classmethod
    async def begin(cls, tx: Transaction, appended: Sequence[Table]) -> "Journal":
        """Starts the next import's record. The caller holds the billing lock."""
        marks = {table: await highest_id(tx, table) for table in appended}
        return cls(tx, await highest_id(tx, imports) + 1, marks)

    async def note(self, subject: str, items: Sequence[object]) -> None:
        """Keeps what a batch overwrote, for `Undo.notes`."""
        if items:
            await self._write(subject=subject, content=plain(items))

    async def note_repeats(self, table: Table, ids: Collection[int]) -> None:
        """Keeps the ids of stored rows that the file has too, so that they outlive their own import."""
        if earlier := sorted(each for each in ids if each <= self.marks[table]):
            bounds = {"first_id": earlier[0], "last_id": earlier[-1]}
            await self._write(subject=_REPEATED + table.name, content=earlier, **bounds)

    async def rows_of_the_file(self, table: Table) -> AsyncIterator[list[int]]:
        """Yields, a page at a time, the ids of the rows that the file has added or repeated."""
        for after in range(self.marks[table], await highest_id(self.tx, table), _PAGE):
            yield list(range(after + 1, after + _PAGE + 1))
        repeated = _NOTE.import_id == self.import_id, _NOTE.subject == _REPEATED + table.name
        async for ids in _contents(self.tx, *repeated):
            yield ids

    async def finish(self, report: Report, name: str) -> None:
        tx = self.tx
        # A file that is only sent again holds on to nothing.
        if not (report.added or report.updated or report.first_months_stated):
            await tx.execute(delete(import_notes).where(_NOTE.import_id == self.import_id))
        ranges = {table.name: [mark, await highest_id(tx, table)] for table, mark in self.marks.items()}
        counts = {
            "added": report.added,
            "updated": report.updated + report.first_months_stated,
            "unchanged": report.unchanged,
        }
        row = insert(imports).values(
            id=self.import_id, kind=report.kind, name=name, id_ranges=ranges, **counts
        )
        await tx.execute(row.values(imported_at=tx.now, imported_by=str(tx.actor)))

    async def _write(self, **values: object) -> None:
        await self.tx.execute(insert(import_notes), {"import_id": self.import_id, **values})


@dataclass
class Undo:
    """An undo under way. Everything written in `tx` is taken back if it meets an obstacle."""

    tx: Transaction
    record: ImportRecord
    reason: str
    preview: Preview
    obstacles: list[Text] = field(default_factory=list)
    obstacle_count: int = 0
    # By the later import that has them too, how many rows are left in place.
    kept: dict[int, int] = field(default_factory=dict)

    @property
    def cause(self) -> str:
        return correction_cause(self.record.id)

    def refuse(self, obstacle: Text) -> None:
        self.obstacle_count += 1
        if len(self.obstacles) < OBSTACLES_KEPT:
            self.obstacles.append(obstacle)

    def notes(self, subject: str) -> AsyncIterator[list[Any]]:
        """Yields the batches that were noted under this subject, the last first."""
        return _contents(self.tx, _NOTE.import_id == self.record.id, _NOTE.subject == subject)

    async def added(self, table: Table) -> AsyncIterator[list[int]]:
        """Yields the ids of the rows that the import added, a page at a time and the last first."""
        after, last = self.record.id_ranges.get(table.name, (0, 0))
        for top in range(last, after, -_PAGE):
            own = select(table.c.id).where(table.c.id.between(top - _PAGE + 1, top), self.record.wrote(table))
            if ids := list((await self.tx.execute(own)).scalars()):
                yield ids

    async def resting_on_it(self, table: Table) -> AsyncIterator[list[int]]:
        """Yields the ids of the rows that stand only because of this import.

        They are those that it added, and those that it kept when their own import was undone; but none that
        another import has too.
        """
        async for ids in self.added(table):
            yield await self._unrepeated(table, ids)
        earlier = imports.c.kind == self.record.kind, imports.c.id < self.record.id
        if undone := await select_imports(self.tx, ~STANDS, *earlier):
            orphans = select(table.c.id).where(or_(*(each.wrote(table) for each in undone)))
            async for repeated in self.notes(_REPEATED + table.name):
                found = await self.tx.execute(orphans.where(among(self.tx, table.c.id, repeated)))
                if ids := list(found.scalars()):
                    yield await self._unrepeated(table, ids)

    async def repeated_by_others(self, table: Table, ids: Collection[int]) -> dict[int, int]:
        """Returns those of these rows that another import has too, each with that import's number."""
        others = select(imports.c.id).outerjoin(import_undos).where(STANDS, imports.c.id != self.record.id)
        notes = select(_NOTE.import_id, _NOTE.content).where(
            _NOTE.import_id.in_(others),
            _NOTE.subject == _REPEATED + table.name,
            _NOTE.first_id <= max(ids),
            _NOTE.last_id >= min(ids),
        )
        wanted, found = set(ids), dict[int, int]()
        async for import_id, content in await self.tx.connection.stream(
            notes.execution_options(yield_per=10)
        ):
            found |= dict.fromkeys(wanted.intersection(content), import_id)
        return found

    async def _unrepeated(self, table: Table, ids: list[int]) -> list[int]:
        repeated = await self.repeated_by_others(table, ids)
        for import_id in repeated.values():
            self.kept[import_id] = self.kept.get(import_id, 0) + 1
        return [each for each in ids if each not in repeated]


async def _contents(tx: Transaction, *conditions: Any) -> AsyncIterator[list[Any]]:
    for note_id in (
        (await tx.execute(select(_NOTE.id).where(*conditions).order_by(_NOTE.id.desc()))).scalars().all()
    ):
        yield await tx.scalar(select(_NOTE.content).where(_NOTE.id == note_id))
