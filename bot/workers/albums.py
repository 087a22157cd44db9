"""Photos that belong together become one message, which gets one reply."""

import asyncio
from itertools import takewhile

from core.runtime import Runtime
from core.services.photos.store import PHOTOS_IN_A_MESSAGE
from core.storage import inbox
from core.storage.inbox import Claimed
from core.storage.transaction import Transaction

# They come as separate updates, and nothing marks the last.
ALBUM_SECONDS = 1.2


async def with_its_album(runtime: Runtime, first: Claimed) -> Claimed:
    """Waits for the rest of a photo's album, and returns it all as one message.

    Photos without captions that follow close on each other count as an album too.
    """
    if not (first.album or _is_a_bare_photo(first)):
        return first
    rest: list[Claimed] = []
    while True:
        await asyncio.sleep(ALBUM_SECONDS)
        async with runtime.write() as tx:
            seen, rest = len(rest), await _rest(tx, first)
            if len(rest) == seen:
                return await inbox.absorb(tx, first, rest) if rest else first


async def _rest(tx: Transaction, first: Claimed) -> list[Claimed]:
    if first.album:
        return await inbox.rest_of_album(tx, first)
    room = max(0, PHOTOS_IN_A_MESSAGE - len(first.files or ()))
    return list(takewhile(_is_a_bare_photo, await inbox.waiting_after(tx, first, limit=room)))


def _is_a_bare_photo(message: Claimed) -> bool:
    return bool(message.files) and not (message.text or message.album or message.details.get("edited"))
