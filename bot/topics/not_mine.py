"""NOTMINE: someone who has inherited a phone number takes it off a stranger's card."""

from dataclasses import replace

from bot.access import shared_in_hand
from bot.codes import with_code
from bot.messages import Choice
from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.topics.cards import ask_which_card, run_command
from bot.topics.information import support_phone
from bot.topics.linking import invite
from bot.topics.wording import lines
from bot.turn import Turn, yes_or_no
from core.services.identity.disowning import disown, request_disowning
from core.services.identity.people import meet_person
from core.storage.accounts import Account
from locales import Text

topic = Topic()

_WORDS = Words(exact="notmine disown իմըչէ imyche imche немоя немоё")


@topic.command("notmine", needs_card=False, help=Text("holder.disown.help"), order=77, words=_WORDS)
async def start_disowning(turn: Turn) -> None:
    own = turn.person.accounts
    if not own:
        if turn.sms:
            turn.say(Text("holder.disown.no_card"))
        else:
            invite(turn, Text("holder.disown.no_card"))
    elif len(own) > 1 and not turn.card_named:
        _ask_which(turn)
    elif shared_in_hand(turn.person) or not turn.account.phone:
        await run_command(turn, "unlink")
    else:
        account = turn.account
        question = Text("holder.disown.sure", card=account.card, ending=(account.phone or "")[-2:])
        turn.ask(confirm, question, yes_or_no(), data={"cards": [account.card]})


def _ask_which(turn: Turn) -> None:
    """Offers to leave all the cards at once, where they have one number."""
    own = turn.person.accounts
    if turn.person.shared or len({account.phone for account in own}) > 1 or not own[0].phone:
        ask_which_card(turn, "notmine")
        return
    choices = [Choice(Text("holder.disown.all"), "yes"), Choice(Text("holder.disown.one"), "one")]
    question = Text("holder.disown.which", count=len(own))
    turn.ask(confirm, question, *choices, data={"cards": [account.card for account in own]})


@topic.step()
async def confirm(turn: Turn) -> None:
    if turn.choice == "one":
        ask_which_card(turn, "notmine")
    elif turn.choice == "yes" and (cards := _cards(turn)):
        await request_disowning(turn.tx, cards=cards, language=turn.language)
        turn.ask(take_code, Text("holder.ask_code", ending=(cards[0].phone or "")[-2:]), data=turn.data)
    else:
        turn.say(Text("holder.nothing_changed"))


@topic.step("number")
async def take_code(turn: Turn) -> None:
    person = turn.person
    if not (cards := _cards(turn)):
        turn.say(Text("holder.disown.no_card"))
    elif await with_code(turn, lambda code: disown(turn.tx, cards=cards, code=code)):
        fresh = await meet_person(turn.tx, channel=person.channel, address=person.address)
        turn.person = replace(person, accounts=fresh.held, current_account_id=None, language=turn.language)
        turn.say(lines(Text("holder.disown.done", card=cards[0].card, count=len(cards)), support_phone(turn)))


def _cards(turn: Turn) -> list[Account]:
    return [account for account in turn.person.held if account.card in turn.data["cards"]]
