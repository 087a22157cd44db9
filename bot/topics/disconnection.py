"""Whether a card is warned or disconnected for debt, or may be, and how to be reconnected."""

from bot.messages import Choice
from bot.registry import Topic
from bot.topics.information import ask_a_person, person_button, utility_text
from bot.topics.pay import sum_and_date
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.formats.steps import explain_step
from core.services.billing.collection.advances import current_advance
from core.services.billing.collection.standing import Standing, standing_of
from core.services.billing.collection.warning import periods
from core.services.billing.disconnections.wording import about_card
from core.services.billing.faults.disconnection import bars_to_disconnection
from core.services.billing.ledger.balances import debt_of
from core.services.policies.subjects.information import RECONNECTION
from locales import Text

topic = Topic()


@topic.answer("disconnection", label=Text("answer.disconnection.label"))
async def answer_disconnection(turn: Turn) -> None:
    tx, account = turn.tx, turn.account
    standing = await standing_of(tx, account_id=account.id)
    if standing and standing.record.is_open:
        await tell_stage(turn, standing)
        return
    debt = await debt_of(tx, account_id=account.id)
    advance = await current_advance(tx, account_id=account.id)
    demanded = advance.description if advance and advance.left else None
    buttons = [turn.button(Text("answer.pay.menu"), "pay")] if debt.to_pay or demanded else []
    if not debt.overdue:
        risk = Text("answer.disconnection.nothing_overdue")
    elif bars := await bars_to_disconnection(tx, account_id=account.id):
        risk = lines(*map(explain_step, bars))
    else:
        risk = Text("answer.disconnection.possible")
        buttons.append(turn.button(Text("case.kind.instalments"), "instalments"))
    if standing and standing.is_news:
        stage = lines(*standing.sentences)
    elif await periods(tx):
        stage = Text("debt.chat.not_warned")
    else:  # The utility keeps its warnings elsewhere.
        stage = await utility_text(turn, RECONNECTION, "reconnection") or ask_a_person(
            turn, Text("answer.disconnection.unset")
        )
    text = paragraphs(turn, sum_and_date(turn, account, debt), risk, demanded, stage)
    turn.say(text, buttons, person_button())


async def tell_stage(turn: Turn, standing: Standing, *more: Text) -> None:
    """Says where an open warning stands, and what the customer can do."""
    record = standing.record
    buttons: list[Choice] = [turn.button(Text("answer.pay.menu"), "pay")] if standing.left else []
    if standing.left and record.ground != "advance_refused" and not record.schedule_requested:
        buttons.append(turn.button(Text("case.kind.instalments"), "instalments"))
    late = record.reconnect_by and record.reconnect_by < turn.tx.now
    text = paragraphs(
        turn,
        about_card(record.card, *standing.sentences),
        ask_a_person(turn, Text("debt.chat.reconnection_late")) if late else None,
        await utility_text(turn, RECONNECTION, "reconnection") if record.stage == "disconnected" else None,
        *more,
    )
    turn.say(text, buttons, person_button())
