"""Telling which messages and files carry an applicant's identity, and so stay out of logs and photo lists."""

import re
from datetime import datetime

from bot.asides import open_dialog
from bot.dialog import Dialog
from bot.messages import Incoming
from bot.registry import all_topics
from core.services.contracts.applications import applications_of, has_ever_applied
from core.services.contracts.papers import is_pdf
from core.services.identity.people import Person
from core.storage.transaction import Transaction

# A passport's series and number, or more digits than a reading has.
_IDENTITY_NUMBER = re.compile(r"(?<![^\W\d])[^\W\d]{2} ?[0-9]{7}|[0-9]{8}")


def is_confidential_dialog(dialog: Dialog | None) -> bool:
    step = all_topics().steps.get(dialog.step) if dialog else None
    return step is not None and step.confidential


def last_asked_in_confidence(person: Person) -> bool:
    """Tells whether their last question was confidential, even if it has lapsed or was set aside."""
    dialog = Dialog.restored(person.dialog) if person.dialog else None
    return dialog is not None and any(map(is_confidential_dialog, (dialog, dialog.waiting)))


async def is_confidential(tx: Transaction, person: Person, text: str, *, edited: bool) -> bool:
    if last_asked_in_confidence(person):
        return True
    if person.channel == "sms" or not (edited or _IDENTITY_NUMBER.search(text)):
        return False
    if edited:  # It may be an answer of long ago.
        return await has_ever_applied(tx, person_id=person.id)
    return bool(await applications_of(tx, person_id=person.id, only_open=False))


async def sends_papers(tx: Transaction, person: Person, incoming: Incoming, now: datetime) -> bool:
    """Tells whether a message's files are papers for an application, and not photos for a card."""
    if last_asked_in_confidence(person):
        return True
    if open_dialog(person, now) or not (waiting := await applications_of(tx, person_id=person.id)):
        return False
    is_answer = not incoming.text and any(case.awaiting_customer for case in waiting)
    return is_answer or not person.held or any(map(is_pdf, incoming.photos))
