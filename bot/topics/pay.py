"""PAY: the sum, the date and the ways to pay."""

from bot.registry import Topic
from bot.topics.cards import CARDS_OFFERED
from bot.topics.information import ask_a_person, person_button, utility_text
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.services.billing.ledger.balances import Debt, debts_of
from core.services.explanations.owed import describe_owed
from core.services.policies.subjects.information import WAYS_TO_PAY
from core.storage.accounts import Account
from locales import Text

topic = Topic()


@topic.command("pay", needs_card=False, menu=Text("answer.pay.menu"), help=Text("answer.pay.help"), order=22)
@topic.answer("pay", label=Text("answer.pay.menu"), needs_card=False)
async def answer_pay(turn: Turn) -> None:
    own = [turn.account] if turn.card_named else turn.person.accounts
    shown = own[:CARDS_OFFERED]
    debts = await debts_of(turn.tx, account_ids=[account.id for account in shown]) if shown else {}
    sums = [sum_and_date(turn, account, debts[account.id]) for account in shown]
    if len(own) > len(shown):
        sums.append(Text("people.more_cards", count=len(own) - len(shown)))
    ways = await utility_text(turn, WAYS_TO_PAY, "ways_to_pay")
    text = paragraphs(
        turn, lines(*sums) if sums else None, ways or ask_a_person(turn, Text("answer.pay.unset"))
    )
    turn.say(text, [] if ways else [person_button()])


def sum_and_date(turn: Turn, account: Account, debt: Debt) -> Text:
    """Says what a card has to pay and by when. Someone with several cards is told the address too."""
    owed, *waiting = describe_owed(debt)
    sentences = [owed]
    if debt.overdue:
        sentences.append(Text("billing.overdue", amount=debt.overdue))
    if debt.next_due:
        key = "answer.pay.rest_due" if debt.overdue else "answer.pay.due"
        sentences.append(Text(key, due=debt.next_due))
    card = account.card
    if len(turn.person.accounts) > 1 and account.address:
        card = f"{card} ({account.address})"
    return Text("billing.card_balance", card=card, standing=[*sentences, *waiting])
