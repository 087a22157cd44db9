"""EMAIL and PAPER: getting every bill by e-mail or by post."""

import re

from bot.codes import with_code
from bot.messages import Choice
from bot.parsing.bill_delivery import wants_to_stop
from bot.parsing.spelling import Words, skeletons_in
from bot.registry import Topic
from bot.topics.cards import ask_which_card
from bot.turn import Turn, yes_or_no
from core.rules.months import Month
from core.services.bill_delivery import by_email, by_post
from core.storage.bill_emails import BillEmail
from locales import Text

topic = Topic()

_EMAIL = Words("email", "էլփոստ իմեյլ", "имейл емейл", "elpost")
_PAPER = Words("paper", "թղթային", "бумаг", "txtayin бумажный")
_STOP = set(Words(exact="stop off unsubscribe ստոպ դադարեցնել անջատել стоп отключить").skeletons())
_AROUND_AN_ADDRESS = '<>()«»".,;:։!'
_LAST_DIGITS_SHOWN = 2


@topic.command("email", free_text=True, help=Text("mail.email.help"), order=77, words=_EMAIL)
async def manage_email(turn: Turn) -> None:
    present = await by_email.bill_email(turn.tx, account=turn.account)
    if len(turn.person.accounts) > 1 and not turn.card_named and (turn.guessing or not turn.text):
        ask_which_card(turn, "email")
    elif _says_only_stop(turn):
        await _stop_email(turn)
    elif wants_to_stop(turn.text) and "@" not in turn.text and not present:
        turn.say(Text("mail.email.none", card=turn.account.card))
    elif not turn.tx.settings.smtp_url:
        turn.say(Text("mail.email.off"))
    elif "@" in turn.text and not (turn.guessing and wants_to_stop(turn.text)):
        await take_address(turn)
    elif present:
        choices = [Choice(Text("mail.change"), "change"), Choice(Text("mail.stop"), "stop")]
        turn.ask(take_change, _where_bills_go(turn, present), choices)
    else:
        turn.account.require_open()
        turn.ask(take_address, Text("mail.email.ask", card=turn.account.card))


@topic.step(emails=True)
async def take_change(turn: Turn) -> None:
    if turn.choice == "stop":
        await _stop_email(turn)
    elif turn.choice:
        turn.ask(take_address, Text("mail.email.ask", card=turn.account.card))
    else:
        await take_address(turn)


@topic.step("words", emails=True)
async def take_address(turn: Turn) -> None:
    account = turn.account
    # Of two addresses neither is taken, nor the end of one that was typed with a space in it.
    named = [word.strip(_AROUND_AN_ADDRESS) for word in re.findall(r"(?:\S+[._-] +)?\S+", turn.text)]
    written = " ".join(word for word in named if "@" in word)
    address = await by_email.request_email(turn.tx, account=account, written=written, language=turn.language)
    ending = (account.phone or "")[-_LAST_DIGITS_SHOWN:]
    turn.ask(take_phone_code, Text("mail.phone_code", ending=ending), data={"address": address})


@topic.step("number", emails=True)
async def take_phone_code(turn: Turn) -> None:
    address = turn.data["address"]
    if "@" in turn.text:
        await take_address(turn)
    elif await with_code(
        turn,
        lambda code: by_email.approve_email(
            turn.tx, account=turn.account, address=address, code=code, language=turn.language
        ),
    ):
        turn.ask(take_email_code, Text("mail.email.second_code", address=address), data={"address": address})


@topic.step("number", emails=True)
async def take_email_code(turn: Turn) -> None:
    address = turn.data["address"]
    if "@" in turn.text:
        await take_address(turn)
    elif confirmed := await with_code(
        turn, lambda code: by_email.confirm_email(turn.tx, account=turn.account, address=address, code=code)
    ):
        turn.say(Text("mail.email.done", state=_where_bills_go(turn, confirmed)))


@topic.command("paper", free_text=True, help=Text("mail.paper.help"), order=78, words=_PAPER)
async def manage_paper(turn: Turn) -> None:
    account = turn.account
    if len(turn.person.accounts) > 1 and not turn.card_named:
        ask_which_card(turn, "paper")
    elif since := await by_post.paper_since(turn.tx, account=account):
        turn.ask(take_paper_stop, Text("mail.paper.ask_stop"), yes_or_no(), why=_on_paper(turn, since))
    elif _says_only_stop(turn) or wants_to_stop(turn.text):
        turn.say(Text("mail.paper.none", card=account.card))
    else:
        postage = await by_post.postage_for(turn.tx, account=account)
        offer = Text("mail.paper.offer", card=account.card, address=account.address, postage=postage)
        turn.ask(take_paper_start, offer, yes_or_no())


@topic.step()
async def take_paper_start(turn: Turn) -> None:
    if turn.choice != "yes":
        turn.say(Text("mail.unchanged"))
        return
    await by_post.request_paper(turn.tx, account=turn.account, language=turn.language)
    ending = (turn.account.phone or "")[-_LAST_DIGITS_SHOWN:]
    turn.ask(take_paper_code, Text("mail.phone_code", ending=ending))


@topic.step("number")
async def take_paper_code(turn: Turn) -> None:
    if since := await with_code(
        turn, lambda code: by_post.confirm_paper(turn.tx, account=turn.account, code=code)
    ):
        turn.say(Text("mail.paper.done", state=_on_paper(turn, since)))


@topic.step()
async def take_paper_stop(turn: Turn) -> None:
    if turn.choice == "yes":
        await by_post.stop_paper(turn.tx, account=turn.account)
        turn.say(Text("mail.paper.stopped", card=turn.account.card))
    else:
        turn.say(Text("mail.unchanged"))


def _says_only_stop(turn: Turn) -> bool:
    words = skeletons_in(turn.text)
    return len(words) == 1 and words[0] in _STOP


async def _stop_email(turn: Turn) -> None:
    await by_email.stop_email(turn.tx, account=turn.account)
    turn.say(Text("mail.email.stopped", card=turn.account.card))


def _where_bills_go(turn: Turn, to: BillEmail) -> Text:
    first = _first_bill(turn, to.from_month)
    return Text("mail.email.on", card=turn.account.card, address=to.address, first=first)


def _on_paper(turn: Turn, since: Month) -> Text:
    return Text("mail.paper.on", card=turn.account.card, first=_first_bill(turn, since))


def _first_bill(turn: Turn, month: Month | None) -> Text:
    if month and month >= Month.of(turn.tx.today):
        return Text("mail.from_bill", month=month, sent=month + 1)
    return Text("mail.from_next_bill")
