"""Putting a reply together from parts, some of which may be missing."""

from bot.turn import Turn
from locales import Text


def lines(*texts: Text | str | None) -> Text:
    return Text("common.lines", lines=[text for text in texts if text])


def paragraphs(turn: Turn, *texts: Text | None) -> Text:
    """Joins texts as paragraphs, or as lines in an SMS, which pays for its blank lines."""
    return (
        lines(*texts) if turn.sms else Text("common.paragraphs", paragraphs=[text for text in texts if text])
    )
