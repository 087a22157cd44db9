"""From the rows under a header to values, a chunk at a time and column by column."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import islice
from typing import Any

from core.formats.folding import cleaned
from core.imports.cells.numbers import DecimalMark
from core.imports.cells.words import TOTALS, word_key
from core.imports.columns import Column, Day, Moment, Number, YearMonth
from core.imports.conventions import Conventions
from core.imports.header import ANY_UNIT, Header
from core.imports.limits import MAX_ROWS
from core.imports.report import Problem, Report
from core.refusals import OverLimit, Refusal
from locales import Text

# The row's number, then a value for each of the kind's columns.
Row = tuple[Any, ...]

_CHUNK = 2000
_CELLS_REMEMBERED = 20_000
_ROWS_SHOWN = 5
_BLANKS = {"-", "–", "—", "NULL", "\\N"}
_UNIT_CELL = re.compile(rf"[(\[]?(?:{ANY_UNIT}|[-–—#%]|[ymd]+[-./][-./ymd]+|text|date|units?|)[)\]]?", re.I)


class _Cells(dict[str, Any]):
    """A cache of a column's values by how they are written, since most recur.

    A bad cell's value is its cause.
    """

    def __init__(self, read: Callable[[str], Any], column: Column) -> None:
        self._read, self._column = read, column

    def __missing__(self, written: str) -> Any:
        try:
            value = None if written.strip() in _BLANKS else self._read(written)
        except Refusal as refusal:
            value = refusal.text
        if value is None and self._column.required:
            value = self._column.if_empty or Text("imports.cell.empty")
        if len(self) >= _CELLS_REMEMBERED:
            self.clear()
        self[written] = value
        return value


class Table:
    def __init__(
        self, header: Header, columns: Sequence[Column], report: Report, decimal_mark: DecimalMark | None
    ) -> None:
        self._header, self._columns, self._report = header, columns, report
        self._positions = {name: found[0] for name, found in header.positions.items()}
        self._width = max(position for position, cell in enumerate(header.cells) if cell.strip()) + 1
        holding = {self._positions[each.name]: each.holds for each in columns if each.name in self._positions}
        conventions = Conventions(
            header.sheet,
            header_row=header.row,
            dates=[
                position for position, holds in holding.items() if isinstance(holds, Day | Moment | YearMonth)
            ],
            units={position: holds.unit for position, holds in holding.items() if isinstance(holds, Number)},
            stated_mark=decimal_mark,
            note=report.remarks.append,
        )
        self._cells = {
            each.name: _Cells(partial(_read, each.holds.read, conventions), each) for each in columns
        }
        report.columns = [each.name for each in columns if each.name in self._positions]

    def chunks(self) -> Iterator[list[Row]]:
        """Yields the good rows a chunk at a time. The bad ones go to the report."""
        with closing(self._header.sheet.rows()) as rows:
            for number, row in enumerate(islice(rows, self._header.row), 1):
                if number < self._header.row and self._is_record(row):
                    self._report.refuse(number, None, Text("imports.row.above_header", row=self._header.row))
            below = enumerate(rows, self._header.row + 1)
            filled = ((number, row) for number, row in below if any(row))
            chunk = list(islice(filled, _CHUNK))
            while chunk:
                if chunk[-1][0] - self._header.row > MAX_ROWS:
                    raise OverLimit(Text("imports.file.too_many_rows", limit=MAX_ROWS), field="file")
                following = list(islice(filled, _CHUNK))
                good = self._values(chunk, last=not following)
                self._report.rows += len(good)
                self._report.sample += map(self._shown, good[: _ROWS_SHOWN - len(self._report.sample)])
                yield good
                chunk = following

    def _values(self, chunk: list[tuple[int, list[str]]], *, last: bool) -> list[Row]:
        numbers, rows = zip(*chunk, strict=True)
        problems = self._misshapen(chunk, last)
        for row in rows:
            if len(row) < self._width:
                row += [""] * (self._width - len(row))
        written = list(zip(*rows, strict=False))
        misshapen = set(problems)
        values: list[Sequence[Any]] = []
        for column in self._columns:
            if column.name not in self._positions:
                values.append([None] * len(rows))
                continue
            values.append(
                list(map(self._cells[column.name].__getitem__, written[self._positions[column.name]]))
            )
            if Text in set(map(type, values[-1])):
                for number, value in zip(numbers, values[-1], strict=True):
                    if isinstance(value, Text) and number not in misshapen:
                        problems.setdefault(number, []).append(Problem(number, column.name, value))
        for number, row in chunk if problems else ():
            if number in problems and not self._is_furniture(number, row):
                for problem in problems[number]:
                    self._report.refuse(problem.row, problem.column, problem.cause)
        # A repeated header is all text, which is no fault in a file that needs nothing else.
        first = self._positions[self._columns[0].name]
        heading = self._header.cells[first]
        return [
            values
            for values, cell in zip(zip(numbers, *values, strict=True), written[first], strict=True)
            if values[0] not in problems and cell != heading
        ]

    def _misshapen(self, chunk: list[tuple[int, list[str]]], last: bool) -> dict[int, list[Problem]]:
        """Returns, by row, the problems of rows with the wrong number of cells.

        A stray delimiter, such as a decimal comma without quotes, moves every later cell.
        """
        sheet, headings = self._header.sheet, len(self._header.cells)
        widths = {len(row) for _, row in chunk}
        if sheet.delimiter is None or widths == {self._width}:
            return {}
        uneven = sheet.delimiter == "," and len({width for width in widths if width >= self._width}) > 1
        problems = {
            number: [
                Problem(number, None, Text("imports.row.too_wide", cells=len(row), headings=self._width))
            ]
            for number, row in chunk
            if "".join(row[self._width :]).strip() or (uneven and len(row) > headings)
        }
        number, row = chunk[-1]
        others = [len(other) for _, other in chunk[:-1]]
        if last and sheet.ends_abruptly and others and len(row) < min(self._width, *others):
            problems[number] = [Problem(number, None, Text("imports.row.cut_off"))]
        return problems

    def _is_record(self, row: list[str]) -> bool:
        """Tells whether a row above the header reads as a record.

        Sorting a sheet can move its header down among the records, which would then pass for titles.
        """
        cells = {
            name: row[position] if position < len(row) else "" for name, position in self._positions.items()
        }
        return bool(re.search(r"\d", cells[self._columns[0].name])) and not any(
            isinstance(self._cells[name][cell], Text) for name, cell in cells.items()
        )

    def _is_furniture(self, number: int, row: list[str]) -> bool:
        """Tells whether a row that cannot be read is no record: a blank, a rule, units, the header or a
        total.
        """
        cells = [cleaned(cell) for cell in row]
        if not any(map(word_key, cells)) or cells[: self._width] == [
            cleaned(cell) for cell in self._header.cells[: self._width]
        ]:
            return True
        if number == self._header.row + 1 and all(map(_UNIT_CELL.fullmatch, cells)):
            return True
        naming = (each for each in self._columns if each.required and not isinstance(each.holds, Number))
        keys = [word_key(cells[self._positions[each.name]]) for each in naming]
        if TOTALS.intersection(map(word_key, cells)) and all(not key or key in TOTALS for key in keys):
            self._report.tallies["totals"] += 1
            self._report.stated_totals.append((number, self._numbers(row)))
            return True
        return False

    def _numbers(self, row: list[str]) -> dict[str, int]:
        names = (each.name for each in self._columns if isinstance(each.holds, Number))
        values = {
            name: self._cells[name][row[self._positions[name]]] for name in names if name in self._positions
        }
        return {name: value for name, value in values.items() if isinstance(value, int)}

    def _shown(self, row: Row) -> list[str]:
        pairs = zip(self._columns, row[1:], strict=True)
        return [
            "" if value is None else each.holds.show(value)
            for each, value in pairs
            if each.name in self._positions
        ]


def _read(read: Callable[[str, Conventions], Any], conventions: Conventions, written: str) -> Any:
    return read(written, conventions)
