"""PHONE: changing the card's number."""

import re
from dataclasses import replace

from bot.codes import with_code
from bot.parsing.wishes import wants_no_change
from bot.registry import Topic
from bot.turn import Turn, yes_or_no
from core.formats.phones import normalise_phone
from core.services.identity import phone_change
from core.services.identity.linking import link_through_new_phone
from core.services.identity.people import meet_person
from locales import Text

topic = Topic()

_NUMBER = re.compile(r"[+(]*[0-9][0-9 ().\-/]*[0-9]")
_LAST_DIGITS_SHOWN = 2


@topic.command("phone", help=Text("people.phone.help"), order=76)
async def start_changing(turn: Turn) -> None:
    if _NUMBER.search(turn.text):
        await take_number(turn)
    else:
        turn.ask(take_number, Text("people.phone.ask", card=turn.account.card))


@topic.answer("phone_change", label=Text("talk.label.phone_change"))
async def answer_phone_change(turn: Turn) -> None:
    named = {normalise_phone(number) for number in _NUMBER.findall(turn.text)} - {None, turn.account.phone}
    if not named and wants_no_change(turn.text):
        turn.say(Text("talk.phone_kept"))
    elif len(named) == 1:
        phone = named.pop()
        question = Text("talk.phone_sure", card=turn.account.card, phone=phone)
        turn.ask(confirm_number, question, yes_or_no(), data={"phone": phone})
    else:
        turn.ask(take_number, Text("people.phone.ask", card=turn.account.card))


@topic.step()
async def confirm_number(turn: Turn) -> None:
    if turn.choice == "yes":
        turn.text = turn.data["phone"]
        await take_number(turn)
    else:
        turn.say(Text("talk.phone_kept"))


@topic.step("number")
async def take_number(turn: Turn) -> None:
    account = turn.account
    # Of "from … to …" neither is taken: the refusal asks for the new number alone.
    written = " | ".join(_NUMBER.findall(turn.text))
    phone = await phone_change.request_phone_change(
        turn.tx, account=account, written=written, language=turn.language
    )
    if account.phone:
        question = Text("people.phone.first_code", phone=phone, ending=account.phone[-_LAST_DIGITS_SHOWN:])
        turn.ask(take_first_code, question, data={"phone": phone})
    else:
        _ask_second_code(turn, phone)


@topic.step("number")
async def take_first_code(turn: Turn) -> None:
    phone = turn.data["phone"]
    if await with_code(
        turn,
        lambda code: phone_change.approve_phone_change(
            turn.tx, account=turn.account, phone=phone, code=code, language=turn.language
        ),
    ):
        _ask_second_code(turn, phone)


@topic.step("number")
async def take_second_code(turn: Turn) -> None:
    phone, person = turn.data["phone"], turn.person
    changed = await with_code(
        turn,
        lambda code: phone_change.complete_phone_change(
            turn.tx, account=turn.account, phone=phone, code=code
        ),
    )
    if not changed:
        return
    if not turn.sms:
        await link_through_new_phone(turn.tx, person_id=person.id, account=changed)
    fresh = await meet_person(turn.tx, channel=person.channel, address=person.address)
    turn.person = replace(person, accounts=fresh.accounts, language=turn.language)
    turn.say(Text("people.phone.changed", card=changed.card, phone=phone))


def _ask_second_code(turn: Turn, phone: str) -> None:
    turn.ask(take_second_code, Text("people.phone.second_code", phone=phone), data={"phone": phone})
