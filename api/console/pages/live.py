"""What keeps open pages current: the stream of changed topics, and the frame's counts."""

import asyncio
from contextlib import suppress
from time import monotonic

from aiohttp import web

from api.console.routes import Pages, View
from api.console.visit import Visit, redirect
from core.services.staff.sessions import SESSIONS_TOPIC, signed_in_member
from core.storage.changes import ChangeFeed
from core.storage.transaction import Transaction

pages = Pages()

FEED = web.AppKey("feed", ChangeFeed)

_HEARTBEAT_SECONDS = 15
_GATHER_SECONDS = 0.1
# The second header keeps nginx from gathering the events in its buffer.
_HEADERS = {"Content-Type": "text/event-stream", "X-Accel-Buffering": "no"}


@pages.download("/live/events", role="agent")
async def events(visit: Visit) -> web.StreamResponse:
    """Streams the names of changed topics, until the session ends or the server stops."""
    if "text/event-stream" not in visit.request.headers.get("Accept", ""):
        return redirect("/")
    response = web.StreamResponse(headers=_HEADERS)
    with visit.request.app[FEED].subscription() as changes, suppress(ConnectionError):
        await response.prepare(visit.request)
        checked = monotonic()
        while (topics := await changes.take(within_seconds=_HEARTBEAT_SECONDS)) is not None:
            if SESSIONS_TOPIC in topics or monotonic() - checked >= _HEARTBEAT_SECONDS:
                if not await _is_signed_in(visit):
                    await response.write(b"event: ended\ndata:\n\n")
                    break
                checked = monotonic()
            await response.write(f"data: {' '.join(sorted(topics))}\n\n".encode())
            await asyncio.sleep(_GATHER_SECONDS)
    return response


async def _is_signed_in(visit: Visit) -> bool:
    async with visit.runtime.read() as tx:
        return await signed_in_member(tx, visit.secret) is not None


@pages.page("/live/counts", role="agent")
async def counts(_visit: Visit, _tx: Transaction) -> View:
    """Draws the frame alone, so that a page's counts are refreshed without its content."""
    return View("layout.html")
