"""BILL: a month's bill, the balance, and why a bill is late."""

from bot.messages import Choice
from bot.parsing.cues import looks_ahead
from bot.parsing.months import month_in, months_spoken_of
from bot.registry import Topic
from bot.topics.cards import CARDS_OFFERED, ask_which_card
from bot.topics.first_sum import first_sum
from bot.topics.history import describe_month
from bot.topics.linking import invite
from bot.topics.wording import paragraphs
from bot.turn import Turn, command_button, in_pairs
from core.rules.months import Month
from core.services.billing.calculation.cards import load_readings
from core.services.billing.ledger.balances import Debt, debts_behind, debts_of, owed_on
from core.services.billing.ledger.bills import Bill, BillLine
from core.services.billing.ledger.holds import HeldBill, list_held_bills
from core.services.billing.ledger.plans import plan_of
from core.services.billing.ledger.supplementary_bills import list_supplementary_bills
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.services.explanations.bill import shown_bill
from core.services.explanations.owed import describe_owed
from core.services.reports.forecast import forecast_month, netted_month_awaiting_bill
from core.storage.accounts import Account
from core.storage.rarities import rarities_of
from locales import Text

topic = Topic()

_MONTHS_ANSWERED = 2
_CARDS_LISTED = 20
_SUPPLEMENTS_SHOWN = 3


@topic.command("bill", menu=Text("billing.menu"), help=Text("billing.help"), order=20)
async def show_bill(turn: Turn) -> None:
    await _show_month(turn, month_in(turn.text, today=turn.tx.today))


@topic.answer("bill", label=Text("talk.label.bill"), needs_card=False)
async def answer_bill(turn: Turn) -> None:
    months = months_spoken_of(turn.text, today=turn.tx.today)[:_MONTHS_ANSWERED]
    person = turn.person
    if not person.accounts:
        invite(turn, Text("people.link_first"))
    elif len(person.accounts) > 1 and not (months or turn.card_named):
        await _show_every_card(turn)
    elif not person.current_account:
        ask_which_card(turn, "bill", is_answer=True)
    else:
        forecast = await forecast_month(turn.tx, account=turn.account, or_finished=True)
        if forecast and months and forecast.month in months:
            months.remove(forecast.month)
            turn.say(forecast.text)
            if not months:
                return
        elif forecast and not months and (forecast.is_finished or looks_ahead(turn.text)):
            turn.say(forecast.text)
        netted = None if forecast else await netted_month_awaiting_bill(turn.tx, account=turn.account)
        if netted and (not months or netted in months):
            turn.say(Text("forecast.finished_netted", month=netted))
        if not months:
            await _show_month(turn, None)
        for month in months:
            await _show_month(turn, month)


async def _show_every_card(turn: Turn) -> None:
    """Lists what each card has to pay and by when. Those that owe come first, so none is cut off."""
    accounts = turn.person.accounts
    debts = await debts_of(turn.tx, account_ids=[account.id for account in accounts])
    shown = sorted(accounts, key=lambda account: not debts[account.id].to_pay)[:_CARDS_LISTED]
    lines = [await _describe_card(turn, account, debts[account.id]) for account in shown]
    if len(accounts) > len(shown):
        lines.append(Text("people.more_cards", count=len(accounts) - len(shown)))
    if sum(bool(debt.to_pay) for debt in debts.values()) > 1:
        lines.append(Text("talk.cards_total", amount=sum(debt.to_pay for debt in debts.values())))
    buttons = [
        command_button(Text("talk.bill_of_card", card=account.card), f"{account.card} bill")
        for account in shown[:CARDS_OFFERED]
    ]
    text = Text("common.lines", lines=lines) if turn.sms else Text("common.paragraphs", paragraphs=lines)
    turn.say(text, *in_pairs(buttons))


async def _describe_card(turn: Turn, account: Account, debt: Debt) -> Text:
    standing = describe_owed(debt)
    if debt.to_pay and debt.overdue:
        standing.append(Text("billing.overdue", amount=debt.overdue))
    if debt.to_pay and (debt.unpaid or debt.next_due):
        standing.append(Text("talk.due", due=debt.next_due or debt.unpaid[-1].due))
    if plan := await plan_of(turn.tx, account_id=account.id):
        standing.append(plan.describe(debt))
    if (
        forecast := await forecast_month(turn.tx, account=account, or_finished=True)
    ) and forecast.is_finished:
        standing.append(forecast.text)
    elif not forecast and (netted := await netted_month_awaiting_bill(turn.tx, account=account)):
        standing.append(Text("forecast.finished_netted", month=netted))
    return Text("talk.card_standing", card=account.card, address=account.address, standing=standing)


