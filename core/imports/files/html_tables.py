"""The HTML that banks' sites and accounting programs save as `.xls`. All its tables are read as one."""

import re
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser

from core.imports.files.encodings import from_armscii_font
from core.imports.files.packages import LONGEST_CELL, refusing_damage
from core.imports.files.sheet import Sheet, shown_number
from core.imports.limits import MAX_COLUMNS, MAX_LINE_BYTES
from core.refusals import Refusal
from locales import Text

_DEEPEST = 50
_UNSHOWN = ("script", "style", "title", "xml")


@dataclass
class _Table:
    row: list[str] | None = None
    cell: dict[str, str | None] | None = None  # the attributes of the cell that is open
    text: str = ""
    count: int = 0
    covered: dict[int, int] = field(default_factory=dict)  # by column, the last row that a cell above spans


class _Parser(HTMLParser):
    def __init__(self, merged_up: set[tuple[int, int]]) -> None:
        super().__init__()
        self._merged_up, self._count = merged_up, 0
        self.ready: list[list[str]] = []
        self.tables: list[_Table] = []
        self._shown = True

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSHOWN:
            self._shown = False
        elif tag == "table":
            self._shown = True
            self.tables.append(_Table())
            if len(self.tables) > _DEEPEST:
                raise ValueError("tables without end")
        elif self.tables and tag == "tr":
            self._end_row(self.tables[-1])
            self.tables[-1].row = []
        elif self.tables and tag in ("td", "th"):
            self._end_cell(self.tables[-1])
            self.tables[-1].cell = dict(attrs)
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSHOWN:
            self._shown = True
        elif self.tables and tag in ("td", "th"):
            self._end_cell(self.tables[-1])
        elif self.tables and tag in ("tr", "table"):
            self._end_row(self.tables.pop() if tag == "table" else self.tables[-1])

    def handle_data(self, data: str) -> None:
        if self._shown and self.tables and (table := self.tables[-1]).cell is not None:
            table.text = (table.text + data)[:LONGEST_CELL]

    def _end_cell(self, table: _Table) -> None:
        if (cell := table.cell) is None:
            return
        row = table.row = table.row or []
        while table.covered.get(len(row), -1) >= table.count:
            self._merged_up.add((self._count + 1, len(row)))
            row.append("")
        if len(row) < MAX_COLUMNS:
            across, down = _span(cell.get("colspan")), _span(cell.get("rowspan"))
            if down > 1:
                table.covered |= dict.fromkeys(range(len(row), len(row) + across), table.count + down - 1)
            row += [_shown(" ".join(table.text.split()), cell), *[""] * (across - 1)]
        table.cell, table.text = None, ""

    def _end_row(self, table: _Table) -> None:
        self._end_cell(table)
        if table.row is not None:
            self.ready.append(table.row)
            self._count += 1
            table.row, table.count = None, table.count + 1


def _span(written: str | None) -> int:
    return min(int(written) or 1, MAX_COLUMNS) if written and re.fullmatch("[0-9]{1,6}", written) else 1


def _shown(text: str, cell: dict[str, str | None]) -> str:
    """Prefers the number that a spreadsheet kept beside a cell's text, which may be rounded."""
    exact = cell.get("x:num") or cell.get("sdval")
    if exact and re.fullmatch(r"-?[1-9][0-9 ,]*[.,]?[0-9]*(E\+[0-9]+)?|#+", text):
        with suppress(ArithmeticError):
            return shown_number(exact)
    return from_armscii_font(text)


class HtmlTables(Sheet):
    def __init__(self, blocks: Callable[[], Generator[str, None, None]], size: int) -> None:
        self._blocks, self.size = blocks, size

    def rows(self) -> Generator[list[str], None, None]:
        parser, self.position = _Parser(self._merged_up), 0
        with refusing_damage(), closing(self._blocks()) as blocks:
            for block in blocks:
                try:
                    parser.feed(block)
                except AssertionError as error:  # The parser's word for a malformed declaration.
                    raise ValueError from error
                if len(parser.rawdata) > 8 * MAX_LINE_BYTES:
                    raise ValueError("a tag without end")
                self.position += len(block)
                yield from parser.ready
                parser.ready.clear()
        if parser.tables:
            raise Refusal(Text("layouts.file.cut_short"), field="file")
