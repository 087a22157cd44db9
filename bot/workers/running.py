"""All of a process's message workers, started and stopped together."""

import asyncio
import logging
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager

from bot.registry import all_topics
from bot.workers.inbox import InboxWorker
from bot.workers.outbox import OutboxWorker
from bot.workers.sender import Download, Sender
from core.runtime import Runtime
from core.services.messaging.dispatch import Rate, clear_off_channel
from core.storage.pacing import forget_old_paces

CHAT_SECONDS = 1.0
CHAT_BURST = 3
TIDY_SECONDS = 10.0
BETWEEN_CLEARINGS_SECONDS = 0.1  # A month's notices for a channel that is off must not hold up the chat.
# What is unfinished after this long is left for its lease to lapse.
STOPPING_SECONDS = 8.0

log = logging.getLogger(__name__)


@asynccontextmanager
async def running_workers(
    runtime: Runtime, senders: Mapping[str, Sender], download: Download | None = None
) -> AsyncIterator[None]:
    """Runs the inbox and outbox workers while the context is open. A channel that has no sender is off."""
    all_topics()  # A topic that cannot be imported stops the start, not a customer's message.
    settings = runtime.settings
    rates = {
        "telegram": Rate(settings.telegram_messages_per_second, CHAT_SECONDS, CHAT_BURST),
        "sms": Rate(settings.sms_per_second),
        "email": Rate(settings.emails_per_second),
    }
    workers: list[InboxWorker | OutboxWorker] = [InboxWorker(runtime, download)]
    workers += [OutboxWorker(runtime, channel, sender, rates[channel]) for channel, sender in senders.items()]
    working = [asyncio.create_task(worker.run()) for worker in workers]
    tidying = asyncio.create_task(_tidy(runtime, [name for name in rates if name not in senders]))
    try:
        yield
    finally:
        for worker in workers:
            worker.stop()
        await asyncio.wait(working, timeout=STOPPING_SECONDS)
        for task in (*working, tidying):
            task.cancel()
        await asyncio.gather(*working, tidying, return_exceptions=True)


async def _tidy(runtime: Runtime, off: list[str]) -> None:
    while True:
        await asyncio.sleep(TIDY_SECONDS)
        try:
            async with runtime.write() as tx:
                await forget_old_paces(tx)
            for channel in off:
                more = True
                while more:
                    async with runtime.write() as tx:
                        more = await clear_off_channel(tx, channel=channel)
                    await asyncio.sleep(BETWEEN_CLEARINGS_SECONDS if more else 0)
        except Exception:
            log.exception("tidying the outbox failed")
