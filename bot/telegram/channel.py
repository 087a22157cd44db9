"""The Telegram bot: registering it, taking its updates and fetching its files."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Sequence
from contextlib import aclosing, asynccontextmanager
from pathlib import Path
from typing import Any, TypeVar

from aiogram import Bot
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.client.telegram import TelegramAPIServer
from aiogram.exceptions import AiogramError, TelegramBadRequest, TelegramRetryAfter, TelegramUnauthorizedError
from aiogram.types import BotCommand
from aiohttp import ClientError, ClientSession
from yarl import URL

from bot.conversation import command_menu
from bot.telegram.connection import api_url, open_session
from bot.telegram.payments import Checkouts, charge_arrival
from bot.telegram.polling import poll_while_leased
from bot.telegram.registration import Registration
from bot.telegram.sending import TelegramSender
from bot.telegram.updates import arrival_from, parse_update
from bot.workers.arrivals import Intake
from bot.workers.sender import NotDownloaded
from core.photos.intake import MAX_PHOTO_BYTES
from core.runtime import Runtime
from locales import LANGUAGES

REQUEST_SECONDS = 30
DOWNLOAD_RETRY_SECONDS = (1.0, 3.0, 9.0)
REGISTERING_RETRY_SECONDS = 5.0
WATCH_SECONDS = 60.0

log = logging.getLogger(__name__)
_Result = TypeVar("_Result")


class _Session(AiohttpSession):
    """aiogram's own session knows no HTTPS_PROXY, and trusts the public authorities alone."""

    def __init__(self, url: URL) -> None:
        super().__init__(api=TelegramAPIServer.from_base(str(url)), timeout=REQUEST_SECONDS)
        self._url = url

    async def create_session(self) -> ClientSession:
        if self._session is None or self._session.closed:
            self._session = open_session(self._url)
        return self._session


class Telegram:
    def __init__(self, runtime: Runtime) -> None:
        settings = runtime.settings
        assert settings.telegram_token
        self._runtime, self._intake = runtime, Intake(runtime)
        self._bot = Bot(settings.telegram_token.get_secret_value(), _Session(api_url(settings)))
        self._checkouts = Checkouts(runtime, Bot(self._bot.token, _Session(api_url(settings))))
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
            await self.sender.close()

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
            except (AiogramError, ClientError, OSError) as error:
                if isinstance(error, TelegramBadRequest) and "temporarily unavailable" not in error.message:
                    is_big = "too big" in error.message
                    raise NotDownloaded("too_large" if is_big else "download_failed") from None
                log.warning("a download failed", exc_info=True)
                await asyncio.sleep(error.retry_after if isinstance(error, TelegramRetryAfter) else pause)
        raise NotDownloaded("download_failed")

    async def _download(self, file_id: str) -> bytes:
        file = await self._bot.get_file(file_id)
        if not file.file_path:
            raise NotDownloaded("download_failed")
        # A Bot API server run with --local serves no files, and names their places on its disk.
        if self._runtime.settings.telegram_api_url and Path(file.file_path).is_absolute():
            return await asyncio.to_thread(_read_local, Path(file.file_path))
        session, content = self._bot.session, bytearray()
        url = session.api.file_url(self._bot.token, file.file_path)
        async with aclosing(session.stream_content(url, timeout=REQUEST_SECONDS)) as chunks:
            async for chunk in chunks:
                content += chunk
                if len(content) > MAX_PHOTO_BYTES:
                    raise NotDownloaded("too_large")
        return bytes(content)

    async def _listen(self) -> None:
        """Watches where Telegram sends updates. Without a webhook of ours, it polls while there is none."""
        registration = Registration(self._runtime, self._bot)
        polls = not self._runtime.settings.telegram_webhook_url
        menus = polling = None
        while True:
            is_ours = await _until_accepted(
                registration.look, "LUYS_TELEGRAM_WEBHOOK_URL, which needs HTTPS on a public name"
            )
            if is_ours and not menus:
                menus = self._in_background(_until_accepted(self._set_menus, "the command menu"))
            if is_ours and polls and not polling:
                polling = self._in_background(
                    poll_while_leased(self._runtime, self._bot, self.accept, self._answer_checkouts)
                )
            elif polling and not is_ours:
                polling.cancel()
                polling = None
            await asyncio.sleep(WATCH_SECONDS)

    async def _set_menus(self) -> None:
        for language in LANGUAGES:
            menu = [BotCommand(command=name, description=what) for name, what in command_menu(language)]
            await self._bot.set_my_commands(menu, language_code=None if language == "hy" else language)

    async def _stop_the_spinner(self, query_id: str) -> None:
        try:
            await self._bot.answer_callback_query(query_id)
        except AiogramError:
            log.debug("a button press could not be acknowledged")

    def _in_background(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task


def _read_local(path: Path) -> bytes:
    if not path.is_file():
        log.error("a file of the Bot API server is not here: mount its folder at the same path")
        raise NotDownloaded("download_failed")
    if path.stat().st_size > MAX_PHOTO_BYTES:
        raise NotDownloaded("too_large")
    return path.read_bytes()


async def _until_accepted(request: Callable[[], Awaitable[_Result]], what: str) -> _Result:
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
