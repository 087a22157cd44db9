"""Rows of text, whatever kind of file they come from."""

from collections.abc import Generator
from typing import Protocol

# Begins a workbook's own fractional number, whose point is certainly decimal. `cleaned` removes it.
EXACT = "\x1b"


class Sheet(Protocol):
    """One way to read a file: a workbook's sheet, or a text split at one delimiter."""

    name: str | None
    delimiter: str | None
    first_serial_day: int  # the ordinal from which a spreadsheet's dates count
    size: int
    position: int  # of `size`, in the latest reading
    ends_abruptly: bool

    def rows(self) -> Generator[list[str], None, None]:
        """Yields the rows from the top, empty ones included."""
