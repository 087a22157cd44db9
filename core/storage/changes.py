"""Telling every process which topics a transaction has changed, so that open console pages follow.

A topic is a short name without spaces, such as `alerts` or `case:12`. It carries no data: whoever hears it
reads the database again.
"""

import asyncio
import logging
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import func, select

from core.storage.database import Database
from core.storage.tables.changes import changed_topics
from core.storage.transaction import Transaction

EVERYTHING = "*"

_CHANNEL = "luys_changes"
_LONGEST_PAYLOAD = 4000  # NOTIFY takes 8,000 bytes.
_POLL_SECONDS = 0.25
_CHECK_SECONDS = 10
_RETRY_SECONDS = 1
_POOLED_SECONDS = 5
_LATEST = select(func.coalesce(func.max(changed_topics.c.serial), 0))

log = logging.getLogger(__name__)


def announce(tx: Transaction, *topics: str) -> None:
    """Tells open pages of these topics if the transaction commits. All its topics go in one statement."""
    tx.changes.update(topics)


async def send_changes(tx: Transaction) -> None:
    topics = _bounded(tx.changes)
    if tx.postgres:
        await tx.execute(select(func.pg_notify(_CHANNEL, " ".join(topics))))
        return
    serial = await tx.scalar(_LATEST) + 1
    await tx.execute(
        tx.insert(changed_topics).on_conflict_do_update(index_elements=["topic"], set_={"serial": serial}),
        [{"topic": topic, "serial": serial} for topic in topics],
    )


def _bounded(topics: set[str]) -> set[str]:
    return topics if len(" ".join(topics).encode()) <= _LONGEST_PAYLOAD else {EVERYTHING}


class Subscription:
    """The topics that one listener has yet to hear. A slow listener hears each once, and holds up nobody."""

    def __init__(self) -> None:
        self._ended = False
        self._topics: set[str] = set()
        self._ready = asyncio.Event()

    def add(self, topics: Collection[str]) -> None:
        self._topics = _bounded(self._topics.union(topics))
        self._ready.set()

    def end(self) -> None:
        self._ended = True
        self._ready.set()

    async def take(self, *, within_seconds: float) -> set[str] | None:
        """Waits for topics and returns them: an empty set if the time is up, None once the feed is closed."""
        with suppress(TimeoutError):
            async with asyncio.timeout(within_seconds):
                await self._ready.wait()
        if self._ended:
            return None
        self._ready.clear()
        topics, self._topics = self._topics, set()
        return topics


class ChangeFeed:
    """One process's ear on the database, from its first subscriber on.

    Subscribers hear `EVERYTHING` first, and again whenever changes may have been missed.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._subscriptions: set[Subscription] = set()
        self._task: asyncio.Task[None] | None = None
        self._hearing = self._closed = False

    @contextmanager
    def subscription(self) -> Iterator[Subscription]:
        subscription = Subscription()
        if self._closed:
            subscription.end()
        elif self._hearing:
            subscription.add([EVERYTHING])
        elif self._task is None:
            self._task = asyncio.create_task(self._run())
        self._subscriptions.add(subscription)
        try:
            yield subscription
        finally:
            self._subscriptions.remove(subscription)

    async def close(self) -> None:
        self._closed = True
        for subscription in self._subscriptions:
            subscription.end()
        if self._task:
            # A query that was cancelled half way would leave SQLite's connection open.
            if self._database.postgres:
                self._task.cancel()
            await asyncio.wait([self._task])

    async def _run(self) -> None:
        while not self._closed:
            try:
                await (self._listen() if self._database.postgres else self._poll())
            except Exception as error:
                log.warning("live updates lost the database: %s", type(error).__name__)
                self._hearing = False
                await asyncio.sleep(_RETRY_SECONDS)

    def _publish(self, topics: Collection[str]) -> None:
        self._hearing = True
        for subscription in self._subscriptions:
            subscription.add(topics)

    async def _listen(self) -> None:
        server = self._database.server
        while server and server.pooled:  # A pooler passes no notifications on, so pages look for themselves.
            self._publish([EVERYTHING])
            await asyncio.sleep(_POOLED_SECONDS)
        async with self._database.reading() as connection:
            if server and server.pooled:  # This was the first connection, which found that out.
                return
            driver = (await connection.get_raw_connection()).driver_connection
            assert driver
            try:
                lost = asyncio.Event()
                driver.add_termination_listener(lambda _driver: lost.set())
                await driver.add_listener(_CHANNEL, lambda *notice: self._publish(notice[-1].split()))
                self._publish([EVERYTHING])
                while True:
                    with suppress(TimeoutError):
                        await asyncio.wait_for(lost.wait(), _CHECK_SECONDS)
                    # Fails on a closed connection, and on one that the network dropped without a word.
                    await driver.execute("SELECT 1", timeout=_CHECK_SECONDS)
            finally:
                driver.terminate()
                await connection.invalidate()  # The pool must not lend out a connection that listened.

    async def _poll(self) -> None:
        async with self._database.reading() as connection:
            serial = await connection.scalar(_LATEST)
        self._publish([EVERYTHING])
        while not self._closed:
            if self._subscriptions:
                async with self._database.reading() as connection:
                    since = select(changed_topics).where(changed_topics.c.serial > serial)
                    rows = (await connection.execute(since)).all()
                if rows:
                    serial = max(row.serial for row in rows)
                    self._publish([row.topic for row in rows])
            await asyncio.sleep(_POLL_SECONDS)
