"""Deciding what a message is: an answer to the open question, a command, a reading, or a sentence."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from bot import sentences
from bot.asides import is_aside, open_dialog, resume, take_aside
from bot.confidential import is_confidential_dialog
from bot.confidential_routing import why_unusable
from bot.dialog import COMMAND_BUTTON, Dialog
from bot.files import route_files
from bot.hearing import Heard
from bot.messages import Incoming
from bot.parsing import cues
from bot.parsing.commands import Request, answer_in
from bot.parsing.disowning import disowns_card
from bot.parsing.vocabulary import COURTESIES, STATEMENTS
from bot.parsing.wishes import says_no
from bot.purposes import (
    answers_step,
    caption_says_otherwise,
    figures_in,
    files_words,
    is_a_reading,
    named_card,
    request_in,
    step_of,
)
from bot.registry import command_finder
from bot.repeats import is_robots
from bot.statements import intent_of
from bot.topics import emergency, linking, menu, outage, sub_customers
from bot.topics.cards import run_answer, run_command
from bot.topics.cases.answering import ask_after_danger, take_case_answer
from bot.topics.cases.belonging import offer_to_file, own_case_in
from bot.topics.cases.finding import own_cases
from bot.topics.confirming import ask_first, needs_confirming
from bot.topics.unplanned import offer_topics
from bot.turn import Turn
from core.formats.phones import is_plainly_a_phone, normalise_phone
from locales import Text

_A_MONTH = re.compile(r"20[0-9]{2}-(0[1-9]|1[0-2])")
_NODS = ("👍", "🙏", "👌", "🙂", "❤")
_KINDS = {"claim": "billing_error", "object": "recalculation_objection", "ask": "inquiry"}
# What they describe or do takes a card, and an SMS sender cannot link one.
_NOT_FOR_UNKNOWN_NUMBERS = {"help", "menu", "link", "start", "stop"}


async def route(turn: Turn, incoming: Incoming, heard: Heard, refused_photos: Sequence[Text]) -> None:
    dialog = open_dialog(turn.person, turn.tx.sent_at)
    if heard.is_emergency and (incoming.edited or not files_words(turn.person, heard.text)):
        await _after_danger(turn, dialog, heard, edited=incoming.edited)
    elif incoming.edited:
        _remark(turn, dialog, Text("chat.edited"))
    elif incoming.contact:
        turn.asking = dialog
        await linking.take_contact(turn, incoming.contact)
    elif incoming.is_location:
        await _locate(turn, dialog, incoming.text)
    elif incoming.pressed is not None:
        await _press(turn, dialog, incoming.pressed)
    elif incoming.photos and not turn.person.accounts:
        linking.invite(turn, Text("people.photo_needs_link"))
    elif refused_photos and not (turn.photos or turn.has_files):
        _remark(turn, dialog, refused_photos[0])
    elif incoming.unusable and not (turn.photos or turn.has_files):
        for_papers = dialog is not None and is_confidential_dialog(dialog)
        _remark(turn, dialog, why_unusable(incoming.unusable, for_papers=for_papers))
    else:
        left_out = refused_photos[0] if refused_photos else None
        if left_out := left_out or (incoming.unusable and Text(f"chat.unusable.{incoming.unusable}")):
            turn.say(Text("chat.photo_left_out", why=left_out))
        if turn.photos or not (turn.has_files and await route_files(turn, dialog, heard)):
            await _typed(turn, dialog, heard)
    await _keep_stray_photos(turn)
    resume(turn)


async def _after_danger(turn: Turn, dialog: Dialog | None, heard: Heard, *, edited: bool) -> None:
    """Does what is left once the safety advice is given. A report of danger answers no open question."""
    if dialog:
        turn.suspended = dialog.waiting if dialog.kind == "passing" else dialog
    if not edited and await sub_customers.answer_host(turn, dialog, heard.text):
        return
    if topics := [] if edited else sentences.topics_asked(heard):
        turn.guessing = True
        await sentences.answer_topics(turn, topics, heard.text)
    elif not (turn.sms or turn.person.accounts):
        emergency.ask_where(turn)
    elif not (dialog or edited):
        await ask_after_danger(turn, heard)


async def _locate(turn: Turn, dialog: Dialog | None, location: str) -> None:
    if dialog and step_of(dialog).locations:
        turn.text = location
        await _continue(turn, dialog)
    elif dialog and dialog.kind == "question" and not dialog.step.startswith("outage."):
        _remark(turn, dialog, Text("chat.unusable.other"))
    else:
        outage.offer_to_report(turn, location)


async def _press(turn: Turn, dialog: Dialog | None, button: str) -> None:
    if button.startswith(COMMAND_BUTTON):
        await _do(turn, dialog, request_in(turn.person, button.removeprefix(COMMAND_BUTTON)))
    elif dialog and (value := dialog.chosen(button)) is not None:
        await _choose(turn, dialog, value)
    else:
        _remark(turn, dialog, Text("chat.stale_button"))


async def _typed(turn: Turn, dialog: Dialog | None, heard: Heard) -> None:
    text = heard.text
    request = request_in(turn.person, text)
    is_exact = command_finder().is_exact(text, request)
    if not is_exact:  # A keyword in a sentence is no command.
        request = Request(None, request.arguments if request.command is None else text, request.card)
    if dialog:
        if await take_case_answer(turn, heard, request, despite=dialog):
            return
        step = step_of(dialog)
        if not turn.photos and (value := _typed_choice(dialog, text)) is not None:
            await _choose(turn, dialog, value)
            return
        if step.emails and "@" in text and not text.startswith("/") and not _is_other_command(text, request):
            turn.text = text
            await _continue(turn, dialog)
            return
        if is_robots(heard):
            _remark(turn, dialog, Text("chat.not_understood"))
            return
        if cues.asks_to_wait(text) and not turn.photos:
            turn.answering = dialog
            turn.ask_again()
            return
        if is_aside(dialog, heard, request):
            await take_aside(turn, dialog, heard, request, partial(_afresh, turn, None, heard, request))
            return
        if answers_step(step, text, request, photos=bool(turn.photos)):
            turn.text = text
            await _continue(turn, dialog)
            return
    await _afresh(turn, dialog, heard, request)


def _is_other_command(text: str, request: Request) -> bool:
    """Tells whether a text with an address in it opens with a command word of its own."""
    return request.command not in (None, *COURTESIES) and "@" not in text.split()[0]


async def _afresh(turn: Turn, dialog: Dialog | None, heard: Heard, request: Request) -> None:
    """Takes a message that answers no open question."""
    is_free = dialog is None or (dialog.kind == "passing" and not dialog.waiting)
    if is_free and await take_case_answer(turn, heard, request):
        return
    if request.command is not None:
        if await _only_looks_like_filing(turn, heard, request):
            return
        if (turn.person.accounts or request.command == "supervisor") and needs_confirming(heard, request):
            if account := named_card(turn.person, request):
                turn.switch_to(account)
            await ask_first(turn, heard, request)
        else:
            await _do(turn, dialog, request, typed=heard.text)
    elif turn.person.accounts and _is_a_stray_phone(turn, dialog, request):
        await offer_topics(turn, heard.text, ["phone_change"])
    elif not heard.has_prose and not _is_worth_a_guess(heard.text):
        await _do(turn, dialog, request)
    elif turn.person.accounts and (figures := figures_in(heard.text, turn.person)):
        await _reading_and_more(turn, dialog, heard, figures)
    elif dialog and not _gives_way(dialog, heard) and not turn.photos:
        _remark(turn, dialog, Text("chat.choose_one"))
    else:
        turn.suspended = turn.suspended or (dialog.waiting if dialog else None)
        await _sentence(turn, heard, request)


async def _sentence(turn: Turn, heard: Heard, request: Request) -> None:
    """Answers a sentence for the card that it names, which does not become the current one."""
    current = turn.person.current_account_id
    if account := named_card(turn.person, request):
        turn.switch_to(account)
    if turn.photos and not caption_says_otherwise(heard):
        await run_answer(turn, "reading", heard.text)
    else:
        await sentences.answer_sentence(turn, heard)
    turn.person = replace(turn.person, current_account_id=current)


async def _only_looks_like_filing(turn: Turn, heard: Heard, request: Request) -> bool:
    """Answers CLAIM, ASK or OBJECT whose rest denies it or asks after a case. Returns False for any other."""
    words = request.arguments
    if request.command not in (*STATEMENTS, "reply") or not words or request.other_card:
        return False
    if request.command == "reply":
        if is_asking := heard.has_prose and "case_status" in heard.topics and cues.asks_for_an_answer(words):
            await run_answer(turn, "case_status", words)
        return is_asking
    intent = intent_of(heard, request)
    named = await own_case_in(turn, words.split()[0])
    if intent == "file" and not named:
        return False
    if intent == "sentence":
        await _sentence(turn, heard, request)
        return True
    if account := named_card(turn.person, request):
        turn.switch_to(account)
    if intent == "guide":
        await run_command(turn, request.command)
        return True
    turn.guessing = True
    adds_words = named and words != named and bool(await own_cases(turn, only_open=True))
    if intent == "follow_up" or (named and not (adds_words and turn.person.current_account)):
        await run_answer(turn, "case_status", words)
    elif turn.person.current_account:
        await offer_to_file(turn, _KINDS[request.command], words)
    else:
        await _sentence(turn, heard, request)
    return True


async def _reading_and_more(turn: Turn, dialog: Dialog | None, heard: Heard, figures: Request) -> None:
    rest = Heard(" ".join(part for part in cues.clauses(heard.text) if not any(map(str.isdigit, part))))
    topics = [name for name in sentences.topics_asked(rest) if name != "reading"] if rest.has_prose else []
    answers = [partial(run_answer, turn, name, rest.text) for name in topics[:1]]
    await sentences.answer_each(turn, [partial(_do, turn, dialog, figures), *answers])


def _is_a_stray_phone(turn: Turn, dialog: Dialog | None, request: Request) -> bool:
    is_asked = dialog is not None and dialog.kind == "question"
    return is_plainly_a_phone(request.arguments) and not (is_asked or turn.photos)


def _is_worth_a_guess(text: str) -> bool:
    """Tells whether known words that make no command, such as "my meter", still say something."""
    if disowns_card(text):
        return True
    if answer_in(text) or not any(map(str.isalpha, text)):
        return False
    return not is_a_reading(text) or cues.doubts_figures(text)


def _gives_way(dialog: Dialog, heard: Heard) -> bool:
    """Tells whether a sentence replaces the question. "Yes, go ahead" is a clumsy answer instead."""
    return dialog.kind != "question" and not answer_in(heard.text.split()[0])


async def _keep_stray_photos(turn: Turn) -> None:
    """Keeps a photo whose caption asked for something else, unless a question holds it. It is evidence."""
    waiting = turn.asking and turn.asking.data.get("photos")
    if turn.photos and turn.person.current_account and not (turn.photos_kept or waiting):
        await turn.keep_photos()


def _typed_choice(dialog: Dialog, text: str) -> str | None:
    by_name = {label.casefold(): value for label, value in zip(dialog.labels, dialog.values, strict=True)}
    if step_of(dialog).takes != "number":
        count = len(dialog.values) + ("no" not in dialog.values) if dialog.values else 0
        by_name |= {str(at + 1): dialog.chosen(dialog.button(at)) or "" for at in range(count)}
    if value := by_name.get(text.casefold().rstrip(".)։")):
        return value
    answer = (step_of(dialog).choice_in or answer_in)(text)
    if answer == "yes" and cues.has_question_mark(text):
        return None
    if answer is None and step_of(dialog).takes != "free_text" and says_no(text):
        answer = "no"
    return answer if answer in dialog.values else None


async def _choose(turn: Turn, dialog: Dialog, value: str) -> None:
    if value.startswith(COMMAND_BUTTON):
        await _press(turn, dialog, value)
    else:
        turn.choice = value
        await _continue(turn, dialog)


async def _continue(turn: Turn, dialog: Dialog) -> None:
    turn.answering, turn.suspended = dialog, dialog.waiting
    turn.forwarded_at = turn.forwarded_at or dialog.time_of("forwarded")
    if turn.choice is not None:
        turn.count_from_what_was_asked_about()
    if account := turn.person.own_account(dialog.account_id):
        turn.switch_to(account)
    await step_of(dialog).handler(turn)


async def _do(turn: Turn, dialog: Dialog | None, request: Request, *, typed: str = "") -> None:
    """Does what an exact command, bare figures or a nod asks for."""
    if request.other_card and turn.person.accounts:
        _remark(turn, dialog, Text("people.not_your_card"))
        return
    if account := named_card(turn.person, request):
        turn.switch_to(account)
    command, turn.interrupted, text = request.command, dialog, request.arguments
    if command in (None, "card", *COURTESIES) and turn.person.accounts:
        if not turn.photos and _A_MONTH.fullmatch(text):
            command = "bill"
        elif (turn.photos and command != "card") or is_a_reading(text):
            command = "read"
        elif account and command is None and not text:
            command = "cards"
    if command is None and text and not dialog and not text.strip("?՞ "):
        command = "help"
    if command == "thanks":
        turn.asking = dialog
    if turn.sms and not turn.person.accounts and command in _NOT_FOR_UNKNOWN_NUMBERS:
        linking.invite(turn, Text("people.link_first"))
    elif command == "cancel":
        menu.cancel(turn, was_asking=dialog is not None)
    elif command == "bill" and len(turn.person.accounts) > 1 and cues.names_debt(typed):
        await run_answer(turn, "bill", typed)
    elif command is not None and turn.offers(command):
        await run_command(turn, command, text)
    elif not turn.sms and linking.is_for_linking(turn, text):
        await run_command(turn, "link", text)
    elif dialog:
        _remark(turn, dialog, Text("chat.choose_one"))
    elif turn.person.accounts and _is_a_nod(turn, text):
        if not turn.sms:
            menu.offer_menu(turn, Text("chat.what_next"))
    elif not turn.person.accounts and any(map(str.isdigit, text)):
        linking.invite(turn, Text("people.typed_phone" if normalise_phone(text) else "people.link_first"))
    else:
        _remark(turn, None, Text("chat.lapsed" if turn.person.dialog else "chat.not_understood"))


def _is_a_nod(turn: Turn, text: str) -> bool:
    """Tells whether the text only acknowledges. After a lapsed question, "ok" is a late answer instead."""
    return not turn.person.dialog and (answer_in(text) == "yes" or text.startswith(_NODS))


def _remark(turn: Turn, dialog: Dialog | None, remark: Text) -> None:
    """Says why nothing was done, and what can be done now."""
    turn.answering = dialog
    if dialog:
        turn.ask_again(remark)
    elif turn.person.accounts:
        menu.offer_menu(turn, Text("chat.remark", remark=remark))
    else:
        linking.invite(turn, remark)
