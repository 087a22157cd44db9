"""Where cards stand in money. A preview takes this with and without a change, and shows the difference."""

from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import func, select

from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.units import divide_rounding, money, to_luma
from core.services.billing.calculation.calculator import Calculator
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.figures import Figures, read_workings
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.locks import circles
from core.services.billing.calculation.terms import Terms
from core.services.billing.ledger.feeding_payouts import list_feeding_payouts
from core.storage.columns import month_key
from core.storage.stored import among
from core.storage.tables.memberships import payouts
from core.storage.transaction import Transaction


class Position(NamedTuple):
    """A card's figures that are worked out and not posted, in luma. `monthly` follows the given months."""

    card: str
    opening_balance: int
    next_bills: int
    monthly: Sequence[int]
    payouts: int


async def positions_of(
    tx: Transaction, terms: Terms, account_ids: Collection[int], months: Sequence[Month]
) -> dict[int, Position]:
    """Returns the positions of those of these cards that exist, in a few queries."""
    # A reading on a month's last day already closes it.
    through = month_key(Month.of(tx.today + timedelta(days=1)) - 1)
    found = await circles(tx, account_ids)
    cards = await load_cards(tx, [each for circle in found for each in circle], only_for=through)
    calculator = Calculator(terms, tx.today)
    for circle in found:
        if circle[0] in cards:
            calculator.unbilled([cards[each] for each in circle], through)
    earned, positions = await _payouts(tx, terms, cards), {}
    for card in (cards[each] for each in account_ids if each in cards):
        worked = calculator.outcome.worked.get(card.id, {})
        due = [
            each.figures
            for month, each in worked.items()
            if month > (card.last or 0) and month not in card.external
        ]
        latest = due[-1] if due else card.billed_months.get(card.last or 0)
        monthly = [_cost_in(terms, card, latest, month_key(month)) if latest else 0 for month in months]
        next_bills = sum(each.cost for each in due)
        positions[card.id] = Position(card.card, card.opening_balance, next_bills, monthly, earned[card.id])
    return positions


def _cost_in(terms: Terms, card: Card, use: Figures, month: int) -> int:
    """Returns what the meter's advance of one month would cost in another, as far as prices are known."""
    own, luma, netted = card.terms_in(month), 0, use.founder_id is not None
    day, night = (divide_rounding(wh * own.ratio, use.ratio) for wh in (use.billed_day, use.billed_night))
    if own.zones == 1:
        day, night = day + night, 0
    day = max(day + own.losses_wh - use.losses, 0)
    with suppress(RuleError):
        luma += terms.prices_of(own, month, terms.marginal(month)).price(day, night, netted=netted).luma
        if netted and any(distributed := read_workings(use.workings).distributed):
            luma += terms.prices_of(own, month, False, "distribution").price(*distributed).luma
    return luma


async def _payouts(tx: Transaction, terms: Terms, cards: dict[int, Card]) -> Counter[int]:
    """Returns, by account, what its settled surplus is worth at the prices on record, and its feeding."""
    earned, row = Counter[int](), payouts.c
    if producers := [card.id for card in cards.values() if card.memberships]:
        period = row.account_id, row.period_first, row.period_last
        settled = select(*period, func.sum(row.kwh)).where(among(tx, row.account_id, producers))
        for account_id, first, last, kwh in await tx.execute(settled.group_by(*period)):
            price = terms.book.surplus_price(first.start, last.end, cards[account_id].tariff_group)
            earned[account_id] += to_luma(money(kwh * (price or 0)))
    for host in (card.id for card in cards.values() if card.feedings):
        earned[host] += sum(to_luma(each.amount) for each in await list_feeding_payouts(tx, account_id=host))
    return earned
