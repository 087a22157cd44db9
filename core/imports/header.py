"""Finding a sheet's header among its titles, and matching its headings to columns."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property, partial
from itertools import islice, pairwise

from core.formats.folding import cleaned
from core.imports.cells.words import is_total_label, word_key
from core.imports.columns import Column, Day, Words, YearMonth
from core.imports.files.sheet import Sheet
from core.imports.layouts.headings import LONGEST_HEADING, Claim, Vocabulary
from core.imports.layouts.layout import Layout, Matching
from core.imports.layouts.other_units import check_units
from core.imports.limits import MAX_COLUMNS
from core.imports.stated import Stated
from core.refusals import Refusal
from locales import Text

ROWS_SEARCHED = 50
FIGURE = re.compile(r"[-+(]?[0-9][-0-9.,:/ T)\xa0]*")
_ROWS_SAMPLED, _TALLEST = 30, 3
_PLACE = re.compile(r"#?([0-9]{1,3})")
SAME_IN_EVERY_ROW = re.compile(r"[0-9]{4}-[0-9]{2}(-[0-9]{2})?|[0-9]{2}\.[0-9]{2}\.[0-9]{4}")
_BANK_ACCOUNT = re.compile(r"[A-Z]{0,2}[0-9 ]{14,}|.*\*\*.*")


@dataclass
class Header:
    """The rows of a sheet that name its columns, from `top` to `row`, and what they name.

    A sheet with no header of its own has none between them. `likely` are the columns that were matched by a
    likely heading, and `dismissed` the positions that the sender said to leave out.
    """

    sheet: Sheet
    top: int
    row: int
    cells: list[str]
    window: list[list[str]]  # the sheet's first rows
    plain: bool = False
    positions: dict[str, int] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    likely: set[str] = field(default_factory=set)
    doubled: dict[str, list[int]] = field(default_factory=dict)
    dismissed: set[int] = field(default_factory=set)
    missing: list[str] = field(default_factory=list)
    unfound: list[str] = field(default_factory=list)  # the stated headings that it lacks
    recognised: bool = False

    @property
    def ignored(self) -> dict[int, str]:
        known = {*self.positions.values(), *self.dismissed}
        return {position: cell for position, cell in enumerate(self.cells) if cell and position not in known}

    @property
    def unheaded(self) -> list[str]:
        """Returns the places, such as #4, that have values but neither a heading nor a column."""
        known = {*self.positions.values(), *self.dismissed}
        blank = (position for position, cell in enumerate(self.cells) if not cell and position not in known)
        return [f"#{position + 1}" for position in blank if self.sample(position)]

    @cached_property
    def records(self) -> list[list[str]]:
        """Returns the first rows below that look like records."""
        return [
            row
            for row in self.window[self.row : self.row + _ROWS_SAMPLED]
            if sum(map(bool, row)) > 1
            and any(re.search("[0-9]", cell) for cell in row)
            and not (is_numbering(row) or is_total_label(next(filter(None, row))))
        ]

    def sample(self, position: int) -> list[str]:
        return [row[position] for row in self.records if position < len(row) and row[position]]

    @property
    def merit(self) -> tuple[int, ...]:
        count = len(set(self.positions.values()) - {each[0] for each in self.doubled.values()})
        height = max(self.row - self.top, 0)
        return (
            self.recognised,
            -len(self.unfound),
            -len(self.missing),
            count,
            -height,
            sum(map(bool, self.cells)),
        )


def is_numbering(row: Sequence[str]) -> bool:
    """Tells whether a row only numbers the columns, as in 1, 2, 3 or А, Б, 1, 2."""
    marks = [cell.strip("(). ") for cell in row if cell.strip()]
    letters = "".join(marks[:3]).rstrip("0123456789")
    if letters in ("А", "АБ", "АБВ", "A", "AB", "Ա", "ԱԲ") and len(marks) > len(letters) + 1:
        marks = marks[len(letters) :]
    if len(marks) < 2 or not all(re.fullmatch("0|[1-9][0-9]?", each) for each in marks):
        return False
    steps = {int(later) - int(earlier) for earlier, later in pairwise(marks)}
    return int(marks[0]) <= 1 and (steps == {1} or (len(marks) > 3 and steps <= {1, 2, 3}))


