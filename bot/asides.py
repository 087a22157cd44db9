"""The open question, and setting it aside while the customer asks something else or calls for a person."""

from dataclasses import replace
from datetime import datetime

from bot.dialog import Dialog
from bot.hearing import Heard
from bot.parsing import cues
from bot.parsing.commands import Request
from bot.parsing.counts import counts_in
from bot.parsing.days import is_only_a_day
from bot.parsing.readings import parse_reading
from bot.parsing.vocabulary import COURTESIES, STATEMENTS
from bot.registry import Step, all_topics
from bot.sentences import Act, answer_each, topics_asked
from bot.turn import Turn
from core.services.identity.people import Person
from locales import Text

# A dialog goes on after one of these. Any other command ends it, unless it is put as a question.
_ASIDES = {"operator", "contacts", "tariff", "pay"}
# Where the customer's own words are awaited, a sentence on one of these is those words.
_DESCRIPTIONS = {"why", "claim", "reading", "meter_fault", "voltage", "payment_missing"}
# After a question that came of a guess and lists its answers, these mean that the customer has moved on.
_NEW_MATTERS = {"bill", "claim", "stop", "phone_change"}
# These need no question mark to be no answer.
_CALLS = {"human", "contacts", "case_status"}
# Their figures are not the figures that a dialog asks for.
_WITH_OTHER_FIGURES = {"payment_missing", "outage", "voltage", "disconnection"}
_WORDS_IN_AN_ASIDE = 12
_WORDS_IN_A_QUESTION = 3
_WORDS_IN_A_NUMBER = 3


def open_dialog(person: Person, now: datetime) -> Dialog | None:
    """Returns the question that awaits an answer, unless it has lapsed or its card is no longer theirs."""
    if person.dialog is None:
        return None
    dialog = Dialog.restored(person.dialog)
    return dialog if _is_open(dialog, person, now) else None


def is_aside(dialog: Dialog, heard: Heard, request: Request) -> bool:
    """Tells whether a message typed inside a dialog is a matter of its own, and leaves it open."""
    step = all_topics().steps[dialog.step]
    if step.confidential and any(map(str.isdigit, heard.text)):  # An aside is recorded for staff to review.
        return False
    if request.command in (None, *COURTESIES):
        is_guessed_menu = dialog.kind != "question" and len(dialog.values) > 1 and heard.has_prose
        if is_guessed_menu and step.takes == "free_text" and _NEW_MATTERS.intersection(heard.topics):
            return True
        return _is_other_sentence(step, heard) or _is_no_claim(dialog, step, heard)
    if step.takes == "free_text" and not request.bare:
        return _is_other_sentence(step, heard) or _is_no_claim(dialog, step, heard)
    if request.command in _ASIDES:
        return True
    asks = cues.is_question(heard.text) and not step.takes_questions
    return asks and request.command not in ("read", "cancel", *STATEMENTS)


async def take_aside(turn: Turn, dialog: Dialog, heard: Heard, request: Request, answer: Act) -> None:
    """Deals with a question or a call for a person, and keeps the open question to be put again."""
    waiting = dialog.waiting if dialog.kind == "passing" else dialog
    turn.suspended = waiting
    await answer_each(turn, [answer])
    if turn.asking and waiting and turn.suspended is waiting:
        for_a_person = request.command == "operator" or (heard.has_prose and "human" in heard.topics)
        starts_again = turn.asking.question == waiting.question or all(
            each.step.startswith("readings.") for each in (waiting, turn.asking)
        )
        if starts_again or not (waiting.kind == "question" or for_a_person):
            turn.suspended = waiting.waiting


def resume(turn: Turn) -> None:
    """Puts the question that was set aside again, or lets it wait behind the one just asked."""
    if not (waiting := turn.suspended) or not _is_open(waiting, turn.person, turn.tx.sent_at):
        return
    if turn.asking:
        turn.asking = replace(turn.asking, suspended=(waiting.waiting or waiting).stored())
    else:
        # An offer that nobody asked for is repeated once.
        turn.answering = waiting if waiting.kind == "question" else replace(waiting, kind="passing")
        turn.ask_again(Text("talk.back_to_question"))


def _is_other_sentence(step: Step, heard: Heard) -> bool:
    if not heard.has_prose or (step.takes == "words" and is_only_a_day(heard.text)):
        return False
    topics, words = set(topics_asked(heard)), len(heard.text.split())
    is_question = cues.is_question(heard.text)
    if step.takes == "free_text":
        if words > _WORDS_IN_AN_ASIDE or topics & _DESCRIPTIONS:
            return False
        if step.takes_questions:
            return "human" in topics and words <= _WORDS_IN_AN_ASIDE // 2
        return bool(topics & _CALLS or (topics and is_question))
    if step.takes != "choice" and words <= _WORDS_IN_A_NUMBER and counts_in(heard.text) and not is_question:
        return False
    if step.takes != "choice" and any(map(str.isdigit, heard.text)):
        asks = is_question and topics - {"reading"} and not parse_reading(heard.text).has_labels
        return bool(asks or topics & {*_WITH_OTHER_FIGURES, "human"})
    return bool(topics) or (is_question and words >= _WORDS_IN_A_QUESTION)


def _is_no_claim(dialog: Dialog, step: Step, heard: Heard) -> bool:
    """Tells whether words that would be filed as they stand are a short question about something else."""
    if not dialog.step.startswith("cases.filing.") or step.takes != "free_text" or step.takes_questions:
        return False
    is_short = _WORDS_IN_A_QUESTION <= len(heard.text.split()) <= _WORDS_IN_AN_ASIDE // 2
    asks = is_short and heard.has_prose and cues.is_question(heard.text)
    return asks and heard.understanding.topic not in _DESCRIPTIONS


def _is_open(dialog: Dialog, person: Person, now: datetime) -> bool:
    theirs = dialog.account_id is None or person.own_account(dialog.account_id)
    return bool(theirs) and dialog.expires_at > now and dialog.step in all_topics().steps
