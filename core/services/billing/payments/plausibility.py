"""Questioning a payment whose amount or date is absurd for its card, such as a phone number or 2006."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import func, or_, select

from core.formats.phones import normalise_phone
from core.refusals import Refusal
from core.rules.tariffs import HOUSEHOLDS
from core.services.billing.ledger.history import list_counted_history
from core.services.billing.ledger.payments import STANDING, LedgerEntry, select_entries
from core.services.policies.subjects.payments import LARGE_PAYMENT, OLD_PAYMENT_YEARS
from core.services.policies.values import policy_value
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills, ledger
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import READING_STANDS
from locales import Text

_TIMES_THE_HIGHEST_BILL = 10
_TIMES_THE_LIMIT_WHILE_UNBILLED = 100
_YEAR = timedelta(days=366)
_SHORTEST_CARD_TAKEN_FOR_AN_AMOUNT = 100_000


class Doubt(Refusal):
    """The payment is absurd for its card. It is recorded only if a supervisor confirms it."""


class Claimed(NamedTuple):
    """What is claimed of a payment. `card` is as written, and may be unknown."""

    account_id: int | None
    card: str
    day: date
    amount: Decimal


class _CardFacts(NamedTuple):
    tariff_group: str
    opening_balance: Decimal
    highest_bill: Decimal | None
    billed: Decimal | None
    first_read: date | None


@dataclass(frozen=True, slots=True)
class Bounds:
    """Within these no payment is questioned, and no card is looked at."""

    large_sum: Decimal
    old_before: date

    @classmethod
    async def load(cls, tx: Transaction) -> "Bounds":
        years = await policy_value(tx, OLD_PAYMENT_YEARS)
        return cls(await policy_value(tx, LARGE_PAYMENT), tx.today - years * _YEAR)


async def doubts(tx: Transaction, payments: Sequence[Claimed], bounds: Bounds) -> dict[int, Doubt]:
    """Returns, by position, the payments that their card's bills and readings do not bear out."""
    odd = {
        position: each
        for position, each in enumerate(payments)
        if each.amount >= bounds.large_sum or each.day < bounds.old_before or _is_the_card(each)
    }
    facts = await _card_facts(tx, {each.account_id for each in odd.values() if each.account_id})
    found = {
        position: _doubt(each, facts.get(each.account_id or 0), bounds) for position, each in odd.items()
    }
    return {position: doubt for position, doubt in found.items() if doubt}


async def list_doubtful_payments(tx: Transaction, *, limit: int) -> list[tuple[str, LedgerEntry, str | None]]:
    """Returns the newest stored payments that would be questioned today, each with its card and odd field.

    It reads the whole ledger.
    """
    bounds, entry = await Bounds.load(tx), ledger.c
    odd = (
        entry.kind == "payment",
        STANDING,
        or_(entry.amount <= -bounds.large_sum, entry.day < bounds.old_before),
    )
    listed: list[tuple[str, LedgerEntry, str | None]] = []
    older = 2**62
    while len(listed) < limit and (page := await select_entries(tx, *odd, entry.id < older, limit=2000)):
        named = among(tx, accounts.c.id, {each.account_id for each in page})
        cards = {
            row.id: row.card for row in await tx.execute(select(accounts.c.id, accounts.c.card).where(named))
        }
        claimed = [Claimed(each.account_id, cards[each.account_id], each.day, -each.amount) for each in page]
        found = await doubts(tx, claimed, bounds)
        listed += [(claimed[position].card, page[position], doubt.field) for position, doubt in found.items()]
        older = page[-1].id
    counted = [(card, each, "history") for card, each in await list_counted_history(tx, limit=limit)]
    return [*listed[:limit], *counted]


def _doubt(payment: Claimed, card: _CardFacts | None, bounds: Bounds) -> Doubt | None:
    if payment.day < bounds.old_before and not (
        card and card.first_read and payment.day >= card.first_read - _YEAR
    ):
        return Doubt(Text("payments.doubt.old", day=payment.day), field="date")
    amount = payment.amount
    if card:
        usual = max(card.highest_bill or 0, card.opening_balance) * _TIMES_THE_HIGHEST_BILL
        if amount <= max(usual, card.opening_balance + (card.billed or 0)):
            return None
    if _is_the_card(payment):
        return Doubt(Text("payments.doubt.card_number", amount=amount), field="amount")
    if amount < bounds.large_sum:
        return None
    if amount % 1000 and not amount % 1 and normalise_phone(str(int(amount))):
        return Doubt(Text("payments.doubt.phone", digits=str(int(amount))), field="amount")
    # A plant's payments may be loaded before its first bill, and then nothing shows its size.
    unsized = card and card.highest_bill is None and card.tariff_group not in HOUSEHOLDS
    if unsized and amount < bounds.large_sum * _TIMES_THE_LIMIT_WHILE_UNBILLED:
        return None
    return Doubt(Text("payments.doubt.large", amount=amount), field="amount")


def _is_the_card(payment: Claimed) -> bool:
    amount = payment.amount
    if amount < _SHORTEST_CARD_TAKEN_FOR_AN_AMOUNT or amount % 1 or not amount % 1000:
        return False
    return payment.card.lstrip("0") == str(int(amount))


async def _card_facts(tx: Transaction, account_ids: set[int]) -> dict[int, _CardFacts]:
    if not account_ids:
        return {}
    card = accounts.c
    query = select(
        card.id,
        card.tariff_group,
        card.opening_balance,
        select(func.max(bills.c.total)).where(bills.c.account_id == card.id).scalar_subquery(),
        select(func.sum(bills.c.total)).where(bills.c.account_id == card.id).scalar_subquery(),
        select(func.min(readings.c.taken_on))
        .where(readings.c.account_id == card.id, READING_STANDS)
        .scalar_subquery(),
    ).where(among(tx, card.id, account_ids))
    facts = {row[0]: _CardFacts(*row[1:]) for row in await tx.execute(query)}
    other = imported_bills.c
    theirs = select(other.account_id, func.max(other.total), func.sum(other.total)).group_by(other.account_id)
    for key, highest, total in await tx.execute(
        theirs.where(among(tx, other.account_id, account_ids), BILL_STANDS)
    ):
        own = facts[key]
        facts[key] = own._replace(
            highest_bill=max(highest, own.highest_bill or 0), billed=total + (own.billed or 0)
        )
    return facts
