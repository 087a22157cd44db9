"""Telling a file's format by its content, since names mislead."""

from collections.abc import Sequence
from pathlib import Path

from core.imports.files.delimited import DELIMITERS, DelimitedText, stated_delimiter
from core.imports.files.encodings import LEGACY_NAMES, LegacyEncoding, find_encoding
from core.imports.files.sheet import Sheet
from core.imports.files.workbook import worksheets
from core.refusals import Refusal
from locales import Text

# An old or encrypted Excel file, PDF, gzip, JPEG and PNG.
_OTHER_FORMATS = (b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b", b"\xff\xd8\xff", b"\x89PNG")


def ways_to_read(path: Path, encoding: LegacyEncoding | None) -> tuple[Sequence[Sheet], list[Text]]:
    """Returns the sheets among which to look for the header, and what to tell of how they are read."""
    with path.open("rb") as file:
        head = file.read(8)
    if not head:
        raise Refusal(Text("imports.file.empty"), field="file")
    if head.startswith(_OTHER_FORMATS):
        raise Refusal(Text("imports.file.other_format"), field="file")
    if head.startswith(b"PK\x03\x04"):
        return worksheets(path), []
    found = find_encoding(path, encoding)
    notes = [
        Text("imports.note.encoding", name=name) for legacy, name in LEGACY_NAMES.items() if legacy == found
    ]
    return [DelimitedText(path, found, each) for each in stated_delimiter(path, found) or DELIMITERS], notes
