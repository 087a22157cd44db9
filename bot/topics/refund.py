"""REFUND: asking for a deposit back. Staff make the transfer, so the request becomes a case."""

from decimal import Decimal

from bot.registry import Topic
from bot.turn import Turn, yes_or_no
from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.plans import plan_of
from core.services.cases.refund_requests import ask_for_refund
from core.services.explanations.owed import describe_owed
from locales import Text

topic = Topic()


@topic.command("refund", help=Text("billing.refund.help"), order=65)
async def offer_refund(turn: Turn) -> None:
    if deposit := await _deposit(turn):
        key = "move.refund.offer" if turn.account.closed_on else "billing.refund.offer"
        why = Text("equal.refund") if await plan_of(turn.tx, account_id=turn.account.id) else None
        turn.ask(request_refund, Text(key, card=turn.account.card, amount=deposit), yes_or_no(), why=why)


@topic.step()
async def request_refund(turn: Turn) -> None:
    if turn.choice == "no":
        turn.say(Text("move.refund.kept" if turn.account.closed_on else "billing.refund.kept"))
    elif await _deposit(turn):
        case = await ask_for_refund(turn.tx, account=turn.account, language=turn.language)
        turn.say(Text("billing.refund.filed", number=case.number, deadline=case.deadline))


async def _deposit(turn: Turn) -> Decimal | None:
    """Returns what the card has overpaid. Where there is none, the customer is told so."""
    owed = await owed_on(turn.tx, account_id=turn.account.id)
    if owed.deposit:
        return owed.deposit
    standing = Text("common.lines", lines=describe_owed(owed))
    turn.say(Text("billing.refund.nothing", card=turn.account.card, standing=standing))
    return None
