"""Checks of the channels. They ask and connect, and send no message."""

import asyncio
import time
from typing import Any

from aiohttp import ClientError, ClientSession, ClientTimeout
from yarl import URL

from api.channels import check_channel_settings
from api.doctor.findings import Finding, Findings, fault, ok, warning
from core.refusals import Refusal
from core.settings import Settings
from locales import Text

_SECONDS = 5
_TELEGRAM = "https://api.telegram.org"
_RECENT_SECONDS = 3600


async def channels(settings: Settings) -> Findings:
    check_channel_settings(settings)
    on = {"Telegram": settings.telegram_token, "SMS": settings.kannel_url, "SMTP": settings.smtp_url}
    if settings.telegram_token or settings.kannel_url:
        yield ok(Text("doctor.channels.on", names=[name for name, setting in on.items() if setting]))
    else:
        yield warning(Text("doctor.channels.none"))
    if settings.telegram_token and not settings.kannel_url:
        yield warning(Text("doctor.channels.no_sms"))
    if settings.kannel_url and not (settings.kannel_callback_url or settings.public_url):
        yield warning(Text("doctor.channels.no_reports"))
    if not settings.public_url:
        yield warning(Text("doctor.channels.no_public_url"))
    webhook = settings.telegram_webhook_url
    if webhook and not webhook.startswith("https://") and not settings.telegram_api_url:
        yield fault(Text("doctor.telegram.needs_https"))


async def contacts(settings: Settings) -> Findings:
    unset = [
        f"LUYS_{name.upper()}" for name in ("emergency_phone", "support_phone") if not getattr(settings, name)
    ]
    if settings.utility_name == Settings.model_fields["utility_name"].default:
        unset.append("LUYS_UTILITY_NAME")
    yield warning(Text("doctor.contacts.unset", names=unset)) if unset else ok(Text("doctor.contacts.ok"))


async def telegram(settings: Settings) -> Findings:
    if not settings.telegram_token:
        return
    yield ok(Text("doctor.telegram.ok", name=(await _ask_telegram(settings, "getMe")).get("username")))
    webhook = await _ask_telegram(settings, "getWebhookInfo")
    if (webhook.get("url") or None) != settings.telegram_webhook_url:
        yield warning(Text("doctor.telegram.other_webhook"))
    elif webhook.get("url") and webhook.get("last_error_date", 0) > time.time() - _RECENT_SECONDS:
        waiting = webhook.get("pending_update_count", 0)
        failing = Text("doctor.telegram.failing", cause=webhook.get("last_error_message"), waiting=waiting)
        yield fault(failing) if waiting else warning(failing)


async def sms(settings: Settings) -> Findings:
    if settings.kannel_url:
        yield await _connect(URL(settings.kannel_url), None)


async def mail(settings: Settings) -> Findings:
    if settings.smtp_url:
        url = URL(settings.smtp_url.get_secret_value())
        yield await _connect(url, 465 if url.scheme == "smtps" else 587 if url.user else 25)


async def _ask_telegram(settings: Settings, method: str) -> dict[str, Any]:
    assert settings.telegram_token
    server = (settings.telegram_api_url or _TELEGRAM).rstrip("/")
    url = f"{server}/bot{settings.telegram_token.get_secret_value()}/{method}"
    try:
        async with (
            ClientSession(timeout=ClientTimeout(total=_SECONDS)) as session,
            session.post(url) as response,
        ):
            answer = await response.json()
    except (ClientError, TimeoutError, ValueError):  # Their words would quote the token.
        raise Refusal(Text("doctor.unreachable", host=URL(server).host, port=URL(server).port)) from None
    if not answer.get("ok"):
        raise Refusal(Text("doctor.telegram.refused", cause=answer.get("description")))
    return dict(answer["result"])


async def _connect(url: URL, usual_port: int | None) -> Finding:
    host, port = url.host, url.port or usual_port
    try:
        _, writer = await asyncio.wait_for(asyncio.open_connection(host, port), _SECONDS)
    except OSError:
        return fault(Text("doctor.unreachable", host=host, port=port))
    writer.close()
    return ok(Text("doctor.reachable", host=host, port=port))
