"""CERTIFICATE: a paper that shows the balance, or that there is no debt."""

from bot.registry import Topic
from bot.topics.cards import ask_which_card
from bot.topics.information import utility_text
from bot.topics.pay import sum_and_date
from bot.topics.wording import paragraphs
from bot.turn import Turn, yes_or_no
from core.services.billing.ledger.balances import debt_of
from core.services.messaging.document_links import document_by_sms
from core.services.policies.subjects.information import CERTIFICATE
from core.services.reports.certificates import issue_certificate
from locales import Text

topic = Topic()


@topic.command("certificate", help=Text("certificate.chat.help"), order=58)
async def send_certificate(turn: Turn) -> None:
    if len(turn.person.accounts) > 1 and not turn.card_named:
        ask_which_card(turn, "certificate")
        return
    certificate = await issue_certificate(turn.tx, account=turn.account)
    text = paragraphs(
        turn,
        certificate.finding,
        certificate.unbilled_use,
        Text("certificate.chat.pay_first") if certificate.to_pay and not turn.sms else None,
        Text("certificate.chat.code", code=certificate.code),
        await document_by_sms(turn.tx, certificate.attachment, turn.language) if turn.sms else None,
        await utility_text(turn, CERTIFICATE, "certificate"),
    )
    turn.say(text, attachment=None if turn.sms else certificate.attachment)


@topic.answer("certificate", label=Text("certificate.chat.label"))
async def offer_certificate(turn: Turn) -> None:
    debt = await debt_of(turn.tx, account_id=turn.account.id)
    why = paragraphs(
        turn,
        sum_and_date(turn, turn.account, debt),
        Text("certificate.chat.pay_first") if debt.to_pay else None,
    )
    turn.ask(take_offer, Text("certificate.chat.offer", card=turn.account.card), yes_or_no(), why=why)


@topic.step()
async def take_offer(turn: Turn) -> None:
    if turn.choice == "yes":
        await send_certificate(turn)
    else:
        turn.say(Text("certificate.chat.not_issued"))
