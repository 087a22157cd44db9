"""The conversation as a channel meets it: a message in, replies out."""

from dataclasses import dataclass, replace

from bot.dialog import Dialog
from bot.messages import Incoming, Reply
from bot.registry import all_topics
from bot.routing import open_dialog, photo_purpose, route
from bot.turn import Turn
from core.formats.folding import cleaned
from core.refusals import Refusal
from core.runtime import Runtime
from core.services.identity.people import Person, find_person, meet_person, remember_person
from core.services.photos.intake import ReceivedPhoto
from core.services.readings.meter_photos import receive_photos
from core.storage.savepoints import undone_if_refused
from core.storage.transaction import Transaction
from locales import Language, Text


@dataclass(frozen=True)
class Prepared:
    incoming: Incoming
    photos: tuple[ReceivedPhoto, ...] = ()
    refused_photos: tuple[Text, ...] = ()


@dataclass(frozen=True)
class Outcome:
    person: Person
    language: Language
    replies: list[Reply]


async def prepare(runtime: Runtime, incoming: Incoming) -> Prepared:
    """Does the slow part of a turn, done outside its transaction: cleaning, storing and reading photos."""
    incoming = replace(incoming, text=cleaned(incoming.text))
    if not incoming.photos or incoming.edited:
        return Prepared(incoming)
    async with runtime.read() as tx:
        person = await find_person(tx, channel=incoming.channel, address=incoming.sender)
    if person is None or not person.accounts:
        return Prepared(incoming)
    account, of_meter = photo_purpose(person, incoming.text, runtime.clock.now())
    photos, refusals = await receive_photos(runtime, contents=incoming.photos, account=account, read=of_meter)
    return Prepared(incoming, tuple(photos), tuple(refusal.text for refusal in refusals))


async def take_turn(tx: Transaction, prepared: Prepared) -> Outcome:
    """Answers one message. Its effects and the dialog's new state are written in `tx`."""
    incoming = prepared.incoming
    stored = await meet_person(tx, channel=incoming.channel, address=incoming.sender)
    person = replace(stored, blocked=False)
    tx = replace(tx, actor=person.actor)
    turn = Turn(tx, person, photos=prepared.photos)
    try:
        async with undone_if_refused(tx):
            await route(turn, incoming, prepared.refused_photos)
    except Refusal as refusal:
        # The card that they chose stays chosen, if they held it before this turn.
        chosen = person.own_account(turn.person.current_account_id)
        kept = replace(person, current_account_id=chosen.id) if chosen else person
        turn = _refused(Turn(tx, kept), turn.answering, refusal)
    person = replace(turn.person, dialog=turn.asking.stored() if turn.asking else None)
    await remember_person(tx, before=stored, after=person)
    return Outcome(person, person.reads, turn.replies)


def command_menu(language: Language) -> list[tuple[str, str]]:
    """Returns Telegram's menu: each command, and what it is for."""
    return [
        (command.name, command.menu.render(language))
        for command in all_topics().commands.values()
        if command.menu
    ]


def _refused(turn: Turn, answering: Dialog | None, refusal: Refusal) -> Turn:
    turn.answering = answering and open_dialog(turn.person, turn.tx.now)
    if turn.answering:
        turn.ask_again(refusal.text)
    else:
        turn.say(refusal.text)
    return turn
