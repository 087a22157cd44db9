"""A real SMTP server on loopback, which keeps what it accepts and refuses what it is told to."""

import asyncio
from collections import defaultdict
from contextlib import asynccontextmanager
from email import message_from_bytes
from email.policy import default

from aiosmtpd.smtp import SMTP, AuthResult


class MailServer:
    def __init__(self):
        self.letters = []  # each with its `recipients`
        self.refusals = defaultdict(list)  # by command, the answers to give before accepting again
        self.password = b"p@ss word"
        self.sign_ins = 0
        self.url = None

    def _refusal(self, command):
        return self.refusals[command].pop(0) if self.refusals[command] else None

    def sign_in(self, _server, _session, _envelope, _mechanism, given):
        self.sign_ins += 1
        return AuthResult(success=(given.login, given.password) == (b"luys", self.password), handled=False)

    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        if refusal := self._refusal("RCPT"):
            return refusal
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):
        if refusal := self._refusal("DATA"):
            return refusal
        letter = message_from_bytes(envelope.content, policy=default)
        letter.recipients = envelope.rcpt_tos
        self.letters.append(letter)
        return "250 OK"


@asynccontextmanager
async def mail_server():
    mail = MailServer()
    listening = await asyncio.get_running_loop().create_server(
        lambda: SMTP(mail, hostname="mail.test", authenticator=mail.sign_in, auth_require_tls=False),
        "127.0.0.1",
        0,
    )
    mail.url = f"smtp://luys:p%40ss%20word@127.0.0.1:{listening.sockets[0].getsockname()[1]}"
    try:
        yield mail
    finally:
        listening.close()
