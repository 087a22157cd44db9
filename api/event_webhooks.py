"""Posting the feed's events to the operator's receivers, apart from the workers that serve customers."""

import asyncio
import logging
import secrets
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Sequence
from contextlib import suppress

from aiohttp import ClientError, ClientSession, ClientTimeout, DummyCookieJar, web

from core.runtime import Runtime
from core.services.events.feed import Event, number_events, read_events
from core.services.events.webhooks import (
    Receiver,
    enrol,
    is_held_back,
    progress_of,
    receivers_in,
    record_attempt,
)
from core.storage.pacing import take_lease

POLL_SECONDS = 1.0
ANSWER_SECONDS = 15.0
_BATCH = 200
_AT_ONCE = 8
# A round begins no request after this long, so that it ends within its lease.
_ROUND_SECONDS = 20.0
_LEASE_SECONDS = 60.0

log = logging.getLogger(__name__)


def add_event_webhooks(app: web.Application, runtime: Runtime) -> None:
    receivers = receivers_in(runtime.settings)

    async def posting(_app: web.Application) -> AsyncIterator[None]:
        posters = [Poster(runtime, receiver) for receiver in receivers]
        for poster in posters:
            await poster.begin()
        tasks = [asyncio.create_task(poster.run()) for poster in posters]
        yield
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    if receivers:
        app.cleanup_ctx.append(posting)


class Poster:
    """Delivers to one receiver, at least once. One card's events go in order, and one replica at a time."""

    def __init__(self, runtime: Runtime, receiver: Receiver) -> None:
        self._runtime, self._receiver, self._name = runtime, receiver, receiver.name
        self._holder = secrets.token_hex(8)
        self._ahead: set[int] = set()  # delivered, but after one that failed
        self._position: int | None = None

    async def begin(self) -> None:
        async with self._runtime.read() as tx:
            if await progress_of(tx, self._name):
                return
        await number_events(self._runtime)
        async with self._runtime.write() as tx:
            await enrol(tx, self._name)

    async def run(self) -> None:
        async with ClientSession(cookie_jar=DummyCookieJar()) as session:
            while True:
                try:
                    if await self.deliver(session):
                        continue
                except Exception:
                    log.exception("posting events failed", extra={"webhook": self._name})
                await asyncio.sleep(POLL_SECONDS)

    async def deliver(self, session: ClientSession) -> bool:
        """Makes one round, if one is due. Tells whether it came any further."""
        runtime, name = self._runtime, self._name
        async with runtime.read() as tx:
            progress = None if await is_held_back(tx, self._receiver) else await progress_of(tx, name)
        if progress is None or not progress.is_due:
            return False
        began = progress.position
        limit = 1 if progress.failures else _BATCH
        page = await read_events(runtime, after=began, limit=limit, types=self._receiver.types)
        if page.reached == began:
            return False
        async with runtime.write() as tx:
            if await progress_of(tx, name, lock=True) != progress or await is_held_back(tx, self._receiver):
                return False
            if not await take_lease(tx, f"webhook:{name}", holder=self._holder, seconds=_LEASE_SECONDS):
                return False
        if began != self._position:
            self._ahead.clear()
        errors = await self._post_all(session, page.events)
        left = [event.position for event in page.events if event.position not in self._ahead]
        self._position = reached = left[0] - 1 if left else page.reached
        self._ahead = {position for position in self._ahead if position > reached}
        error = errors[min(errors)] if errors else None
        if error:
            log.warning("a webhook failed", extra={"webhook": name, "cause": error})
        async with runtime.write() as tx:
            await record_attempt(tx, name, began=began, reached=reached, error=error)
            await take_lease(tx, f"webhook:{name}", holder=self._holder, seconds=0)
        return reached > began

    async def _post_all(self, session: ClientSession, events: Sequence[Event]) -> dict[int, str]:
        """Posts several cards' events at once, until one fails. Returns the failures by position."""
        by_card = defaultdict(list)
        for event in events:
            if event.position not in self._ahead:
                by_card[event.card].append(event)
        queues, errors, ends = iter(by_card.values()), dict[int, str](), time.monotonic() + _ROUND_SECONDS

        async def work() -> None:
            for queue in queues:
                for event in queue:
                    if errors or time.monotonic() > ends:
                        return
                    if error := await self._post(session, event):
                        errors[event.position] = error
                    else:
                        self._ahead.add(event.position)

        await asyncio.gather(*(work() for _ in range(_AT_ONCE)))
        return errors

    async def _post(self, session: ClientSession, event: Event) -> str | None:
        """Returns why the event was not taken. The cause leaves out the address, which may hold a token."""
        headers, body = self._receiver.request(event, sent_at=int(time.time()))
        timeout = ClientTimeout(total=ANSWER_SECONDS)
        try:
            async with session.post(
                self._receiver.url, data=body, headers=headers, allow_redirects=False, timeout=timeout
            ) as response:
                with suppress(ClientError, TimeoutError):
                    await response.content.read(4096)  # A short answer, once read, keeps the connection.
                return None if 200 <= response.status < 300 else f"HTTP {response.status}"
        except (ClientError, OSError, ValueError) as error:
            return type(error).__name__
