"""The conversation as a channel meets it: a message in, replies out."""

import asyncio
from dataclasses import dataclass, replace
from datetime import timedelta

from bot.asides import open_dialog
from bot.confidential import is_confidential, sends_papers
from bot.confidential_routing import route_in_confidence
from bot.dialog import Dialog
from bot.hearing import Heard
from bot.messages import Incoming, Reply
from bot.parsing.echoes import SHORTEST_QUOTATION, is_reaction, without_quotations
from bot.parsing.languages import language_written
from bot.registry import all_topics
from bot.repeats import count_repeat
from bot.routing import photo_purpose, route
from bot.topics.emergency import advice_for, safety_line
from bot.turn import Turn
from core.formats.folding import cleaned
from core.refusals import Refusal
from core.runtime import Runtime
from core.services.contracts.papers import PaperFile, is_pdf, take_in_papers
from core.services.identity.dangers import report_danger
from core.services.identity.people import Person, find_person, meet_person, remember_person
from core.services.photos.intake import ReceivedPhoto
from core.services.readings.meter_photos import receive_photos
from core.storage.allowances import Allowance
from core.storage.outbox import texts_sent
from core.storage.savepoints import undone_if_refused
from core.storage.transaction import Transaction
from locales import Language, Text

# Each answer costs money, and the sender may be another robot.
UNKNOWN_NUMBER_ANSWERS = Allowance("unknown_number", 3, timedelta(days=1))


@dataclass(frozen=True)
class Prepared:
    incoming: Incoming
    heard: Heard
    is_echo: bool = False  # only a reaction to one of our messages, or a quotation of one
    photos: tuple[ReceivedPhoto, ...] = ()
    refused_photos: tuple[Text, ...] = ()
    papers: tuple[PaperFile, ...] = ()


@dataclass(frozen=True)
class Outcome:
    person: Person
    language: Language
    replies: list[Reply]
    confidential: bool = False  # staff are not to see the message


async def prepare(runtime: Runtime, incoming: Incoming) -> Prepared:
    """Does the slow part of a turn, outside its transaction: the classifier's work, and reading photos."""
    text = cleaned(incoming.text)
    own_words = await _own_words(runtime, incoming, text)
    heard = Heard(own_words)
    prepared = Prepared(
        replace(incoming, text=own_words), heard, bool(text) and not (own_words or incoming.photos)
    )
    if heard.has_prose:
        await asyncio.to_thread(lambda: heard.danger)
    if not incoming.photos or incoming.edited:
        return prepared
    async with runtime.read() as tx:
        person = await find_person(tx, channel=incoming.channel, address=incoming.sender)
        are_papers = person is not None and await sends_papers(tx, person, incoming, runtime.clock.now())
    if person and are_papers:
        papers, refusals = await take_in_papers(runtime, person_id=person.id, contents=incoming.photos)
        refused, words = tuple(refusal.text for refusal in refusals), replace(prepared.incoming, photos=())
        return replace(prepared, incoming=words, papers=tuple(papers), refused_photos=refused)
    if any(map(is_pdf, incoming.photos)):
        pictures = tuple(content for content in incoming.photos if not is_pdf(content))
        incoming = replace(prepared.incoming, photos=pictures, unusable="file")
        prepared = replace(prepared, incoming=incoming)
    if person is None or not person.accounts or not incoming.photos:
        return prepared
    account, of_meter = photo_purpose(person, heard, runtime.clock.now())
    photos, refusals = await receive_photos(runtime, contents=incoming.photos, account=account, read=of_meter)
    return replace(prepared, photos=tuple(photos), refused_photos=tuple(refusal.text for refusal in refusals))


