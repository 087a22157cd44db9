"""Where Telegram and Kannel call. Each hears OK only after the message is in the database."""

import hmac
import json
import re
from collections.abc import Awaitable, Callable, Sequence

from aiohttp import web
from pydantic import SecretStr
from yarl import URL

from bot.sms import kannel
from bot.sms.inbound import arrival_from, raw_query
from bot.workers.arrivals import Intake
from core.runtime import Runtime
from core.services.messaging.required_notices import record_delivery_report
from core.services.messaging.sms_links import note_delivery

_OUTCOMES = {kannel.DELIVERED: True, kannel.UNDELIVERED: False, kannel.REJECTED_BY_OPERATOR: False}


def add_telegram_webhook(
    app: web.Application, runtime: Runtime, accept: Callable[[Sequence[object]], Awaitable[None]]
) -> None:
    settings = runtime.settings

    async def update(request: web.Request) -> web.Response:
        given = request.headers.get("X-Telegram-Bot-Api-Secret-Token", "")
        _require(given.encode(errors="replace"), settings.telegram_webhook_secret)
        try:
            body = json.loads(await request.read())
        except (ValueError, RecursionError):
            raise web.HTTPBadRequest(text="The body is not JSON.") from None
        await accept([body])
        return web.Response()

    app.router.add_post(URL(settings.telegram_webhook_url or "").path, update)


def add_kannel_callbacks(app: web.Application, runtime: Runtime) -> None:
    intake = Intake(runtime)

    async def inbound(request: web.Request) -> web.Response:
        query = raw_query(request.rel_url.raw_query_string)
        _require(query.get("key", b""), runtime.settings.sms_inbound_key)
        if not query.get("from", b"").strip() or "text" not in query:
            raise web.HTTPBadRequest(text="Both from and text are needed.")
        await intake.store([arrival_from(query)])
        return web.Response(content_type="text/plain")  # Kannel could send a body on as an SMS.

    async def report(request: web.Request) -> web.Response:
        message_id, status = request.query.get("id", ""), request.query.get("status", "")
        if not re.fullmatch("[0-9]{1,18}", message_id) or not re.fullmatch("[0-9]{1,3}", status):
            raise web.HTTPBadRequest(text="Both id and status must be numbers.")
        signature = request.query.get("signature", "").encode(errors="replace")
        _require(signature, SecretStr(kannel.report_signature(runtime.settings, message_id)))
        if (delivered := _OUTCOMES.get(int(status))) is not None:
            async with runtime.write() as tx:
                if delivered:
                    await note_delivery(tx, message_id=int(message_id))
                await record_delivery_report(tx, message_id=int(message_id), delivered=delivered)
        return web.Response(content_type="text/plain")

    app.router.add_get(kannel.INBOUND_PATH, inbound, allow_head=False)
    app.router.add_get(kannel.REPORT_PATH, report, allow_head=False)


def _require(given: bytes, secret: SecretStr | None) -> None:
    if secret is None or not hmac.compare_digest(given, secret.get_secret_value().encode()):
        raise web.HTTPForbidden
