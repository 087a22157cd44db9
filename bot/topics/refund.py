"""REFUND: asking for a deposit back. Staff make the transfer, so the request becomes a case."""

from decimal import Decimal

from bot.registry import Topic
from bot.topics.bill import describe_balance
from bot.turn import Turn, yes_or_no
from core.services.billing.ledger.balances import balance
from core.services.cases.refund_requests import ask_for_refund
from locales import Text

topic = Topic()


@topic.command("refund", help=Text("billing.refund.help"), order=65)
async def offer_refund(turn: Turn) -> None:
    if deposit := await _deposit(turn):
        turn.ask(
            request_refund, Text("billing.refund.offer", card=turn.account.card, amount=deposit), yes_or_no()
        )


@topic.step()
async def request_refund(turn: Turn) -> None:
    if turn.choice == "no":
        turn.say(Text("billing.refund.kept"))
    elif await _deposit(turn):
        case = await ask_for_refund(turn.tx, account=turn.account, language=turn.language)
        turn.say(Text("billing.refund.filed", number=case.number, deadline=case.deadline))


async def _deposit(turn: Turn) -> Decimal | None:
    """Returns what the card has overpaid. Where there is none, the customer is told so."""
    owed = await balance(turn.tx, account_id=turn.account.id)
    if owed < 0:
        return -owed
    turn.say(Text("billing.refund.nothing", card=turn.account.card, standing=describe_balance(owed)))
    return None
