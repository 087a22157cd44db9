"""Strangers, and how they come to hold a card."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from bot.messages import Choice, Contact
from bot.registry import Topic, step_name
from bot.topics.menu import offer_menu
from bot.turn import Turn, command_button
from core.services.identity import linking
from core.services.identity.codes import CODE_DIGITS, digits_of
from core.services.identity.people import is_stopped_elsewhere, meet_person
from core.services.messaging.notifications import CODE_LIFETIME
from core.storage.accounts import Account
from locales import Text

topic = Topic()

STAFF_CODE = re.compile(r"[0-9]{4}-[0-9]{4}-[0-9]{4}")
_CARD = re.compile(r"(?<![\w-])(?=[\w-]*[0-9])[0-9A-Za-z][0-9A-Za-z-]{2,31}(?![\w-])")
_LIKE_A_PHONE = re.compile(r"(0|374|00374)[0-9]{8}")
_CARDS_NAMED = 8


def invite(turn: Turn, why: Text) -> None:
    """Tells someone who has no card how to get at one."""
    if turn.person.shared and not turn.person.accounts:  # A handler for holders, which hides the rest.
        turn.say(Text("holder.second.only_holders"))
    elif turn.sms:
        turn.say(Text("people.unknown_number"))
    else:
        turn.say(Text("common.paragraphs", paragraphs=[why, Text("people.how_to_link")]), ask_contact=True)


def is_for_linking(turn: Turn, text: str) -> bool:
    """Tells whether a message is meant to link a card.

    That is a code from staff, or a number from someone who has no card to send a reading for.
    """
    numbers = re.fullmatch(r"[№#]? ?[0-9][0-9-]{3,}|[0-9]{4} [0-9]{4} [0-9]{4}", text)
    return bool(STAFF_CODE.fullmatch(text) or (numbers and not turn.person.accounts))


async def take_contact(turn: Turn, contact: Contact) -> None:
    if not contact.own:
        invite(turn, Text("people.not_own_contact"))
        return
    # Telegram gives the number with its country code, but not always with the plus.
    phone = "+" + digits_of(contact.phone)
    linked = await linking.link_by_contact(turn.tx, person_id=turn.person.id, phone=phone)
    if not linked:
        turn.say(Text("people.contact_has_no_card"))
        return
    if turn.asking and turn.asking.step in map(step_name, (take_card, take_code)):
        turn.asking = None
    await _welcome_holder(turn, linked)
    if turn.asking:
        turn.answering = turn.asking
        turn.ask_again()


@topic.command("link", needs_card=False, free_text=True, help=Text("people.link.help"), order=72)
async def start_linking(turn: Turn) -> None:
    if turn.sms:
        turn.say(Text("people.link_by_sms"))
    elif any(map(str.isdigit, turn.text)):
        await take_card(turn)
    else:
        turn.say(Text("people.share_contact"), ask_contact=True)
        turn.ask(take_card, Text("people.ask_card"))


@topic.step("number")
async def take_card(turn: Turn) -> None:
    cards = _CARD.findall(turn.text)
    if len(digits_of(turn.text)) == linking.STAFF_CODE_DIGITS and not turn.text.isdigit():
        await _take_staff_code(turn)
    elif len(cards) != 1:
        turn.ask(take_card, Text("people.not_a_card"))
    elif own := next((account for account in turn.person.held if account.card == cards[0]), None):
        turn.switch_to(own)
        offer_menu(turn, Text("people.switched", card=own.card, address=own.address))
    elif len(cards[0]) == linking.STAFF_CODE_DIGITS and (
        account := await linking.link_by_staff_code(turn.tx, person_id=turn.person.id, code=cards[0])
    ):
        await _welcome_holder(turn, [account])
    else:
        await _send_code(turn, cards[0])


@topic.step("number")
async def take_code(turn: Turn) -> None:
    card, code = turn.data["card"], digits_of(turn.text)
    if turn.choice == "again" or turn.text == card:
        await _send_code(turn, card)
    elif len(code) == linking.STAFF_CODE_DIGITS:
        await _take_staff_code(turn)
    elif len(code) != CODE_DIGITS:
        turn.ask_again(Text("people.not_a_code", digits=CODE_DIGITS))
    elif account := await linking.link_by_code(turn.tx, person_id=turn.person.id, card=card, code=code):
        await _welcome_holder(turn, [account])
    else:
        turn.ask_again(Text("people.wrong_code"))


async def _send_code(turn: Turn, card: str) -> None:
    await linking.request_link_code(turn.tx, card=card, language=turn.language)
    turn.say(Text("people.link_code_sent", card=card, minutes=CODE_LIFETIME // timedelta(minutes=1)))
    if _LIKE_A_PHONE.fullmatch(card):
        turn.say(Text("people.typed_phone"), ask_contact=True)
    turn.ask(
        take_code, Text("people.ask_code"), Choice(Text("people.send_again"), "again"), data={"card": card}
    )


async def _take_staff_code(turn: Turn) -> None:
    if account := await linking.link_by_staff_code(turn.tx, person_id=turn.person.id, code=turn.text):
        await _welcome_holder(turn, [account])
    elif turn.answering:
        turn.ask_again(Text("people.wrong_code"))
    else:
        turn.say(Text("people.wrong_code"))


async def _welcome_holder(turn: Turn, linked: Sequence[Account]) -> None:
    fresh = await meet_person(turn.tx, channel=turn.person.channel, address=turn.person.address)
    turn.person = replace(turn.person, accounts=fresh.accounts, shared=fresh.shared)
    if len(linked) == 1:
        turn.switch_to(linked[0])
    cards = [Text("people.card", card=card.card, address=card.address) for card in linked[:_CARDS_NAMED]]
    if len(linked) > _CARDS_NAMED:
        cards.append(Text("people.more_cards", count=len(linked) - _CARDS_NAMED))
    # Apart from the menu: a message can take Telegram's contact button away, or carry buttons, but not both.
    turn.say(Text("people.linked", cards=cards, count=len(linked)))
    if fresh.shared.intersection(card.id for card in linked):
        turn.say(Text("holder.second.welcome"))
    if await is_stopped_elsewhere(turn.tx, turn.person):
        turn.say(Text("chat.reminders_off_by_sms"), command_button(Text("chat.turn_reminders_on"), "start"))
    if turn.asking is None:
        offer_menu(turn, Text("chat.what_next"))
