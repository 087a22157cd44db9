"""The demo's stand-in for Telegram and the SMS network: it keeps what was said, for the page to show."""

import secrets
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from api.demo.provider import pay_button
from bot.sms.links import text_with_link
from bot.workers.sender import Sender
from core.documents.render import Document, render_attachment
from core.runtime import Runtime
from core.services.billing.payments.invoices import INVOICE_ATTACHMENT
from core.storage.outbox import Outgoing


@dataclass(frozen=True, slots=True)
class Bubble:
    mine: bool
    at: datetime
    text: str
    files: Sequence[str] = ()  # names in `Phones.files`
    buttons: Sequence[Sequence[tuple[str, str]]] = ()
    ask_contact: bool = False
    aside: bool = False  # said by the demo, not by Luys


class Phones(Sender):
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self.chats: defaultdict[tuple[str, str], list[Bubble]] = defaultdict(list)  # by channel and address
        self.files: dict[str, Document] = {}

    def keep(self, document: Document) -> str:
        self.files[name := secrets.token_hex(8)] = document
        return name

    async def send(self, message: Outgoing) -> None:
        text, files, buttons = message.text, [], message.buttons
        if message.channel == "sms":
            text = await text_with_link(self._runtime, message)
        elif message.attachment and message.attachment.kind == INVOICE_ATTACHMENT:
            buttons = [[pay_button(message.attachment.subject, message.language)]]
        elif message.attachment:
            files.append(
                self.keep(await render_attachment(self._runtime, message.attachment, message.language))
            )
        self.chats[message.channel, message.address].append(
            Bubble(
                False,
                self._runtime.clock.now(),
                text,
                files,
                buttons,
                message.keyboard == "ask_contact",
            )
        )
