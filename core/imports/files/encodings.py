"""Which encoding a text file has. It is told by a mark or by the words, and never guessed on a tie."""

import codecs
import re
from collections.abc import Generator, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Literal, TextIO

from core.imports.limits import MAX_LINE_BYTES
from core.refusals import OverLimit, Refusal
from locales import Text

LegacyEncoding = Literal["windows-1251", "armscii-8", "cp866"]
LEGACY_NAMES: dict[LegacyEncoding, str] = {
    "windows-1251": "Windows-1251",
    "armscii-8": "ArmSCII-8",
    "cp866": "CP866",
}

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Python has no ArmSCII-8. From 0xA2: punctuation, then each capital letter followed by its small one.
_ARMSCII = dict(
    enumerate(
        "և։)(»«—.՝,-֊…՜՛՞" + "".join(chr(0x531 + n) + chr(0x561 + n) for n in range(38)) + "՚", start=0xA2
    )
)
# The common Armenian fonts drew և in the standard's place for a dash.
_DASH_FOR_YEV = re.compile("(?<=[Ա-ֆ])—(?![Ա-Ֆ0-9])")
_NOT_ASCII = re.compile(rb"[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*")
_LONG_LATIN = re.compile(rb"[A-Za-z]{40,}")
_WORD = re.compile(r"[^\W\d_]{2,}")
_SPELLINGS: dict[LegacyEncoding, re.Pattern[str]] = {
    "windows-1251": re.compile("[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+|кВт"),
    "armscii-8": re.compile("[Ա-Ֆ]?[ա-և]+|[Ա-Ֆ]+|կՎտժ?"),
}
_SPELLINGS["cp866"] = _SPELLINGS["windows-1251"]
_BETWEEN_MARKS = re.compile("[^\\x00-\\x7f\\xa0«»№–—…“”։՝]{2,}")
_DECLARED = re.compile(rb"""(?:charset|encoding) ?= ?["']?[a-z-]*(1251|866|armscii)""", re.I)
_DECLARABLE: dict[bytes, LegacyEncoding] = {b"1251": "windows-1251", b"866": "cp866", b"armscii": "armscii-8"}
_WORDS_JUDGED = 2000
_BLOCK = 64 * 1024


def find_encoding(
    path: Path,
    stated: LegacyEncoding | None,
    *,
    declared: LegacyEncoding | None = None,
    in_lines: bool = True,
) -> str:
    """Returns the encoding of a text file.

    `stated` settles only a file that is not Unicode, and `declared` only one whose words do not tell.
    """
    if in_lines and any(
        len(block) == MAX_LINE_BYTES and b"\n" not in block and b"\r" not in block for block in _blocks(path)
    ):
        raise OverLimit(Text("imports.file.line_too_long"), field="file")
    with path.open("rb") as file:
        head = file.read(4096)
    marked = next((name for mark, name in _MARKS if head.startswith(mark)), None) or _unmarked_utf16(head)
    if (line := _first_undecodable_line(path, marked or "utf-8")) is None:
        return marked or "utf-8"
    words = b"" if marked else _foreign_words(path)
    if marked or (not stated and _is_mostly_utf8(words)):
        raise Refusal(Text("imports.file.damaged_text", row=line), field="file")
    found = stated or _told_by_spelling(words) or declared
    if found is None:
        raise Refusal(Text("imports.file.unknown_encoding", row=line), field="encoding")
    if found == "windows-1251" and (line := _first_undecodable_line(path, found)):
        raise Refusal(Text("imports.file.damaged_text", row=line), field="file")
    return found


def encoding_of_words(text: bytes, stated: LegacyEncoding | None, declared: LegacyEncoding | None) -> str:
    """Returns the encoding of the texts inside a file that is not text itself."""
    words = b" ".join(list(dict.fromkeys(_NOT_ASCII.findall(_LONG_LATIN.sub(b"", text))))[:_WORDS_JUDGED])
    if not words or _is_mostly_utf8(words):
        return "utf-8"
    if found := stated or _told_by_spelling(words) or declared:
        return found
    raise Refusal(Text("layouts.file.unknown_encoding"), field="encoding")


