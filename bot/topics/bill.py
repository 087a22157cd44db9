"""BILL: a month's bill, the balance, and why a bill is late."""

from bot.messages import Choice
from bot.parsing.months import month_in
from bot.registry import Topic
from bot.turn import Turn, in_pairs
from core.rules.months import Month
from core.services.billing.ledger.balances import debt_of, owed_on
from core.services.billing.ledger.bills import Bill, BillLine, find_bill
from core.services.billing.ledger.holds import HeldBill, list_held_bills
from core.services.explanations.owed import describe_owed
from locales import Text

topic = Topic()


@topic.command("bill", menu=Text("billing.menu"), help=Text("billing.help"), order=20)
async def show_bill(turn: Turn) -> None:
    tx, account = turn.tx, turn.account
    month = month_in(turn.text, today=tx.today)
    bill = await find_bill(tx, account_id=account.id, month=month)
    owed = await owed_on(tx, account_id=account.id)
    held = None if bill and month else await _held_bill(turn, month)
    balance_lines = describe_owed(owed)
    if owed.to_pay and not turn.sms and (overdue := (await debt_of(tx, account_id=account.id)).overdue):
        balance_lines.insert(1, Text("billing.overdue", amount=overdue))
    if bill:
        turn.say(_describe(turn, bill, balance_lines), *in_pairs(_buttons(turn, bill)))
    elif held:
        turn.say(Text("billing.card_balance", card=account.card, standing=balance_lines))
    else:
        none = Text("billing.none_for", month=month) if month else Text("billing.none_yet")
        text = Text("billing.no_bill", card=account.card, none=none, standing=balance_lines)
        turn.say(text, turn.button(Text("billing.history.menu"), "history"))
    if held and held.needs_reading:
        text = Text("billing.held_for_reading", month=held.month, cause=held.text)
        turn.say(text, turn.button(Text("reading.menu"), "read"))
    elif held:
        turn.say(Text("billing.held", month=held.month, cause=held.text))


async def _held_bill(turn: Turn, month: Month | None) -> HeldBill | None:
    """Returns the card's earliest held bill, which holds up those after it."""
    held = await list_held_bills(turn.tx, account_id=turn.account.id)
    return next(
        (bill for bill in held if month is None or bill.month <= month < Month.of(turn.tx.today)), None
    )


def _describe(turn: Turn, bill: Bill, balance_lines: list[Text]) -> Text:
    if turn.sms:
        return Text(
            "billing.brief" if bill.basis == "read" else "billing.brief_estimated",
            card=bill.card,
            month=bill.month,
            kwh=bill.billed.total,
            total=bill.total,
            due=bill.due,
            standing=balance_lines,
        )
    lines = [*map(_describe_line, bill.lines), Text("billing.total", total=bill.total)]
    if bill.total > 0:
        lines.append(Text("billing.due", due=bill.due))
    notes = [] if bill.basis == "read" else [Text(f"billing.basis.{bill.basis}")]
    if bill.netted:
        notes.append(Text("billing.netted", used=bill.used.total, exported=bill.exported.total))
    heading = Text("billing.heading", month=bill.month, card=bill.card, address=turn.account.address)
    blocks = [Text("common.lines", lines=block) for block in (lines, notes, balance_lines) if block]
    return Text("common.paragraphs", paragraphs=[heading, *blocks])


def _describe_line(line: BillLine) -> Text:
    if line.kwh is None or line.rate is None:
        return Text("billing.line", label=line.label, amount=line.amount)
    return Text("billing.priced_line", label=line.label, kwh=line.kwh, rate=line.rate, amount=line.amount)


def _buttons(turn: Turn, bill: Bill) -> list[Choice]:
    return [
        turn.button(Text("billing.button.why"), f"why {bill.month}"),
        turn.button(Text("billing.button.pdf"), f"pdf {bill.month}"),
        turn.button(Text("billing.history.menu"), "history"),
        turn.button(Text("billing.button.claim"), "claim"),
    ]
