"""Dividing a text that is too long for one message."""

from bisect import bisect_left
from collections.abc import Callable


def utf16_length(text: str) -> int:
    return len(text.encode("utf-16-be", "surrogatepass")) // 2


def split_text(text: str, *, fits: Callable[[str], bool]) -> list[str]:
    """Splits a text into pieces that fit.

    It breaks between paragraphs, lines or words where it can. Only the white space at a break is left out.
    """
    pieces = []
    while not fits(text):
        end = _longest_start(text, fits)
        breaks = (text.rfind(gap, end // 2, end + 1) for gap in ("\n\n", "\n", " "))
        end = next((at for at in breaks if at > 0), end)
        pieces.append(text[:end].rstrip())
        text = text[end:].lstrip()
    return [piece for piece in (*pieces, text) if piece] or [text]


def _longest_start(text: str, fits: Callable[[str], bool]) -> int:
    return bisect_left(range(1, len(text) + 1), True, key=lambda end: not fits(text[:end]))
