"""XLSB. Calamine reads the values, after a look at the records for what it would miss or choke on."""

import struct
from collections.abc import Generator, Iterator
from datetime import date, time, timedelta
from io import BytesIO
from pathlib import Path

from python_calamine import CalamineWorkbook

from core.imports.files.encodings import from_armscii_font
from core.imports.files.packages import Package, bloated, check_size
from core.imports.files.sheet import Sheet, shown_number, style_of
from core.imports.limits import MAX_COLUMNS, MAX_WORKBOOK_TEXT_BYTES
from core.refusals import Refusal
from locales import Text

# Types of records, as [MS-XLSB] numbers them.
_ROW, _FORMAT, _STYLE, _SHEET, _CELL_STYLES = 0, 44, 47, 156, 617
_VALUES, _ERRORS = range(2, 12), (3, 11)
# Calamine holds the whole rectangle between the first cell and the last.
_MOST_CELLS = 12_000_000
_RECORDS_ALWAYS_READ, _RECORDS_A_BYTE = 2_000_000, 3
_ERROR = -1

Marks = dict[tuple[int, int], int]  # by row and column: an error, or the width to pad with zeros


def xlsb_sheets(path: Path, package: Package, book: str) -> list[Sheet]:
    links = package.links(book)
    for _, _, part in links:
        check_size(package.info(part).file_size, MAX_WORKBOOK_TEXT_BYTES)
    parts = {link: target for link, kind, target in links if kind == "worksheet"}
    by_type = {kind: target for _, kind, target in links}
    widths = _widths(package, by_type["styles"]) if "styles" in by_type else {}
    if "sharedstrings" in by_type:
        sum(1 for _ in _records(package, by_type["sharedstrings"]))
    marks, cells = {}, 0
    for kind, record in _records(package, book):
        if kind == _SHEET and not struct.unpack_from("<I", record)[0]:
            link, after = _text_at(record, 8)
            if link in parts:
                marks[_text_at(record, after)[0]], area = _survey(package, parts[link], widths)
                if (cells := cells + area) > _MOST_CELLS:
                    raise bloated()
    try:
        with CalamineWorkbook.from_filelike(BytesIO(path.read_bytes())) as workbook:
            return [_Worksheet(workbook, name, own) for name, own in marks.items()]
    except BaseException as error:  # A panic in the library is no Exception.
        if isinstance(error, KeyboardInterrupt | SystemExit):
            raise
        raise Refusal(Text("imports.file.damaged_workbook"), field="file") from None


def _records(package: Package, part: str) -> Iterator[tuple[int, bytes]]:
    info = package.info(part)
    check_size(info.file_size, MAX_WORKBOOK_TEXT_BYTES)
    content, at = b"".join(package.raw_blocks(part)), 0
    for _ in range(_RECORDS_ALWAYS_READ + _RECORDS_A_BYTE * info.compress_size):
        if at >= len(content):
            return
        kind, at = _number_at(content, at)
        size, at = _number_at(content, at)
        if at + size > len(content):
            raise ValueError("a record without end")
        yield kind, content[at : (at := at + size)]
    raise bloated()


def _number_at(content: bytes, at: int) -> tuple[int, int]:
    number = 0
    for place in range(4):
        number |= (content[at + place] & 0x7F) << 7 * place
        if content[at + place] < 0x80:
            break
    return number, at + place + 1


def _text_at(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * max(struct.unpack_from("<i", record, at)[0], 0)
    return record[at + 4 : end].decode("utf-16-le"), end


def _widths(package: Package, part: str) -> dict[int, int]:
    """Returns, by the number of each style that pads with zeros, the width that it pads to."""
    formats, styles = {}, list[bytes]()
    for kind, record in _records(package, part):
        if kind == _FORMAT:
            formats[record[:2]] = style_of(_text_at(record, 2)[0])
        elif kind == _CELL_STYLES:
            styles.clear()
        elif kind == _STYLE:
            styles.append(record[2:4])
    return {number: formats[each] for number, each in enumerate(styles) if formats.get(each, 0) > 0}


def _survey(package: Package, part: str, widths: dict[int, int]) -> tuple[Marks, int]:
    """Returns a sheet's marks, and the number of cells in its rectangle."""
    marks, row, height, width = {}, 0, 0, 0
    for kind, record in _records(package, part):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", record)
        elif kind in _VALUES:
            column, style = struct.unpack_from("<II", record)
            height, width = max(height, row + 1), max(width, column + 1)
            if mark := _ERROR if kind in _ERRORS else widths.get(style & 0xFFFFFF):
                marks[row, column] = mark
    return marks, height * width


class _Worksheet(Sheet):
    def __init__(self, workbook: CalamineWorkbook, name: str, marks: Marks) -> None:
        self._sheet, self._marks = workbook.get_sheet_by_name(name), marks
        self.name, self.size = name, (self._sheet.end or (0, 0))[0] + 1

    def rows(self) -> Generator[list[str], None, None]:
        if self._sheet.start is None:
            return
        margin = [""] * self._sheet.start[1]  # The library gives the empty rows above, but not these.
        for position, cells in enumerate(self._sheet.iter_rows()):
            self.position = position
            placed = enumerate([*margin, *cells][:MAX_COLUMNS])
            yield [_shown(cell, self._marks.get((self.position, column), 0)) for column, cell in placed]


def _shown(value: float | str | date | time | timedelta, mark: int) -> str:
    if mark == _ERROR:
        return "#ERROR!"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return shown_number(repr(value), mark)
    return from_armscii_font(str(value))
