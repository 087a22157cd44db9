"""Turning Telegram's updates into arrivals. Only people in private chats are heard."""

import hashlib
import logging
from dataclasses import replace

from aiogram.types import (
    Audio,
    CallbackQuery,
    ChatMemberUpdated,
    Document,
    Message,
    PhotoSize,
    Update,
    Video,
    VideoNote,
    Voice,
)
from pydantic import ValidationError

from bot.messages import Contact, Incoming
from bot.workers.arrivals import arrival_of, block_of
from core.photos.intake import MAX_PHOTO_BYTES
from core.storage.inbox import Arrival

KINDS = ["message", "edited_message", "callback_query", "my_chat_member", "pre_checkout_query"]

_FILE_ENDINGS = (".pdf", ".jpg", ".jpeg", ".png", ".webp", ".heic", ".heif")
# Telegram's own remarks in a chat, which nobody expects an answer to.
_REMARKS = {
    "pinned_message",
    "message_auto_delete_timer_changed",
    "write_access_allowed",
    "chat_background_set",
}

log = logging.getLogger(__name__)


def parse_update(raw: object) -> Update | None:
    """Parses an update, or returns None.

    One that cannot be read is passed over: refusing it would hold up all that follow.
    """
    try:
        return Update.model_validate(raw)
    except ValidationError:
        log.warning("an update from Telegram could not be read")
        return None


def arrival_from(update: Update) -> Arrival | None:
    """Turns an update into an inbox arrival, or None if it is of no use.

    Update ids start again at random after an idle week, so no key is made from them.
    """
    if message := update.message or update.edited_message:
        arrival = _of_message(message, edited=update.message is None)
        return arrival and replace(arrival, unix_time=message.edit_date or int(message.date.timestamp()))
    if update.callback_query:
        return _of_button(update.callback_query)
    return _of_block(update.my_chat_member) if update.my_chat_member else None


def _of_message(message: Message, *, edited: bool) -> Arrival | None:
    sender = message.from_user
    if message.chat.type != "private" or sender is None or sender.is_bot:
        return None
    incoming = Incoming("telegram", str(sender.id), message.text or message.caption or "", edited=edited)
    if message.forward_origin:
        incoming = replace(incoming, forwarded_at=message.forward_origin.date)
    picture = _image_or_pdf(message)
    file = picture or _other_file(message)
    # Telegram also reports edits that change neither words nor photo. They get the original's key.
    content = f"{incoming.text}:{picture.file_unique_id if picture else ''}".encode(errors="replace")
    digest = hashlib.sha256(content).hexdigest()[:12]
    key = f"{sender.id}:{message.message_id}:{message.date.timestamp():.0f}:{digest}"
    if edited or message.text is not None:
        return arrival_of(incoming, key=key)
    if contact := message.contact:
        own = contact.user_id == sender.id and message.forward_origin is None
        return arrival_of(replace(incoming, contact=Contact(contact.phone_number, own)), key=key)
    if where := message.venue.location if message.venue else message.location:
        coordinates = f"{where.latitude:.5f}, {where.longitude:.5f}"
        text = f"{message.venue.address} ({coordinates})" if message.venue else coordinates
        return arrival_of(replace(incoming, text=text, is_location=True), key=key)
    if message.content_type in _REMARKS:
        return None
    if picture is None:
        incoming = _unusable(incoming, message)
    if file and (file.file_size or 0) > MAX_PHOTO_BYTES:
        file, incoming = None, replace(incoming, unusable="too_large")
    name = getattr(file, "file_name", None) or ""
    return arrival_of(
        incoming,
        key=key,
        file_id=file.file_id if file else None,
        file_name=name,
        album=message.media_group_id,
    )


def _image_or_pdf(message: Message) -> PhotoSize | Document | None:
    if message.photo:
        return max(message.photo, key=lambda size: size.width * size.height)
    file = None if message.animation else message.document
    if file and (
        (file.mime_type or "").startswith(("image/", "application/pdf"))
        or (file.file_name or "").lower().endswith(_FILE_ENDINGS)
    ):
        return file
    return None


def _other_file(message: Message) -> Voice | Audio | VideoNote | Video | Document | None:
    document = None if message.animation else message.document
    return message.voice or message.audio or message.video_note or message.video or document


def _unusable(incoming: Incoming, message: Message) -> Incoming:
    if message.sticker or message.animation:
        return replace(incoming, unusable="sticker")
    if message.voice or message.audio or message.video_note:
        return replace(incoming, unusable="voice")
    return replace(incoming, unusable="file" if message.document or message.video else "other")


def _of_button(query: CallbackQuery) -> Arrival | None:
    if query.data is None or query.message is None or query.message.chat.type != "private":
        return None
    markup = query.message.reply_markup if isinstance(query.message, Message) else None
    buttons = (button for row in markup.inline_keyboard for button in row) if markup else ()
    label = next((button.text for button in buttons if button.callback_data == query.data), None)
    incoming = Incoming("telegram", str(query.from_user.id), pressed=query.data)
    return arrival_of(incoming, key=f"{incoming.sender}:button:{query.id}", label=label)


def _of_block(change: ChatMemberUpdated) -> Arrival | None:
    if change.chat.type != "private":
        return None
    blocked = change.new_chat_member.status == "kicked"
    key = f"{change.chat.id}:blocked:{blocked}:{change.date.timestamp():.0f}"
    return block_of(str(change.chat.id), key=key, blocked=blocked)
