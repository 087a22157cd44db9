"""XLSX, streamed. The libraries hold a whole sheet in memory, or read an error cell as an empty one."""

import re
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Context, Decimal
from functools import cache, partial, reduce
from pathlib import Path
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from core.imports.files.encodings import from_armscii_font
from core.imports.files.sheet import EXACT
from core.imports.limits import MAX_COLUMNS, MAX_UNPACKED_BYTES, MAX_WORKBOOK_TEXT_BYTES, MEGABYTE
from core.refusals import OverLimit, Refusal
from locales import Text

Attributes = dict[str, str]

_BLOCK = 64 * 1024
_LAST_ROW = 1_048_576
_LONGEST_CELL = 32_767
_MOST_LISTED = 100_000
_EXCEL_DIGITS = Context(prec=15)
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_DATE_AND_TIME_FORMAT = 22
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_ESCAPED = re.compile("_x(00[0-9A-F]{2})_")
_DATE, _DATE_AND_TIME = -1, -2  # as styles; any other is the width to which it pads with zeros


@contextmanager
def _opened(path: Path) -> Iterator[ZipFile]:
    try:
        with ZipFile(path) as archive:
            yield archive
    except (
        BadZipFile,
        zlib.error,
        expat.ExpatError,
        ArithmeticError,
        EOFError,
        LookupError,
        OSError,
        RuntimeError,
        ValueError,
    ):
        raise Refusal(Text("imports.file.damaged_workbook"), field="file") from None


