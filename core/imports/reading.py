"""Reading a file into the spool as rows of its kind, whatever its format and layout."""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from datetime import date
from heapq import nsmallest
from pathlib import Path
from threading import Event

from core.imports.columns import Column
from core.imports.conventions import Conventions
from core.imports.files.opening import ways_to_read
from core.imports.header import Header, Matcher
from core.imports.layouts.by_kind import layout_of
from core.imports.layouts.layout import Layout, Step
from core.imports.layouts.sheets import headers_to_read
from core.imports.layouts.weighty import WeightyColumns
from core.imports.report import ROWS_A_SHEET, Progress, Report
from core.imports.spool import Spool
from core.imports.stated import Stated
from core.imports.table import ROWS_SHOWN, Row, Table, shown_row
from core.runtime import Runtime
from core.services.batches.garbage_collection import rare_garbage_collection
from core.storage.transaction import Transaction
from locales import Text


@dataclass
class OpenFile:
    """A file whose headers are found. `columns` are the kind's, and then those that only the steps use."""

    headers: list[Header]
    columns: list[Column]
    steps: list[Step]
    weighty: WeightyColumns
    conventions: Callable[[Report], Conventions]

    def chunks(self, report: Report, progress: Progress = lambda *_: None) -> Iterator[list[Row]]:
        conventions, sizes = self.conventions(report), [each.sheet.size for each in self.headers]
        sums: dict[str, int] = {}
        for place, header in enumerate(self.headers):
            table = Table(
                header, self.columns, report, conventions, self.headers[0], place * ROWS_A_SHEET, sums
            )
            for rows in table.chunks():
                yield rows
                progress("reading", sum(sizes[:place]) + min(header.sheet.position, sizes[place]), sum(sizes))


def open_file(path: Path, columns: Sequence[Column], stated: Stated, report: Report, today: date) -> OpenFile:
    layout = layout_of(report.kind)
    sheets, report.remarks = ways_to_read(path, stated.encoding)
    headers = headers_to_read(sheets, Matcher(columns, layout, stated), stated.sheets, report.remarks)
    main = headers[0]
    if len(headers) > 1:
        report.sheets = [each.sheet.name or "" for each in headers]

    def opened() -> OpenFile:
        names = sorted(main.positions, key=main.positions.__getitem__)
        wide = [*(_as_read(each, main, layout) for each in columns), *layout.parts]
        steps = layout.steps(names, main.plain)
        return OpenFile(
            headers,
            wide if steps else wide[: len(columns)],
            steps,
            WeightyColumns(report.kind, main, layout),
            lambda into: Conventions(headers, wide, stated, today, into.remarks.append),
        )

    if main.plain:
        _drop_unreadable(opened(), report.kind)
    file = opened()
    if likely := sorted(main.likely - {"time", "not_exported"}, key=main.positions.__getitem__):
        pairs = [f"{main.cells[main.positions[name]]} → {name}" for name in likely]
        report.remarks.append(Text("layouts.note.matched", pairs=pairs))
    if left_out := [*main.ignored.values(), *main.unheaded]:
        report.remarks.append(Text("imports.note.ignored", columns=left_out))
    given = {*main.positions, *main.constants, *(name for step in file.steps for name in step.gives)}
    report.columns = [each.name for each in columns if each.name in given]
    file.columns += file.weighty.columns_in(headers)
    return file


def _as_read(column: Column, header: Header, layout: Layout) -> Column:
    """Returns the column, no longer required if another can fill its empty cells."""
    others = {"amount": ["debit"], "name": layout.stand_ins.get("name", ())}.get(column.name, ())
    made = not header.plain and layout.stand_ins.get(column.name) == ()
    return (
        replace(column, required=False)
        if made or any(each in header.positions for each in others)
        else column
    )


def _drop_unreadable(file: OpenFile, kind: str) -> None:
    """Leaves out a plain header's likely columns that would refuse the file."""
    main = file.headers[0]
    risky = {each.name for each in file.columns if each.name in main.likely and not each.descriptive} - {
        "zone"
    }
    faulty = set[str | None]()
    for _ in file.chunks(Report(kind, True, lambda problem: faulty.add(problem.column))) if risky else ():
        pass
    for header in file.headers:
        for name in risky & faulty:
            header.positions.pop(name, None)
            header.likely.discard(name)


async def read_file(
    runtime: Runtime,
    path: Path,
    columns: Sequence[Column],
    stated: Stated,
    report: Report,
    progress: Progress,
) -> Spool:
    """Returns the file's good rows, and puts the bad ones in the report. The caller closes the spool."""
    file = await asyncio.to_thread(open_file, path, columns, stated, report, runtime.clock.today())
    names = ["row", *(each.name for each in file.columns)]
    card_at = names.index("card") if "card" in names else None
    steps = [*file.steps, *file.weighty.steps]
    abandoned = Event()

    def read(into: Spool) -> None:
        for rows in file.chunks(report, progress):
            if abandoned.is_set():
                return
            into.add(rows)

    with ExitStack() as spools:
        spool = spools.enter_context(closing(Spool(card_at)))
        try:
            with rare_garbage_collection():
                await asyncio.to_thread(read, spool)
        finally:
            abandoned.set()
        for step in steps:
            kept = names[: len(columns) + 1] if step is steps[-1] else names
            with closing(spool) as before:
                spool = spools.enter_context(closing(Spool(card_at)))
                async with runtime.read() as tx:
                    first = await _take_step(tx, step, before, spool, names, len(kept), report, progress)
            report.sample = [shown_row(row, columns, report.columns) for row in first]
        file.weighty.judge(report)
        spools.pop_all()
    return spool


async def _take_step(
    tx: Transaction,
    step: Step,
    before: Spool,
    after: Spool,
    names: Sequence[str],
    width: int,
    report: Report,
    progress: Progress,
) -> list[Row]:
    """Passes every row through a step, keeps its first `width` values, and returns the file's first rows."""
    first: list[Row] = []
    total, report.rows = report.rows, 0
    async for batch in before.batches(step.batch, lambda done: progress("reading", done, total)):
        records = await step.work(tx, [dict(zip(names, row, strict=True)) for row in batch], report)
        rows = [tuple(each.values())[:width] for each in records]
        await asyncio.to_thread(after.add, rows)
        report.rows += len(rows)
        first = nsmallest(ROWS_SHOWN, [*first, *rows], key=lambda row: row[0])
    return first
