"""From the rows under a header to values, a chunk at a time and column by column."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import Any

from core.imports.cells.words import are_plain_identifiers, is_total_label
from core.imports.columns import Column
from core.imports.conventions import Conventions, Unsettled
from core.imports.header import Header, is_numbering
from core.imports.layouts.furniture import Furniture, heads_payments, is_identifier
from core.imports.limits import MAX_ROWS
from core.imports.report import Problem, Report
from core.refusals import OverLimit, Refusal
from locales import Text

# The row's number, then a value for each of the kind's columns.
Row = tuple[Any, ...]

_CHUNK = 2000
_CELLS_REMEMBERED = 20_000
ROWS_SHOWN = 5
_LINES_NAMED = 30
_PLAIN_KEY = re.compile(r"[\w/-]*[0-9]")
_BLANKS = {"-", "–", "—", "NULL", "\\N"}


class _Cells(dict[str, Any]):
    """A cache of a column's values by how they are written, since most recur.

    A bad cell's value is its cause.
    """

    def __init__(self, column: Column, conventions: Conventions) -> None:
        self._column, self._conventions = column, conventions

    def of(self, cells: Sequence[str]) -> Sequence[Any]:
        """Returns the values of a run of the column's cells."""
        if self._column.is_identifier and are_plain_identifiers(cells):
            return cells  # These seldom recur.
        return list(map(self.__getitem__, cells))

    def __missing__(self, written: str) -> Any:
        value: Any
        try:
            value = (
                None if written.strip() in _BLANKS else self._column.holds.read(written, self._conventions)
            )
        except Unsettled:
            raise
        except Refusal as refusal:
            value = refusal.text
        if value is None and self._column.required:
            value = self._column.if_empty or Text("imports.cell.empty")
        if len(self) >= _CELLS_REMEMBERED:
            self.clear()
        self[written] = value
        return value