class Matcher:
    """Finds the headers of one kind of file."""

    def __init__(self, columns: Sequence[Column], layout: Layout, stated: Stated) -> None:
        self.columns, self._layout, self._stated = columns, layout, stated
        self._by_name = {each.name: each for each in (*columns, *layout.parts)}
        self._vocabulary = Vocabulary(columns, layout)
        self.required = [each.name for each in columns if each.required]
        if unknown := [name for name in stated.columns if name not in self._by_name]:
            wrong = Text("layouts.stated.no_such_column", column=unknown[0], columns=list(self._by_name))
            raise Refusal(wrong, field="column")

    def best_in(self, sheet: Sheet) -> Header | None:
        """Returns the sheet's likeliest header, even one that names nothing. None is for an empty sheet."""
        window: list[list[str]] = []
        # A quote may seem open under the wrong delimiter. Under the right one, reading the rows will say so.
        with suppress(*([Refusal] if sheet.delimiter else [])), closing(sheet.rows()) as rows:
            for row in islice(rows, ROWS_SEARCHED + _ROWS_SAMPLED):
                window.append([" ".join(cleaned(cell).split()) for cell in row[:MAX_COLUMNS]])
        found: list[Header] = []
        for top in range(1, min(len(window), ROWS_SEARCHED) + 1):
            from_here = list(self._headers_from(sheet, window, top))
            if from_here and from_here[0].plain:
                found = from_here
                break
            found += from_here
        if recognised := [each for each in found if each.recognised]:
            return max(recognised, key=lambda each: each.merit)
        return self._unrecognised(sheet, window)

    def _headers_from(self, sheet: Sheet, window: list[list[str]], top: int) -> Iterator[Header]:
        if not any(re.search(r"[^\W\d]", cell) for cell in window[top - 1]):
            return
        for row in range(top, min(top + _TALLEST - 1, len(window)) + 1):
            if row > top and not _is_words(window[row - 1], strictly=True):
                return
            header = self._match(Header(sheet, top, row, [], window), _stacks(window[top - 1 : row]))
            # A lower row belongs to the header only if it helps to name a column.
            last = window[row - 1]
            helps = any(last[each] for each in header.positions.values() if each < len(last))
            if row < top + _TALLEST - 1 and _has_subheadings(header):
                continue
            helps |= row == top + 1 and _divides_others(header, window[top - 1], last)
            if header.plain or (_is_words(window[top - 1]) and (helps or row == top or header.missing)):
                yield header

    def _unrecognised(self, sheet: Sheet, window: list[list[str]]) -> Header | None:
        """Takes the first full row as the header, or as the first record if it holds figures."""
        widths = [sum(map(bool, row)) for row in window[:ROWS_SEARCHED]]
        if not any(widths):
            return None
        top = next(number for number, width in enumerate(widths, 1) if width >= max(widths) * 2 / 3)
        if _is_words(window[top - 1], strictly=True):
            return self._match(Header(sheet, top, top, [], window), _stacks([window[top - 1]]))
        places = [[f"#{place}"] for place in range(1, max(map(len, window)) + 1)]
        return self._match(Header(sheet, top, top - 1, [], window), places)

    def _match(self, header: Header, stacks: list[list[str]]) -> Header:
        header.cells = [" ".join(stack)[:LONGEST_HEADING] for stack in stacks]
        claims: dict[str, dict[int, Claim]] = {}
        for position, stack in enumerate(stacks):
            for claim in sorted(self._vocabulary.claims(stack), key=lambda each: (not each.own, each.rank)):
                claims.setdefault(claim.column, {}).setdefault(position, claim)
        owned = {position: name for name in claims for position, each in claims[name].items() if each.own}
        header.plain = header.top == header.row and set(self.required) <= set(owned.values())
        header.recognised = bool(owned or (claims and sum(map(bool, stacks)) > 1))
        self._take_stated(header, stacks)
        for name in self._by_name:
            if name in claims and name not in self._stated.columns:
                self._take_best(header, self._by_name[name], claims[name], owned)
        named = {
            name: [each for each in found if each not in header.dismissed] for name, found in claims.items()
        }
        self._layout.adjust(
            Matching(header.positions, header.cells, header.likely, header.plain, header.sample, named)
        )
        present = {*header.positions, *header.constants}
        header.missing = [
            name
            for name in self.required
            if name not in present
            and (others := self._layout.stand_ins.get(name, [name]))
            and present.isdisjoint(others)
        ]
        return header

    def _take_stated(self, header: Header, stacks: list[list[str]]) -> None:
        header.dismissed = {each for heading in self._stated.ignored for each in _places_of(heading, stacks)}
        for name, heading in self._stated.columns.items():
            if places := _places_of(heading, stacks):
                header.positions[name] = places[0]
                header.recognised |= not _PLACE.fullmatch(heading)
                if len(places) > 1:
                    header.doubled[name] = places
            elif isinstance(self._by_name[name].holds, Day | YearMonth) and SAME_IN_EVERY_ROW.fullmatch(
                heading
            ):
                header.constants[name] = heading
            else:
                header.unfound.append(heading)

    def _take_best(
        self, header: Header, column: Column, claims: dict[int, Claim], owned: dict[int, str]
    ) -> None:
        taken, name = {*header.positions.values(), *header.dismissed}, column.name
        ranks = {}
        for position, claim in claims.items():
            if position in taken:
                continue
            if claim.own:
                by_name = word_key(header.cells[position]) == word_key(name)
                ranks[position] = (
                    -1 - (by_name and column.descriptive) if header.plain or by_name else claim.rank
                )
            elif (position not in owned or owned[position] in header.positions) and self._fits(
                header, column, position
            ):
                ranks[position] = claim.rank
        if not ranks:
            return
        best = [position for position, rank in ranks.items() if rank == min(ranks.values())]
        own = claims[best[0]].own
        if len(best) > 1 and not column.descriptive:
            if not own and not column.required and name != "phone":
                return
            if own or column.required:
                header.doubled[name] = best
        header.positions[name] = best[0]
        if not own:
            header.likely.add(name)

    def _fits(self, header: Header, column: Column, position: int) -> bool:
        """Tells whether the first values under a likely heading are what the column holds."""
        if header.plain and column.name in self._layout.guarded:
            return False
        if not (cells := header.sample(position)) or not isinstance(column.holds, Words):
            return True
        if column.name == "card":
            numbers = [
                each for each in cells if re.search("[0-9]", each) and not _BANK_ACCOUNT.fullmatch(each)
            ]
            return len(numbers) * 2 > len(cells)
        if column.name == "reference":
            return any(re.search("[0-9]", each) for each in cells)
        return any(map(partial(_is_readable, column.holds), cells))

    def check(self, header: Header) -> None:
        """Refuses a header with which the file would be misread."""
        headings = [cell for cell in header.cells if cell][:40]
        if header.unfound:
            wrong = Text("layouts.stated.no_such_heading", heading=header.unfound[0], headings=headings)
            raise Refusal(wrong, field="column")
        if header.missing and not header.positions:
            raise self.no_header()
        if header.missing:
            values = {"row": header.top, "columns": header.missing, "first": header.missing[0]}
            values["more"] = [Text("layouts.file.no_date")] if "date" in header.missing else []
            lacking = Text("imports.file.missing_columns", **values, headings=headings)
            raise Refusal(lacking, field="file")
        for name, positions in header.doubled.items():
            places = [position + 1 for position in positions]
            raise Refusal(
                Text("imports.file.column_twice", column=name, places=places, last=places[-1]), field="file"
            )
        self._check_units(header)
        absent = [
            each.name for each in self.columns if each.name not in header.positions and not each.descriptive
        ]
        # Left out, a misspelt ratio or night would become a wrong bill.
        for heading in header.ignored.values():
            before_brackets = re.split(r"[(\[,]", heading)[0].strip().lower().replace(" ", "_")
            for meant in get_close_matches(before_brackets, absent, 1, 0.8):
                raise Refusal(
                    Text("imports.file.misspelt_column", heading=heading, column=meant), field="file"
                )

    def _check_units(self, header: Header) -> None:
        below = next(iter(header.window[header.row :]), [])
        units = [*(below if _is_words(below, strictly=True) else ()), *[""] * len(header.cells)]
        columns = [
            (self._by_name[name], f"{header.cells[position]} {units[position]}".strip())
            for name, position in header.positions.items()
        ]
        titles = [] if "currency" in header.positions else header.window[: header.top - 1]
        check_units(columns, titles, self._stated.columns)

    def no_header(self) -> Refusal:
        needed = [name for name in self.required if self._layout.stand_ins.get(name) != ()]
        values = {"columns": needed, "first": needed[0], "rows": ROWS_SEARCHED}
        return Refusal(Text("imports.file.no_header", **values), field="file")


