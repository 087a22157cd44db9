"""Holding several cards: asking which one, switching, and letting one go."""

import re
from collections.abc import Sequence
from dataclasses import replace

from bot.messages import Choice
from bot.parsing.readings import parse_reading
from bot.registry import Topic, all_topics
from bot.topics.linking import invite
from bot.topics.menu import offer_menu
from bot.turn import Turn, command_button, yes_or_no
from core.services.identity.linking import unlink
from core.services.identity.second_people import give_up_access
from core.services.photos.intake import ReceivedPhoto
from core.storage.accounts import Account
from locales import Text

topic = Topic()

# With the way out, SMS choices stay single digits. Other cards are named by their number.
CARDS_OFFERED = 8
_ADDRESS_CHARACTERS_BY_SMS = 30


async def run_command(turn: Turn, name: str, arguments: str = "") -> None:
    """Runs a command as if it were typed, first asking for the card where it needs one."""
    command = all_topics().commands[name]
    turn.text, turn.choice, turn.answering = arguments, None, None
    if not command.needs_card or turn.person.current_account:
        await command.handler(turn)
    elif turn.person.accounts:
        ask_which_card(turn, name)
    elif command.without_card:
        await command.without_card(turn)
    else:
        invite(turn, Text("people.link_first"))


async def run_answer(turn: Turn, name: str, sentence: str) -> None:
    """Answers a sentence on one of the classifier's topics, first asking for the card where it needs one."""
    answer = all_topics().answers[name]
    turn.text, turn.choice, turn.answering, turn.guessing = sentence, None, None, True
    if not answer.needs_card or turn.person.current_account:
        await answer.handler(turn)
    elif turn.person.accounts:
        ask_which_card(turn, name, is_answer=True)
    else:
        invite(turn, Text("people.link_first"))


def ask_which_card(turn: Turn, command: str, *, is_answer: bool = False) -> None:
    """Asks which card is meant, and then runs `command` with this turn's text and photos."""
    question = Text("people.which_card")
    if len(turn.person.accounts) > CARDS_OFFERED:
        question = Text("people.which_of_many", count=len(turn.person.accounts))
    data = {"command": command, "arguments": turn.text, "photos": turn.photos, "is_answer": is_answer}
    turn.ask(choose_card, question, *card_choices(turn.person.accounts, sms=turn.sms), data=data)


@topic.step("words")
async def choose_card(turn: Turn) -> None:
    card = turn.choice or turn.text.strip(" .։№#")
    account = next((own for own in turn.person.accounts if own.card == card), None)
    if account is None and turn.data["command"] == "read" and _is_a_register(turn, card):
        # Night came on the heels of day, before its sender saw the question.
        turn.text = f"{turn.data['arguments']}; {card}"
        turn.photos = tuple(map(ReceivedPhoto.restored, turn.data["photos"]))
        ask_which_card(turn, "read")
        return
    if account is None and turn.data["command"] != "read" and _is_a_whole_reading(turn.text):
        await run_command(turn, "read", turn.text)
        return
    if account is None:
        turn.ask_again(Text("people.not_your_card"))
        return
    turn.count_from_what_was_asked_about()
    turn.switch_to(account)
    turn.photos = tuple(map(ReceivedPhoto.restored, turn.data["photos"]))
    run = run_answer if turn.data.get("is_answer") else run_command
    await run(turn, turn.data["command"], turn.data["arguments"])


@topic.command(
    "cards", needs_card=False, menu=Text("people.cards.menu"), help=Text("people.cards.help"), order=70
)
async def show_cards(turn: Turn) -> None:
    own = turn.person.accounts
    if not own:
        invite(turn, Text("people.link_first"))
    elif turn.card_named:
        offer_menu(turn, Text("people.switched", card=turn.account.card, address=turn.account.address))
    elif turn.sms and len(own) > 1:
        ask_which_card(turn, "cards")
    else:
        current = turn.person.current_account
        lines = [
            Text(
                "people.card_in_use" if card == current else "people.card",
                card=card.card,
                address=card.address,
            )
            for card in own[:CARDS_OFFERED]
        ]
        if len(own) > CARDS_OFFERED:
            lines.append(Text("people.more_cards", count=len(own) - CARDS_OFFERED))
        others = card_choices([card for card in own[:CARDS_OFFERED] if card != current])
        turn.say(
            Text("people.your_cards", cards=lines, count=len(own)),
            *(command_button(choice.label, f"{choice.value} cards") for choice in others),
            [
                command_button(Text("people.add_card"), "link"),
                command_button(Text("people.remove_card"), "unlink"),
            ],
        )


@topic.command("unlink", help=Text("people.unlink.help"), order=74)
async def start_unlinking(turn: Turn) -> None:
    if turn.sms and not turn.person.shared:
        turn.say(Text("people.unlink_by_sms"))
    elif len(turn.person.accounts) > 1 and not turn.card_named:
        ask_which_card(turn, "unlink")
    elif turn.account.id in turn.person.shared:
        turn.ask(confirm_unlinking, Text("holder.second.leave_sure", card=turn.account.card), yes_or_no())
    elif turn.sms:
        turn.say(Text("people.unlink_by_sms"))
    else:
        turn.ask(confirm_unlinking, Text("people.unlink_sure", card=turn.account.card), yes_or_no())


@topic.step()
async def confirm_unlinking(turn: Turn) -> None:
    account = turn.account
    if turn.choice == "no":
        offer_menu(turn, Text("people.still_linked", card=account.card))
        return
    person = turn.person
    if account.id in person.shared:
        await give_up_access(turn.tx, account=account, person_id=person.id, address=person.address)
    else:
        await unlink(turn.tx, account_id=account.id, person_id=person.id)
    kept = tuple(own for own in turn.person.accounts if own != account)
    turn.person = replace(
        person,
        accounts=kept,
        shared=person.shared - {account.id},
        current_account_id=None,
        language=turn.language,
    )
    turn.say(Text("people.unlinked", card=account.card), command_button(Text("people.add_card"), "link"))


def _is_a_register(turn: Turn, text: str) -> bool:
    """Tells whether the text is a register's value rather than a card.

    Such a number follows another, and is too short to be a card mistyped.
    """
    shortest = min(len(account.card) for account in turn.person.accounts)
    whole = re.fullmatch(r"([0-9]{2,})([.,][0-9]+)?", text)
    return bool(whole and len(whole[1]) < shortest and parse_reading(turn.data["arguments"]).has_numbers)


def _is_a_whole_reading(text: str) -> bool:
    written = parse_reading(text)
    ways = written.ways(("day", "night")) if written.only_a_reading else []
    return bool(ways) and all(len(way) > 1 for way in ways)


def card_choices(accounts: Sequence[Account], *, sms: bool = False) -> list[Choice]:
    return [
        Choice(
            Text("people.card_choice", card=account.card, address=_address(account, sms=sms)), account.card
        )
        for account in accounts[:CARDS_OFFERED]
    ]


def _address(account: Account, *, sms: bool) -> str:
    """Returns the address, or by SMS the end of a long one, where the street and the flat are."""
    if not sms or len(account.address) <= _ADDRESS_CHARACTERS_BY_SMS:
        return account.address
    end = account.address[-_ADDRESS_CHARACTERS_BY_SMS:]
    return f"...{end.partition(' ')[2] or end}"