async def _show_month(turn: Turn, month: Month | None) -> None:
    """Shows a month's bill, or the latest."""
    tx, account = turn.tx, turn.account
    bill = await shown_bill(tx, account=account, month=month)
    owed = await owed_on(tx, account_id=account.id)
    has = await rarities_of(tx, account.id)
    held = await _held_bill(turn, month) if has.held_bill and not (bill and month) else None
    balance_lines = describe_owed(owed)
    debt = (await debts_behind(tx, {account.id: owed}))[account.id] if owed.to_pay and not turn.sms else None
    if debt and debt.overdue:
        balance_lines.insert(1, Text("billing.overdue", amount=debt.overdue))
    if (has.warning or has.schedule) and (first := await first_sum(turn, account, owed.to_pay)):
        balance_lines.append(first.sentence)
    asked = owed.to_pay
    if has.equal_plan and (plan := await plan_of(tx, account_id=account.id)):
        balance_lines.append(plan.describe(owed))
        asked = plan.asked(owed)
    if bill:
        text, pay = _describe(turn, bill, balance_lines), []
        if asked and (ways := await WaysToPay.load(tx)).has_any:
            how = ways.describe(account.card, asked)
            text = paragraphs(turn, text, Text("common.lines", lines=how) if how else None)
            pay = [turn.button(Text("paying.button.pay"), "pay")]
        turn.say(text, pay, *in_pairs(_buttons(turn, bill)))
    elif held:
        turn.say(Text("billing.card_balance", card=account.card, standing=balance_lines))
    else:
        none = Text("billing.none_for", month=month) if month else Text("billing.none_yet")
        text = Text("billing.no_bill", card=account.card, none=none, standing=balance_lines)
        turn.say(text, turn.button(Text("billing.history.menu"), "history"))
    if (account.closed_on or has.supplementary_bill) and (since := await _since_closing(turn, bill, month)):
        turn.say(Text("common.lines", lines=since))
    if held and await _has_been_read_since(turn, held):
        turn.say(Text("billing.held_but_read", month=held.month))
    elif held and held.needs_reading:
        text = Text("billing.held_for_reading", month=held.month, cause=held.text)
        turn.say(text, turn.button(Text("reading.menu"), "read"))
    elif held:
        turn.say(Text("billing.held", month=held.month, cause=held.text))


async def _since_closing(turn: Turn, bill: Bill | None, month: Month | None) -> list[Text]:
    """Words the end of the contract, and the supplementary bills that have followed the bill shown."""
    account = turn.account
    issued = await list_supplementary_bills(turn.tx, account_id=account.id)
    later = [
        each.text for each in issued if month in (None, each.month) and (not bill or each.month >= bill.month)
    ]
    ended = [Text("move.card_closed", card=account.card, day=account.closed_on)] if account.closed_on else []
    return [*ended, *later[-_SUPPLEMENTS_SHOWN:]]


async def _held_bill(turn: Turn, month: Month | None) -> HeldBill | None:
    """Returns the card's earliest held bill, which holds up those after it."""
    held = await list_held_bills(turn.tx, account_id=turn.account.id)
    return next(
        (bill for bill in held if month is None or bill.month <= month < Month.of(turn.tx.today)), None
    )


async def _has_been_read_since(turn: Turn, held: HeldBill) -> bool:
    """Tells whether the reading that a bill waits for has come. The hold stays until the next bill run."""
    if held.cause != "no_closing":
        return False
    readings = await load_readings(turn.tx, held.account_id)
    return any(each.taken_on >= held.month.last_day and each.source != "estimate" for each in readings)


def _describe(turn: Turn, bill: Bill, balance_lines: list[Text]) -> Text:
    if bill.overran:
        return Text("move.overran.bill", card=bill.card, month=describe_month(bill), standing=balance_lines)
    if bill.supplier:
        balance_lines = [*balance_lines, Text("supplier.distribution_alone", supplier=bill.supplier)]
    if turn.sms:
        brief = "billing.brief" if bill.basis == "read" else "billing.brief_estimated"
        return Text(
            brief if bill.has_kwh else "external.brief",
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
    if line.kind == "imported" and line.kwh is not None:
        return Text("external.line", label=line.label, kwh=line.kwh, amount=line.amount)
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
