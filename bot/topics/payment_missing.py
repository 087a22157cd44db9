"""Asking after a payment: finding the one that is meant, or a request to trace it, with its receipt."""

from datetime import date, timedelta
from decimal import Decimal

from bot.access import shared_in_hand
from bot.parsing.months import months_spoken_of
from bot.parsing.sums import SMALLEST_SUM, sums_in
from bot.registry import Topic
from bot.topics.first_sum import first_sum
from bot.topics.history import latest_payments
from bot.topics.pay import sum_and_date
from bot.topics.requests import Form, Question, offer_request, start_request
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn, yes_or_no
from core.rules.months import Month
from core.services.billing.ledger.balances import debt_of
from core.services.billing.ledger.payments import LedgerEntry, payments_of_sums
from core.services.photos.intake import ReceivedPhoto
from core.storage.accounts import Account
from locales import Text

topic = Topic()

_LATELY = timedelta(days=90)
_PAYMENTS, _PAYMENTS_BY_SMS = 5, 3
_SUMS_TRIED = 5


@topic.answer("payment_missing", label=Text("case.kind.payment_missing"))
async def answer_payment_missing(turn: Turn) -> None:
    tx, account, sums = turn.tx, turn.account, _sums_named(turn)
    months = months_spoken_of(turn.text, today=tx.today)
    since = min([tx.today - _LATELY, *(month.start for month in months)])
    if found := await _find(turn, sums, months, since):
        await _show_found(turn, *found)
        return
    paid = await latest_payments(turn, limit=_PAYMENTS_BY_SMS if turn.sms else _PAYMENTS, since=since)
    if not paid:
        received = Text("answer.payments.none", since=since)
    else:
        missing = Text("paying.trace.not_found", amount=sums[0]) if sums else None
        received = lines(missing, Text("answer.payments.received"), *paid)
    owed = await _owed(turn, account)
    if shared_in_hand(turn.person):
        turn.say(paragraphs(turn, received, owed, Text("paying.trace.ask_the_holder")))
    else:
        await offer_request(turn, _form(turn), paragraphs(turn, received, owed))


@topic.step(passing=True)
async def take_whether_it_is_the_one(turn: Turn) -> None:
    if turn.choice == "yes":
        turn.say(Text("paying.trace.settled"))
        return
    turn.text = turn.data["sentence"]
    turn.photos = tuple(map(ReceivedPhoto.restored, turn.data["photos"]))
    await start_request(turn, _form(turn))


def _sums_named(turn: Turn) -> list[Decimal]:
    cards = {account.card for account in turn.person.accounts}
    sums = [each for each in sums_in(turn.text) if each >= SMALLEST_SUM and f"{each:.0f}" not in cards]
    years = (turn.tx.today.year, turn.tx.today.year - 1)
    return ([each for each in sums if each not in years] or sums)[:_SUMS_TRIED]


async def _find(
    turn: Turn, sums: list[Decimal], months: list[Month], since: date
) -> tuple[Account, LedgerEntry] | None:
    """Returns the latest payment of such a sum. It may have gone to another of the person's cards."""
    cards = {account.id: account for account in turn.person.accounts}
    found = await payments_of_sums(turn.tx, account_ids=cards.keys(), sums=sums, since=since)
    # "For April" is paid in May.
    fitting = [
        each for each in found if not months or {Month.of(each.day), Month.of(each.day) - 1} & {*months}
    ]
    latest = max(fitting, key=lambda each: (each.day, each.account_id == turn.account.id), default=None)
    return (cards[latest.account_id], latest) if latest else None


async def _show_found(turn: Turn, account: Account, entry: LedgerEntry) -> None:
    facts = {"amount": -entry.amount, "day": entry.day, "card": account.card}
    found = (
        Text("paying.trace.found_from", source=entry.source, **facts)
        if entry.source
        else Text("paying.trace.found", **facts)
    )
    owed = await _owed(turn, account)
    if shared_in_hand(turn.person):  # Tracing one is a case, and cases are the holder's.
        turn.say(paragraphs(turn, found, owed, Text("paying.trace.ask_the_holder")))
        return
    # An earlier payment may have had the same sum, so only the customer can say that this is it.
    question = paragraphs(turn, found, owed, Text("paying.trace.is_it"))
    data = {"sentence": turn.text, "photos": turn.photos}
    turn.ask(take_whether_it_is_the_one, question, yes_or_no(), data=data)


async def _owed(turn: Turn, account: Account) -> Text:
    debt = await debt_of(turn.tx, account_id=account.id)
    first = await first_sum(turn, account, debt.to_pay)
    return lines(sum_and_date(turn, account, debt), first.sentence if first else None)


def _form(turn: Turn) -> Form:
    """Asks only for what the customer has not sent yet."""
    if turn.photos:
        return Form("payment_missing", [])
    if _sums_named(turn):
        return Form("payment_missing", [Question("receipt", optional=True, takes_photo=True)])
    return Form("payment_missing", [Question("payment", takes_photo=True)])
