"""Sending e-mail through the operator's SMTP server."""

import asyncio
import logging
from typing import Any

import aiosmtplib
from yarl import URL

from bot.mail.letters import write_letter
from bot.workers.sender import NotSent, Sender, Why
from core.runtime import Runtime
from core.storage.outbox import Outgoing

CONNECTIONS_AT_ONCE = 8
TIMEOUT_SECONDS = 30
# After a failure that every message would meet, the channel rests this long.
PAUSE_SECONDS = 5.0
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_SIGN_IN_FIRST = 530

log = logging.getLogger(__name__)


def server_options(url: URL) -> dict[str, Any]:
    """Returns how aiosmtplib is to reach the server at this address, and sign in."""
    encrypted = url.scheme == "smtps"
    # A password never crosses a network in the clear. Without one, STARTTLS is used if it is offered.
    must_upgrade = bool(url.user) and url.host not in _LOOPBACK
    return {
        "hostname": url.host,
        "port": url.explicit_port or (465 if encrypted else 587 if url.user else 25),
        "username": url.user,
        "password": url.password,
        "use_tls": encrypted,
        "start_tls": False if encrypted else must_upgrade or None,
    }


class SmtpSender(Sender):
    def __init__(self, runtime: Runtime) -> None:
        settings = runtime.settings
        assert settings.smtp_url and settings.mail_from
        self._runtime, self._from = runtime, settings.mail_from
        self._url = URL(settings.smtp_url.get_secret_value())
        self._connections = asyncio.Semaphore(CONNECTIONS_AT_ONCE)

    async def send(self, message: Outgoing) -> None:
        async with self._connections:
            letter = await write_letter(self._runtime, message)
            try:
                await aiosmtplib.send(
                    letter.as_bytes(),
                    sender=self._from,
                    recipients=[message.address],
                    **server_options(self._url),
                    local_hostname=self._from.partition("@")[2],
                    timeout=TIMEOUT_SECONDS,
                )
            except aiosmtplib.SMTPRecipientsRefused as refusal:
                raise _refused(message, refusal.recipients[0].code) from None
            except aiosmtplib.SMTPDataError as refusal:
                raise _refused(message, refusal.code) from None
            except (aiosmtplib.SMTPException, OSError) as failure:
                # A refused password or sender is the operator's to mend, and no fault of this address.
                raise NotSent("unreachable", retry_after=PAUSE_SECONDS) from failure


def _refused(message: Outgoing, code: int) -> NotSent:
    """Tells a final refusal from a passing one. The server's words are not logged: they quote the address."""
    log.warning("the mail server refused", extra={"message_id": message.id, "smtp_code": code})
    why: Why = "unreachable" if code == _SIGN_IN_FIRST else "rejected" if code >= 500 else "deferred"
    return NotSent(why)
