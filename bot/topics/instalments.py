"""INSTALMENTS: the debt, the schedule if one is agreed, and asking for one."""

from bot.registry import Topic
from bot.topics.information import person_button, utility_text
from bot.topics.pay import sum_and_date
from bot.topics.requests import Form, Question, offer_request
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.formats.steps import explain_step
from core.rules.tariffs import HOUSEHOLDS
from core.services.billing.ledger.arrangements import current_schedule
from core.services.billing.ledger.balances import debt_of
from core.services.policies.subjects.information import INSTALMENTS
from locales import Text

topic = Topic()

_REQUEST = Form("instalments", [Question("affordable")])


@topic.command("instalments", help=Text("answer.instalments.help"), order=46)
@topic.answer("instalments", label=Text("case.kind.instalments"))
async def answer_instalments(turn: Turn) -> None:
    tx, account = turn.tx, turn.account
    debt = await debt_of(tx, account_id=account.id)
    owed = sum_and_date(turn, account, debt)
    terms = await utility_text(turn, INSTALMENTS, "instalments")
    schedule = await current_schedule(tx, account_id=account.id)
    if not debt.to_pay:
        turn.say(paragraphs(turn, owed, Text("answer.instalments.no_debt"), terms), person_button())
    elif schedule and (following := schedule.standing.next_instalment):
        agreed = lines(
            *map(explain_step, schedule.standing.steps),
            Text("penalty.next_instalment", amount=following.amount, day=following.day),
        )
        await offer_request(turn, _REQUEST, paragraphs(turn, owed, agreed))
    else:
        no_penalty = Text("step.late_household") if account.tariff_group in HOUSEHOLDS else None
        about = lines(Text("answer.instalments.about"), no_penalty)
        await offer_request(turn, _REQUEST, paragraphs(turn, owed, about, terms))