class Table:
    """One sheet's records. `first` is the header of the file's first sheet.

    Its rows are numbered from `offset`, and `sums` carries the sums of its columns from sheet to sheet.
    """

    def __init__(
        self,
        header: Header,
        columns: Sequence[Column],
        report: Report,
        conventions: Conventions,
        first: Header,
        offset: int,
        sums: dict[str, int],
    ) -> None:
        self._header, self._columns, self._report, self._offset = header, columns, report, offset
        self._positions = {
            each.name: header.positions[each.name] for each in columns if each.name in header.positions
        }
        headed = [position for position, cell in enumerate(header.cells) if cell]
        self._width = max([*headed, *self._positions.values()]) + 1
        self._cells = {each.name: _Cells(each, conventions) for each in columns}
        above = [*first.window[: first.row], *header.window[: header.row]]
        self._furniture = Furniture(header, [each for each in columns if each.name[0] != "#"], above)
        self._numbering = next((row for row in header.window[header.row :] if any(row)), [])
        self._numbering = self._numbering if is_numbering(self._numbering) else []
        self._row_above: list[str] = []
        self._date_above = ""
        self._warning: Problem | None = None  # a row under which no record may stand
        # The sums of the columns so far, with the count of rows under "": in all, and at earlier totals.
        self._summed = [each.name for each in columns if each.is_numeric and each.name in self._positions]
        self._sums, self._sums_at = sums, [{}, dict(sums), dict(sums)]

    def chunks(self) -> Iterator[list[Row]]:
        """Yields the good rows a chunk at a time. The bad ones go to the report."""
        header, report = self._header, self._report
        with closing(header.sheet.rows()) as rows:
            for number, row in enumerate(islice(rows, header.row), 1):
                if number < header.top and self._is_record(row):
                    above = Text("imports.row.above_header", row=self._offset + header.top)
                    report.refuse(self._offset + number, None, above)
                elif number < header.top and sum(map(bool, row)) == 1:
                    self._heed(self._offset + number, row, ())
            below = enumerate(rows, self._offset + header.row + 1)
            filled = ((number, row) for number, row in below if any(row))
            if self._numbering:
                marks = list(filter(None, self._numbering))
                filled = (each for each in filled if [cell.strip() for cell in each[1] if cell] != marks)
            chunk = list(islice(filled, _CHUNK))
            while chunk:
                if chunk[-1][0] - self._offset - header.row > MAX_ROWS:
                    raise OverLimit(Text("imports.file.too_many_rows", limit=MAX_ROWS), field="file")
                following = list(islice(filled, _CHUNK))
                good = self._values(chunk, last=not following)
                self._refuse_if_warned(good)
                report.rows += len(good)
                wanted = good[: ROWS_SHOWN - len(report.sample)]
                report.sample += (shown_row(row, self._columns, report.columns) for row in wanted)
                yield good
                chunk = following

    def _values(self, chunk: list[tuple[int, list[str]]], *, last: bool) -> list[Row]:
        numbers, rows = zip(*chunk, strict=True)
        problems = self._misshapen(chunk, last)
        for row in rows:
            if len(row) < self._width:
                row += [""] * (self._width - len(row))
        if "zone" in self._positions:
            self._fill_merged(rows)
        if "date" in self._positions and self._header.sheet.delimiter is None:
            self._fill_merged_dates(chunk)
        written = list(zip(*rows, strict=False))
        misshapen = set(problems)
        values: list[Sequence[Any]] = []
        for column in self._columns:
            cells = self._cells[column.name]
            if column.name in self._positions:
                values.append(cells.of(written[self._positions[column.name]]))
            elif constant := self._header.constants.get(column.name):
                values.append([cells[constant]] * len(rows))
            else:
                values.append([None] * len(rows))
                continue
            if Text in set(map(type, values[-1])):
                for number, value in zip(numbers, values[-1], strict=True):
                    if isinstance(value, Text) and number not in misshapen:
                        problems.setdefault(number, []).append(Problem(number, column.name, value))
        read = list(zip(numbers, *values, strict=True))
        keys = written[self._positions[self._furniture.key]]
        if not problems and all(keys) and "".join(keys).isdecimal():
            self._add_up(read)
            return read
        good, added = list[Row](), 0
        for (number, row), key, own in zip(chunk, keys, read, strict=True):
            if number not in problems and _PLAIN_KEY.fullmatch(key):
                good.append(own)
                continue
            cells_read = self._read_in(own)
            sort = self._furniture.sort_of(
                number - self._offset, row, cells_read, sound=number not in problems
            )
            if sort in ("total", "bare"):
                self._add_up(good[added:])
                added = len(good)
                if self._take_total(number, cells_read, labelled=sort == "total"):
                    continue
            elif sort == "nothing" or (sort and not _is_cut_off(row, problems.get(number, ()))):
                if sort == "line" and len(self._report.lines_left_out) < _LINES_NAMED:
                    self._report.lines_left_out.append(number)
                self._heed(number, row, good, is_line=sort == "line")
                continue
            for problem in problems.get(number, ()):
                self._report.refuse(problem.row, problem.column, problem.cause)
            if number not in problems:
                good.append(own)
        self._add_up(good[added:])
        return good

    def _heed(self, number: int, row: list[str], before: Sequence[Row], *, is_line: bool = False) -> None:
        """Notes a row that heads records which must not be read. Another section ends an empty one."""
        self._refuse_if_warned(before)
        if cause := self._furniture.warning_in(row):
            self._warning = Problem(number, None, cause)
        elif is_line and sum(map(bool, row)) == 1 and heads_payments(row):
            self._warning = None

    def _refuse_if_warned(self, records: Sequence[Row]) -> None:
        if self._warning and records and records[-1][0] > self._warning.row:
            self._report.refuse(self._warning.row, None, self._warning.cause)
            self._warning = None

    def _fill_merged(self, rows: Sequence[list[str]]) -> None:
        """Gives a zone's row the card, meter and date that are merged over it from the row above."""
        zone, key = self._positions["zone"], self._positions[self._furniture.key]
        merged = [self._positions[name] for name in ("card", "meter", "date") if name in self._positions]
        for row in rows:
            if row[zone] and not row[key] and self._row_above and not any(map(is_total_label, row[:zone])):
                for position in merged:
                    row[position] = row[position] or self._row_above[position]
            self._row_above = row

    def _fill_merged_dates(self, chunk: list[tuple[int, list[str]]]) -> None:
        """Gives a day's rows the date that is merged down over them."""
        place = self._positions["date"]
        for number, row in chunk:
            if row[place]:
                self._date_above = row[place]
            elif self._header.sheet.is_merged_up(number - self._offset, place):
                row[place] = self._date_above
            else:
                self._date_above = ""

    def _read_in(self, row: Row) -> dict[str, Any]:
        pairs = zip(self._columns, row[1:], strict=True)
        return {
            each.name: value for each, value in pairs if value is not None and not isinstance(value, Text)
        }

    def _add_up(self, rows: Sequence[Row]) -> None:
        self._sums[""] = self._sums.get("", 0) + len(rows)
        for place, column in enumerate(self._columns, 1):
            if column.name in self._summed:
                self._sums[column.name] = self._sums.get(column.name, 0) + sum(
                    [row[place] or 0 for row in rows]
                )

    def _take_total(self, number: int, values: dict[str, Any], *, labelled: bool) -> bool:
        """Records a total. One with no label must add up here, unless the kind checks its totals itself."""
        figures = {name: values[name] for name in self._summed if name in values}
        if (
            not labelled
            and "amount" not in self._positions
            and not any(
                self._sums[""] - since.get("", 0) > 1
                and all(self._sums[name] - since.get(name, 0) == figure for name, figure in figures.items())
                for since in self._sums_at
            )
        ):
            return False
        self._sums_at[-1] = dict(self._sums)
        self._report.tallies["totals"] += 1
        self._report.stated_totals.append((number, figures))
        return True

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
        key = cells[self._furniture.key].strip()
        named = is_identifier(key) or (
            self._furniture.key not in ("card", "meter") and any(map(str.isdigit, key))
        )
        return (
            named
            and sum(map(bool, cells.values())) > 1
            and not any(isinstance(self._cells[name][cell], Text) for name, cell in cells.items())
        )


def _is_cut_off(row: list[str], problems: Sequence[Problem]) -> bool:
    """Tells the beginning of a record, at which a file breaks off, from a last line of words."""
    ends_file = any(each.cause.key == "imports.row.cut_off" for each in problems)
    return ends_file and not any(map(str.isalpha, "".join(row)))


def shown_row(row: Row, columns: Sequence[Column], names: Collection[str]) -> list[str]:
    """Returns the row's values in the named columns, as they were understood."""
    pairs = zip(columns, row[1:], strict=False)
    return ["" if value is None else each.holds.show(value) for each, value in pairs if each.name in names]