def _is_words(row: Sequence[str], *, strictly: bool = False) -> bool:
    filled = [cell for cell in row if cell]
    figures = sum(
        bool(FIGURE.fullmatch(cell)) and not re.fullmatch(r"[12]\.8\.[012]", cell) for cell in filled
    )
    return bool(filled) and (not figures if strictly else figures * 3 < len(filled))


def _stacks(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    """Returns each column's headings from the top down. A merged heading reaches to its right."""
    width = max(map(len, rows))
    stacks: list[list[str]] = []
    before = [""] * len(rows)
    for position in range(width):
        own = [row[position] if position < len(row) else "" for row in rows]
        first = next((level for level, cell in enumerate(own) if cell), 0)
        before = [*before[:first], *own[first:]]
        stacks.append(list(dict.fromkeys(filter(None, before))))
    return stacks


def _places_of(heading: str, stacks: list[list[str]]) -> list[int]:
    """Returns the positions that a stated heading means: by its text, its last row or its place."""
    wanted = " ".join(cleaned(heading).split())
    for same in (str.casefold, word_key) if not heading.startswith("#") or heading == "#" else ():
        for start in (0, -1):
            texts = (" ".join(stack[start:])[:LONGEST_HEADING] for stack in stacks)
            key = same(wanted[:LONGEST_HEADING])
            if key and (found := [position for position, text in enumerate(texts) if same(text) == key]):
                return found
    place = _PLACE.fullmatch(wanted)
    return [int(place[1]) - 1] if place and 0 < int(place[1]) <= len(stacks) else []


def _has_subheadings(header: Header) -> bool:
    """Tells whether the next row divides a matched heading among several columns."""
    below = next(iter(header.window[header.row :]), [])
    if not _is_words(below, strictly=True) or any(map(is_total_label, below[:1])):
        return False
    if header.row == header.top and _divides_others(header, header.window[header.row - 1], below):
        return True
    cells = [*header.window[header.row - 1], *[""] * len(below)]
    return not all(below[: len(header.cells)]) and any(
        all(pair := below[each : each + 2]) and len(pair) == 2 and not cells[each + 1]
        for each in header.positions.values()
    )


def _divides_others(header: Header, upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Tells whether a list of customers divides only an unmatched heading, such as its balance into two."""
    cells, matched = [*upper, *[""] * len(lower)], set(header.positions.values())
    filled = {position for position, cell in enumerate(lower) if cell}
    return (
        not header.positions.keys().isdisjoint(("name", "last_name"))
        and filled.isdisjoint(header.positions.get(name) for name in ("card", "name", "last_name"))
        and any(each + 1 in filled and cells[each] and not cells[each + 1] for each in filled - matched)
    )


def _is_readable(holds: Words, cell: str) -> bool:
    try:
        holds.parse(cell)
    except Refusal:
        return False
    return True
