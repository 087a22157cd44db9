"""Writing files and importing them, as a test reads."""

import io
import secrets
from contextlib import closing
from datetime import date
from textwrap import dedent

import openpyxl
from sqlalchemy import select

from core.actors import OPERATOR
from core.imports.importing import KINDS, import_file
from core.imports.reading import open_file
from core.imports.report import Report
from core.imports.stated import Stated
from core.storage.accounts import account_by_card
from core.storage.tables.accounts import meters
from core.storage.tables.readings import readings


def as_bytes(content):
    return content if isinstance(content, bytes) else dedent(content).lstrip("\n").encode()


def workbook(*sheets, adjust=lambda book: None):
    """Each sheet is a list of rows."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    adjust(book)
    with closing(io.BytesIO()) as file:
        book.save(file)
        return file.getvalue()


def understood(folder, kind, content, **stated):
    """What a file says, with no database: its report, whose `sample` holds the first rows."""
    path, report = folder / "file", Report(kind, dry_run=True)
    path.write_bytes(as_bytes(content))
    file = open_file(path, KINDS[kind].columns, Stated(**stated), report, date(2026, 11, 10))
    for _ in file.chunks(report):
        pass
    return report


def faults(report):
    assert all(each.text.render(language) for each in report.problems for language in ("en", "hy"))
    return [(each.row, each.column, each.cause.key.rpartition(".")[2]) for each in report.problems]


def said(report):
    return " ".join(note.render("en") for note in report.notes)


class Office:
    def __init__(self, runtime, folder):
        self.runtime, self.folder = runtime, folder

    async def send(self, kind, content, *, actor=OPERATOR, **options):
        path = self.folder / secrets.token_hex(4)
        path.write_bytes(as_bytes(content))
        return await import_file(self.runtime, kind=kind, path=path, actor=actor, **options)

    async def load(self, kind, content, **options):
        """It must go in, and a second time must change nothing."""
        report = await self.send(kind, content, **options)
        assert [each.text.render("en") for each in report.problems] == []
        again = await self.send(kind, content, **options)
        assert (faults(again), again.added, again.updated, again.corrected) == ([], 0, 0, 0)
        return report

    async def refused(self, kind, content):
        return faults(await self.send(kind, content))

    async def account(self, card):
        async with self.runtime.read() as tx:
            return await account_by_card(tx, card)

    async def rows(self, query):
        async with self.runtime.read() as tx:
            return [tuple(row) for row in await tx.execute(query)]

    async def readings(self):
        """In the order entered, as "serial date day", with the cause after a held one."""
        row = readings.c
        query = select(meters.c.serial, row.taken_on, row.day, row.held_cause).join_from(readings, meters)
        found = await self.rows(query.order_by(row.id))
        return [" ".join(str(each) for each in one if each is not None) for one in found]
