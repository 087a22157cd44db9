"""The conversation as a channel meets it: a message in, replies out."""

import asyncio
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import chain, repeat

from bot import applicants_by_sms
from bot.asides import open_dialog
from bot.confidential import is_confidential, last_asked_in_confidence, sends_papers
from bot.confidential_routing import route_in_confidence
from bot.dialog import Dialog
from bot.files import take_in_files
from bot.hearing import Heard
from bot.live import is_for_staff, record_turn, route_live, words_for_staff
from bot.messages import Incoming, Reply
from bot.parsing.echoes import SHORTEST_QUOTATION, is_reaction, without_quotations
from bot.parsing.languages import language_written
from bot.purposes import photo_purpose
from bot.registry import all_topics
from bot.repeats import count_repeat
from bot.routing import route
from bot.topics.emergency import advice_for, safety_line
from bot.turn import Turn
from core.clock import on_our_clock
from core.formats.folding import cleaned
from core.refusals import Refusal
from core.runtime import Runtime
from core.services.contracts.applications import has_ever_applied
from core.services.contracts.papers import PaperFile, is_pdf, take_in_papers
from core.services.conversations.customer_acts import present_conversation
from core.services.conversations.records import Conversation, conversation_by_id
from core.services.identity.dangers import report_danger
from core.services.identity.people import Person, find_person, meet_person, remember_person
from core.services.messaging.messages import HIDDEN
from core.services.photos.files import ReceivedFile, keep_files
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
    files: tuple[ReceivedFile, ...] = ()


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
    has_files = bool(incoming.photos or incoming.documents)
    prepared = Prepared(replace(incoming, text=own_words), heard, bool(text) and not (own_words or has_files))
    if heard.has_prose:
        await asyncio.to_thread(lambda: heard.danger)
    if not has_files or incoming.edited:
        return prepared
    now = incoming.sent_at or runtime.clock.now()
    async with runtime.read() as tx:
        person = await find_person(tx, channel=incoming.channel, address=incoming.sender)
        are_papers = person and incoming.photos and await sends_papers(tx, person, incoming, now)
        live = (
            await conversation_by_id(tx, person.conversation_id)
            if person and person.conversation_id
            else None
        )
    if person and are_papers:
        papers, refusals = await take_in_papers(runtime, person_id=person.id, contents=incoming.photos)
        refused, words = tuple(refusal.text for refusal in refusals), replace(prepared.incoming, photos=())
        return replace(prepared, incoming=words, papers=tuple(papers), refused_photos=refused)
    for_staff = bool(person and live and is_for_staff(live, person, incoming, heard, now))
    prepared = await _with_files(runtime, prepared, person, for_staff=for_staff)
    if person is None or not person.accounts or not (pictures := prepared.incoming.photos):
        return prepared
    account, of_meter = photo_purpose(person, heard, now)
    photos, refusals = await receive_photos(runtime, contents=pictures, account=account, read=of_meter)
    refused = (*prepared.refused_photos, *(refusal.text for refusal in refusals))
    return replace(prepared, photos=tuple(photos), refused_photos=refused)


async def take_turn(tx: Transaction, prepared: Prepared) -> Outcome:
    """Answers one message. Its effects and the dialog's new state are written in `tx`."""
    incoming, heard = prepared.incoming, prepared.heard
    stored = await meet_person(tx, channel=incoming.channel, address=incoming.sender)
    confidential = await is_confidential(tx, stored, incoming.text, edited=incoming.edited)
    if prepared.is_echo:
        return Outcome(stored, stored.reads, [], confidential)
    tx = replace(tx, actor=stored.actor, message_time=incoming.sent_at)
    live, leaves = await present_conversation(tx, stored), False
    await keep_files(tx, prepared.files)
    may_answer, repeats = await count_repeat(tx, stored, heard)
    person = replace(stored, blocked=False, repeats=repeats, written_language=_written_in(stored, heard, tx))
    is_unknown_number = person.channel == "sms" and not (
        person.accounts or await has_ever_applied(tx, person_id=person.id)
    )
    applying = may_answer and is_unknown_number and await applicants_by_sms.is_applying(tx, person)
    if may_answer and is_unknown_number and not applying:
        may_answer = not await UNKNOWN_NUMBER_ANSWERS.is_spent(tx, person.address)
    replies: list[Reply] = []
    if may_answer or live:
        turn = await _routed(tx, person, prepared, live, confidential=confidential)
        person = replace(turn.person, dialog=turn.asking.stored() if turn.asking else None)
        replies = turn.replies if may_answer else []
        live, leaves = turn.conversation or live, turn.leaves_conversation
        if is_unknown_number and replies and not all(reply.counted_apart for reply in replies):
            if applying:
                await applicants_by_sms.count_reply(tx, person)
            else:
                await UNKNOWN_NUMBER_ANSWERS.spend(tx, person.address)
            replies = [replace(_as_one(replies), counted_apart=True) if applying else _as_one(replies)]
    await remember_person(tx, before=stored, after=person)
    replies = await with_safety_advice(tx, person, heard, replies)
    if live:
        words = HIDDEN if confidential else words_for_staff(stored, incoming, has_files=bool(prepared.files))
        await record_turn(tx, live, person, words, replies, leaves=leaves)
    return Outcome(person, person.reads, replies, confidential)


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
    if person.accounts or (person.written_language and open_dialog(person, tx.sent_at)):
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


async def _with_files(
    runtime: Runtime, prepared: Prepared, person: Person | None, *, for_staff: bool
) -> Prepared:
    """Stores a message's voice notes and documents, and its pictures too if it is for staff."""
    incoming = prepared.incoming
    named = zip(chain(incoming.photo_names, repeat("")), incoming.photos, strict=False)
    pictures = () if for_staff else tuple(content for content in incoming.photos if not is_pdf(content))
    if not (files := [*(each for each in named if each[1] not in pictures), *incoming.documents]):
        return prepared
    if person is None or not (for_staff or person.held) or last_asked_in_confidence(person):
        return replace(
            prepared, incoming=replace(incoming, photos=pictures, unusable=incoming.unusable or "file")
        )
    kept, refused = await take_in_files(runtime, person, files)
    unusable = None if incoming.unusable in ("voice", "file") else incoming.unusable
    rest = replace(incoming, photos=pictures, unusable=unusable)
    return replace(prepared, incoming=rest, files=kept, refused_photos=refused)


async def _routed(
    tx: Transaction, person: Person, prepared: Prepared, live: Conversation | None, *, confidential: bool
) -> Turn:
    turn = Turn(tx, person, photos=prepared.photos, papers=prepared.papers, confidential=confidential)
    turn.has_files = bool(prepared.files)
    if first_sent := prepared.incoming.forwarded_at:
        turn.is_forwarded, turn.forwarded_at = True, on_our_clock(first_sent, now=turn.tx.now)
    try:
        async with undone_if_refused(tx):
            message = (prepared.incoming, prepared.heard, prepared.refused_photos)
            taken = await route_in_confidence(turn, *message) or (
                live and await route_live(turn, live, *message)
            )
            if not taken:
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
    turn.answering = answering and open_dialog(turn.person, turn.tx.sent_at)
    if turn.answering:
        turn.ask_again(refusal.text)
    else:
        turn.say(refusal.text)
    return turn
