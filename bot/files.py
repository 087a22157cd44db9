"""Voice notes and documents: taking them in before a turn, and finding their place in it."""

from collections.abc import Sequence
from datetime import timedelta

from bot.dialog import Dialog
from bot.hearing import Heard
from bot.parsing.vocabulary import COURTESIES
from bot.topics.cases.adding import add_words
from bot.topics.cases.answering import cases_for_files, take_files
from bot.topics.cases.finding import own_case
from bot.turn import Turn
from core.refusals import Refusal
from core.runtime import Runtime
from core.services.identity.people import Person
from core.services.photos.files import ReceivedFile, take_in_file
from core.storage.allowances import Allowance
from locales import Text

# Each takes room on the disk, and strangers can send them in a live conversation.
FILES_A_DAY = Allowance("sent_files", 40, timedelta(days=1))
_ADDING_TO_A_CASE = ("cases.following.take_message", "cases.filing.take_photos")
# The dialogs that end in a case, which then takes the files.
_ENDING_IN_A_CASE = (
    "cases.filing.",
    "cases.belonging.",
    "cases.answering.take_case",
    "requests.",
    "operator.",
)


async def take_in_files(
    runtime: Runtime, person: Person, files: Sequence[tuple[str, bytes]]
) -> tuple[tuple[ReceivedFile, ...], tuple[Text, ...]]:
    """Stores each (name, content), and returns those kept and why the others were not."""
    async with runtime.write() as tx:
        allowed = [file for file in files if await FILES_A_DAY.take(tx, str(person.id))]
    kept, refused = [], [] if len(allowed) == len(files) else [Text("live.file.too_many_today")]
    for name, content in allowed:
        try:
            kept.append(await take_in_file(runtime, name=name, content=content))
        except Refusal as refusal:
            refused.append(refusal.text)
    return tuple(kept), tuple(refused)


async def route_files(turn: Turn, dialog: Dialog | None, heard: Heard) -> bool:
    """Takes a message with files. Returns False if its caption is to be routed as any words are.

    The files are recorded as loose by now, and join whichever case the customer next writes in.
    """
    if heard.command and heard.command.command not in COURTESIES:
        return False
    if dialog and dialog.step in _ADDING_TO_A_CASE:
        turn.text = heard.text
        await add_words(turn, await own_case(turn, dialog.data["number"]))
    elif dialog and dialog.step.startswith(_ENDING_IN_A_CASE):
        if heard.text:
            return False
        turn.answering = dialog
        turn.ask_again(Text("live.file.held"))
    elif heard.text and not await cases_for_files(turn):
        return False
    else:
        turn.text, turn.suspended = heard.text, dialog if dialog and dialog.kind == "question" else None
        await take_files(turn)
    return True