async def take_turn(tx: Transaction, prepared: Prepared) -> Outcome:
    """Answers one message. Its effects and the dialog's new state are written in `tx`."""
    incoming, heard = prepared.incoming, prepared.heard
    stored = await meet_person(tx, channel=incoming.channel, address=incoming.sender)
    confidential = await is_confidential(tx, stored, incoming.text, edited=incoming.edited)
    if prepared.is_echo:
        return Outcome(stored, stored.reads, [], confidential)
    tx = replace(tx, actor=stored.actor)
    may_answer, repeats = await count_repeat(tx, stored, heard)
    person = replace(stored, blocked=False, repeats=repeats, written_language=_written_in(stored, heard, tx))
    is_unknown_number = person.channel == "sms" and not person.accounts
    replies: list[Reply] = []
    if may_answer and not (is_unknown_number and await UNKNOWN_NUMBER_ANSWERS.is_spent(tx, person.address)):
        turn = await _routed(tx, person, prepared, confidential=confidential)
        person = replace(turn.person, dialog=turn.asking.stored() if turn.asking else None)
        replies = turn.replies
        if is_unknown_number and replies and not all(reply.counted_apart for reply in replies):
            await UNKNOWN_NUMBER_ANSWERS.spend(tx, person.address)
            replies = [_as_one(replies)]
    await remember_person(tx, before=stored, after=person)
    return Outcome(person, person.reads, await with_safety_advice(tx, person, heard, replies), confidential)


async def with_safety_advice(
    tx: Transaction, person: Person, heard: Heard, replies: list[Reply]
) -> list[Reply]:
    """Alerts staff to any danger in the message, and returns the replies with the advice before them."""
    if not heard.danger:
        return replies
    await report_danger(tx, person=person, words=heard.text, sure=heard.is_emergency)
    if heard.is_emergency or not replies:
        return [*await advice_for(tx, person, heard.text), *replies]
    paragraphs = [safety_line(tx, person, heard.text), replies[0].text]
    return [replace(replies[0], text=Text("common.paragraphs", paragraphs=paragraphs)), *replies[1:]]


def command_menu(language: Language) -> list[tuple[str, str]]:
    """Returns Telegram's menu: each command, and what it is for."""
    return [
        (command.name, command.menu.render(language))
        for command in all_topics().commands.values()
        if command.menu
    ]


def _written_in(person: Person, heard: Heard, tx: Transaction) -> Language | None:
    """Returns the language that someone with no card writes in. A name or address in a form changes none."""
    if person.accounts or (person.written_language and open_dialog(person, tx.now)):
        return person.written_language
    return language_written(heard.text) or person.written_language


async def _own_words(runtime: Runtime, incoming: Incoming, text: str) -> str:
    if is_reaction(text):
        return ""
    if len(text) < SHORTEST_QUOTATION or not Heard(text).has_prose:
        return text
    async with runtime.read() as tx:
        person = await find_person(tx, channel=incoming.channel, address=incoming.sender)
        cards = [account.id for account in person.accounts] if person else []
        return without_quotations(text, sent=await texts_sent(tx, address=incoming.sender, account_ids=cards))


async def _routed(tx: Transaction, person: Person, prepared: Prepared, *, confidential: bool) -> Turn:
    turn = Turn(tx, person, photos=prepared.photos, papers=prepared.papers, confidential=confidential)
    try:
        async with undone_if_refused(tx):
            message = (prepared.incoming, prepared.heard, prepared.refused_photos)
            if not await route_in_confidence(turn, *message):
                await route(turn, *message)
    except Refusal as refusal:
        # The card that they chose stays chosen, if they held it before this turn.
        chosen = person.own_account(turn.person.current_account_id)
        kept = replace(person, current_account_id=chosen.id) if chosen else person
        return _refused(Turn(tx, kept), turn.answering, refusal)
    return turn


def _as_one(replies: list[Reply]) -> Reply:
    """Joins the replies, saying nothing twice, so that they use one SMS of an allowance."""
    texts = {reply.text.render("en"): reply.text for reply in replies}
    return replace(replies[-1], text=Text("common.lines", lines=list(texts.values())))


def _refused(turn: Turn, answering: Dialog | None, refusal: Refusal) -> Turn:
    turn.answering = answering and open_dialog(turn.person, turn.tx.now)
    if turn.answering:
        turn.ask_again(refusal.text)
    else:
        turn.say(refusal.text)
    return turn
