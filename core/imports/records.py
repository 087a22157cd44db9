"""The record of past imports: who loaded what and when, and whether it was undone."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, Table, and_, select

from core.refusals import NotFound
from core.storage.tables.imports import import_undos, imports
from core.storage.transaction import Transaction
from locales import Text

LAST = "last"
STANDS = import_undos.c.import_id.is_(None)

_ROW, _UNDO = imports.c, import_undos.c
_RECORDS = select(imports, _UNDO.undone_at, _UNDO.undone_by, _UNDO.reason).outerjoin(import_undos)


@dataclass(frozen=True, slots=True)
class ImportRecord:
    id: int
    kind: str
    name: str
    added: int
    updated: int
    unchanged: int
    id_ranges: dict[str, list[int]]
    imported_at: datetime
    imported_by: str
    undone_at: datetime | None
    undone_by: str | None
    reason: str | None

    @property
    def title(self) -> Text:
        what = [Text(f"imports.kind.{self.kind}"), *([self.name] if self.name else [])]
        return Text("undo.title", id=self.id, what=what, at=self.imported_at)

    def wrote(self, table: Table) -> ColumnElement[bool]:
        """Returns the condition that a row of this table is one that the import added.

        Others may have added rows within its range of ids, but not at its very moment.
        """
        after, last = self.id_ranges.get(table.name, (0, 0))
        at = table.c.entered_at if "entered_at" in table.c else table.c.created_at
        return and_(table.c.id > after, table.c.id <= last, at == self.imported_at)


async def select_imports(
    tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[ImportRecord]:
    """Returns the imports that meet the conditions, the latest first."""
    rows = await tx.execute(_RECORDS.where(*conditions).order_by(_ROW.id.desc()).limit(limit))
    return [ImportRecord(**row._asdict()) for row in rows]


async def list_imports(
    tx: Transaction, *, kind: str | None = None, before_id: int | None = None, limit: int | None = 50
) -> list[ImportRecord]:
    conditions = [_ROW.kind == kind] if kind else []
    if before_id is not None:
        conditions.append(_ROW.id < before_id)
    return await select_imports(tx, *conditions, limit=limit)


async def find_import(tx: Transaction, which: int | str, *, kind: str | None = None) -> ImportRecord:
    """Returns the import with that number or, for `last`, the latest that is not undone."""
    written, conditions = str(which).strip().lower(), [_ROW.kind == kind] if kind else []
    if written == LAST:
        if found := await select_imports(tx, STANDS, *conditions, limit=1):
            return found[0]
        raise NotFound(Text("undo.none_left"), field="import_id")
    is_number = written.isdecimal() and len(written) < 19
    if is_number and (found := await select_imports(tx, _ROW.id == int(written), *conditions)):
        return found[0]
    raise NotFound(Text("undo.no_such_import", id=which), field="import_id")
