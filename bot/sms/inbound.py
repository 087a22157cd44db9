"""Reading the query with which Kannel delivers an SMS."""

import re
import uuid
from urllib.parse import unquote_to_bytes

from bot.messages import Incoming
from bot.workers.arrivals import arrival_of
from core.formats.phones import normalise_phone
from core.storage.inbox import Arrival

_LONGEST_NAME = 64
# The high bytes of Latin, Cyrillic and Armenian in UTF-16 are control characters that nobody types.
_TELLTALE_BYTES = frozenset({0x00, 0x04, 0x05})
_OTHER_HIGH_BYTES = frozenset({0x20, 0x21, 0x26, 0x27, 0xFE, *range(0xD8, 0xE0)})  # signs and emoji


def raw_query(query: str) -> dict[str, bytes]:
    """Parses a query string into bytes, since aiohttp's own decoding would corrupt a UTF-16 text."""
    pairs = (pair.partition("=") for pair in query.split("&"))
    return {
        name: unquote_to_bytes(value.replace("+", " ").encode(errors="surrogateescape"))
        for name, _, value in pairs
    }


def arrival_from(query: dict[str, bytes]) -> Arrival:
    written = _printable(query["from"])
    # A short code or a name is kept, marked so that it is never taken for a number or a Telegram id.
    sender = normalise_phone(written) or normalise_phone(f"+{written}") or f"?{written}"
    # Kannel's id is the same on each retry. Without one, handling a message twice is better than never.
    key = _printable(query.get("id", b"")) or str(uuid.uuid4())
    text = decode_text(query["text"], charset=query.get("charset", b""))
    stamp = query.get("ts", b"")
    unix_time = int(stamp) if re.fullmatch(rb"[0-9]{1,12}", stamp) else None
    return arrival_of(Incoming("sms", sender, text), key=f"{sender}:{key}", unix_time=unix_time)


def decode_text(body: bytes, *, charset: bytes = b"") -> str:
    """Decodes an SMS that came as UTF-8 or UTF-16.

    Kannel recodes to UTF-8 only with `mo-recode`, and not a long message that came as 8-bit parts.
    """
    if charset.upper() == b"UTF-16BE" or _looks_like_utf16(body):
        return body.decode("utf-16-be", "replace").removeprefix("\ufeff")
    try:
        return body.decode("utf-8-sig")
    except UnicodeDecodeError:
        all_signs = len(body) % 2 == 0 and _OTHER_HIGH_BYTES.issuperset(body[::2])
        return body.decode("utf-16-be" if all_signs else "utf-8", "replace")


def _looks_like_utf16(body: bytes) -> bool:
    high = body[::2]
    telltale = sum(byte in _TELLTALE_BYTES for byte in high)
    return telltale > 0 and 2 * (telltale + sum(byte in _OTHER_HIGH_BYTES for byte in high)) > len(high)


def _printable(value: bytes) -> str:
    return "".join(filter(str.isprintable, value.decode(errors="replace").strip()[:_LONGEST_NAME]))
