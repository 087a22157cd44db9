"""A command that acts at once, found in a question or a sentence: the customer is asked first."""

from bot.hearing import Heard
from bot.parsing import cues
from bot.parsing.commands import Request
from bot.registry import Topic, command_finder
from bot.topics.cards import run_answer, run_command
from bot.topics.cases.finding import own_cases
from bot.topics.cases.showing import excerpt
from bot.topics.welcome import offer_language
from bot.turn import Turn, yes_or_no
from core.services.conversations.case_answers import openings_for
from core.services.photos.intake import ReceivedPhoto
from locales import Text

topic = Topic()

# The answer on the topic of the same name asks before it acts.
_WITH_AN_ANSWER = {"stop", "certificate", "instalments", "move"}
# Alone these only show or ask. They act on a figure or STOP.
_ACTING_ON_DETAILS = {"app", "group", "share", "payout", "email", "link"}
_ACTING = {*_WITH_AN_ANSWER, "start", "hy", "en"}
_QUOTED_CHARACTERS = 60


def needs_confirming(heard: Heard, request: Request) -> bool:
    """Tells whether a command would act, though the message may not be meant as one."""
    text, command, words = heard.text, request.command, request.arguments
    if text.startswith("/") or request.other_card:
        return False
    asks = cues.is_question(text)
    if command == "supervisor":
        is_alone = sum(any(map(str.isalpha, word)) for word in text.split()) == 1
        is_marked = bool(words) and cues.is_written_as_a_command(text, words) and not text.isupper()
        return asks or not (is_alone or is_marked)
    if command == "reply":
        return asks and bool(words) and not cues.is_written_as_a_command(text, words)
    if command in _ACTING_ON_DETAILS:
        has_details = "@" not in words and any(map(str.isdigit, words))
        return asks and (has_details or "stop" in command_finder().commands_in(words))
    return asks and command in _ACTING


async def ask_first(turn: Turn, heard: Heard, request: Request) -> None:
    command, turn.guessing = request.command, True
    if command in _WITH_AN_ANSWER:
        await run_answer(turn, command, heard.text)
    elif command in ("hy", "en"):
        offer_language(turn, "hy" if command == "hy" else "en")
    elif command == "supervisor" and not (
        await own_cases(turn, only_open=True, limit=1) or await openings_for(turn.tx, turn.person)
    ):
        await run_answer(turn, "human", heard.text)
    else:
        if command in ("supervisor", "reply", "start"):
            question = Text(f"confirm.{command}")
        else:
            question = Text("confirm.command", words=excerpt(heard.text, _QUOTED_CHARACTERS))
        data = {"command": command, "arguments": request.arguments, "card_named": turn.card_named}
        turn.ask(take_answer, question, yes_or_no(), data=data | {"photos": turn.photos})


@topic.step()
async def take_answer(turn: Turn) -> None:
    if turn.choice != "yes":
        turn.say(Text("confirm.nothing_done"))
        return
    turn.card_named = turn.data["card_named"]
    turn.photos = tuple(map(ReceivedPhoto.restored, turn.data["photos"]))
    await run_command(turn, turn.data["command"], turn.data["arguments"])
