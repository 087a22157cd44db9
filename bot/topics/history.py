"""HISTORY: recent bills and payments."""

from datetime import date

from bot.registry import Topic
from bot.turn import Turn
from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.bills import Bill, list_bills
from core.services.billing.ledger.overrun_bills import as_shown
from core.services.billing.ledger.payments import list_entries
from core.services.explanations.owed import describe_owed
from locales import Text

topic = Topic()

_BILLS, _BILLS_BY_SMS = 12, 3
_PAYMENTS, _PAYMENTS_BY_SMS = 5, 1


@topic.command("history", menu=Text("billing.history.menu"), help=Text("billing.history.help"), order=40)
async def show_history(turn: Turn) -> None:
    tx, account = turn.tx, turn.account
    bills = await list_bills(tx, account_id=account.id, limit=_BILLS_BY_SMS if turn.sms else _BILLS)
    paid = await latest_payments(turn, limit=_PAYMENTS_BY_SMS if turn.sms else _PAYMENTS)
    billed = [describe_month(await as_shown(tx, bill, account)) for bill in bills]
    parts = [
        Text("billing.history.bills", card=account.card, lines=billed)
        if bills
        else Text("billing.history.no_bills", card=account.card)
    ]
    if paid:
        parts.append(Text("billing.history.payments", lines=paid))
    parts.append(Text("common.lines", lines=describe_owed(await owed_on(tx, account_id=account.id))))
    buttons = [turn.button(Text("billing.button.chart"), "chart")] if bills else []
    turn.say(Text("billing.history.whole", parts=parts), buttons)


def describe_month(bill: Bill) -> Text:
    facts = {"month": bill.month, "kwh": bill.billed.total, "total": bill.total}
    if bill.overran:
        return Text("move.overran.month", cost=bill.corrected_cost, **facts)
    return Text("billing.history.bill" if bill.has_kwh else "external.history.bill", **facts)


async def latest_payments(turn: Turn, *, limit: int, since: date = date.min) -> list[Text]:
    """Words the latest payments on the card in hand, newest first."""
    entries = await list_entries(turn.tx, account_id=turn.account.id)
    # A payment that the bank took back is named as such. One that was never this card's is left out.
    taken_back = {entry.reverses_id for entry in entries if entry.cause == "reversed" and not entry.reversed}
    paid = [
        entry
        for entry in entries
        if entry.kind == "payment" and entry.day >= since and (not entry.reversed or entry.id in taken_back)
    ]
    return [
        Text(
            "billing.history.reversed"
            if entry.reversed
            else "golive.history.line"
            if entry.history
            else "billing.history.payment",
            day=entry.day,
            amount=abs(entry.amount),
        )
        for entry in sorted(paid, key=lambda entry: entry.day, reverse=True)[:limit]
    ]
