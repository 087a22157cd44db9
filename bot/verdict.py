"""What the chat makes of a message outside a dialog, exact commands included. `luys understand` prints it."""

from bot.hearing import Heard
from bot.parsing import cues
from bot.parsing.readings import parse_reading
from bot.parsing.vocabulary import COURTESIES, STATEMENTS
from bot.registry import command_finder
from bot.understanding import TOPICS, Understanding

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
    guess = heard.understanding
    topic = "emergency" if heard.is_emergency else _exact_topic(heard)
    if topic is None:
        return Understanding(guess.topic, guess.confident, guess.choices, heard.danger)
    choices = tuple(dict.fromkeys((topic, *guess.choices)))[: len(guess.choices)]
    return Understanding(topic, True, choices, heard.danger)


def _exact_topic(heard: Heard) -> str | None:
    """Returns the topic of an exact command or of bare figures, and None for a sentence."""
    finder = command_finder()
    request = finder.find(heard.text)
    command, words = request.command, request.arguments
    if command in (None, *COURTESIES) and _is_bare_figures(words):
        return "reading"
    if command is None or not finder.is_exact(heard.text, request):
        return None
    if command in STATEMENTS and words:
        # The words of a question say what it is about.
        if command == "ask" or cues.is_retraction(cues.clauses(words)[0]):
            return None
        if cues.asks_for_news(words):
            return "case_status"
    return _TOPIC_OF_COMMAND.get(command, "other")


def _is_bare_figures(text: str) -> bool:
    written = parse_reading(text)
    is_figures = written.has_numbers and written.only_a_reading and written.legible
    return is_figures and len(text) > 1 and not cues.doubts_figures(text)
