"""What a message that opens with CLAIM, OBJECT or ASK means: the word also opens ordinary sentences."""

from typing import Literal

from bot.hearing import Heard
from bot.parsing import case_cues, cues
from bot.parsing.commands import Request

# file: at once, as the command promises.
# confirm: it may be something else, so the customer is asked first.
# guide: they ask how to file, and the dialog starts.
# follow_up: they ask after a case, or withdraw one.
# sentence: it denies the claim, or applies for something else.
Intent = Literal["file", "confirm", "guide", "follow_up", "sentence"]

_APPLICATIONS = {
    "new_connection",
    "move",
    "solar",
    "vulnerable",
    "certificate",
    "instalments",
    "phone_change",
}


def intent_of(heard: Heard, request: Request) -> Intent:
    """Returns what is wanted by a statement's command word and the words after it."""
    words = request.arguments
    if cues.is_retraction(cues.clauses(words)[0]) or case_cues.opens_with_a_denial(words):
        return "sentence"
    if cues.opens_an_application(heard.text) and _APPLICATIONS.intersection(heard.topics):
        return "sentence"
    if cues.asks_for_news(words) or case_cues.only_withdraws(words):
        return "follow_up"
    if request.command != "ask" and case_cues.asks_how_to_file(words):
        return "guide"
    if not heard.has_prose:
        return "file"
    if heard.understanding.topic == "case_status" and case_cues.recalls_a_case(words):
        # A long one may also say what is wrong, and that must not be lost.
        return "follow_up" if cues.is_a_nudge(words) else "confirm"
    return "confirm" if _may_ask_after_a_case(heard, words) or _may_be_chatter(heard, request) else "file"


def _may_ask_after_a_case(heard: Heard, words: str) -> bool:
    asks = cues.is_question(words) or cues.asks_for_an_answer(words) or cues.asks_to_withdraw(words)
    # The command word alone makes a case likely, so the rest must point that way too.
    return asks and heard.topics == ("case_status",) and "case_status" in Heard(words).understanding.choices


def _may_be_chatter(heard: Heard, request: Request) -> bool:
    """Tells "ask my son" and "object fell on the wire" from a command, unless it is written as one."""
    if cues.is_written_as_a_command(heard.text, request.arguments):
        return False
    if request.command == "ask" and case_cues.sends_us_to_someone(heard.text):
        return True
    if request.command != "ask" and cues.has_question_mark(heard.text) and cues.is_a_nudge(heard.text):
        return True  # «բողոք ընդունու՞մ եք»
    return heard.topics == ("smalltalk",) or (request.command == "object" and heard.is_emergency)
