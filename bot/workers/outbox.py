"""Draining one channel's outbox."""

import asyncio
import logging
from typing import get_args

from bot.workers import waiting
from bot.workers.counters import SEND_FAILURES, SENDS, SENDS_QUEUED
from bot.workers.sender import NotSent, Queued, Sender, Why
from core.runtime import Runtime
from core.services.messaging.deliveries import Attempt
from core.services.messaging.dispatch import HORIZON_SECONDS, Dispatch, Rate, dispatch
from core.storage import outbox
from core.storage.outbox import Lane, Outgoing

SENDS_AT_ONCE = 64
# Notices wait while this many have a file being drawn or sent, so that replies always find room.
FILES_AT_ONCE = 8
# After this many rounds filled by replies alone, one round skips them: a flood cannot hold up notices.
_CROWDED_ROUNDS = 9
# A round costs as much CPU as several sends, so after a busy one the next lets its work gather.
_BUSY_ROUND = 5
_GATHERING_SECONDS = 0.06

log = logging.getLogger(__name__)


class OutboxWorker:
    def __init__(self, runtime: Runtime, channel: str, sender: Sender, rate: Rate) -> None:
        self._runtime, self._channel, self._sender, self._rate = runtime, channel, sender, rate
        self._wake = runtime.database.signals[outbox.signal(channel)]
        self._reply_queued = runtime.database.signals[outbox.reply_signal(channel)]
        self._sending: dict[int, Outgoing] = {}
        self._unsent: list[Outgoing] = []  # those of them whose send time has not come
        # Kept until they are recorded, so that a database outage causes no second send.
        self._attempts: list[Attempt] = []
        self._renewal = waiting.Renewal()
        self._last = Dispatch()
        self._crowded = 0
        self._paused_until = 0.0
        self._stopping = False
        # Prometheus sees no rise in a counter that it first meets above zero.
        for cause in (*get_args(Why), "error"):
            SEND_FAILURES.labels(channel, cause)
        SENDS_QUEUED.labels(channel)

    def stop(self) -> None:
        """Asks the worker to stop. `run` returns once the sends under way have been recorded."""
        self._stopping = True
        self._wake.set()

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            while not self._stopping or self._sending or self._attempts:
                self._wake.clear()
                self._reply_queued.clear()
                try:
                    self._last = await self._round()
                except Exception:
                    log.exception("outbox round failed", extra={"channel": self._channel})
                    await asyncio.sleep(waiting.AFTER_OUTAGE_SECONDS)
                    continue
                for delay, message in self._last.sends:
                    self._sending[message.id] = message
                    self._unsent.append(message)
                    tasks.create_task(self._send_next(delay))
                await self._until_the_next_round()

    async def _until_the_next_round(self) -> None:
        if self._last.busy_for is None:
            if sum(message.lane == Lane.REPLY for _, message in self._last.sends) >= _BUSY_ROUND:
                await asyncio.sleep(_GATHERING_SECONDS)
            await waiting.wait_for_event(self._wake, waiting.POLL_SECONDS)
        else:
            busy_for = min(self._last.busy_for, waiting.POLL_SECONDS)
            await asyncio.sleep(max(busy_for - HORIZON_SECONDS, 0))  # Until then not even a reply could go.
            await waiting.wait_for_event(self._reply_queued, min(busy_for, HORIZON_SECONDS))

    async def _round(self) -> Dispatch:
        attempts, renewing = self._attempts[:], self._renewal.due
        skip_replies = self._crowded >= _CROWDED_ROUNDS
        files = sum(each.lane > Lane.ANY_HOUR for each in self._sending.values() if each.attachment)
        first = Lane.ANY_HOUR if skip_replies else Lane.REPLY
        async with self._runtime.write() as tx:
            result = await dispatch(
                tx,
                channel=self._channel,
                rate=self._rate,
                cost=self._sender.cost,
                attempts=attempts,
                renew=list(self._sending) if renewing else [],
                room=0 if self._stopping else SENDS_AT_ONCE - len(self._sending),
                lease_seconds=waiting.LEASE_SECONDS,
                lanes=(first, Lane.BULK if files < FILES_AT_ONCE else Lane.ANY_HOUR),
                look_further=self._last.passed_over,
            )
        del self._attempts[: len(attempts)]
        if renewing:
            self._renewal.done()
        if result.busy_for is None:
            self._crowded = 0
            if skip_replies:
                self._wake.set()
        elif result.sends:
            self._crowded = self._crowded + 1 if result.sends[-1][1].lane == Lane.REPLY else 0
        return result

    async def _send_next(self, delay: float) -> None:
        """Uses one send time. A reply takes it from the notice that it was for, which gets the reply's."""
        if delay:
            await asyncio.sleep(delay)
        message = min(self._unsent, key=lambda each: each.lane != Lane.REPLY)
        self._unsent.remove(message)
        self._attempts.append(await self._attempt(message))
        self._sending.pop(message.id, None)
        self._wake.set()

    async def _attempt(self, message: Outgoing) -> Attempt:
        now = asyncio.get_running_loop().time
        if self._paused_until > now():
            return Attempt(message, "slow_down", self._paused_until - now())
        about = {"channel": self._channel, "message_id": message.id}
        try:
            answer = await self._sender.send(message)
        except NotSent as failure:
            log.warning("not sent", extra={**about, "cause": failure.why}, exc_info=failure.__cause__)
            if not failure.only_its_chat:
                self._paused_until = max(self._paused_until, now() + failure.retry_after)
            attempt = Attempt(message, failure.why, failure.retry_after, failure.only_its_chat)
        except Exception:
            log.exception("not sent", extra={**about, "cause": "error"})
            attempt = Attempt(message, "error")
        else:
            queued, more = (True, answer.more) if isinstance(answer, Queued) else (False, answer)
            (SENDS_QUEUED if queued else SENDS).labels(self._channel).inc()
            return Attempt(message, "partly_sent" if more else "sent", queued=queued)
        SEND_FAILURES.labels(self._channel, attempt.result).inc()
        return attempt
