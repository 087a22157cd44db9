"""XLS, from Excel 2 to 2003. xlrd reads it, since it keeps error cells and number formats."""

import io
from collections.abc import Generator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import xlrd

from core.imports.files.encodings import LegacyEncoding, decode, encoding_of_words, from_armscii_font
from core.imports.files.packages import check_size
from core.imports.files.sheet import FROM_1900, FROM_1904, Sheet, shown_number, style_of
from core.imports.limits import MAX_WORKBOOK_TEXT_BYTES
from core.refusals import Refusal
from locales import Text

_FIRST_WITH_UNICODE = 80
_SECTOR = 512
_CODE_PAGES: dict[int, LegacyEncoding] = {1251: "windows-1251", 866: "cp866"}


def xls_sheets(path: Path, stated: LegacyEncoding | None) -> list[Sheet]:
    check_size(path.stat().st_size, MAX_WORKBOOK_TEXT_BYTES)
    try:
        book = _opened(path.read_bytes())
    except Exception as error:  # The library answers damage with whatever exception comes of it.
        if "encrypted" in str(error) or "find workbook" in str(error) or path.stat().st_size < _SECTOR:
            raise Refusal(Text("imports.file.other_format"), field="file") from None
        raise Refusal(Text("imports.file.damaged_workbook"), field="file") from None
    visible = [each for each in book.sheets() if not each.visibility]
    encoding = None
    if (
        book.biff_version < _FIRST_WITH_UNICODE
    ):  # 1C 7.7 writes these, often with no code page or a wrong one.
        texts = {cell for each in visible for n in range(each.nrows) for cell in each.row_values(n)}
        words = " ".join(sorted(each for each in texts if isinstance(each, str))).encode("latin-1", "replace")
        encoding = encoding_of_words(words, stated, _CODE_PAGES.get(book.codepage))
    codes = {number: each.format_str or "" for number, each in book.format_map.items()}
    styles = {
        n: style_of(codes.get(each.format_key, ""), each.format_key) for n, each in enumerate(book.xf_list)
    }
    return [_Worksheet(each, styles, encoding, FROM_1904 if book.datemode else FROM_1900) for each in visible]


def _opened(content: bytes) -> Any:
    read = partial(
        xlrd.open_workbook,
        file_contents=content,
        logfile=io.StringIO(),
        encoding_override="latin-1",
        ragged_rows=True,
        ignore_workbook_corruption=True,  # Some programs write sector tables that only Excel puts up with.
    )
    with suppress(Exception):  # Faulty fonts or colours are no reason to refuse the values.
        return read(formatting_info=True)
    return read()


class _Worksheet(Sheet):
    def __init__(self, sheet: Any, styles: dict[int, int], encoding: str | None, epoch: int) -> None:
        self._sheet, self._styles, self._encoding = sheet, styles, encoding
        self.name, self.size, self.first_serial_day = self._text(sheet.name), sheet.nrows or 1, epoch

    def rows(self) -> Generator[list[str], None, None]:
        for position in range(self._sheet.nrows):
            self.position = position
            yield [self._shown(cell) for cell in self._sheet.row(self.position)]

    def _merged_down(self) -> list[tuple[int, int, int]]:
        return [(first + 1, last, column) for first, last, column, _ in self._sheet.merged_cells]

    def _text(self, text: str) -> str:
        if self._encoding:
            return decode(text.encode("latin-1", "replace"), self._encoding)
        return from_armscii_font(text)

    def _shown(self, cell: Any) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            style = self._styles.get(cell.xf_index, style_of("d") if cell.ctype == xlrd.XL_CELL_DATE else 0)
            return shown_number(repr(cell.value), style, self.first_serial_day)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#ERROR!"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        return self._text(cell.value)
