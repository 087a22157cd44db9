"""Which encoding a text file has. It is told by a mark or by the words, and never guessed on a tie."""

import codecs
import re
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Literal, TextIO

from core.imports.limits import MAX_LINE_BYTES
from core.refusals import OverLimit, Refusal
from locales import Text

LegacyEncoding = Literal["windows-1251", "armscii-8"]
LEGACY_NAMES: dict[LegacyEncoding, str] = {"windows-1251": "Windows-1251", "armscii-8": "ArmSCII-8"}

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
_WORD = re.compile(r"[^\W\d_]{2,}")
_SPELLINGS: dict[LegacyEncoding, re.Pattern[str]] = {
    "windows-1251": re.compile("[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+|кВт"),
    "armscii-8": re.compile("[Ա-Ֆ]?[ա-և]+|[Ա-Ֆ]+|կՎտժ?"),
}
_WORDS_JUDGED = 2000


def find_encoding(path: Path, stated: LegacyEncoding | None) -> str:
    """Returns the encoding of a text file. `stated` settles only a file that is not Unicode."""
    with path.open("rb") as file:
        head = file.read(4096)
    marked = next((name for mark, name in _MARKS if head.startswith(mark)), None) or _unmarked_utf16(head)
    if (line := _first_undecodable_line(path, marked or "utf-8")) is None:
        return marked or "utf-8"
    words = b"" if marked else _foreign_words(path)
    if marked or (not stated and _is_mostly_utf8(words)):
        raise Refusal(Text("imports.file.damaged_text", row=line), field="file")
    found = stated or _told_by_spelling(words)
    if found is None:
        raise Refusal(Text("imports.file.unknown_encoding", row=line), field="encoding")
    if found == "windows-1251" and (line := _first_undecodable_line(path, found)):
        raise Refusal(Text("imports.file.damaged_text", row=line), field="file")
    return found


def open_text(path: Path, encoding: str) -> TextIO:
    return path.open(encoding="latin-1" if encoding == "armscii-8" else encoding, newline="")


def decoded_lines(file: TextIO, encoding: str) -> Iterable[str]:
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
        for block in iter(partial(file.read, MAX_LINE_BYTES), b""):
            if len(block) == MAX_LINE_BYTES and b"\n" not in block and b"\r" not in block:
                raise OverLimit(Text("imports.file.line_too_long"), field="file")
            yield block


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
            words |= dict.fromkeys(_NOT_ASCII.findall(re.sub(rb"[A-Za-z]{40,}", b"", block)))
    return b" ".join(list(words)[:_WORDS_JUDGED])


def _is_mostly_utf8(words: bytes) -> bool:
    text = words.decode(errors="replace")
    broken = text.count("\ufffd")
    return sum(not char.isascii() for char in text) - broken > 2 * broken


def _told_by_spelling(words: bytes) -> LegacyEncoding | None:
    """Tells Windows-1251 from ArmSCII-8 by the words' spelling.

    Read in the wrong one, words come out with capitals in their middle.
    """
    texts: dict[LegacyEncoding, str] = {
        "windows-1251": words.decode("windows-1251", "replace"),
        "armscii-8": _from_armscii(words.decode("latin-1")),
    }
    shares = {}
    for encoding, text in texts.items():
        found = _WORD.findall(text)
        well_spelt = sum(len(word) for word in found if _SPELLINGS[encoding].fullmatch(word))
        shares[encoding] = well_spelt / max(sum(map(len, found)), 1)
    worse, better = sorted(shares, key=shares.__getitem__)
    return better if shares[better] >= 0.75 and shares[better] - shares[worse] >= 0.25 else None
