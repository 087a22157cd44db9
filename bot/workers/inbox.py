"""Draining the inbox: many senders at once, each sender's messages one after another."""

import asyncio
import logging

from bot.workers import turns, waiting
from bot.workers.counters import TURNS
from bot.workers.sender import Download
from core.runtime import Runtime
from core.storage import inbox
from core.storage.bucket import BucketUnavailable
from core.storage.database_trouble import is_database_trouble
from core.storage.inbox import Claimed, LeaseLost

# Photos have room of their own, so that however many are slow, texts go on.
TEXTS_IN_HAND = 48
TEXTS_AT_ONCE = 8
PHOTOS_AT_ONCE = 8

RETRY_SECONDS = (1.0, 3.0, 9.0)
# Longer, but not endless: the sender's later messages wait behind this one.
BUCKET_RETRY_SECONDS = (2.0, 10.0, 30.0, 60.0)
TURN_SECONDS = 900  # longer than SQLite waits for another process's import
# Taken this often without ending: the message itself must be what stops the process.
MOST_CLAIMS = 25

log = logging.getLogger(__name__)


class InboxWorker:
    def __init__(self, runtime: Runtime, download: Download | None) -> None:
        self._runtime, self._download = runtime, download
        self._wake = runtime.database.signals[inbox.SIGNAL]
        self._in_hand: dict[asyncio.Task[None], Claimed] = {}
        self._texts, self._photos = asyncio.Semaphore(TEXTS_AT_ONCE), asyncio.Semaphore(PHOTOS_AT_ONCE)
        self._renewal = waiting.Renewal()
        self._stopping = False

    def stop(self) -> None:
        """Asks the worker to stop. `run` returns once the messages in hand have been dealt with."""
        self._stopping = True
        self._wake.set()

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            while not self._stopping or self._in_hand:
                self._wake.clear()
                try:
                    claimed = await self._claim()
                except Exception:
                    log.exception("inbox round failed")
                    await asyncio.sleep(waiting.AFTER_OUTAGE_SECONDS)
                    continue
                for message in claimed:
                    task = tasks.create_task(self._see_through(message))
                    self._in_hand[task] = message
                    task.add_done_callback(self._let_go)
                await waiting.wait_for_event(self._wake, waiting.POLL_SECONDS)

    async def _claim(self) -> list[Claimed]:
        in_hand = list(self._in_hand.values())
        photos = sum(bool(message.files) for message in in_hand)
        room = TEXTS_IN_HAND - (len(in_hand) - photos)
        claiming = (
            not self._stopping and room >= TEXTS_IN_HAND // 2
        )  # A claim costs the same for few or many.
        renewing = self._renewal.due
        if not claiming and not renewing:
            return []
        claimed = []
        async with self._runtime.write() as tx:
            if renewing:
                await inbox.renew(tx, in_hand, seconds=waiting.LEASE_SECONDS)
            if claiming:
                claimed = await inbox.claim(
                    tx, limit=room, seconds=waiting.LEASE_SECONDS, with_files=photos < PHOTOS_AT_ONCE
                )
        if renewing:
            self._renewal.done()
        return claimed

    def _let_go(self, task: asyncio.Task[None]) -> None:
        del self._in_hand[task]
        self._wake.set()

    async def _see_through(self, message: Claimed) -> None:
        """Handles one message to its end.

        An outage is waited out with the message in hand, and counts nothing against it.
        """
        while True:
            try:
                async with self._photos if message.files else self._texts:
                    TURNS.labels(message.channel, await self._attempt(message)).inc()
            except LeaseLost:
                pass
            except Exception as error:
                log.exception("message not recorded", extra={"message_id": message.id})
                if is_database_trouble(error) and not self._stopping:
                    await asyncio.sleep(waiting.AFTER_OUTAGE_SECONDS)
                    continue
            return

    async def _attempt(self, message: Claimed) -> str:
        cause = "Interrupted"
        if message.claims <= MOST_CLAIMS:
            try:
                async with asyncio.timeout(TURN_SECONDS):
                    return await turns.handle(self._runtime, message, self._download)
            except Exception as error:
                if isinstance(error, LeaseLost) or is_database_trouble(error):
                    raise
                log.exception("message failed", extra={"message_id": message.id})
                cause = type(error).__name__
                pauses = BUCKET_RETRY_SECONDS if isinstance(error, BucketUnavailable) else RETRY_SECONDS
            if message.failures < len(pauses):
                async with self._runtime.write() as tx:
                    await inbox.put_back(tx, message, seconds=pauses[message.failures], reason=cause)
                return "failed"
        await turns.park(self._runtime, message, error=cause)
        return "parked"
