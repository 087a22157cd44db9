"""The Telegram bot: registering it, taking its updates and fetching its files."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Sequence
from contextlib import aclosing, asynccontextmanager
from typing import Any

from aiogram import Bot
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.client.telegram import PRODUCTION, TelegramAPIServer
from aiogram.exceptions import AiogramError, TelegramBadRequest, TelegramRetryAfter, TelegramUnauthorizedError
from aiogram.methods import Response, SendMessage
from aiogram.types import BotCommand, File, Message
from aiohttp import ClientError

from bot.conversation import command_menu
from bot.telegram.payments import Checkouts, charge_arrival
from bot.telegram.polling import poll_while_leased
from bot.telegram.sending import TelegramSender
from bot.telegram.updates import KINDS, arrival_from, parse_update
from bot.workers.arrivals import Intake
from bot.workers.sender import NotDownloaded
from core.photos.intake import MAX_PHOTO_BYTES
from core.runtime import Runtime
from locales import LANGUAGES

REQUEST_SECONDS = 30
DOWNLOAD_RETRY_SECONDS = (1.0, 3.0)
REGISTERING_RETRY_SECONDS = 5.0
# The most that Telegram allows: a checkout needs a free one while others wait for the database.
WEBHOOK_CONNECTIONS = 100
# pydantic keeps these only weakly, and aiogram would build them again after each garbage collection.
_KEPT_MODELS = (Response[Message], Response[File], Response[bool])
SendMessage.model_rebuild()  # Or the first reply would wait for it.

log = logging.getLogger(__name__)


class Telegram:
    def __init__(self, runtime: Runtime) -> None:
        settings = runtime.settings
        assert settings.telegram_token
        api = (
            TelegramAPIServer.from_base(settings.telegram_api_url)
            if settings.telegram_api_url
            else PRODUCTION
        )
        session = AiohttpSession(api=api, timeout=REQUEST_SECONDS)
        self._runtime, self._intake = runtime, Intake(runtime)
        self._bot = Bot(settings.telegram_token.get_secret_value(), session)
        self._checkouts = Checkouts(runtime, Bot(self._bot.token, AiohttpSession(api=api)))
        self._tasks: set[asyncio.Task[None]] = set()
        self.sender = TelegramSender(runtime, self._bot)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Listens to Telegram in the background while the context is open.

        It does not wait for Telegram: the console and SMS must start while it is away.
        """
        self._in_background(self._listen())
        try:
            yield
        finally:
            for task in self._tasks:
                task.cancel()
            await asyncio.gather(*self._tasks, return_exceptions=True)
            await self._bot.session.close()
            await self._checkouts.close()

    async def accept(self, raw_updates: Sequence[object]) -> None:
        """Stores updates in the inbox. Once this returns, the updates may be acknowledged."""
        self._answer_checkouts(raw_updates)
        updates, arrivals = [], []
        for raw in raw_updates:
            if not (arrival := charge_arrival(raw)) and (update := parse_update(raw)):
                updates.append(update)
                arrival = arrival_from(update)
            if arrival:
                arrivals.append(arrival)
        await self._intake.store(arrivals)
        for update in updates:
            if update.callback_query:
                self._in_background(self._stop_the_spinner(update.callback_query.id))

    def _answer_checkouts(self, raw_updates: Sequence[object]) -> None:
        for raw in raw_updates:
            if query := self._checkouts.new_query(raw):
                self._in_background(self._checkouts.answer(query))

    async def download(self, file_id: str) -> bytes:
        for pause in (*DOWNLOAD_RETRY_SECONDS, 0):
            try:
                return await self._download(file_id)
            except TelegramBadRequest as error:
                raise NotDownloaded(
                    "too_large" if "too big" in error.message else "download_failed"
                ) from None
            except (AiogramError, ClientError, TimeoutError) as error:
                log.warning("a download failed", exc_info=True)
                await asyncio.sleep(error.retry_after if isinstance(error, TelegramRetryAfter) else pause)
        raise NotDownloaded("download_failed")

    async def _download(self, file_id: str) -> bytes:
        file = await self._bot.get_file(file_id)
        if not file.file_path:
            raise NotDownloaded("download_failed")
        session, content = self._bot.session, bytearray()
        url = session.api.file_url(self._bot.token, file.file_path)
        async with aclosing(session.stream_content(url, timeout=REQUEST_SECONDS)) as chunks:
            async for chunk in chunks:
                content += chunk
                if len(content) > MAX_PHOTO_BYTES:
                    raise NotDownloaded("too_large")
        return bytes(content)

    async def _listen(self) -> None:
        await _until_accepted(self._register, "LUYS_TELEGRAM_WEBHOOK_URL, which needs HTTPS on a public name")
        self._in_background(_until_accepted(self._set_menus, "the command menu"))
        if not self._runtime.settings.telegram_webhook_url:
            await poll_while_leased(self._runtime, self._bot, self.accept, self._answer_checkouts)

    async def _register(self) -> None:
        """Sets or removes the webhook, as the settings say.

        Updates that came while Luys was down are kept either way.
        """
        settings = self._runtime.settings
        if settings.telegram_webhook_url and settings.telegram_webhook_secret:
            secret = settings.telegram_webhook_secret.get_secret_value()
            await self._bot.set_webhook(
                settings.telegram_webhook_url,
                secret_token=secret,
                allowed_updates=KINDS,
                max_connections=WEBHOOK_CONNECTIONS,
            )
        else:
            await self._bot.delete_webhook()

    async def _set_menus(self) -> None:
        for language in LANGUAGES:
            menu = [BotCommand(command=name, description=what) for name, what in command_menu(language)]
            await self._bot.set_my_commands(menu, language_code=None if language == "hy" else language)

    async def _stop_the_spinner(self, query_id: str) -> None:
        try:
            await self._bot.answer_callback_query(query_id)
        except AiogramError:
            log.debug("a button press could not be acknowledged")

    def _in_background(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)


async def _until_accepted(request: Callable[[], Awaitable[None]], what: str) -> None:
    while True:
        pause = REGISTERING_RETRY_SECONDS
        try:
            return await request()
        except TelegramRetryAfter as error:
            pause = error.retry_after
        except TelegramUnauthorizedError:
            log.error("Telegram does not accept LUYS_TELEGRAM_TOKEN")
        except TelegramBadRequest:
            log.error("Telegram does not accept %s", what)
        except AiogramError:
            log.exception("Telegram could not be reached")
        await asyncio.sleep(pause)