def declared_encoding(markup: bytes) -> LegacyEncoding | None:
    found = _DECLARED.search(markup)
    return _DECLARABLE[found[1].lower()] if found else None


def decode(text: bytes, encoding: str) -> str:
    if encoding == "armscii-8":
        return _from_armscii(text.decode("latin-1"))
    return text.decode(encoding, "replace")


def text_blocks(path: Path, encoding: str) -> Generator[str, None, None]:
    """Yields a file's text from its first character that is not a space."""
    with open_text(path, encoding) as file:
        blocks = iter(partial(file.read, _BLOCK), "")
        for number, block in enumerate(decoded_lines(blocks, encoding)):
            yield block if number else block.lstrip()


def open_text(path: Path, encoding: str) -> TextIO:
    return path.open(encoding="latin-1" if encoding == "armscii-8" else encoding, newline="")


def decoded_lines(file: Iterable[str], encoding: str) -> Iterable[str]:
    return map(_from_armscii, file) if encoding == "armscii-8" else file


def from_armscii_font(text: str) -> str:
    """Converts text typed in an ArmSCII font to Armenian letters.

    A workbook typed in such a font holds ²ñ³Ù where its writer saw Արամ. Other text is left as it is.
    """
    if text.isascii() or max(text) > "\xff" or re.search("[A-Za-z]", text):
        return text
    armenian = _from_armscii(text)
    words = _WORD.findall(armenian)
    return armenian if words and all(map(_SPELLINGS["armscii-8"].fullmatch, words)) else text


def _from_armscii(latin: str) -> str:
    return latin if latin.isascii() else _DASH_FOR_YEV.sub("և", latin.translate(_ARMSCII))


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 8 < len(head) or min(even, odd) * 8 >= max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from iter(partial(file.read, MAX_LINE_BYTES), b"")


def _first_undecodable_line(path: Path, encoding: str) -> int | None:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        for block in _blocks(path):
            line += decoder.decode(block).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].count(b"\n")
    return None


def _foreign_words(path: Path) -> bytes:
    words: dict[bytes, None] = {}
    for block in _blocks(path):
        if len(words) < _WORDS_JUDGED and not block.isascii():
            words |= dict.fromkeys(_NOT_ASCII.findall(_LONG_LATIN.sub(b"", block)))
    return b" ".join(list(words)[:_WORDS_JUDGED])


def _is_mostly_utf8(words: bytes) -> bool:
    text = words.decode(errors="replace")
    broken = text.count("\ufffd")
    return sum(not char.isascii() for char in text) - broken > 2 * broken


def _told_by_spelling(words: bytes) -> LegacyEncoding | None:
    """Tells the old encodings apart by the words' spelling.

    Read in a wrong one, words come out with capitals or signs in their middle.
    """
    texts = {encoding: decode(words, encoding) for encoding in LEGACY_NAMES}
    letters = max(sum(byte > 127 for byte in words), 1)
    whole = {
        encoding: sum(map(len, filter(_SPELLINGS[encoding].fullmatch, _BETWEEN_MARKS.findall(text))))
        / letters
        for encoding, text in texts.items()
    }
    if (in_cp866 := whole.pop("cp866")) >= 0.5 and in_cp866 > max(whole.values()):
        return "cp866" if in_cp866 - max(whole.values()) >= 0.1 else None
    del texts["cp866"]
    shares = {}
    for encoding, text in texts.items():
        found = _WORD.findall(text)
        well_spelt = sum(len(word) for word in found if _SPELLINGS[encoding].fullmatch(word))
        shares[encoding] = well_spelt / max(sum(map(len, found)), 1)
    worse, better = sorted(shares, key=shares.__getitem__)
    return better if shares[better] >= 0.75 and shares[better] - shares[worse] >= 0.25 else None
