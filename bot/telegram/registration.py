"""Keeping Telegram's updates coming: registering the webhook, watching it, and leaving another's alone."""

import logging
import math
import time

from aiogram import Bot
from aiogram.exceptions import AiogramError
from aiogram.types import WebhookInfo
from yarl import URL

from bot.telegram.updates import KINDS
from bot.workers.counters import TELEGRAM_LAST_ERROR, TELEGRAM_PENDING, TELEGRAM_UP
from core.runtime import Runtime
from core.services.messaging.network_faults import begin_fault, end_fault
from core.services.staff.alerts import raise_alert
from locales import Text

# The most that Telegram allows: a checkout needs a free one while others wait for the database.
WEBHOOK_CONNECTIONS = 100
_RECENT_SECONDS = 300
UNREACHABLE_SECONDS = 60.0
_LOST = "network.alert.webhook_lost"

log = logging.getLogger(__name__)


class Registration:
    """Updates that wait at Telegram are kept through every change that it makes."""

    def __init__(self, runtime: Runtime, bot: Bot) -> None:
        self._runtime, self._bot = runtime, bot
        self._url = runtime.settings.telegram_webhook_url
        self._mode = "webhook" if self._url else "polling"
        self._started = False
        self._pending = 0
        self._tell_of_silence_at: float | None = None

    async def look(self) -> bool:
        """Asks Telegram where it sends updates, mends what it may, and tells whether they are ours."""
        try:
            if not self._started:
                await self._start()
            info = await self._bot.get_webhook_info()
            fault = self._fault_in(info)
            self._export(info, is_up=fault is None)
            await self._tell_staff(fault)
            if fault and self._url:
                log.error("the webhook is lost or failing, and is registered again")
                await self._set_webhook()
            elif fault:
                log.error("the bot has a webhook, so Luys does not poll; LUYS_TELEGRAM_TAKE_OVER removes it")
        except AiogramError:
            TELEGRAM_UP.labels(self._mode).set(0)
            await self._note_silence()
            raise
        self._tell_of_silence_at = None
        return bool(self._url) or fault is None

    async def _note_silence(self) -> None:
        """Alerts staff, once, when Telegram has failed for longer than a passing fault does."""
        if self._tell_of_silence_at is None:
            self._tell_of_silence_at = time.monotonic() + UNREACHABLE_SECONDS
        if time.monotonic() >= self._tell_of_silence_at:
            self._tell_of_silence_at = math.inf
            await self._tell_staff(Text("network.alert.no_telegram"))

    async def _start(self) -> None:
        if self._url:
            await self._set_webhook()  # Telegram does not tell which secret it holds.
        elif self._runtime.settings.telegram_take_over:
            await self._bot.delete_webhook()
        self._started = True

    async def _set_webhook(self) -> None:
        secret = self._runtime.settings.telegram_webhook_secret
        assert self._url and secret
        await self._bot.set_webhook(
            self._url,
            secret_token=secret.get_secret_value(),
            allowed_updates=KINDS,
            max_connections=WEBHOOK_CONNECTIONS,
        )

    def _fault_in(self, info: WebhookInfo) -> Text | None:
        if not self._url:
            return Text("network.alert.not_polling", host=URL(info.url).host) if info.url else None
        if info.url != self._url or not set(info.allowed_updates or KINDS) >= set(KINDS):
            return Text(_LOST)
        # Telegram remembers its last error long after it has passed, and a busy bot always has some waiting.
        is_stuck = info.pending_update_count >= self._pending > 0
        if is_stuck and _last_error(info) > time.time() - _RECENT_SECONDS:
            return Text("network.alert.webhook_failing", cause=info.last_error_message or "")
        return None

    def _export(self, info: WebhookInfo, *, is_up: bool) -> None:
        self._pending = info.pending_update_count
        TELEGRAM_UP.labels(self._mode).set(is_up)
        TELEGRAM_PENDING.labels(self._mode).set(self._pending)
        TELEGRAM_LAST_ERROR.labels(self._mode).set(_last_error(info))

    async def _tell_staff(self, fault: Text | None) -> None:
        try:
            async with self._runtime.write() as tx:
                if fault and fault.key == _LOST:
                    # It is mended at once, but someone else has the token: this stays until it is dismissed.
                    await raise_alert(tx, key=f"network:webhook_lost:{tx.today}", text=fault)
                elif fault:
                    await begin_fault(tx, "telegram_updates", fault)
                else:
                    await end_fault(tx, "telegram_updates")
        except Exception:  # The webhook is mended even while the database is away.
            log.exception("the state of Telegram's updates was not recorded")


def _last_error(info: WebhookInfo) -> float:
    return info.last_error_date.timestamp() if info.last_error_date else 0.0
