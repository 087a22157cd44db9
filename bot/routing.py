"""Deciding what a message is: an answer to the open question, a command, a reading, or none of them."""

import re
from collections.abc import Sequence
from datetime import datetime

from bot.dialog import COMMAND_BUTTON, Dialog
from bot.messages import Incoming
from bot.parsing.commands import Request, answer_in
from bot.parsing.concerns import says_wrong
from bot.parsing.readings import parse_reading
from bot.parsing.vocabulary import COURTESIES
from bot.registry import Step, all_topics, command_finder, step_name
from bot.topics import linking, menu, unplanned
from bot.topics.cards import run_command
from bot.turn import Turn
from core.formats.phones import normalise_phone
from core.services.identity.people import Person
from core.storage.accounts import Account
from locales import Text

_A_MONTH = re.compile(r"20[0-9]{2}-(0[1-9]|1[0-2])")


async def route(turn: Turn, incoming: Incoming, refused_photos: Sequence[Text]) -> None:
    if turn.sms and not turn.person.accounts:
        await linking.answer_unknown_number(turn)
        return
    dialog = open_dialog(turn.person, turn.tx.now)
    if incoming.edited:
        _remark(turn, dialog, Text("chat.edited"))
    elif incoming.contact:
        turn.asking = dialog
        await linking.take_contact(turn, incoming.contact)
    elif incoming.pressed is not None:
        await _press(turn, dialog, incoming.pressed)
    elif incoming.photos and not turn.person.accounts:
        linking.invite(turn, Text("people.photo_needs_link"))
    elif refused_photos and not turn.photos:
        _remark(turn, dialog, refused_photos[0])
    elif incoming.unusable and not turn.photos:
        _remark(turn, dialog, Text(f"chat.unusable.{incoming.unusable}"))
    else:
        left_out = refused_photos[0] if refused_photos else None
        if left_out := left_out or (incoming.unusable and Text(f"chat.unusable.{incoming.unusable}")):
            turn.say(Text("chat.photo_left_out", why=left_out))
        await _typed(turn, dialog, incoming.text)
        await _keep_stray_photos(turn)


def open_dialog(person: Person, now: datetime) -> Dialog | None:
    """Returns the question that awaits an answer, unless it has lapsed or its card is no longer theirs."""
    if person.dialog is None:
        return None
    dialog = Dialog.restored(person.dialog)
    theirs = dialog.account_id is None or person.own_account(dialog.account_id)
    return dialog if theirs and dialog.expires_at > now and dialog.step in all_topics().steps else None


def photo_purpose(person: Person, caption: str, now: datetime) -> tuple[Account | None, bool]:
    """Returns the card that a photo is for, where that is known, and whether it is sent as a reading."""
    request = _request(person, caption)
    dialog = open_dialog(person, now)
    if dialog and _answers(_step(dialog), caption, request, photos=True):
        return person.own_account(dialog.account_id), dialog.step.startswith("readings.")
    return _named_card(person, request) or person.current_account, request.command in (None, "read")


async def _press(turn: Turn, dialog: Dialog | None, button: str) -> None:
    if button.startswith(COMMAND_BUTTON):
        await _do(turn, dialog, _request(turn.person, button.removeprefix(COMMAND_BUTTON)))
    elif dialog and (value := dialog.chosen(button)) is not None:
        await _choose(turn, dialog, value)
    else:
        _remark(turn, dialog, Text("chat.stale_button"))


async def _typed(turn: Turn, dialog: Dialog | None, text: str) -> None:
    request = _request(turn.person, text)
    if dialog is None:
        await _do(turn, dialog, request)
    elif not turn.photos and (value := _typed_choice(dialog, text)) is not None:
        await _choose(turn, dialog, value)
    elif _answers(_step(dialog), text, request, photos=bool(turn.photos)):
        turn.text = text
        await _continue(turn, dialog)
    else:
        await _do(turn, dialog, request)


async def _keep_stray_photos(turn: Turn) -> None:
    """Files the message's photos if no handler has done so.

    A photo whose caption asked for something else is still evidence, unless a question holds it.
    """
    waiting = turn.asking and turn.asking.data.get("photos")
    if turn.photos and turn.person.current_account and not (turn.photos_kept or waiting):
        await turn.keep_photos()


