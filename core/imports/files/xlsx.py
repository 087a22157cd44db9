"""XLSX, streamed. The libraries hold a whole sheet in memory, or read an error cell as an empty one."""

import posixpath
import re
from collections.abc import Generator, Iterator
from functools import cache, cached_property, reduce
from pathlib import Path

from core.imports.files.encodings import from_armscii_font
from core.imports.files.packages import (
    LONGEST_CELL,
    Attributes,
    Package,
    bloated,
    check_size,
    local,
    opened,
    parsing,
)
from core.imports.files.sheet import FROM_1900, FROM_1904, LAST_ROW, Sheet, shown_number, style_of
from core.imports.limits import MAX_COLUMNS, MAX_WORKBOOK_TEXT_BYTES

_ESCAPED = re.compile("_x(00[0-9A-F]{2})_")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')
_ENDS_OF_VALUES = (b"/v>", b":v>", b"/t>", b":t>", b"/f>", b":f>")
# Of elements in a row that hold no value: when to look whether any value follows, and when to give up.
_LONG_BLANK, _LONGEST_BLANK = 20_000, 1_500_000
_BLANKS_A_VALUE = 200


def xlsx_sheets(path: Path, package: Package, book: str) -> list[Sheet]:
    """Returns the visible sheets of the workbook whose main part is `book`."""
    links, folder = package.links(book), posixpath.dirname(book)
    parts = {link: target for link, _, target in links}
    by_type = {"sharedstrings": f"{folder}/sharedStrings.xml", "styles": f"{folder}/styles.xml"}
    by_type |= {kind: target for _, kind, target in links}
    texts = _shared_texts(package, by_type["sharedstrings"]) if by_type["sharedstrings"] in package else []
    styles = _styles(package, by_type["styles"]) if by_type["styles"] in package else {}
    listed = package.elements(book, "workbookPr", "sheet", until="sheets")
    epoch = FROM_1904 if any(each.get("date1904") in ("1", "true") for _, each in listed) else FROM_1900
    sheets: list[Sheet] = []
    for number, each in enumerate((each for tag, each in listed if tag == "sheet"), 1):
        if each.get("state", "visible") == "visible":
            part = parts[each["id"]] if links else f"{folder}/worksheets/sheet{number}.xml"
            sheets.append(_Worksheet(path, each["name"], part, texts, styles))
            sheets[-1].size, sheets[-1].first_serial_day = package.info(part).file_size, epoch
    return sheets


def _shared_texts(package: Package, part: str) -> list[str]:
    check_size(package.info(part).file_size, MAX_WORKBOOK_TEXT_BYTES)
    texts: list[str] = []
    content = _Content()

    def end(tag: str) -> None:
        content.end(tag := local(tag))
        if tag == "si":
            texts.append(content.take(inline=True))

    sum(parsing(package.blocks(part), lambda tag, _: content.start(local(tag)), end, content.add))
    return texts


def _styles(package: Package, part: str) -> dict[str, int]:
    listed = package.elements(part, "numFmt", "cellXfs", "xf", until="cellXfs")
    tags = [tag for tag, _ in listed]
    if "cellXfs" not in tags:
        return {}
    split = tags.index("cellXfs")
    codes = {each["numFmtId"]: each["formatCode"] for tag, each in listed[:split] if tag == "numFmt"}
    numbers = [each.get("numFmtId", "0") for tag, each in listed[split:] if tag == "xf"]
    styles = {number: style_of(codes.get(number, ""), int(number)) for number in set(numbers)}
    return {str(index): styles[number] for index, number in enumerate(numbers) if styles[number]}


class _Content:
    """Collects the text of a cell or a shared string, without its formula and phonetic hints."""

    def __init__(self) -> None:
        self.value = self._inline = self._within = ""
        self._phonetic = False

    def start(self, tag: str) -> None:
        self._within = "" if self._phonetic else tag
        self._phonetic |= tag == "rPh"

    def add(self, text: str) -> None:
        if self._within == "v":
            self.value += text
        elif self._within == "t":
            self._inline += text
        if len(self.value) > LONGEST_CELL or len(self._inline) > LONGEST_CELL:
            raise ValueError("longer than a cell can be")

    def end(self, tag: str) -> None:
        self._within = ""
        self._phonetic &= tag != "rPh"

    def take(self, *, inline: bool) -> str:
        """Returns the inline text or the value. Some programs write both."""
        text = from_armscii_font((inline and self._inline) or self.value)
        self.value = self._inline = ""
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


@cache
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("not a column")
    return reduce(lambda number, letter: number * 26 + ord(letter) - ord("A") + 1, letters.upper(), 0) - 1


class _Worksheet(Sheet):
    def __init__(self, path: Path, name: str, part: str, texts: list[str], styles: dict[str, int]) -> None:
        self.name = name
        self._path, self._part, self._texts, self._styles = path, part, texts, styles

    def rows(self) -> Generator[list[str], None, None]:
        ready: list[list[str]] = []
        row: list[str] = []
        cell: Attributes = {}
        content, count, column, formula, blank = _Content(), 0, -1, False, 0

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal cell, count, column, formula, blank
            blank += 1
            if (tag := local(tag)) == "c":
                cell, formula = attributes, False
                column = _column_index(cell["r"].rstrip("0123456789")) if "r" in cell else column + 1
            elif tag == "row":
                number = int(attributes.get("r", count + 1))
                if not count < number <= LAST_ROW:
                    raise ValueError("rows out of order")
                ready.extend([] for _ in range(number - count - 1))
                count, column = number, -1
            else:
                formula |= tag == "f"
                content.start(tag)

        def end(tag: str) -> None:
            nonlocal row, blank
            content.end(tag := local(tag))
            if tag == "c" and (shown := self._shown(cell, content, formula)) and column < MAX_COLUMNS:
                row += [""] * (column + 1 - len(row))
                row[column] = shown
                blank = blank - _BLANKS_A_VALUE if blank > _BLANKS_A_VALUE else 0
            elif tag == "row":
                ready.append(row)
                row = []

        with opened(self._path) as package:
            for position in parsing(package.blocks(self._part), start, end, content.add):
                self.position = position
                yield from ready
                ready.clear()
                if blank > _LONG_BLANK and not row and self.position > self._end_of_values:
                    return
                if blank > _LONGEST_BLANK:
                    raise bloated()
        yield from ready

    def _merged_down(self) -> Iterator[tuple[int, int, int]]:
        tail = b""
        with opened(self._path) as package:
            for block in package.raw_blocks(self._part):
                for letters, first, last in _MERGED.findall(tail + block):
                    yield int(first), int(last), _column_index(letters.decode())
                tail = block[-50:]

    @cached_property
    def _end_of_values(self) -> int:
        """Returns a place after which no cell has a value. Formatting may run on for a million rows."""
        done, last, tail = 0, 0, b""
        with opened(self._path) as package:
            for block in package.raw_blocks(self._part):
                done += len(block)
                if b"\0" in block or any(each in tail + block for each in _ENDS_OF_VALUES):
                    last = done
                tail = block[-2:]
        return last

    def _shown(self, cell: Attributes, content: _Content, formula: bool) -> str:
        kind = cell.get("t", "n") if content.value or formula else "inlineStr"
        if not (value := content.take(inline=kind in ("inlineStr", "str"))):
            return "#FORMULA!" if formula and kind != "str" else ""
        if kind == "s":
            return self._texts[int(value)]
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        if kind != "n":
            return value
        return shown_number(value, self._styles.get(cell.get("s", "0"), 0), self.first_serial_day)
