"""Routing an applicant's papers and stray identity numbers, before they can be taken for something else."""

from collections.abc import Sequence

from bot.asides import open_dialog, resume
from bot.confidential import is_confidential_dialog, last_asked_in_confidence
from bot.dialog import Dialog
from bot.hearing import Heard
from bot.messages import Incoming
from bot.registry import all_topics, command_finder
from bot.topics.cases.answering import answer_application
from bot.topics.moving_in.replying import offer_papers
from bot.turn import Turn
from locales import Text


async def route_in_confidence(turn: Turn, incoming: Incoming, heard: Heard, refused: Sequence[Text]) -> bool:
    """Takes a message of either sort. Returns False, having done nothing, for any other."""
    if not (turn.papers or turn.confidential):
        return False
    dialog = open_dialog(turn.person, turn.tx.sent_at)
    if turn.papers:
        unusable = [why_unusable(incoming.unusable, for_papers=True)] if incoming.unusable else []
        for why in [*refused, *unusable][:1]:
            turn.say(Text("chat.photo_left_out", why=why))
        await _take_papers(turn, dialog, heard.text)
        return True
    if (
        dialog
        or incoming.edited
        or turn.photos
        or heard.is_emergency
        or not _is_stray_number(turn, heard.text)
    ):
        return False
    # As a sentence, it would be recorded for any agent to review.
    if last_asked_in_confidence(turn.person):
        turn.say(Text("chat.lapsed"))
    elif not await answer_application(turn, heard.text):
        turn.say(Text("movein.number_not_passed"))
    return True


def why_unusable(what: str, *, for_papers: bool) -> Text:
    """Words why something cannot be taken. Only an application's papers may be PDFs."""
    return Text("movein.unusable_file" if for_papers and what == "file" else f"chat.unusable.{what}")


def _is_stray_number(turn: Turn, text: str) -> bool:
    request = command_finder().find(text, {account.card for account in turn.person.accounts})
    is_command = request.command is not None and command_finder().is_exact(text, request)
    return any(map(str.isdigit, text)) and not (is_command or request.card)


async def _take_papers(turn: Turn, dialog: Dialog | None, caption: str) -> None:
    if dialog is None:
        await offer_papers(turn, caption=caption)
        return
    turn.answering = dialog
    if is_confidential_dialog(dialog):
        turn.text, turn.suspended = caption, dialog.waiting
        await all_topics().steps[dialog.step].handler(turn)
        resume(turn)
    else:
        turn.ask_again(Text("movein.no_file_now"))
