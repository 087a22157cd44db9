"""Joining any number of PDFs into one, in constant memory.

pypdf's own writer keeps every page until the end. Here each PDF's objects are renumbered and handed on at
once, and the two lists that the file's end needs wait on disk.
"""

from collections.abc import Iterator
from io import BytesIO
from typing import IO, Any

from pypdf import PdfReader
from pypdf.generic import IndirectObject, NameObject

_CATALOGUE, _PAGE_TREE = 1, 2
_CHUNK_BYTES = 1 << 16


class _Renumbered(IndirectObject):
    """A reference to an object of the joined file."""

    def __init__(self, number: int) -> None:
        super().__init__(number, 0, None)


class PdfJoiner:
    """Gives the joined file's bytes: those of `start`, of each `add`, and of `finish`, in that order."""

    def __init__(self, offsets: IO[bytes], pages: IO[bytes]) -> None:
        self._offsets, self._pages = offsets, pages  # empty scratch files
        self._size = self._page_count = 0
        self._last_number = _PAGE_TREE

    def start(self) -> bytes:
        return self._counted(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def add(self, pdf: bytes) -> bytes:
        queue: list[tuple[int, Any]] = []
        numbers: dict[int, int] = {}

        def number_of(reference: Any, target: Any) -> int:
            if reference.idnum not in numbers:
                numbers[reference.idnum] = self._last_number = self._last_number + 1
                queue.append((self._last_number, target))
            return numbers[reference.idnum]

        def renumber(value: Any) -> Any:
            if isinstance(value, IndirectObject) and not isinstance(value, _Renumbered):
                return _Renumbered(number_of(value, value.get_object()))
            if isinstance(value, dict):
                dict.update(value, {key: renumber(each) for key, each in dict.items(value)})
            elif isinstance(value, list):
                value[:] = [renumber(each) for each in value]
            return value

        for page in PdfReader(BytesIO(pdf)).pages:
            page[NameObject("/Parent")] = _Renumbered(_PAGE_TREE)
            self._pages.write(b"%d 0 R\n" % number_of(page.indirect_reference, page))
            self._page_count += 1
        written = BytesIO()
        for number, target in queue:  # It grows as references are met.
            self._offsets.write(_offset(self._size + written.tell()))
            written.write(b"%d 0 obj\n" % number)
            renumber(target).write_to_stream(written)
            written.write(b"\nendobj\n")
        return self._counted(written.getvalue())

    def finish(self) -> Iterator[bytes]:
        catalogue_at = self._size
        yield self._counted(
            b"%d 0 obj\n<< /Type /Catalog /Pages %d 0 R >>\nendobj\n" % (_CATALOGUE, _PAGE_TREE)
        )
        tree_at = self._size
        yield self._counted(b"%d 0 obj\n<< /Type /Pages /Count %d /Kids [\n" % (_PAGE_TREE, self._page_count))
        yield from map(self._counted, _chunks(self._pages))
        yield self._counted(b"] >>\nendobj\n")
        count = self._last_number + 1
        yield b"xref\n0 %d\n0000000000 65535 f \n" % count + _offset(catalogue_at) + _offset(tree_at)
        yield from _chunks(self._offsets)
        yield b"trailer\n<< /Size %d /Root %d 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (
            count,
            _CATALOGUE,
            self._size,
        )

    def _counted(self, chunk: bytes) -> bytes:
        self._size += len(chunk)
        return chunk


def _offset(position: int) -> bytes:
    if position >= 10**10:
        raise OverflowError("a PDF's table of objects cannot point beyond 10 GB")
    return b"%010d 00000 n \n" % position


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    while chunk := file.read(_CHUNK_BYTES):
        yield chunk
