"""Writing CSV that a spreadsheet opens with its Armenian intact and runs none of, and reading it back."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from core.formats.json_values import plain

_BYTE_ORDER_MARK = "\ufeff".encode()  # Without it Excel does not take a file for UTF-8.

# Excel set up for Armenia splits at semicolons, and then takes no notice of our quotes, so a cell can also
# begin in the middle of a text.
_CELL_START = r"(?:^|(?<=[;\t\r\n]))"
_FORMULA = r"""'*(?:[^\S\t\r\n]|")*[=+\-@＝＋－＠]"""
# A text's own apostrophe in such a place gets another, so that taking one off always gives the text back.
_BEFORE_A_FORMULA = re.compile(f"{_CELL_START}(?={_FORMULA})")
_GUARD = re.compile(f"{_CELL_START}'(?={_FORMULA})")
_READ_OTHERWISE = re.compile(r'=".*"|-')


class CsvWriter:
    """Turns rows into the bytes of a CSV file. The header goes out with the first rows."""

    def __init__(self, columns: Sequence[str]) -> None:
        self._unsent = _BYTE_ORDER_MARK + csv_rows([columns])

    def add(self, rows: Iterable[Iterable[object]]) -> bytes:
        return self.finish() + csv_rows(rows)

    def finish(self) -> bytes:
        unsent, self._unsent = self._unsent, b""
        return unsent

    def close(self) -> None:
        """Holds nothing to let go of."""


def csv_rows(rows: Iterable[Iterable[object]]) -> bytes:
    """Writes rows as CSV that is safe to open in a spreadsheet.

    Numbers stay numbers. Text that could start a formula gets an apostrophe before it.
    """
    written = io.StringIO()
    csv.writer(written).writerows([_cell(value) for value in row] for row in rows)
    return written.getvalue().encode()


def without_guards(text: str) -> str:
    """Takes off the apostrophes that keep a spreadsheet from running a text as a formula."""
    return _GUARD.sub("", text) if "'" in text else text


def kept_literal(text: str) -> str:
    """Returns a text for a workbook's text cell. It is guarded only where an import would change it."""
    changed = _READ_OTHERWISE.fullmatch(text) or without_guards(text) != text
    return _BEFORE_A_FORMULA.sub("'", text) if changed else text


def _cell(value: object) -> object:
    if value is None:
        return None
    if isinstance(value, str):
        return _BEFORE_A_FORMULA.sub("'", value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return plain(value)
