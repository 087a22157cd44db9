"""PAY: the sum, the date and the ways to pay."""

from decimal import Decimal

from bot.messages import Choice
from bot.parsing.sums import SMALLEST_SUM, sums_in
from bot.registry import Topic
from bot.topics.cards import CARDS_OFFERED
from bot.topics.checkout import checkout_buttons
from bot.topics.first_sum import first_sum
from bot.topics.information import ask_a_person, person_button
from bot.topics.linking import invite
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn, command_button
from core.services.billing.ledger.balances import Debt, debts_of
from core.services.billing.ledger.plans import payable_now, plans_of
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.services.explanations.owed import describe_owed
from core.storage.accounts import Account
from core.storage.attachments import Attachment
from locales import Text

topic = Topic()


@topic.command("pay", needs_card=False, menu=Text("answer.pay.menu"), help=Text("answer.pay.help"), order=22)
@topic.answer("pay", label=Text("answer.pay.menu"), needs_card=False)
async def answer_pay(turn: Turn) -> None:
    own = [turn.account] if turn.card_named else turn.person.accounts
    shown = own[:CARDS_OFFERED]
    debts = await debts_of(turn.tx, account_ids=[account.id for account in shown]) if shown else {}
    ways, sums = await WaysToPay.load(turn.tx), []
    parts: dict[int, Decimal] = {}
    plans, asked = await plans_of(turn.tx, account_ids=debts) if shown else {}, {}
    for account in shown:
        debt, plan = debts[account.id], plans.get(account.id)
        asked[account.id] = plan.asked(debt) if plan else debt.to_pay
        sums += [sum_and_date(turn, account, debt), *([plan.describe(debt)] if plan else [])]
        sums += ways.describe_links(account.card, asked[account.id])
        if first := await first_sum(turn, account, debt.to_pay):
            sums.append(first.sentence)
            if first.amount < debt.to_pay:
                sums += ways.describe_links(account.card, first.amount)
                parts[account.id] = first.amount
    if len(own) > len(shown):
        sums.append(Text("people.more_cards", count=len(own) - len(shown)))
    owing = [account for account in shown if asked[account.id]]
    rows = [
        row
        for account in owing
        for row in _buttons(
            turn, ways, account, asked[account.id], parts.get(account.id), one_of_many=len(shown) > 1
        )
    ]
    words = ways.words
    # With nothing to pay there is no link or button, and none is needed.
    if not (words or rows or (owing and ways.link_templates) or (shown and not owing and ways.has_any)):
        if ways.has_any and not (shown or turn.sms):
            invite(turn, Text("people.link_first"))
            return
        words, rows = ask_a_person(turn, Text("answer.pay.unset")), [[person_button()]]
    turn.say(paragraphs(turn, lines(*sums) if sums else None, words), *rows)


@topic.command("qr")
async def show_qr_code(turn: Turn) -> None:
    account = turn.account
    if not (await WaysToPay.load(turn.tx)).qr_template or (turn.sms and not turn.tx.settings.public_url):
        turn.say(Text("paying.qr.none"))
    elif await payable_now(turn.tx, account_id=account.id):
        turn.say(Text("paying.qr.caption"), attachment=Attachment("payment_code", account.id))
    else:
        turn.say(Text("paying.invoice.nothing", card=account.card))


def _buttons(
    turn: Turn, ways: WaysToPay, account: Account, asked: Decimal, part: Decimal | None, *, one_of_many: bool
) -> list[list[Choice]]:
    if turn.sms:
        return []
    rows = [checkout_buttons(account)] if ways.in_telegram else []
    named = sums_in(turn.text) or ([part] if part else [])
    if rows and len(named) == 1 and SMALLEST_SUM <= named[0] < asked:
        label = Text("paying.button.sum", amount=named[0])
        rows.insert(0, [command_button(label, f"{account.card} checkout {named[0]:.2f}")])
    if ways.qr_template:
        rows.append([command_button(Text("paying.button.qr"), f"{account.card} qr")])
    if rows and one_of_many:
        return [[command_button(Text("paying.button.card", card=account.card), f"{account.card} pay")]]
    return rows


def sum_and_date(turn: Turn, account: Account, debt: Debt) -> Text:
    """Says what a card has to pay and by when. Someone with several cards is told the address too."""
    owed, *waiting = describe_owed(debt)
    sentences = [owed]
    if debt.overdue:
        sentences.append(Text("billing.overdue", amount=debt.overdue))
    if debt.unpaid and not debt.next_due:
        sentences.append(Text("paying.was_due", due=debt.unpaid[-1].due))
    if debt.next_due:
        key = "answer.pay.rest_due" if debt.overdue else "answer.pay.due"
        sentences.append(Text(key, due=debt.next_due))
    card = account.card
    if len(turn.person.accounts) > 1 and account.address:
        card = f"{card} ({account.address})"
    return Text("billing.card_balance", card=card, standing=[*sentences, *waiting])