def _typed_choice(dialog: Dialog, text: str) -> str | None:
    by_name = {label.casefold(): value for label, value in zip(dialog.labels, dialog.values, strict=True)}
    if _step(dialog).takes != "number":
        count = len(dialog.values) + ("no" not in dialog.values) if dialog.values else 0
        by_name |= {str(at + 1): dialog.chosen(dialog.button(at)) or "" for at in range(count)}
    if value := by_name.get(text.casefold().rstrip(".)։")):
        return value
    answer = answer_in(text)
    return answer if answer in dialog.values else None


def _answers(step: Step, text: str, request: Request, *, photos: bool) -> bool:
    if photos and not step.photos:
        return False
    if step.takes == "choice":
        return photos and request.command is None
    if step.takes == "free_text":
        alone = len(text.split()) == 1 or (request.command == "cancel" and request.bare)
        return request.command in (None, *COURTESIES) or not (text.startswith("/") or (alone and not photos))
    starts_afresh = request.card and (request.arguments or step.photos)
    return request.command in (None, *COURTESIES) and not starts_afresh


async def _choose(turn: Turn, dialog: Dialog, value: str) -> None:
    if value.startswith(COMMAND_BUTTON):
        await _press(turn, dialog, value)
    else:
        turn.choice = value
        await _continue(turn, dialog)


async def _continue(turn: Turn, dialog: Dialog) -> None:
    turn.answering = dialog
    if account := turn.person.own_account(dialog.account_id):
        turn.switch_to(account)
    await _step(dialog).handler(turn)


async def _do(turn: Turn, dialog: Dialog | None, request: Request) -> None:
    if request.other_card and turn.person.accounts:
        _remark(turn, dialog, Text("people.not_your_card"))
        return
    if account := _named_card(turn.person, request):
        turn.switch_to(account)
    command, turn.interrupted = request.command, dialog
    if command in (None, "card", *COURTESIES) and turn.person.accounts:
        if not turn.photos and _A_MONTH.fullmatch(request.arguments):
            command = "bill"
        elif (turn.photos and command != "card") or _is_a_reading(request.arguments):
            command = "read"
        elif account and command is None and not request.arguments:
            command = "cards"
    if command == "bill" and says_wrong(request.arguments):
        command, request = "claim", Request("claim")
    if command == "thanks":
        turn.asking = dialog
    if command == "cancel":
        menu.cancel(turn, was_asking=dialog is not None)
    elif command is not None and turn.offers(command):
        await run_command(turn, command, request.arguments)
    elif not turn.sms and linking.is_for_linking(turn, request.arguments):
        await run_command(turn, "link", request.arguments)
    elif dialog and dialog.step != step_name(unplanned.pass_to_staff):
        _remark(turn, dialog, Text("chat.choose_one"))
    elif not (turn.person.accounts and await unplanned.answer_unplanned(turn, request.arguments)):
        _not_understood(turn, dialog, request.arguments)


def _not_understood(turn: Turn, dialog: Dialog | None, text: str) -> None:
    if dialog:
        _remark(turn, dialog, Text("chat.choose_one"))
    elif not turn.person.accounts and any(map(str.isdigit, text)):
        linking.invite(turn, Text("people.typed_phone" if normalise_phone(text) else "people.link_first"))
    else:
        _remark(turn, None, Text("chat.lapsed" if turn.person.dialog else "chat.not_understood"))


def _is_a_reading(text: str) -> bool:
    written = parse_reading(text)
    # One digit alone answers a question that is no longer open; dashes in fours mark a code from staff.
    return (
        written.has_numbers
        and (written.only_a_reading or {"day", "night"} <= set(written.pieces))
        and len(text.strip(" .)։")) > 1
        and not linking.STAFF_CODE.fullmatch(text)
    )


def _remark(turn: Turn, dialog: Dialog | None, remark: Text) -> None:
    """Says why nothing was done, and what can be done now."""
    turn.answering = dialog
    if dialog:
        turn.ask_again(remark)
    elif turn.person.accounts:
        menu.offer_menu(turn, Text("chat.remark", remark=remark))
    else:
        linking.invite(turn, remark)


def _request(person: Person, text: str) -> Request:
    return command_finder().find(text, {account.card for account in person.accounts})


def _named_card(person: Person, request: Request) -> Account | None:
    return next((account for account in person.accounts if account.card == request.card), None)


def _step(dialog: Dialog) -> Step:
    return all_topics().steps[dialog.step]
