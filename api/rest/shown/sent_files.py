"""A file sent in chat, and what became of a message, as cases and conversations both show them."""

from pydantic import Field

from api.rest.shapes import Shown, ShownText


class SentFile(Shown):
    id: int
    name: str = Field(description="As the sender named it; empty for a voice note or a photo.")
    media_type: str
    size: int = Field(description="In bytes.")


class Delivery(Shown):
    state: str = Field(description="waiting, sent, delivered or failed.")
    reason: str | None
    channel: str
    label: ShownText
