"""Asking Telegram for updates. It allows one poller, so replicas take a lease."""

import asyncio
import logging
import secrets
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from typing import Any

from aiogram import Bot
from aiogram.exceptions import AiogramError, TelegramRetryAfter
from aiogram.methods import TelegramMethod

from bot.telegram.updates import KINDS
from bot.workers import waiting
from core.runtime import Runtime
from core.storage.pacing import take_lease

LONG_POLL_SECONDS = 25
LOOK_AHEAD_SECONDS = 1.0
_LOOKING_SECONDS = 3

Accept = Callable[[Sequence[object]], Awaitable[None]]
# Takes updates that cannot wait for the database, from among those that will be accepted later.
Glance = Callable[[Sequence[object]], None]

log = logging.getLogger(__name__)


class GetRawUpdates(TelegramMethod[list[dict[str, Any]]]):
    """A getUpdates call that leaves the updates unparsed. aiogram's own getUpdates refuses a whole batch for
    one update that it cannot read.
    """

    __returning__ = list[dict[str, Any]]
    __api_method__ = "getUpdates"

    offset: int | None
    timeout: int
    allowed_updates: list[str]


async def poll_while_leased(runtime: Runtime, bot: Bot, accept: Accept, glance: Glance) -> None:
    holder = secrets.token_hex(8)
    polling: asyncio.Task[None] | None = None
    try:
        while True:
            leased = await _lease(runtime, holder, waiting.LEASE_SECONDS)
            if leased and polling is None:
                polling = asyncio.create_task(_poll(bot, accept, glance))
            elif polling and not leased:
                polling.cancel()
                polling = None
            await asyncio.sleep(waiting.LEASE_SECONDS / 4)
    finally:
        if polling:
            polling.cancel()
            await asyncio.wait([polling])
            with suppress(TimeoutError):
                await asyncio.wait_for(_lease(runtime, holder, 0), waiting.AFTER_OUTAGE_SECONDS)


async def _lease(runtime: Runtime, holder: str, seconds: float) -> bool:
    try:
        async with runtime.write() as tx:
            return await take_lease(tx, "telegram-poller", holder=holder, seconds=seconds)
    except Exception:
        log.exception("the poller's lease could not be taken")
        return False


async def _poll(bot: Bot, accept: Accept, glance: Glance) -> None:
    offset = None
    while True:
        try:
            asking = GetRawUpdates(offset=offset, timeout=LONG_POLL_SECONDS, allowed_updates=KINDS)
            updates = await bot(asking, request_timeout=LONG_POLL_SECONDS + 10)
            looking = asyncio.create_task(_look_ahead(bot, glance))
            try:
                await accept(updates)
            finally:
                looking.cancel()
            # The next offset is the acknowledgement. Once it has been heard it is forgotten,
            # because ids may start again below it.
            offset = updates[-1]["update_id"] + 1 if updates else None
        except TelegramRetryAfter as error:
            await asyncio.sleep(error.retry_after)
        except Exception:
            log.exception("polling Telegram failed")
            offset = None
            await asyncio.sleep(waiting.AFTER_OUTAGE_SECONDS)


async def _look_ahead(bot: Bot, glance: Glance) -> None:
    """Watches new updates while a batch waits for the database. With no offset, none is acknowledged."""
    while True:
        await asyncio.sleep(LOOK_AHEAD_SECONDS)
        with suppress(AiogramError):
            asking = GetRawUpdates(offset=None, timeout=0, allowed_updates=KINDS)
            waiting_updates = await bot(asking, request_timeout=_LOOKING_SECONDS)
            glance(waiting_updates)