def _parsing(
    archive: ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> Iterator[int]:
    """Parses one XML part of the workbook a block at a time.

    Yields the size of each block once the handlers have seen it.
    """
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    with archive.open(part) as file:
        for block in iter(partial(file.read, _BLOCK), b""):
            parser.Parse(block, False)
            if file.tell() - parser.CurrentByteIndex > MEGABYTE:
                raise ValueError("a tag without end")
            yield len(block)
    parser.Parse(b"", True)


def _refuse_doctype(*_: object) -> None:
    raise ValueError("a workbook has no DTD")


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _elements(archive: ZipFile, part: str, *wanted: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []

    def start(tag: str, attributes: Attributes) -> None:
        if _local(tag) in wanted and len(found) < _MOST_LISTED:
            found.append((_local(tag), {_local(name): value for name, value in attributes.items()}))

    sum(_parsing(archive, part, start))
    return found


def worksheets(path: Path) -> list["Worksheet"]:
    """Returns the workbook's visible sheets."""
    with _opened(path) as archive:
        _check_size(sum(each.file_size for each in archive.infolist()), MAX_UNPACKED_BYTES)
        if "xl/workbook.xml" not in archive.namelist():
            raise Refusal(Text("imports.file.other_format"), field="file")
        parts, by_type = {}, {}
        for _, link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship"):
            target = link["Target"]
            parts[link["Id"]] = target[1:] if target.startswith("/") else f"xl/{target}"
            by_type[link["Type"].rpartition("/")[2]] = parts[link["Id"]]
        texts = _shared_texts(archive, by_type["sharedStrings"]) if "sharedStrings" in by_type else []
        styles = _styles(archive, by_type["styles"]) if "styles" in by_type else {}
        book = _elements(archive, "xl/workbook.xml", "workbookPr", "sheet")
        from_1904 = any(each.get("date1904") in ("1", "true") for _, each in book)
        epoch = (date(1904, 1, 1) if from_1904 else date(1899, 12, 30)).toordinal()
        visible = [each for tag, each in book if tag == "sheet" and each.get("state", "visible") == "visible"]
        sizes = [(each["name"], archive.getinfo(parts[each["id"]])) for each in visible]
        return [
            Worksheet(path, name, part.filename, part.file_size, texts, styles, epoch) for name, part in sizes
        ]


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise OverLimit(Text("imports.file.unpacks_too_large", limit=limit // MEGABYTE), field="file")


def _shared_texts(archive: ZipFile, part: str) -> list[str]:
    _check_size(archive.getinfo(part).file_size, MAX_WORKBOOK_TEXT_BYTES)
    texts: list[str] = []
    content = _Content()

    def end(tag: str) -> None:
        content.end(tag := _local(tag))
        if tag == "si":
            texts.append(content.take())

    sum(_parsing(archive, part, lambda tag, _: content.start(_local(tag)), end, content.add))
    return texts


def _styles(archive: ZipFile, part: str) -> dict[str, int]:
    listed = _elements(archive, part, "numFmt", "cellXfs", "xf", "dxfs")
    tags = [tag for tag, _ in listed]
    if "cellXfs" not in tags:
        return {}
    split = tags.index("cellXfs")
    codes = {each["numFmtId"]: each["formatCode"] for tag, each in listed[:split] if tag == "numFmt"}
    styles = {}
    for index, number in enumerate(each.get("numFmtId", "0") for tag, each in listed[split:] if tag == "xf"):
        code = codes.get(number, "")
        if re.search("[dmyhs]", _LITERALS.sub("", code.lower())) if code else int(number) in _DATE_FORMATS:
            timed = "h" in _LITERALS.sub("", code.lower()) if code else int(number) == _DATE_AND_TIME_FORMAT
            styles[str(index)] = _DATE_AND_TIME if timed else _DATE
        elif re.fullmatch("0{2,30}", code):
            styles[str(index)] = len(code)
    return styles


class _Content:
    """Collects the text of a cell or a shared string, without its formula and phonetic hints."""

    def __init__(self) -> None:
        self._text = ""
        self._wanted = self._phonetic = False

    def start(self, tag: str) -> None:
        self._wanted = tag in ("v", "t") and not self._phonetic
        self._phonetic |= tag == "rPh"

    def add(self, text: str) -> None:
        if self._wanted:
            self._text += text
            if len(self._text) > _LONGEST_CELL:
                raise ValueError("longer than a cell can be")

    def end(self, tag: str) -> None:
        self._wanted = False
        self._phonetic &= tag != "rPh"

    def take(self) -> str:
        text, self._text = from_armscii_font(self._text), ""
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


@cache
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a column")
    return reduce(lambda number, letter: number * 26 + ord(letter) - ord("A") + 1, letters, 0) - 1


class Worksheet:
    delimiter: str | None = None
    ends_abruptly = False

    def __init__(
        self,
        path: Path,
        name: str,
        part: str,
        size: int,
        texts: list[str],
        styles: dict[str, int],
        epoch: int,
    ) -> None:
        self.name: str | None = name
        self.size, self.position, self.first_serial_day = size, 0, epoch
        self._path, self._part, self._texts, self._styles = path, part, texts, styles

    def rows(self) -> Generator[list[str], None, None]:
        ready: list[list[str]] = []
        row: list[str] = []
        cell: Attributes = {}
        content, count, column, formula = _Content(), 0, -1, False

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal cell, count, column, formula
            if (tag := _local(tag)) == "c":
                cell, formula = attributes, False
                column = _column_index(cell["r"].rstrip("0123456789")) if "r" in cell else column + 1
            elif tag == "row":
                number = int(attributes.get("r", count + 1))
                if not count < number <= _LAST_ROW:
                    raise ValueError("rows out of order")
                ready.extend([] for _ in range(number - count - 1))
                count, column = number, -1
            else:
                formula |= tag == "f"
                content.start(tag)

        def end(tag: str) -> None:
            nonlocal row
            content.end(tag := _local(tag))
            if tag == "c" and (shown := self._shown(cell, content.take(), formula)) and column < MAX_COLUMNS:
                row += [""] * (column + 1 - len(row))
                row[column] = shown
            elif tag == "row":
                ready.append(row)
                row = []

        done = 0
        with _opened(self._path) as archive:
            for size in _parsing(archive, self._part, start, end, content.add):
                self.position = done = done + size
                yield from ready
                ready.clear()
        yield from ready

    def _shown(self, cell: Attributes, value: str, formula: bool) -> str:
        kind = cell.get("t", "n")
        if not value:
            return "#FORMULA!" if formula and kind != "str" else ""
        if kind == "s":
            return self._texts[int(value)]
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        if kind != "n":
            return value
        style = self._styles.get(cell.get("s", "0"), 0)
        if style >= 0 and value.isdecimal() and len(value) <= _EXCEL_DIGITS.prec:
            return value.zfill(style)
        number = _EXCEL_DIGITS.normalize(Decimal(value))
        if not number.is_finite() or abs(number.adjusted()) >= _EXCEL_DIGITS.prec:
            return f"{number:E}"  # Excel has dropped digits, and an identifier must be refused for it.
        if style < 0:
            ordinal = self.first_serial_day + int(number)
            if not 0 < ordinal <= date.max.toordinal():
                return "#DATE!"
            minutes, second = divmod(min(round(abs(number) % 1 * 86400), 86399), 60)
            time = f" {minutes // 60:02}:{minutes % 60:02}:{second:02}"
            return f"{date.fromordinal(ordinal)}{time if minutes or style == _DATE_AND_TIME else ''}"
        return f"{number:f}".zfill(style) if number == int(number) else f"{EXACT}{number:f}"
