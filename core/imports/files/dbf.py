"""DBF tables, from dBase III to Visual FoxPro. Row 1 is the fields' names, and a deleted record is empty."""

import struct
from collections.abc import Generator, Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from core.imports.files.encodings import LegacyEncoding, decode, encoding_of_words
from core.imports.files.packages import refusing_damage
from core.imports.files.sheet import EXACT, Sheet, shown_number
from core.refusals import Refusal
from locales import Text

_VERSIONS = b"\x03\x04\x05\x30\x31\x32\x43\x63\x83\x8b\x8c\xcb\xf5\xfb"
_CODE_PAGES: dict[int, LegacyEncoding] = {0x26: "cp866", 0x65: "cp866", 0xC9: "windows-1251"}
_JULIAN_DAY_OF_YEAR_1 = 1_721_426
_RECORDS_JUDGED = 2000


class _Field(NamedTuple):
    name: bytes
    kind: str
    place: slice


def is_dbf(head: bytes) -> bool:
    if len(head) < 65 or head[0] not in _VERSIONS or head[2] > 12 or head[3] > 31:
        return False
    return head[43:44].isalpha() or head[64:65].isalpha()


class DbfTable(Sheet):
    def __init__(self, path: Path, stated: LegacyEncoding | None) -> None:
        self._path, self._fields = path, list[_Field]()
        with refusing_damage(), path.open("rb") as file:
            head = file.read(32)
            self._count, self._start, self._length = struct.unpack_from("<IHH", head, 4)
            at = 1
            while file.tell() + 32 <= self._start and (described := file.read(32))[0] != 0x0D:
                place = slice(at, at := at + described[16])
                if described[11] != ord("0"):  # FoxPro's own flags
                    self._fields.append(_Field(described[:11].split(b"\0")[0], chr(described[11]), place))
            if at > self._length or not self._fields:
                raise ValueError("the fields do not fit the record")
        held = (path.stat().st_size - self._start) // self._length
        if held < self._count:
            raise Refusal(Text("layouts.file.cut_short"), field="file")
        if held > self._count and not self._count:  # Its writer never went back to count.
            self._count = held
        self.size = self._count or 1
        texts = (
            b" ".join(record[each.place] for each in self._fields if each.kind in "CV")
            for record in self._records()
        )
        foreign = islice((text for text in texts if not text.isascii()), _RECORDS_JUDGED)
        words = b" ".join([*(each.name for each in self._fields), *foreign])
        self.encoding = encoding_of_words(words, stated, _CODE_PAGES.get(head[29]))

    def rows(self) -> Generator[list[str], None, None]:
        yield [decode(each.name, self.encoding) for each in self._fields]
        with refusing_damage():
            for position, record in enumerate(self._records()):
                self.position = position
                deleted = record.startswith(b"*")
                yield [] if deleted else [self._shown(each.kind, record[each.place]) for each in self._fields]

    def _records(self) -> Iterator[bytes]:
        with self._path.open("rb") as file:
            file.seek(self._start)
            for _ in range(self._count):
                yield file.read(self._length)

    def _shown(self, kind: str, raw: bytes) -> str:
        if kind == "I":
            return str(struct.unpack("<i", raw)[0])
        if kind == "Y":
            return f"{EXACT}{Decimal(struct.unpack('<q', raw)[0]).scaleb(-4):f}"
        if kind == "B" and len(raw) == 8:
            return shown_number(repr(struct.unpack("<d", raw)[0]))
        if kind == "T" and raw.strip(b"\0 "):
            day, milliseconds = struct.unpack("<ii", raw)
            since = timedelta(day - _JULIAN_DAY_OF_YEAR_1, round(milliseconds / 1000))
            return str(datetime.min + since)  # noqa: DTZ901
        if kind in "MGPB":  # Their content is in another file.
            return ""
        text = decode(raw.strip(b"\0 "), self.encoding)
        if kind in "NF" and text:
            whole, _, fraction = text.replace(",", ".").partition(".")
            if text.startswith("*"):  # The number did not fit its field.
                return "#OVERFLOW!"
            return f"{EXACT}{whole}.{fraction}" if fraction.strip("0") else whole or "0"
        if kind == "L":
            return {"T": "TRUE", "Y": "TRUE", "F": "FALSE", "N": "FALSE"}.get(text.upper(), "")
        return "" if kind == "D" and not text.strip("0") else text
