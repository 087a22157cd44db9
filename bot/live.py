"""Routing for a customer who is in a live conversation, or waits for one."""

from collections.abc import Sequence
from datetime import datetime

from bot.asides import open_dialog
from bot.dialog import COMMAND_BUTTON, Dialog
from bot.hearing import Heard
from bot.messages import Incoming, Reply
from bot.overtaking import is_overtaken
from bot.parsing.readings import parse_reading
from bot.parsing.spelling import Words, skeletons_in
from bot.parsing.vocabulary import COURTESIES
from bot.purposes import is_a_reading
from bot.registry import command_finder
from bot.sms_text import as_sms
from bot.topics import linking
from bot.topics.cases.answering import is_another_matter
from bot.topics.operator import leave_conversation
from bot.turn import Turn
from core.services.conversations.customer_acts import follow_person, record_words, write_to_staff
from core.services.conversations.lines import add_line
from core.services.conversations.records import Conversation, end_conversation
from core.services.conversations.silences import INVITATION_LASTS
from core.services.identity.people import Person
from core.services.messaging.messages import without_codes
from core.storage.transaction import Transaction
from locales import Text

_BACK_TO_THE_BOT = set(Words(exact="bot բոտ бот").skeletons())
# Opting out and the language are the bot's business even while it keeps quiet.
_ALWAYS_THE_BOTS = {"stop", "hy", "en", "callback"}


def is_for_staff(
    conversation: Conversation, person: Person, incoming: Incoming, heard: Heard, now: datetime
) -> bool:
    """Tells whether a message goes to staff, with no answer from the bot.

    Until an agent is there, commands and open questions still work.
    """
    command = _command(incoming, heard)
    if incoming.contact and incoming.contact.own:
        return False
    if command in _ALWAYS_THE_BOTS or (not person.accounts and linking.STAFF_CODE.fullmatch(heard.text)):
        return False
    if conversation.state == "live":
        return True
    if conversation.state == "waiting" and command and _is_a_sentence(heard):
        command = None
    if command not in (None, *COURTESIES) or incoming.pressed is not None:
        return False
    if (dialog := open_dialog(person, now)) and not _staff_wrote_over(conversation, dialog, heard):
        return False
    if person.accounts and _is_the_bots_reading(conversation, heard.text):
        return False
    return conversation.state == "waiting" or not is_another_matter(heard)


async def route_live(
    turn: Turn, conversation: Conversation, incoming: Incoming, heard: Heard, refused: Sequence[Text]
) -> bool:
    """Takes a message that is for staff, or that leaves. Returns False for any other."""
    is_asked = conversation.state != "live" and open_dialog(turn.person, turn.tx.sent_at)
    words = skeletons_in(heard.text)
    leaves = _command(incoming, heard) == "cancel" or (len(words) == 1 and words[0] in _BACK_TO_THE_BOT)
    if leaves and not is_asked:
        leave_conversation(turn, conversation)
        return True
    if not is_for_staff(conversation, turn.person, incoming, heard, turn.tx.sent_at):
        return False
    wants_answer = _command(incoming, heard) != "thanks" and incoming.unusable != "sticker"
    await write_to_staff(turn.tx, conversation, wants_answer=wants_answer)
    if refused:
        turn.say(refused[0])
    elif incoming.unusable in ("too_large", "download_failed", "other"):
        turn.say(Text("live.file.not_passed"))
    elif incoming.pressed is not None:
        turn.say(Text("live.told.bot_is_quiet"))
    elif conversation.state == "waiting" and not turn.sms:
        turn.say(Text("live.told.noted"))
    return True


def words_for_staff(person: Person, incoming: Incoming, *, has_files: bool) -> str:
    """Returns a message as the transcript shows it. The answer to a question may be a one-time code."""
    if incoming.contact:
        return incoming.contact.phone
    if incoming.text or has_files:
        return without_codes(incoming.text, by_sms_too=person.dialog is not None)
    kind = "button" if incoming.pressed else "photo" if incoming.photos else "other"
    return f"[{Text(f'messages.kind.{kind}').render(person.reads)}]"


async def record_turn(
    tx: Transaction,
    conversation: Conversation,
    person: Person,
    words: str,
    replies: Sequence[Reply],
    *,
    leaves: bool,
) -> None:
    """Adds a turn to the transcript, whether staff or the bot took it."""
    await record_words(tx, conversation, text=words)
    for reply in replies:
        said = as_sms(reply, person.reads) if person.channel == "sms" else reply.text.render(person.reads)
        await add_line(tx, conversation.id, "bot", said)
    await follow_person(tx, conversation, person)
    if leaves:
        await end_conversation(tx, conversation, "left")


def _staff_wrote_over(conversation: Conversation, dialog: Dialog, heard: Heard) -> bool:
    if conversation.state != "invited" or conversation.lapses_at is None:
        return False
    return is_overtaken(dialog, heard.text, by=conversation.lapses_at - INVITATION_LASTS)


def _is_the_bots_reading(conversation: Conversation, text: str) -> bool:
    """Figures with no zones named may answer staff, once staff have joined. One alone may be any number."""
    written = parse_reading(text)
    if {"day", "night"} <= set(written.pieces):
        return written.only_a_reading
    return conversation.taken_at is None and is_a_reading(text) and len(text.split()) == 2


def _is_a_sentence(heard: Heard) -> bool:
    """Tells "why is my bill so high?", which is the question that staff invited, from the command WHY."""
    first, *rest = heard.text.split() or [""]
    return len(rest) > 1 and not (
        first.isupper() or first.startswith("/") or any(map(str.isdigit, heard.text))
    )


def _command(incoming: Incoming, heard: Heard) -> str | None:
    if incoming.pressed is not None:
        is_command = incoming.pressed.startswith(COMMAND_BUTTON)
        return (
            command_finder().find(incoming.pressed.removeprefix(COMMAND_BUTTON)).command
            if is_command
            else None
        )
    return heard.command.command if heard.command and not incoming.edited else None
