"""What the conversation hears and says, whatever the channel."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from core.storage.attachments import Attachment
from locales import Text

Channel = Literal["telegram", "sms"]

SMS_A_DAY_TO_A_STRANGER = 3  # Each reply costs money, and a sender's number can be forged.
ARMENIAN_NUMBERS = "+374"


@dataclass(frozen=True, slots=True)
class Contact:
    phone: str
    own: bool  # Telegram says that it is the sender's own


@dataclass(frozen=True, slots=True)
class Incoming:
    channel: Channel
    sender: str  # a Telegram user id or an E.164 number
    text: str = ""  # a photo's caption too
    pressed: str | None = None  # a button's value
    contact: Contact | None = None
    photos: tuple[bytes, ...] = ()  # as received; an album is one message
    photo_names: tuple[str, ...] = ()  # in their order, where they were sent as files
    documents: tuple[tuple[str, bytes], ...] = ()  # voice notes and other files, each with its name
    sent_at: datetime | None = None  # when it counts from; now, if it is not given
    forwarded_at: datetime | None = None  # when the original of a forwarded message was sent
    edited: bool = False
    is_location: bool = False  # the text is the coordinates of a location that was shared
    # What arrived instead of something that Luys can take.
    unusable: Literal["sticker", "voice", "file", "too_large", "download_failed", "other"] | None = None


@dataclass(frozen=True, slots=True)
class Choice:
    label: Text
    value: str  # at most 64 bytes


@dataclass(frozen=True, slots=True)
class Reply:
    text: Text
    choices: tuple[tuple[Choice, ...], ...] = ()  # rows of buttons; numbers by SMS
    ask_contact: bool = False
    attachment: Attachment | None = None
    counted_apart: bool = False  # paid for by an SMS allowance of its own
