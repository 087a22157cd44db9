"""What a message is for, as far as can be told without acting on it."""

from dataclasses import replace
from datetime import datetime

from bot import sentences
from bot.asides import open_dialog
from bot.dialog import Dialog
from bot.hearing import Heard
from bot.parsing import cues
from bot.parsing.commands import Request
from bot.parsing.readings import parse_reading
from bot.parsing.vocabulary import COURTESIES, STATEMENTS
from bot.registry import Step, all_topics, command_finder
from bot.repeats import is_robots
from bot.topics import linking
from core.formats.phones import is_plainly_a_phone
from core.services.identity.people import Person
from core.storage.accounts import Account


def photo_purpose(person: Person, heard: Heard, now: datetime) -> tuple[Account | None, bool]:
    """Returns the card that a photo is for, where that is known, and whether it is sent as a reading."""
    request = request_in(person, heard.text)
    dialog = open_dialog(person, now)
    if heard.is_emergency:
        return person.current_account, False
    if dialog and answers_step(step_of(dialog), heard.text, request, photos=True):
        return person.own_account(dialog.account_id), dialog.step.startswith("readings.")
    is_exact = command_finder().is_exact(heard.text, request)
    as_reading = request.command == "read" if is_exact else not caption_says_otherwise(heard)
    return named_card(person, request) or person.current_account, as_reading


def is_claim_or_reading(person: Person, heard: Heard, now: datetime, *, has_photo: bool) -> bool:
    """Tells whether a message is, or may be part of, a claim or a reading."""
    if not person.accounts or is_robots(heard):
        return False
    request, dialog = request_in(person, heard.text), open_dialog(person, now)
    if command_finder().is_exact(heard.text, request):
        return request.command in ("claim", "object", "reply", "read")
    if has_photo or is_a_reading(request.arguments):
        return True
    if heard.has_prose and heard.understanding.topic in ("claim", "reading"):
        return True
    if dialog is None:
        return False
    if dialog.step.startswith(("readings.", "cases.")):
        return True
    return bool({"claim", "read", "reading"} & {*dialog.values, dialog.data.get("command")})


def figures_in(text: str, person: Person) -> Request | None:
    """Returns the reading in a sentence that labels its zones or says READ, and casts no doubt on it."""
    if cues.doubts_figures(text):
        return None
    figures = " ".join(clause for clause in cues.clauses(text) if any(map(str.isdigit, clause)))
    request = request_in(person, figures)
    written = parse_reading(request.arguments)
    is_labelled = {"day", "night"} <= set(written.pieces) and request.command in (None, "read", *COURTESIES)
    is_commanded = request.command == "read" and written.only_a_reading
    return replace(request, command="read") if written.has_numbers and (is_labelled or is_commanded) else None


def caption_says_otherwise(heard: Heard) -> bool:
    return heard.has_prose and bool(set(sentences.topics_asked(heard)) - {"reading"})


def files_words(person: Person, text: str) -> bool:
    request = request_in(person, text)
    is_exact = command_finder().is_exact(text, request)
    return is_exact and bool(person.accounts) and request.command in (*STATEMENTS, "reply", "supervisor")


def answers_step(step: Step, text: str, request: Request, *, photos: bool) -> bool:
    if photos and not step.photos:
        return False
    if step.takes == "choice":
        return photos and request.command is None
    if step.takes == "free_text":
        alone = len(text.split()) == 1 or (request.command == "cancel" and request.bare)
        return request.command in (None, *COURTESIES) or not (text.startswith("/") or (alone and not photos))
    starts_afresh = request.card and (request.arguments or step.photos)
    return request.command in (None, *COURTESIES) and not starts_afresh


def is_a_reading(text: str) -> bool:
    written = parse_reading(text)
    # One digit alone answers a question that is no longer open; dashes in fours mark a code from staff.
    return (
        written.has_numbers
        and (written.only_a_reading or {"day", "night"} <= set(written.pieces))
        and len(text.strip(" .)։")) > 1
        and not (linking.STAFF_CODE.fullmatch(text) or is_plainly_a_phone(text))
    )


def request_in(person: Person, text: str) -> Request:
    return command_finder().find(text, {account.card for account in person.accounts})


def named_card(person: Person, request: Request) -> Account | None:
    return next((account for account in person.accounts if account.card == request.card), None)


def step_of(dialog: Dialog) -> Step:
    return all_topics().steps[dialog.step]
