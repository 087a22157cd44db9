"""The menu, help, and the way out of a dialog."""

from bot.registry import Topic, all_topics
from bot.turn import Turn, command_button, in_pairs
from core.rules.tariffs import HOUSEHOLDS
from locales import Text

topic = Topic()

# The menu holds these, with SURPLUS for a reversible meter. HELP has a button for everything.
_EVERYDAY = {
    "read",
    "bill",
    "pay",
    "why",
    "outage",
    "claim",
    "status",
    "operator",
    "cards",
    "language",
    "help",
}


def offer_menu(turn: Turn, text: Text, *, whole: bool = False) -> None:
    solar = any(account.reversible for account in turn.person.accounts)
    buttons = [
        command_button(entry.menu, entry.name)
        for entry in all_topics().commands.values()
        if entry.menu and (whole or entry.name in _EVERYDAY or (solar and entry.name == "surplus"))
    ]
    turn.say(text, *in_pairs(buttons))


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
    """Lists the commands. An SMS has room only for the everyday ones, so its text names those itself."""
    lines = [command.help for command in all_topics().commands.values() if command.help]
    if any(account.tariff_group not in HOUSEHOLDS for account in turn.person.held):
        lines.append(Text("duties.chat.help"))
    text = Text("chat.help", lines=lines)
    if turn.person.shared and not turn.person.held:
        offer_menu(turn, Text("holder.second.help"), whole=True)
    elif turn.person.accounts:
        offer_menu(turn, text, whole=True)
    else:
        turn.say(text, command_button(Text("people.add_card"), "link"))


@topic.command("thanks", needs_card=False)
async def welcome_thanks(turn: Turn) -> None:
    # By SMS this would cost money, and could keep another robot talking.
    if not turn.sms:
        turn.say(Text("chat.you_are_welcome"))
