"""The menu, help, and the way out of a dialog."""

from bot.registry import Topic, all_topics
from bot.turn import Turn, command_button, in_pairs
from locales import Text

topic = Topic()

# What follows in order is housekeeping, which SMS help leaves out to stay short.
_LAST_IN_SMS_HELP = 60


def offer_menu(turn: Turn, text: Text) -> None:
    commands = all_topics().commands.values()
    turn.say(text, *in_pairs([command_button(entry.menu, entry.name) for entry in commands if entry.menu]))


def cancel(turn: Turn, *, was_asking: bool) -> None:
    text = Text("chat.cancelled" if was_asking else "chat.nothing_to_cancel")
    if turn.person.accounts:
        offer_menu(turn, text)
    else:
        turn.say(text, command_button(Text("people.add_card"), "link"))


@topic.command("menu", needs_card=False)
async def show_menu(turn: Turn) -> None:
    if turn.sms or not turn.person.accounts:
        await show_help(turn)
    else:
        offer_menu(turn, Text("chat.what_next"))


@topic.command("help", needs_card=False, menu=Text("chat.help.menu"), order=99)
async def show_help(turn: Turn) -> None:
    commands = all_topics().commands.values()
    lines = [
        command.help
        for command in commands
        if command.help and not (turn.sms and command.order > _LAST_IN_SMS_HELP)
    ]
    text = Text("chat.help", lines=lines)
    if turn.person.accounts:
        offer_menu(turn, text)
    else:
        turn.say(text, command_button(Text("people.add_card"), "link"))


@topic.command("thanks", needs_card=False)
async def welcome_thanks(turn: Turn) -> None:
    # By SMS this would cost money, and could keep another robot talking.
    if not turn.sms:
        turn.say(Text("chat.you_are_welcome"))
