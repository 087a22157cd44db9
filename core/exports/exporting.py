"""Making an export: who may, the record of it, and its bytes from one snapshot of the database."""

import asyncio
import importlib
import pkgutil
from collections.abc import AsyncGenerator
from contextlib import aclosing, closing
from dataclasses import dataclass, fields
from functools import cache
from typing import Literal
from weakref import WeakKeyDictionary

import core.exports.kinds
from core.actors import Actor, Role
from core.exports.export import Export, Selection
from core.formats.spreadsheets import CsvWriter
from core.formats.workbooks import MEDIA_TYPE, WorkbookWriter
from core.refusals import Refusal
from core.runtime import Runtime
from core.storage.audit import audit
from core.storage.database import Database
from locales import Text

Format = Literal["csv", "xlsx"]
MEDIA_TYPES: dict[Format, str] = {"csv": "text/csv", "xlsx": MEDIA_TYPE}
ROLE: Role = "supervisor"

# Each holds a connection for as long as its reader takes, and the chat needs the rest of the pool.
_AT_ONCE = 4
_turns = WeakKeyDictionary[Database, asyncio.Semaphore]()


@cache
def all_exports() -> dict[str, Export]:
    found = pkgutil.iter_modules(core.exports.kinds.__path__, "core.exports.kinds.")
    members = (member for module in found for member in vars(importlib.import_module(module.name)).values())
    kinds = sorted((each for each in members if isinstance(each, Export)), key=lambda e: (e.order, e.name))
    return {each.name: each for each in kinds}


@dataclass
class ExportFile:
    """An export that is allowed and recorded. Nothing is read until its `chunks` are."""

    runtime: Runtime
    actor: Actor
    export: Export
    selection: Selection
    format: Format
    row_count: int = 0

    @property
    def filename(self) -> str:
        return f"{self.export.name}-{self.selection.month or self.runtime.clock.today()}.{self.format}"

    @property
    def media_type(self) -> str:
        return MEDIA_TYPES[self.format]

    async def chunks(self) -> AsyncGenerator[bytes, None]:
        name, columns = self.export.name, self.export.columns
        writer = WorkbookWriter(name, columns) if self.format == "xlsx" else CsvWriter(columns)
        turn = _turns.setdefault(self.runtime.database, asyncio.Semaphore(_AT_ONCE))
        with closing(writer):
            async with (
                turn,
                self.runtime.read(self.actor) as tx,
                aclosing(self.export.rows(tx, self.selection)) as batches,
            ):
                async for batch in batches:
                    self.row_count += len(batch)
                    if chunk := await asyncio.to_thread(writer.add, batch):
                        yield chunk
            if chunk := writer.finish():
                yield chunk


async def begin_export(
    runtime: Runtime, actor: Actor, kind: str, selection: Selection | None = None, format: Format = "csv"
) -> ExportFile:
    """Checks an export and records who takes it. Whatever is refused is refused here, before any byte."""
    actor.require(ROLE)
    if (export := all_exports().get(kind)) is None:
        raise Refusal(Text("export.no_such_kind", kinds=list(all_exports())), field="kind")
    selection = selection or Selection()
    asked = {each.name: value for each in fields(selection) if (value := getattr(selection, each.name))}
    for name in asked.keys() - set(export.filters):
        raise Refusal(Text("export.no_such_filter", kind=kind, name=name), field=name)
    if selection.first and selection.last and selection.last < selection.first:
        raise Refusal(Text("staff.export_backwards"), field="last")
    async with runtime.write(actor) as tx:
        await audit(tx, "export.taken", kind=kind, format=format, **asked)
    return ExportFile(runtime, actor, export, selection, format)
