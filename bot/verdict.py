"""What the chat makes of a message outside a dialog, exact commands included. `luys understand` prints it."""

from bot.hearing import Heard
from bot.parsing import cues
from bot.parsing.echoes import is_reaction
from bot.parsing.readings import parse_reading
from bot.parsing.vocabulary import COURTESIES, STATEMENTS
from bot.registry import command_finder
from bot.sentences import topics_asked
from bot.statements import intent_of
from bot.understanding import TOPICS, Understanding
from core.formats.phones import is_plainly_a_phone

# A command that is not here has the topic of its own name, or else `other`.
_COMMANDS_OF_TOPICS = {
    "reading": "read",
    "bill": "history pdf chart compare forecast refund card cards",
    "why": "penalty",
    "claim": "object",
    "case_status": "status reply accept withdraw casefile",
    "solar": "app surplus group payout sign join",
    "phone_change": "phone",
    "human": "operator supervisor ask",
    "smalltalk": "hello thanks",
}
_TOPIC_OF_COMMAND = {
    **{topic: topic for topic in TOPICS},
    **{command: topic for topic, commands in _COMMANDS_OF_TOPICS.items() for command in commands.split()},
}


def verdict_on(text: str) -> Understanding:
    heard = Heard(text)
    guess, is_ignored = heard.understanding, is_reaction(text)
    topic, confident = ("smalltalk", True) if is_ignored else _topic_of(heard)
    choices = tuple(dict.fromkeys((topic, *guess.choices)))[: len(guess.choices)]
    return Understanding(topic, confident, choices, heard.danger and not is_ignored)


def _topic_of(heard: Heard) -> tuple[str, bool]:
    """Returns the topic, and whether the chat takes it up without asking what is meant."""
    if heard.is_emergency:
        return "emergency", True
    request = command_finder().find(heard.text)
    command, words = request.command, request.arguments
    if is_plainly_a_phone(heard.text):
        return "phone_change", False
    if command in (None, *COURTESIES) and _is_bare_figures(words):
        return "reading", True
    if command is None or heard.command is None:
        return _topic_of_sentence(heard)
    topic = _TOPIC_OF_COMMAND.get(command, "other")
    if command not in STATEMENTS or not words:
        return topic, True
    intent = intent_of(heard, request)
    if intent == "follow_up":
        return "case_status", True
    if intent == "confirm":
        return heard.understanding.topic, False
    # The words of a question say what it is about.
    is_a_question = command == "ask" and intent == "file"
    return _topic_of_sentence(heard) if intent == "sentence" or is_a_question else (topic, True)


def _topic_of_sentence(heard: Heard) -> tuple[str, bool]:
    if (rest := cues.without_denial(heard.text)) is not None:
        return next(iter(topics_asked(Heard(rest))), "smalltalk"), True
    likeliest = heard.understanding.topic
    return heard.topics[0] if heard.topics and likeliest not in heard.topics else likeliest, bool(
        heard.topics
    )


def _is_bare_figures(text: str) -> bool:
    written = parse_reading(text)
    is_figures = written.has_numbers and written.only_a_reading and written.legible
    return is_figures and len(text) > 1 and not cues.doubts_figures(text)
