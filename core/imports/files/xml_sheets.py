"""Workbooks whose sheets are all in one XML document: ODS, and Excel 2003's XML that is saved as `.xls`."""

from collections.abc import Callable, Generator, Iterable
from contextlib import closing, suppress
from functools import partial
from itertools import repeat

from core.imports.files.encodings import from_armscii_font
from core.imports.files.packages import LONGEST_CELL, Attributes, bloated, local, parsing, refusing_damage
from core.imports.files.sheet import LAST_ROW, Sheet, shown_number, style_of
from core.imports.limits import MAX_COLUMNS, MAX_SHEETS

Blocks = Callable[[], Generator[bytes, None, None] | Generator[str, None, None]]

_TOP_ROWS = 100
_MOST_REPEATED = 100_000


class _Dialect:
    """Turns a document's events into rows. `ready` has each one's sheet, cells and repeats."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.hidden = set[int]()
        self.ready: list[tuple[int, list[str], int]] = []
        self._row: list[str] = []
        self._column, self._text, self._wanted, self._in_comment = 0, "", False, False

    def start(self, tag: str, attributes: Attributes) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def text(self, text: str) -> None:
        if self._wanted and not self._in_comment:
            self._text += text
            if len(self._text) > LONGEST_CELL:
                raise ValueError("longer than a cell can be")

    def _put(self, shown: str, times: int = 1) -> None:
        if shown and self._column < MAX_COLUMNS:
            self._row += [""] * (self._column - len(self._row)) + [shown] * min(times, MAX_COLUMNS)
        self._column, self._text = self._column + times, ""

    def _end_row(self, times: int = 1) -> None:
        self.ready.append((len(self.names) - 1, self._row, min(times, LAST_ROW)))
        self._row, self._column = [], 0


def _plain(attributes: Attributes) -> Attributes:
    return {local(name): value for name, value in attributes.items()}


class OpenDocument(_Dialect):
    def __init__(self) -> None:
        super().__init__()
        self._cell: Attributes = {}
        self._style, self._hiding, self._times, self._repeated = "", set[str](), 1, 0

    def start(self, tag: str, attributes: Attributes) -> None:
        if (tag := local(tag)) in ("table-cell", "covered-table-cell"):
            self._cell, self._text = attributes, ""
        elif tag in ("p", "s", "tab", "line-break"):
            self._wanted = True
            self.text(" " if self._text else "")
        elif tag == "table-row":
            self._times = int(_plain(attributes).get("number-rows-repeated", 1))
        elif tag == "annotation":
            self._in_comment = True
        elif tag == "style":
            self._style = _plain(attributes).get("name", "")
        elif tag == "table-properties" and _plain(attributes).get("display") == "false":
            self._hiding.add(self._style)
        elif tag == "table":
            if _plain(attributes).get("style-name") in self._hiding:
                self.hidden.add(len(self.names))
            self.names.append(_plain(attributes).get("name", ""))

    def end(self, tag: str) -> None:
        if (tag := local(tag)) in ("table-cell", "covered-table-cell"):
            cell = _plain(self._cell)
            self._put(
                self._shown(cell) if tag == "table-cell" else "", int(cell.get("number-columns-repeated", 1))
            )
        elif tag == "p":
            self._wanted = False
        elif tag == "table-row":
            self._repeated += self._times - 1 if self._row else 0
            if self._repeated > _MOST_REPEATED:
                raise bloated()
            self._end_row(self._times)
        elif tag == "annotation":
            self._in_comment = False

    def _shown(self, cell: Attributes) -> str:
        kind, text = cell.get("value-type"), self._text
        if kind == "error":
            return text if text.startswith("#") else "#ERROR!"
        if kind == "currency" and cell.get("currency", "AMD") != "AMD":
            return f"{cell['value']} {cell['currency']}"
        if kind in ("float", "currency", "percentage") and "value" in cell:
            return shown_number(cell["value"], len(text) if text.isdecimal() and text[0] == "0" else 0)
        if "formula" in cell and not kind and not text:
            return "#FORMULA!"
        value = cell.get("date-value") or cell.get("boolean-value")
        return value or from_armscii_font(text or cell.get("string-value", ""))


class ExcelXml(_Dialect):
    def __init__(self) -> None:
        super().__init__()
        self._cell: Attributes = {}
        self._styles: dict[str, int] = {}
        self._style, self._type, self._count = "", "", 0

    def start(self, tag: str, attributes: Attributes) -> None:
        tag, attributes = local(tag), _plain(attributes)
        if tag == "Cell":
            self._cell, self._type, self._text = attributes, "", ""
            self._column = max(int(attributes.get("Index", 0)) - 1, self._column)
        elif tag == "Data" and not self._in_comment:
            self._wanted, self._type = True, attributes.get("Type", "String")
        elif tag == "Row":
            if (skipped := int(attributes.get("Index", 0)) - self._count - 1) > 0:
                self._end_row(skipped)
            self._count += max(skipped, 0) + 1
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Style":
            self._style = attributes.get("ID", "")
        elif tag == "NumberFormat":
            self._styles[self._style] = max(style_of(attributes.get("Format", "")), 0)
        elif tag == "Visible":
            self._wanted, self._text = True, ""
        elif tag == "Worksheet":
            self.names.append(attributes.get("Name", ""))
            self._count = 0

    def end(self, tag: str) -> None:
        if (tag := local(tag)) == "Cell":
            self._put(self._shown())
            self._column += max(int(self._cell.get("MergeAcross", 0)), 0)
        elif tag in ("Data", "Visible"):
            self._wanted = False
            if tag == "Visible" and "Hidden" in self._text:
                self.hidden.add(len(self.names) - 1)
        elif tag == "Row":
            self._end_row()
        elif tag == "Comment":
            self._in_comment = False

    def _shown(self) -> str:
        if self._type == "Number":
            with suppress(ArithmeticError):  # Some programs call "1 234,5" a number too.
                return shown_number(self._text.strip(), self._styles.get(self._cell.get("StyleID", ""), 0))
        return "#FORMULA!" if "Formula" in self._cell and not self._type else from_armscii_font(self._text)


def _rows(
    blocks: Blocks, dialect: _Dialect, moved: Callable[[int], None] = lambda _: None
) -> Generator[tuple[int, list[str], int], None, None]:
    with refusing_damage(), closing(blocks()) as content:
        for done in parsing(content, dialect.start, dialect.end, dialect.text):
            if len(dialect.names) > MAX_SHEETS:
                raise bloated()
            moved(done)
            yield from dialect.ready
            dialect.ready.clear()
    yield from dialect.ready


def xml_sheets(blocks: Blocks, dialect: type[_Dialect], size: int) -> list[Sheet]:
    """Returns the visible sheets. One pass finds them, and keeps the top of each for finding its header."""
    found = dialect()
    tops: dict[int, list[list[str]]] = {}
    counts, heights = dict[int, int](), dict[int, int]()
    for number, row, times in _rows(blocks, found):
        top = tops.setdefault(number, [])
        top += repeat(row, min(times, _TOP_ROWS - len(top)))
        counts[number] = counts.get(number, 0) + times
        if row:
            heights[number] = counts[number]
    if max(heights.values(), default=0) > 2 * LAST_ROW:
        raise bloated()
    return [
        _Worksheet(name, size, partial(_rows, blocks), dialect, number, tops[number], heights[number])
        for number, name in enumerate(found.names)
        if number in heights and number not in found.hidden
    ]


class _Worksheet(Sheet):
    def __init__(
        self,
        name: str,
        size: int,
        read: Callable[[_Dialect, Callable[[int], None]], Iterable[tuple[int, list[str], int]]],
        dialect: type[_Dialect],
        number: int,
        top: list[list[str]],
        height: int,
    ) -> None:
        self.name, self.size = name, size
        self._read, self._dialect, self._number, self._top, self._height = read, dialect, number, top, height

    def rows(self) -> Generator[list[str], None, None]:
        yield from map(list, self._top)
        if self._height <= len(self._top):
            return
        count = 0
        for number, row, times in self._read(self._dialect(), partial(setattr, self, "position")):
            for _ in range(times if number == self._number else 0):
                if (count := count + 1) > len(self._top):
                    yield list(row)
                if count == self._height:
                    return
