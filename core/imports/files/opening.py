"""Telling a file's format by its content, since names mislead."""

import email
import re
from collections.abc import Generator, Sequence
from functools import partial
from pathlib import Path

from core.imports.files.dbf import DbfTable, is_dbf
from core.imports.files.delimited import DELIMITERS, DelimitedText, stated_delimiter
from core.imports.files.encodings import (
    LEGACY_NAMES,
    LegacyEncoding,
    declared_encoding,
    decode,
    encoding_of_words,
    find_encoding,
    text_blocks,
)
from core.imports.files.html_tables import HtmlTables
from core.imports.files.packages import BLOCK, bloated, check_size, opened
from core.imports.files.sheet import Sheet
from core.imports.files.xlsx import xlsx_sheets
from core.imports.files.xml_sheets import ExcelXml, OpenDocument, xml_sheets
from core.imports.limits import MAX_SHEETS, MAX_WORKBOOK_TEXT_BYTES
from core.refusals import Refusal
from locales import Text

# PDF, gzip, JPEG, PNG, RAR, 7-Zip, RTF and 1C's MXL.
_OTHER_FORMATS = (b"%PDF", b"\x1f\x8b", b"\xff\xd8\xff", b"\x89PNG", b"Rar!", b"7z\xbc", b"{\\rtf", b"MOXCEL")
# A compound document, and the bare records of Excel 2, 3, 4 and later.
_XLS = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08")
_MARKUP = re.compile(
    rb"[\s\xef\xbb\xbf\xfe\xff]*<(?:[?!]|(?:\w+:)?(?:html|head|meta|body|table|style|div|workbook|h\d|p)\b)",
    re.I,
)


def ways_to_read(path: Path, encoding: LegacyEncoding | None) -> tuple[Sequence[Sheet], list[Text]]:
    """Returns the sheets among which to look for the header, and what to tell of how they are read."""
    with path.open("rb") as file:
        head = file.read(BLOCK)
    if not head:
        raise Refusal(Text("imports.file.empty"), field="file")
    if head.startswith(_OTHER_FORMATS):
        raise _other_format()
    if head.startswith(_XLS):
        from core.imports.files.xls import xls_sheets  # Its library is loaded only when it is needed.

        return _few(xls_sheets(path, encoding)), []
    if head.startswith(b"PK\x03\x04"):
        return _few(_zipped_sheets(path)), []
    if is_dbf(head):
        table = DbfTable(path, encoding)
        return [table], _told(table.encoding)
    if head.upper().startswith(b"MIME-VERSION:"):
        return _web_archive(path, encoding), []
    if _MARKUP.match(head := head.replace(b"\0", b"")):
        found = find_encoding(path, encoding, declared=declared_encoding(head), in_lines=False)
        return _marked_up_sheets(path, head.lower(), found), _told(found)
    found = find_encoding(path, encoding)
    delimiters = stated_delimiter(path, found) or DELIMITERS
    return [DelimitedText(path, found, each) for each in delimiters], _told(found)


def _other_format() -> Refusal:
    return Refusal(Text("imports.file.other_format"), field="file")


def _told(encoding: str) -> list[Text]:
    return [
        Text("imports.note.encoding", name=name) for each, name in LEGACY_NAMES.items() if each == encoding
    ]


def _few(sheets: list[Sheet]) -> list[Sheet]:
    if len(sheets) > MAX_SHEETS:
        raise bloated()
    return sheets


def _zipped_sheets(path: Path) -> list[Sheet]:
    def content() -> Generator[bytes, None, None]:
        with opened(path) as again:
            yield from again.blocks("content.xml")

    with opened(path) as package:
        if (book := package.workbook_part()) is None and "content.xml" in package:
            return xml_sheets(content, OpenDocument, package.info("content.xml").file_size)
        if book is None or book.startswith(("/word/", "/ppt/")):
            raise _other_format()
        if book.endswith(".bin"):
            from core.imports.files.xlsb import xlsb_sheets

            return xlsb_sheets(path, package, book)
        return xlsx_sheets(path, package, book)


def _marked_up_sheets(path: Path, head: bytes, encoding: str) -> list[Sheet]:
    blocks, size = partial(text_blocks, path, encoding), path.stat().st_size
    if re.search(rb"<(html|body)\b|<!doctype html", head):
        if b"<frameset" in head:  # Excel has kept the sheets in a folder beside it.
            raise _other_format()
    elif re.search(rb"<(\w+:)?workbook\b", head):
        return xml_sheets(blocks, ExcelXml, size)
    elif b"opendocument" in head:
        return xml_sheets(blocks, OpenDocument, size)
    elif b"<?xml" in head and not re.search(rb"<tr\b", head):
        raise _other_format()
    return [HtmlTables(blocks, size)]


def _web_archive(path: Path, stated: LegacyEncoding | None) -> list[Sheet]:
    """Opens a page that was saved as one file, with its parts encoded as an e-mail's are."""
    check_size(path.stat().st_size, MAX_WORKBOOK_TEXT_BYTES)
    parts = email.message_from_bytes(path.read_bytes()).walk()
    pages = (each.get_payload(decode=True) for each in parts if each.get_content_type() == "text/html")
    content = b"".join(each for each in pages if isinstance(each, bytes))
    text = decode(content, encoding_of_words(content, stated, declared_encoding(content[:BLOCK])))
    return [HtmlTables(lambda: (text[at : at + BLOCK] for at in range(0, len(text), BLOCK)), len(text) or 1)]
