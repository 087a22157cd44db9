"""Sending through Kannel's sendsms interface."""

import hashlib
import hmac
import logging
from urllib.parse import urlencode

from aiohttp import ClientError, ClientSession, ClientTimeout
from yarl import URL

from bot.sms.links import text_with_link
from bot.sms.parts import MAX_PARTS, as_messages, count_parts, is_gsm7
from bot.workers.sender import NotSent, Queued, Sender
from core.runtime import Runtime
from core.settings import Settings
from core.storage.outbox import Outgoing

INBOUND_PATH = "/sms/kannel/inbound"
REPORT_PATH = "/sms/kannel/report"
DELIVERED, UNDELIVERED, REJECTED_BY_OPERATOR = 1, 2, 16

_TIMEOUT = ClientTimeout(total=20)
_PARTS_OF_A_LINK = 2
# About an hour. Kannel calls a number unroutable for good, but says the same while its SMSC is stopped.
_TRIES_WITH_NO_ROUTE = 60

log = logging.getLogger(__name__)


def report_signature(settings: Settings, message_id: str) -> str:
    """Signs the address of a message's delivery reports.

    The signature is good for reports on one message only, since Kannel and proxies keep these addresses in
    their logs.
    """
    assert settings.sms_inbound_key
    key = settings.sms_inbound_key.get_secret_value().encode()
    return hmac.new(key, f"report:{message_id}".encode(), hashlib.sha256).hexdigest()[:32]


class KannelSender(Sender):
    def __init__(self, runtime: Runtime, session: ClientSession) -> None:
        self._runtime, self._session = runtime, session

    def cost(self, message: Outgoing) -> int:
        """Returns the message's number of SMS parts, which is what operators count."""
        return min(count_parts(message.text) + _PARTS_OF_A_LINK * bool(message.attachment), MAX_PARTS)

    async def send(self, message: Outgoing) -> bool | Queued:
        text, *rest = as_messages(await text_with_link(self._runtime, message))[message.piece :]
        try:
            # A report on an earlier piece would end the message before the rest had gone.
            url = self._url(message, text, report=not rest)
            async with self._session.get(url, timeout=_TIMEOUT, allow_redirects=False) as response:
                answer = await response.read()
        except (ClientError, TimeoutError) as error:
            raise NotSent("unreachable") from error
        if response.status not in (200, 202):
            log.error("Kannel refused a message", extra={"status": response.status, "message_id": message.id})
            unroutable = answer.startswith(b"Not routable") and message.failures >= _TRIES_WITH_NO_ROUTE
            # A wrong password or a full queue is put right sooner or later, and the message is still wanted.
            raise NotSent("rejected" if response.status == 400 or unroutable else "unreachable")
        # "3: Queued for later delivery". Kannel has the message, so it must not be sent again.
        return Queued(bool(rest)) if answer.startswith(b"3:") else bool(rest)

    def _url(self, message: Outgoing, text: str, *, report: bool) -> URL:
        settings = self._runtime.settings
        assert settings.kannel_url and settings.kannel_password
        base = URL(settings.kannel_url)
        query = {
            **base.query,
            "username": settings.kannel_user,
            "password": settings.kannel_password.get_secret_value(),
            "from": settings.sms_sender,
            "to": message.address,
            "text": text,
            # Without both of these Kannel answers 202 and sends question marks or the wrong script.
            "coding": 0 if is_gsm7(text) else 2,
            "charset": "UTF-8",
        }
        if message.expires_at:
            left = message.expires_at - self._runtime.clock.now()
            query["validity"] = max(1, round(left.total_seconds() / 60))
        if report and (ours := settings.kannel_callback_url or settings.public_url):
            signed = f"id={message.id}&signature={report_signature(settings, str(message.id))}"
            query["dlr-mask"] = DELIVERED | UNDELIVERED | REJECTED_BY_OPERATOR
            query["dlr-url"] = f"{ours.rstrip('/')}{REPORT_PATH}?{signed}&status=%d"
        return URL(f"{base.with_query(None)}?{urlencode(query)}", encoded=True)
