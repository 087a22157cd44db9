"""Asking after a payment: those received lately, and a request to trace one that is not among them."""

from datetime import timedelta

from bot.registry import Topic
from bot.topics.history import latest_payments
from bot.topics.pay import sum_and_date
from bot.topics.requests import Form, Question, offer_request
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.services.billing.ledger.balances import debt_of
from locales import Text

topic = Topic()

_QUERY = Form("payment_missing", [Question("payment")])
_LATELY = timedelta(days=90)
_PAYMENTS, _PAYMENTS_BY_SMS = 5, 3


@topic.answer("payment_missing", label=Text("case.kind.payment_missing"))
async def answer_payment_missing(turn: Turn) -> None:
    tx, account = turn.tx, turn.account
    since = tx.today - _LATELY
    paid = await latest_payments(turn, limit=_PAYMENTS_BY_SMS if turn.sms else _PAYMENTS, since=since)
    received = (
        lines(Text("answer.payments.received"), *paid) if paid else Text("answer.payments.none", since=since)
    )
    owed = sum_and_date(turn, account, await debt_of(tx, account_id=account.id))
    await offer_request(turn, _QUERY, paragraphs(turn, received, owed))
