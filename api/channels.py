"""Switching on the channels that the settings describe."""

import logging
import re
from collections.abc import AsyncIterator, Mapping
from contextlib import AsyncExitStack

from aiohttp import ClientSession, web
from yarl import URL

from api.webhooks import add_kannel_callbacks, add_telegram_webhook
from bot.mail.smtp import SmtpSender
from bot.sms.kannel import KannelSender
from bot.telegram.connection import api_url, proxy_for
from bot.workers.running import running_workers
from bot.workers.sender import Sender
from core.formats.emails import normalise_email
from core.refusals import Refusal
from core.runtime import Runtime
from core.settings import Settings
from locales import Text

_KANNEL = ("kannel_url", "kannel_user", "kannel_password", "sms_sender", "sms_inbound_key")
_MAIL = ("smtp_url", "mail_from")
_WEBHOOK = ("telegram_webhook_url", "telegram_webhook_secret")

log = logging.getLogger(__name__)


def add_channels(app: web.Application, runtime: Runtime, stand_ins: Mapping[str, Sender] | None) -> None:
    settings = runtime.settings
    telegram = None
    if stand_ins is None:
        check_channel_settings(settings)
        if settings.telegram_token:
            from bot.telegram.channel import Telegram  # aiogram takes seconds to import

            telegram = Telegram(runtime)
            if settings.telegram_webhook_url:
                add_telegram_webhook(app, runtime, telegram.accept)
        if settings.kannel_url:
            add_kannel_callbacks(app, runtime)

    async def workers(_app: web.Application) -> AsyncIterator[None]:
        async with AsyncExitStack() as stack:
            senders = dict(stand_ins or {})
            if telegram:
                await stack.enter_async_context(telegram.running())
                senders["telegram"] = telegram.sender
            if stand_ins is None and settings.kannel_url:
                senders["sms"] = KannelSender(runtime, await stack.enter_async_context(ClientSession()))
            if stand_ins is None and settings.smtp_url:
                senders["email"] = SmtpSender(runtime)
            for channel in sorted({"telegram", "sms"} - set(senders)):
                log.warning("a channel is off for want of settings", extra={"channel": channel})
            download = telegram.download if telegram else None
            await stack.enter_async_context(running_workers(runtime, senders, download))
            yield

    app.cleanup_ctx.append(workers)


def check_channel_settings(settings: Settings) -> None:
    """Refuses settings that set a channel up only in part.

    Such a channel would look alive and lose messages.
    """
    for trigger, needed in (
        (_KANNEL, _KANNEL),
        (_MAIL[:1], _MAIL),
        (_WEBHOOK, (*_WEBHOOK, "telegram_token")),
    ):
        given = [name for name in trigger if getattr(settings, name)]
        missing = [name for name in needed if not getattr(settings, name)]
        if given and missing:
            raise Refusal(
                Text("serve.half_set", given=_variable(given[0]), missing=list(map(_variable, missing)))
            )
    token, secret = settings.telegram_token, settings.telegram_webhook_secret
    if token and not re.fullmatch(r"[0-9]+:\S+", token.get_secret_value()):
        raise Refusal(Text("serve.bad_token"))
    if token:
        proxy_for(api_url(settings))
    if secret and not re.fullmatch(r"[A-Za-z0-9_-]{1,256}", secret.get_secret_value()):
        raise Refusal(Text("serve.bad_webhook_secret"))
    if settings.smtp_url and not _is_smtp_url(settings.smtp_url.get_secret_value()):
        raise Refusal(Text("mail.bad_smtp_url"))
    if settings.mail_from and normalise_email(settings.mail_from) != settings.mail_from.lower():
        raise Refusal(Text("mail.bad_mail_from"))


def _is_smtp_url(written: str) -> bool:
    try:
        url = URL(written)
    except ValueError:
        return False
    is_bare = url.path == "/" and not (url.query or url.fragment)
    return url.scheme in ("smtp", "smtps") and bool(url.host) and is_bare


def _variable(setting: str) -> str:
    return f"LUYS_{setting.upper()}"
