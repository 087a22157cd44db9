"""Whether a card may be disconnected for its debt, and how to be reconnected."""

from bot.registry import Topic
from bot.topics.information import ask_a_person, person_button, utility_text
from bot.topics.pay import sum_and_date
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.formats.steps import explain_step
from core.services.billing.faults.disconnection import bars_to_disconnection
from core.services.billing.ledger.balances import debt_of
from core.services.policies.subjects.information import RECONNECTION
from locales import Text

topic = Topic()


@topic.answer("disconnection", label=Text("answer.disconnection.label"))
async def answer_disconnection(turn: Turn) -> None:
    tx, account = turn.tx, turn.account
    debt = await debt_of(tx, account_id=account.id)
    buttons = [turn.button(Text("answer.pay.menu"), "pay")] if debt.to_pay else []
    if not debt.overdue:
        risk = Text("answer.disconnection.nothing_overdue")
    elif bars := await bars_to_disconnection(tx, account_id=account.id):
        risk = lines(*map(explain_step, bars))
    else:
        risk = Text("answer.disconnection.possible")
        buttons.append(turn.button(Text("case.kind.instalments"), "instalments"))
    reconnection = await utility_text(turn, RECONNECTION, "reconnection")
    reconnection = reconnection or ask_a_person(turn, Text("answer.disconnection.unset"))
    turn.say(
        paragraphs(turn, sum_and_date(turn, account, debt), risk, reconnection), buttons, person_button()
    )
