"""The ZIP archives and XML of which workbooks are made, with limits on the work that they can cause."""

import posixpath
import struct
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from urllib.parse import unquote
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile, ZipInfo

from core.imports.limits import MAX_UNPACKED_BYTES, MEGABYTE
from core.refusals import OverLimit, Refusal
from locales import Text

Attributes = dict[str, str]

BLOCK = 64 * 1024
LONGEST_CELL = 32_767
_MOST_LISTED = 400_000
# Tables of real records pack some 10 to 40 times, and to fewer than 8 tags a byte.
_ALWAYS_UNPACKED, _MOST_PACKED = 64 * MEGABYTE, 150
_ALWAYS_PARSED, _TAGS_A_BYTE = 2_000_000, 8
_DAMAGE = (
    *(BadZipFile, zlib.error, expat.ExpatError, struct.error),
    *(ArithmeticError, EOFError, LookupError, OSError, RuntimeError, ValueError),
)


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except _DAMAGE:
        raise Refusal(Text("imports.file.damaged_workbook"), field="file") from None


def bloated() -> OverLimit:
    return OverLimit(Text("layouts.file.bloated"), field="file")


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise OverLimit(Text("imports.file.unpacks_too_large", limit=limit // MEGABYTE), field="file")


def local(tag: str) -> str:
    return tag.rpartition(":")[2]


def parsing(
    blocks: Iterable[bytes] | Iterable[str],
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> Iterator[int]:
    """Parses XML a block at a time, and yields how much of it the handlers have seen."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    done = 0
    for block in blocks:
        parser.Parse(block, False)
        if (done := done + len(block)) - parser.CurrentByteIndex > MEGABYTE:
            raise ValueError("a tag without end")
        yield done
    parser.Parse(b"", True)


def _refuse_doctype(*_: object) -> None:
    raise ValueError("a workbook has no DTD")


def _key(name: str) -> str:
    return posixpath.normpath("/" + name.replace("\\", "/").lstrip("/")).lower()


class Package:
    """A workbook's archive. Its parts are found whatever the case and slashes of their names."""

    def __init__(self, archive: ZipFile) -> None:
        check_size(sum(each.file_size for each in archive.infolist()), MAX_UNPACKED_BYTES)
        self._archive = archive
        self._parts = {_key(each.filename): each for each in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._parts

    def info(self, part: str) -> ZipInfo:
        return self._parts[_key(part)]

    def raw_blocks(self, part: str) -> Iterator[bytes]:
        with self._archive.open(self.info(part)) as file:
            yield from iter(partial(file.read, BLOCK), b"")

    def blocks(self, part: str) -> Iterator[bytes]:
        """Yields a part's content, and refuses one that unpacks to far more than records do."""
        info = self.info(part)
        if info.file_size > max(_ALWAYS_UNPACKED, _MOST_PACKED * info.compress_size):
            raise bloated()
        tags_left = _ALWAYS_PARSED + _TAGS_A_BYTE * info.compress_size
        for block in self.raw_blocks(part):
            if (tags_left := tags_left - block.count(b"<")) < 0:
                raise bloated()
            yield block

    def elements(self, part: str, *wanted: str, until: str = "") -> list[tuple[str, Attributes]]:
        """Lists these elements of a small part, or of its beginning as far as the end of `until`."""
        found: list[tuple[str, Attributes]] = []
        seen, ended = 0, False

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal seen
            seen += 1
            if not ended and local(tag) in wanted:
                found.append((local(tag), {local(name): value for name, value in attributes.items()}))

        def end(tag: str) -> None:
            nonlocal ended
            ended |= local(tag) == until

        for done in parsing(self.raw_blocks(part), start, end):
            if ended:
                break
            if len(found) > _MOST_LISTED or seen > 3 * _MOST_LISTED or done > _ALWAYS_UNPACKED:
                raise bloated()
        return found

    def links(self, part: str) -> list[tuple[str, str, str]]:
        """Returns the id, type and target of each link from a part, or from the archive itself for ""."""
        folder, name = posixpath.split(part)
        if (listing := f"{folder}/_rels/{name}.rels") not in self:
            return []
        links = []
        for _, link in self.elements(listing, "Relationship"):
            target = link["Target"].replace("\\", "/")
            places = posixpath.join(folder, target), posixpath.join(folder, unquote(target)), target
            if found := next((each for each in places if each in self), None):
                links.append((link["Id"], link["Type"].rpartition("/")[2].lower(), _key(found)))
        return links

    def workbook_part(self) -> str | None:
        linked = [target for _, kind, target in self.links("") if kind == "officedocument"]
        return next(
            (each for each in (*linked, "/xl/workbook.xml", "/xl/workbook.bin") if each in self), None
        )


@contextmanager
def opened(path: Path) -> Iterator[Package]:
    with refusing_damage(), ZipFile(path) as archive:
        yield Package(archive)
