"""CERTIFICATE: asking for a paper that shows the balance, or that there is no debt."""

from bot.registry import Topic
from bot.topics.information import utility_text
from bot.topics.pay import sum_and_date
from bot.topics.requests import Form, Question, offer_request
from bot.topics.wording import paragraphs
from bot.turn import Turn
from core.services.billing.ledger.balances import debt_of
from core.services.policies.subjects.information import CERTIFICATE
from locales import Text

topic = Topic()

_REQUEST = Form("certificate", [Question("certificate_for", ("notary", "bank", "buyer"))])


@topic.command("certificate", help=Text("answer.certificate.help"), order=58)
@topic.answer("certificate", label=Text("answer.certificate.label"))
async def answer_certificate(turn: Turn) -> None:
    debt = await debt_of(turn.tx, account_id=turn.account.id)
    answer = paragraphs(
        turn,
        sum_and_date(turn, turn.account, debt),
        Text("answer.certificate.pay_first" if debt.to_pay else "answer.certificate.about"),
        await utility_text(turn, CERTIFICATE, "certificate"),
    )
    await offer_request(turn, _REQUEST, answer)
