"""PAYOUT: what was settled, its document, and the bank account that it goes to."""

import re

from bot.codes import with_code
from bot.messages import Choice
from bot.parsing.spelling import Words, skeleton, tokens
from bot.registry import Topic
from bot.topics.cards import run_command
from bot.topics.solar.asking import ask_for_code, button, passed_over
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.refusals import NotFound
from core.services.billing.changes.feedings import list_feedings
from core.services.billing.changes.memberships import list_memberships
from core.services.billing.ledger.payouts import list_payouts
from core.services.solar.bank_accounts import (
    bank_account_of,
    confirm_bank_account,
    refuse_after_phone_change,
    request_bank_account,
)
from core.services.solar.payout_notices import describe_payout, payout_document
from core.services.solar.records import live_application
from locales import Text

topic = Topic()

_SHOWN, _SHOWN_BY_SMS = 6, 2
_NUMBER = re.compile(r"[0-9][0-9 -]{8,}[0-9]")
_BANK = set(Words("bank", "բանկ հաշվեհամար", "банк").skeletons())


@topic.command(
    "payout",
    free_text=True,
    help=Text("solar.chat.payout.help"),
    order=63,
    words=Words("payout", "հատուցում հատուցման", "выплат"),
)
async def show_payouts(turn: Turn) -> None:
    tx, account = turn.tx, turn.account
    producer = await list_memberships(tx, account_id=account.id) or await live_application(
        tx, account_id=account.id
    )
    if not producer and not await list_feedings(tx, account_id=account.id):
        raise NotFound(Text("solar.not_a_producer", card=account.card))
    if _NUMBER.search(turn.text):
        await take_number(turn)
        return
    if any(skeleton(word[0]) in _BANK for word in tokens(turn.text)):
        await refuse_after_phone_change(tx, account=account)
        ask_for_bank_account(turn)
        return
    if not producer:
        await run_command(turn, "subcustomers")
        return
    payouts = (await list_payouts(tx, account_id=account.id, limit=None))[
        -(_SHOWN_BY_SMS if turn.sms else _SHOWN) :
    ]
    bank = await bank_account_of(tx, account.id)
    turn.say(
        paragraphs(
            turn,
            lines(*map(describe_payout, payouts))
            if payouts
            else Text("solar.chat.no_payouts", card=account.card),
            bank.saved if bank else Text("solar.chat.bank_hint"),
        ),
        button(turn, "payout bank"),
        attachment=payout_document(payouts[-1]) if payouts else None,
    )


def ask_for_bank_account(turn: Turn) -> None:
    turn.ask(take_number, Text("solar.chat.ask_bank"), Choice(Text("solar.choice.later"), "no"))


@topic.step("number")
async def take_number(turn: Turn) -> None:
    if passed_over(turn):
        turn.say(Text("solar.chat.bank_later"))
        return
    # Of two numbers neither is taken.
    written = " | ".join(_NUMBER.findall(turn.text))
    number = await request_bank_account(
        turn.tx, account=turn.account, written=written, language=turn.language
    )
    ask_for_code(turn, take_code, Text("solar.chat.to_save_bank", number=number), bank=number)


@topic.step("number")
async def take_code(turn: Turn) -> None:
    saved = await with_code(
        turn,
        lambda code: confirm_bank_account(
            turn.tx, account=turn.account, written=turn.data["bank"], code=code
        ),
    )
    if saved:
        turn.say(saved.saved)
