"""Checks of the channels. They ask and connect, and send no message."""

import os
import ssl
import time
from typing import Any

import aiosmtplib
from aiohttp import (
    ClientConnectorCertificateError,
    ClientError,
    ClientHttpProxyError,
    ClientProxyConnectionError,
    ClientSession,
    ClientTimeout,
    ContentTypeError,
)
from yarl import URL

from api.channels import check_channel_settings
from api.doctor.findings import Findings, fault, ok, warning
from bot.mail.smtp import server_options
from bot.telegram.connection import api_url, open_session
from core.refusals import Refusal
from core.settings import Settings
from locales import Text

_SECONDS = 5
_TIMEOUT = ClientTimeout(total=_SECONDS)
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
    if authority := os.environ.get("SSL_CERT_FILE"):
        try:  # OpenSSL passes over a bad one in silence.
            ssl.create_default_context(cafile=authority)
        except OSError:
            yield warning(Text("doctor.bad_authority", path=authority))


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
    if webhook.get("url") and not (settings.telegram_webhook_url or settings.telegram_take_over):
        yield fault(Text("network.alert.not_polling", host=URL(webhook["url"]).host))
    elif (webhook.get("url") or None) != settings.telegram_webhook_url:
        yield warning(Text("doctor.telegram.other_webhook"))
    elif webhook.get("url") and webhook.get("last_error_date", 0) > time.time() - _RECENT_SECONDS:
        waiting = webhook.get("pending_update_count", 0)
        failing = Text("doctor.telegram.failing", cause=webhook.get("last_error_message"), waiting=waiting)
        yield fault(failing) if waiting else warning(failing)


async def sms(settings: Settings) -> Findings:
    """Tries the password with a request that names no recipient, which Kannel cannot send."""
    if not (settings.kannel_url and settings.kannel_user and settings.kannel_password):
        return
    url = URL(settings.kannel_url)
    account = {"username": settings.kannel_user, "password": settings.kannel_password.get_secret_value()}
    try:
        async with (
            ClientSession() as session,
            session.get(url.with_query(account), timeout=_TIMEOUT, allow_redirects=False) as response,
        ):
            status = response.status
    except (ClientError, TimeoutError) as error:
        raise _not_reached(url, error) from None
    if status == 400:
        yield ok(Text("doctor.sms.ok", host=url.host, port=url.port))
    else:
        yield fault(
            Text("doctor.sms.refused") if status == 403 else Text("doctor.sms.not_kannel", status=status)
        )


async def mail(settings: Settings) -> Findings:
    if not settings.smtp_url:
        return
    options = server_options(URL(settings.smtp_url.get_secret_value()))
    where = {"host": options["hostname"], "port": options["port"]}
    domain = (settings.mail_from or "").partition("@")[2] or "localhost"
    server = aiosmtplib.SMTP(**options, local_hostname=domain, timeout=_SECONDS)
    try:
        await server.connect()
        await server.quit()
    except aiosmtplib.SMTPAuthenticationError:
        yield fault(Text("doctor.mail.refused"))
    except (aiosmtplib.SMTPException, OSError) as error:
        if isinstance(error.__cause__ or error, ssl.SSLCertVerificationError):
            yield fault(Text("doctor.untrusted", **where))
        elif isinstance(error, OSError):
            yield fault(Text("doctor.unreachable", **where))
        else:
            yield fault(Text("doctor.mail.failed", cause=str(error), **where))
    else:
        yield ok(Text("doctor.mail.ok", **where))
    finally:
        server.close()


async def _ask_telegram(settings: Settings, method: str) -> dict[str, Any]:
    assert settings.telegram_token
    server = api_url(settings)
    url = f"{server}/bot{settings.telegram_token.get_secret_value()}/{method}"
    try:
        async with open_session(server) as session, session.post(url, timeout=_TIMEOUT) as response:
            answer = await response.json()
    except (ClientProxyConnectionError, ClientHttpProxyError) as error:
        if isinstance(error, ClientHttpProxyError) and error.status == 407:
            raise Refusal(Text("doctor.proxy_password")) from None
        raise Refusal(Text("doctor.proxy", host=server.host)) from None
    except ContentTypeError as error:
        where = {"host": server.host, "port": server.port}
        raise Refusal(Text("doctor.telegram.not_bot_api", status=error.status, **where)) from None
    except (ClientError, TimeoutError, ValueError) as error:
        raise _not_reached(server, error) from None
    if not answer.get("ok"):
        raise Refusal(Text("doctor.telegram.refused", cause=answer.get("description")))
    return dict(answer["result"])


def _not_reached(url: URL, error: Exception) -> Refusal:
    """Words a failure to connect. The error's own words would quote the token or the password."""
    if isinstance(error, ClientConnectorCertificateError):
        return Refusal(Text("doctor.untrusted", host=url.host, port=url.port))
    return Refusal(Text("doctor.unreachable", host=url.host, port=url.port))
