"""Rows of text, whatever kind of file they come from."""

import re
from collections.abc import Generator, Iterable
from datetime import date
from decimal import Context, Decimal
from functools import cached_property
from itertools import islice

# Begins a workbook's own fractional number, whose point is certainly decimal. `cleaned` removes it.
EXACT = "\x1b"
FROM_1900, FROM_1904 = date(1899, 12, 30).toordinal(), date(1904, 1, 1).toordinal()
LAST_ROW = 1_048_576

_EXCEL_DIGITS = Context(prec=15)
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_DATE_AND_TIME_FORMAT = 22
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_DATE, _DATE_AND_TIME = -1, -2  # as styles; any other is the width to which it pads with zeros


class Sheet:
    """One way to read a file: a workbook's sheet, a table, or a text split at one delimiter."""

    name: str | None = None
    delimiter: str | None = None
    first_serial_day = FROM_1900  # the ordinal from which a spreadsheet's dates count
    size = 1
    position = 0  # of `size`, in the latest reading
    ends_abruptly = False

    def rows(self) -> Generator[list[str], None, None]:
        """Yields the rows from the top, empty ones included."""
        raise NotImplementedError

    def is_merged_up(self, row: int, column: int) -> bool:
        """Tells whether a cell that has been read is one with the cell above it. Rows count from 1."""
        return (row, column) in self._merged_up

    @cached_property
    def _merged_up(self) -> set[tuple[int, int]]:
        cells = (
            (row, column) for first, last, column in self._merged_down() for row in range(first + 1, last + 1)
        )
        return set(islice(cells, LAST_ROW))

    def _merged_down(self) -> Iterable[tuple[int, int, int]]:
        """Returns the first row, last row and column of each merged range, where the format tells them."""
        return ()


def style_of(code: str, number: int = 0) -> int:
    """Returns what matters of a number format, given by its code or else by its built-in number."""
    bare = _LITERALS.sub("", code[:255].lower())
    if re.search("[dmyhs]", bare) if code else number in _DATE_FORMATS:
        return _DATE_AND_TIME if ("h" in bare if code else number == _DATE_AND_TIME_FORMAT) else _DATE
    return len(code) if re.fullmatch("0{2,30}", code) else 0


def shown_number(value: str, style: int = 0, first_serial_day: int = FROM_1900) -> str:
    """Returns a workbook's number as a cell's text: a date, a padded whole number or an exact fraction."""
    if style >= 0 and value.isdecimal() and len(value) <= _EXCEL_DIGITS.prec:
        return value.zfill(style)
    number = _EXCEL_DIGITS.normalize(Decimal(value))
    if not number.is_finite() or abs(number.adjusted()) >= _EXCEL_DIGITS.prec:
        return f"{number:E}"  # Excel has dropped digits, and an identifier must be refused for it.
    if style < 0:
        ordinal = first_serial_day + int(number)
        if not 0 < ordinal <= date.max.toordinal():
            return "#DATE!"
        minutes, second = divmod(min(round(abs(number) % 1 * 86400), 86399), 60)
        time = f" {minutes // 60:02}:{minutes % 60:02}:{second:02}"
        return f"{date.fromordinal(ordinal)}{time if minutes or style == _DATE_AND_TIME else ''}"
    return f"{number:f}".zfill(style) if number == int(number) else f"{EXACT}{number:f}"
