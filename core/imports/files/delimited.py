"""CSV and its relatives."""

import csv
from collections.abc import Generator
from pathlib import Path

from core.imports.files.encodings import decoded_lines, open_text
from core.imports.files.sheet import Sheet
from core.refusals import Refusal
from locales import Text

DELIMITERS = ",;\t|"


class DelimitedText(Sheet):
    def __init__(self, path: Path, encoding: str, delimiter: str) -> None:
        self._path, self._encoding, self._delimiter = path, encoding, delimiter
        self.delimiter = delimiter
        self.size, self.position = path.stat().st_size, 0
        with path.open("rb") as file:
            file.seek(max(self.size - 4, 0))
            self.ends_abruptly = not file.read().rstrip(b"\0").endswith((b"\n", b"\r"))

    def rows(self) -> Generator[list[str], None, None]:
        with open_text(self._path, self._encoding) as file:
            lines = decoded_lines(file, self._encoding)
            reader = csv.reader(lines, delimiter=self._delimiter, skipinitialspace=True)
            number = last_line = 0
            try:
                for number, row in enumerate(reader, 1):
                    if reader.line_num != last_line + 1 and self._swallowed_rows(row):
                        raise Refusal(Text("imports.file.open_quote", row=number), field="file")
                    last_line = reader.line_num
                    if not number % 1000:
                        self.position = file.buffer.tell()
                    yield row
            except csv.Error:
                raise Refusal(Text("imports.file.open_quote", row=number + 1), field="file") from None

    def _swallowed_rows(self, row: list[str]) -> bool:
        """Tells whether a cell has swallowed the rows after it.

        A cell may hold line breaks. One whose lines look like rows comes from a quote left open.
        """
        return any(
            line.count(self._delimiter) - line.count(self._delimiter + " ") >= max(len(row) - 1, 1)
            or line.count(self._delimiter) >= max(len(row) - 1, 3)
            for cell in row
            for line in cell.splitlines()[1:]
        )


def stated_delimiter(path: Path, encoding: str) -> str | None:
    """Returns the delimiter that the file states in a first line such as `sep=;`."""
    with open_text(path, encoding) as file:
        first = file.readline().rstrip("\r\n").strip('"')
    stated = first[4:5] if first.lower().startswith("sep=") else ""
    return stated if stated and stated not in '" ' else None
