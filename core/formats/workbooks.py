"""Writing XLSX as a stream. The libraries keep a whole sheet in memory or on disk before the first byte."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from string import ascii_uppercase
from typing import IO, Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from core.formats.json_values import plain
from core.formats.spreadsheets import kept_literal

SHEET_ROWS = 1_048_576
_SHEET_BYTES = 2_000_000_000  # A larger part needs ZIP64, which not every spreadsheet reads.
_EXACT_DIGITS = 15
_DAY_ZERO = date(1899, 12, 30).toordinal()
_LETTERS = [first + second for first in ("", *ascii_uppercase) for second in ascii_uppercase]
# What XML cannot hold, and an underscore that would be read as the start of such a character's code.
_NEEDS_A_CODE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
MEDIA_TYPE = f"{_TYPE}.sheet"

# The places of the cell formats in `_STYLES`.
_TEXT, _DATE, _MONEY, _HEADING = 1, 2, 3, 4
_STYLES = (
    f'<styleSheet {_MAIN}><numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/></numFmts>'
    '<fonts count="2"><font><sz val="11"/></font><font><b/><sz val="11"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>'
    '<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="5">'
    + "".join(
        f'<xf numFmtId="{form}" fontId="{font}" xfId="0" applyNumberFormat="1" applyFont="1"/>'
        for form, font in ((0, 0), (49, 0), (164, 0), (2, 0), (49, 1))
    )
    + '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)


class _Outlet(io.RawIOBase):
    """Collects what is written until it is taken. It cannot seek, so `zipfile` never goes back."""

    def __init__(self) -> None:
        self._written = bytearray()

    def write(self, data: Any) -> int:
        self._written += data
        return len(data)

    def take(self) -> bytes:
        taken, self._written = bytes(self._written), bytearray()
        return taken


class WorkbookWriter:
    """Turns rows into the bytes of a workbook. When a sheet is full, the next repeats the header."""

    def __init__(self, title: str, columns: Sequence[str]) -> None:
        self._title, self._columns = title, columns
        self._outlet = _Outlet()
        self._archive = ZipFile(self._outlet, "w", ZIP_DEFLATED, compresslevel=1)
        self._sheets = self._row = self._size = 0
        self._sheet = self._begin_sheet()

    def add(self, rows: Iterable[Iterable[object]]) -> bytes:
        for row in rows:
            if self._row >= SHEET_ROWS or self._size > _SHEET_BYTES:
                self._end_sheet()
                self._sheet = self._begin_sheet()
            self._row += 1
            self._size += self._sheet.write(_row(self._row, row, _TEXT))
        return self._outlet.take()

    def finish(self) -> bytes:
        """Returns the rest of the file. Without it no program opens the workbook."""
        self._end_sheet()
        for name, content in _other_parts(self._title, self._sheets).items():
            self._archive.writestr(name, _XML + content)
        self._archive.close()
        return self._outlet.take()

    def close(self) -> None:
        self._sheet.close()
        self._archive.close()

    def _begin_sheet(self) -> IO[bytes]:
        self._sheets, self._row, self._size = self._sheets + 1, 1, 0
        sheet = self._archive.open(f"xl/worksheets/sheet{self._sheets}.xml", "w")
        start = (
            f'{_XML}<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
            '<pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>'
            f'<cols><col min="1" max="{len(self._columns)}" width="18" customWidth="1"/></cols><sheetData>'
        )
        sheet.write(start.encode() + _row(1, self._columns, _HEADING))
        return sheet

    def _end_sheet(self) -> None:
        self._sheet.write(b"</sheetData></worksheet>")
        self._sheet.close()


def _row(number: int, values: Iterable[object], text_style: int) -> bytes:
    cells = [
        f'<c r="{letter}{number}"{_cell(value, text_style)}</c>'
        for letter, value in zip(_LETTERS, values, strict=False)
        if value is not None and value != ""
    ]
    return f'<row r="{number}">{"".join(cells)}</row>'.encode()


def _cell(value: object, text_style: int) -> str:
    if isinstance(value, bool):
        value = "yes" if value else "no"
    elif isinstance(value, int | Decimal):
        written = str(plain(value))
        if len(written.lstrip("-").replace(".", "")) <= _EXACT_DIGITS:
            return f' s="{_MONEY if written[-3:-2] == "." else 0}"><v>{written}</v>'
    elif isinstance(value, date) and not isinstance(value, datetime):
        return f' s="{_DATE}"><v>{value.toordinal() - _DAY_ZERO}</v>'
    text = kept_literal(value) if isinstance(value, str) else str(plain(value))
    text = escape(_NEEDS_A_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", text))
    return f' s="{text_style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'


def _other_parts(title: str, sheet_count: int) -> dict[str, str]:
    numbers = range(1, sheet_count + 1)
    parts = [*(("worksheet", f"worksheets/sheet{n}.xml") for n in numbers), ("styles", "styles.xml")]
    sheets = "".join(
        f'<sheet name="{title}{f" {n}" if n > 1 else ""}" sheetId="{n}" r:id="rId{n}"/>' for n in numbers
    )
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_TYPE}.{kind}+xml"/>'
        for kind, path in [("sheet.main", "workbook.xml"), *parts]
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
        "_rels/.rels": _relations([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{sheets}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relations(parts),
        "xl/styles.xml": _STYLES,
    }


def _relations(parts: Sequence[tuple[str, str]]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for number, (kind, path) in enumerate(parts, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
