"""Greetings, thanks and curses that ask for nothing."""

from bot.registry import Topic, command_finder
from bot.topics.cards import run_command
from bot.topics.linking import invite
from bot.topics.menu import offer_menu
from bot.turn import Turn
from locales import Text

topic = Topic()


@topic.answer("smalltalk", label=Text("talk.label.smalltalk"), needs_card=False)
async def answer_smalltalk(turn: Turn) -> None:
    said = command_finder().commands_in(turn.text)
    if courtesy := next((name for name in ("thanks", "hello") if name in said), None):
        await run_command(turn, courtesy)
    elif turn.person.accounts:
        offer_menu(turn, Text("talk.here_to_help"))
    else:
        invite(turn, Text("talk.here_to_help"))
