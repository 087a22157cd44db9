"""A question of the bot's that staff have written over. The customer answers whoever wrote last."""

from dataclasses import replace
from datetime import datetime

from bot.confidential import is_confidential_dialog
from bot.dialog import DIALOG_LIFETIME, Dialog
from bot.registry import all_topics
from bot.turn import Turn


def is_overtaken(dialog: Dialog, text: str, *, by: datetime) -> bool:
    """Tells whether a text answers what staff wrote at `by`, rather than the bot's question.

    A number from the bot's list is still the bot's, and so is anything that may hold an identity.
    """
    if by <= dialog.expires_at - DIALOG_LIFETIME or is_confidential_dialog(dialog):
        return False
    numbers = range(1, len(dialog.values) + 2) if dialog.values else ()
    return text.rstrip(".)։") not in map(str, numbers)


def keep_open(turn: Turn, dialog: Dialog) -> None:
    """Keeps an overtaken question. One that awaits the customer's own words is put again, and so is last."""
    takes = all_topics().steps[dialog.step].takes
    wants_words = takes == "free_text" or (takes == "words" and not dialog.step.startswith("readings."))
    if wants_words and dialog.kind == "question":
        turn.suspended = replace(dialog, expires_at=turn.tx.now + DIALOG_LIFETIME)
    elif not turn.asking:
        turn.asking = dialog
