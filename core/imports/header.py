"""Finding the header among titles, sheets and delimiters."""

import re
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice

from core.formats.folding import cleaned
from core.imports.cells.numbers import UNITS
from core.imports.cells.words import word_key
from core.imports.columns import Column
from core.imports.files.sheet import Sheet
from core.imports.limits import MAX_COLUMNS
from core.refusals import Refusal
from locales import Text

ROWS_SEARCHED = 50
ANY_UNIT = "|".join(UNITS[name] for name in ("price", "energy", "power"))
# Only these may follow a heading: "day (MWh)" must not pass for "day".
_REMARK = re.compile(rf"[ ,_(\[]+(?:{ANY_UNIT}|(?:yyyy|dd|mm)[-./ymd]+|yes/no|այո/ոչ)[)\] *]*$", re.I)
_LONGEST_HEADING = 80


@dataclass(frozen=True)
class Header:
    """The row of a sheet that names its columns.

    `positions` holds, by column name, every place in the row that names it.
    """

    sheet: Sheet
    row: int
    cells: list[str]
    positions: dict[str, list[int]]

    @property
    def ignored(self) -> list[str]:
        known = {position for found in self.positions.values() for position in found}
        unknown = (cell for position, cell in enumerate(self.cells) if position not in known)
        return [
            heading for cell in unknown if (heading := " ".join(cleaned(cell).split())[:_LONGEST_HEADING])
        ]


def find_header(sheets: Sequence[Sheet], columns: Sequence[Column]) -> Header:
    names = {
        word_key(each): column.name for column in columns for each in (column.name, *column.also.split(","))
    }
    required = [column.name for column in columns if column.required]
    candidates = [header for sheet in sheets if (header := _best_row(sheet, names, required))]
    if not candidates:
        raise Refusal(Text("imports.file.no_header", columns=required, rows=ROWS_SEARCHED), field="file")
    header = max(candidates, key=lambda each: _merit(each, required))
    if missing := [name for name in required if name not in header.positions]:
        raise Refusal(Text("imports.file.missing_columns", row=header.row, columns=missing), field="file")
    rivals = [
        each.sheet.name
        for each in candidates
        if each.sheet.name and _merit(each, required)[0] == len(required)
    ]
    if len(rivals) > 1:
        raise Refusal(Text("imports.file.several_sheets", sheets=rivals), field="file")
    descriptive = {column.name for column in columns if column.descriptive}
    for name, positions in header.positions.items():
        if name in descriptive:
            positions[:] = [
                min(positions, key=lambda position: word_key(header.cells[position]) != word_key(name))
            ]
        if len(positions) > 1:
            places = [position + 1 for position in positions]
            raise Refusal(Text("imports.file.column_twice", column=name, places=places), field="file")
    absent = [column.name for column in columns if column.name not in header.positions]
    _refuse_misspelt(header, [name for name in absent if name not in descriptive])
    return header


def _refuse_misspelt(header: Header, absent: Sequence[str]) -> None:
    """Refuses a heading that is nearly the name of an absent column.

    Left out, a misspelt ratio or night would become a wrong bill.
    """
    for heading in header.ignored:
        before_brackets = re.split(r"[(\[,]", heading)[0].strip().lower().replace(" ", "_")
        for meant in get_close_matches(before_brackets, absent, 1, 0.8):
            raise Refusal(Text("imports.file.misspelt_column", heading=heading, column=meant), field="file")


def _merit(header: Header, required: Sequence[str]) -> tuple[int, int]:
    return sum(name in header.positions for name in required), len(header.positions)


def _best_row(sheet: Sheet, names: dict[str, str], required: Sequence[str]) -> Header | None:
    found = []
    # A quote may seem open under the wrong delimiter. Under the right one, reading the rows will say so.
    with suppress(*([Refusal] if sheet.delimiter else [])), closing(sheet.rows()) as rows:
        for number, cells in enumerate(islice(rows, ROWS_SEARCHED), 1):
            positions: dict[str, list[int]] = {}
            for position, cell in enumerate(cells[:MAX_COLUMNS]):
                heading = cell.strip()[:_LONGEST_HEADING]
                if name := names.get(word_key(heading)) or names.get(word_key(_REMARK.sub("", heading))):
                    positions.setdefault(name, []).append(position)
            if positions:
                found.append(Header(sheet, number, cells, positions))
            if all(name in positions for name in required):
                break
    return max(found, key=lambda each: _merit(each, required), default=None)
