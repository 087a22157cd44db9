"""Sending to Telegram. No parse mode is ever set, so whatever people wrote stays text."""

import logging
import time
from typing import Any

from aiogram import Bot
from aiogram.exceptions import (
    AiogramError,
    TelegramBadRequest,
    TelegramEntityTooLarge,
    TelegramForbiddenError,
    TelegramRetryAfter,
)
from aiogram.methods import Response, TelegramMethod
from aiogram.types import BufferedInputFile, File, Message

from bot.splitting import split_text, utf16_length
from bot.telegram.payments import send_invoice
from bot.workers.sender import NotSent, Sender
from core.documents.render import Document, render_or_excuse
from core.runtime import Runtime
from core.services.batches.child_process import ChildProcess, is_worth_a_child
from core.services.billing.payments.invoices import INVOICE_ATTACHMENT
from core.storage.attachments import Attachment
from core.storage.database import to_json
from core.storage.outbox import Lane, Outgoing
from locales import Text

TEXT_LENGTH = 4096
CAPTION_LENGTH = 1024
_RENDERING_TRIES = 3
# A 429 does not say whose limit was passed. This many chats in a row, this close together, mean the bot's.
_CHATS_IN_A_FLOOD = 5
_FLOOD_SECONDS = 2.0

Markup = Any  # a reply_markup as plain data, which aiogram's methods take too, or None

log = logging.getLogger(__name__)


class _SendText(TelegramMethod[Any]):
    """sendMessage with its values ready to go, and its answer left unread.

    aiogram's own checks and walks through models on both ways, for a tenth of a chat turn's CPU.
    """

    __api_method__ = "sendMessage"
    __returning__ = object

    chat_id: str
    text: str
    reply_markup: str | None
    link_preview_options: str = to_json({"is_disabled": True})


# pydantic keeps these only weakly, and aiogram would build them again after each garbage collection.
_KEPT_MODELS = (Response[object], Response[Message], Response[File], Response[bool])


class TelegramSender(Sender):
    def __init__(self, runtime: Runtime, bot: Bot) -> None:
        self._runtime, self._bot = runtime, bot
        self._told_to_wait: dict[str, float] = {}  # when each chat was, since the last send that went
        self._typesetter, self._is_large = ChildProcess(runtime, in_background=True), False

    async def close(self) -> None:
        await self._typesetter.close()

    async def send(self, message: Outgoing) -> bool:
        """Sends the message's next piece, and returns whether more follow.

        The file and the buttons go with the last piece.
        """
        text, *rest = _pieces(message)[message.piece :]
        try:
            if rest:
                await self._send_text(message, text, None)
            elif message.attachment and message.attachment.kind == INVOICE_ATTACHMENT:
                if instead := await send_invoice(
                    self._runtime, self._bot, message, message.attachment.subject
                ):
                    await self._send_text(message, instead.render(message.language), None)
            elif message.attachment:
                await self._send_file(message, message.attachment, text)
            else:
                await self._send_text(message, text, _markup(message))
        except TelegramRetryAfter as error:
            alone = not self._is_flood(message.address)
            raise NotSent("slow_down", retry_after=error.retry_after, only_its_chat=alone) from None
        except TelegramForbiddenError:
            raise NotSent("blocked") from None
        except (TelegramBadRequest, TelegramEntityTooLarge) as error:
            raise NotSent("rejected") from error
        except AiogramError as error:
            raise NotSent("unreachable") from error
        self._told_to_wait.clear()
        return bool(rest)

    def _is_flood(self, address: str) -> bool:
        """Notes a chat's 429, and tells whether the whole bot is being slowed."""
        now = time.monotonic()
        recent = {chat: at for chat, at in self._told_to_wait.items() if at > now - _FLOOD_SECONDS}
        self._told_to_wait = recent | {address: now}
        return len(self._told_to_wait) >= _CHATS_IN_A_FLOOD

    async def _send_text(self, message: Outgoing, text: str, markup: Markup) -> None:
        await self._bot(
            _SendText(chat_id=message.address, text=text, reply_markup=markup and to_json(markup))
        )

    async def _send_file(self, message: Outgoing, attachment: Attachment, caption: str) -> None:
        document = await self._rendered(message, attachment)
        if isinstance(document, Text):
            text = f"{caption}\n\n{document.render(message.language)}".strip()
            await self._send_text(message, text, _markup(message))
            return
        send = self._bot.send_photo if document.media_type.startswith("image/") else self._bot.send_document
        file = BufferedInputFile(document.content, document.filename)
        await send(int(message.address), file, caption=caption or None, reply_markup=_markup(message))

    async def _rendered(self, message: Outgoing, attachment: Attachment) -> Document | Text:
        """Returns the rendered file, or why there is none: the words must arrive either way."""
        try:
            # Notices come by the thousand, and drawing theirs here would hold up the chat.
            if message.lane > Lane.ANY_HOUR and await self._has_many_cards():
                return await self._typesetter.call(render_or_excuse, attachment, message.language)
            return await render_or_excuse(self._runtime, attachment, message.language)
        except Exception:
            if message.failures + 1 < _RENDERING_TRIES:
                raise
            log.exception("attachment left out", extra={"message_id": message.id})
            return Text("messages.attachment_failed")

    async def _has_many_cards(self) -> bool:
        self._is_large = self._is_large or await is_worth_a_child(self._runtime)
        return self._is_large


def _pieces(message: Outgoing) -> list[str]:
    pieces = split_text(message.text, fits=lambda piece: utf16_length(piece) <= TEXT_LENGTH)
    if message.attachment and utf16_length(pieces[-1]) > CAPTION_LENGTH:
        pieces.append("")
    return pieces


def _markup(message: Outgoing) -> Markup:
    if message.keyboard == "ask_contact":
        share = {"text": Text("messages.share_contact").render(message.language), "request_contact": True}
        return {"keyboard": [[share]], "resize_keyboard": True, "one_time_keyboard": True}
    if message.buttons:
        rows = [[{"text": label, "callback_data": value} for label, value in row] for row in message.buttons]
        return {"inline_keyboard": rows}
    return {"remove_keyboard": True} if message.keyboard == "remove" else None
