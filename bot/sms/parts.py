"""How a text travels as SMS: its alphabet, its parts, and how a very long one is divided."""

from bot.splitting import split_text, utf16_length

# Kannel silently cuts a message at its `max-messages`, which must be at least this.
MAX_PARTS = 10

_GSM_BASIC = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_GSM_ESCAPED = frozenset("^{}\\[~]|€\f")  # two septets each
_GSM = _GSM_BASIC | _GSM_ESCAPED
_GSM_ALONE, _GSM_PART = 160, 153
_UCS2_ALONE, _UCS2_PART = 70, 67


def is_gsm7(text: str) -> bool:
    return _GSM.issuperset(text)


def count_parts(text: str) -> int:
    """Counts the SMS parts of a text, which is what the operator charges for."""
    if is_gsm7(text):
        widths, alone, part = [1 + (letter in _GSM_ESCAPED) for letter in text], _GSM_ALONE, _GSM_PART
    else:
        widths, alone, part = [utf16_length(letter) for letter in text], _UCS2_ALONE, _UCS2_PART
    if sum(widths) <= alone:
        return 1
    parts, used = 1, 0
    for width in widths:
        if used + width > part:
            parts, used = parts + 1, 0
        used += width
    return parts


def as_messages(text: str) -> list[str]:
    """Splits a text into messages that Kannel will neither cut nor break inside a character."""
    pieces = split_text(text, fits=lambda piece: count_parts(piece) <= MAX_PARTS)
    return [_with_pairs_whole(piece) for piece in pieces]


def _with_pairs_whole(text: str) -> str:
    """Pads a text so that no emoji is split between two SMS parts.

    Kannel starts a new part every 67 units, even inside an emoji. A space moves the emoji past that.
    """
    if utf16_length(text) <= _UCS2_ALONE:
        return text
    letters, units = [], 0
    for letter in text:
        if utf16_length(letter) == 2 and units % _UCS2_PART == _UCS2_PART - 1:
            letters.append(" ")
            units += 1
        letters.append(letter)
        units += utf16_length(letter)
    return "".join(letters)
