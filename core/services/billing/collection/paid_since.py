"""How much of a demanded sum has been paid or credited since it was demanded."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Protocol

from sqlalchemy import func, select

from core.rules.units import money
from core.services.billing.ledger.adjustments import adjustments_by_card
from core.services.billing.ledger.credits import place_credits
from core.storage.stored import among
from core.storage.tables.books import adjustments, ledger
from core.storage.transaction import Transaction


class Demand(Protocol):
    """A demand on a card, with where its books stood when it was made."""

    @property
    def account_id(self) -> int: ...
    @property
    def after_entry_id(self) -> int: ...
    @property
    def after_adjustment_id(self) -> int: ...


async def end_of_books(tx: Transaction, account_id: int) -> dict[str, int]:
    """Returns the columns by which a demand that is made now marks where a locked card's books stand."""
    return {
        name: await tx.scalar(select(func.max(table.c.id)).where(table.c.account_id == account_id)) or 0
        for name, table in (("after_entry_id", ledger), ("after_adjustment_id", adjustments))
    }


async def paid_since(tx: Transaction, demands: Sequence[Demand]) -> dict[int, Decimal]:
    """Returns, by account, the payments that stand and the credits, since each card's one demand."""
    by_card, entry = {each.account_id: each for each in demands}, ledger.c
    later = select(entry.account_id, entry.id, entry.payment_id, entry.amount).where(
        among(tx, entry.account_id, by_card.keys()),
        entry.id > min(each.after_entry_id for each in demands),
        entry.kind.in_(("payment", "reversal", "history")),
    )
    # Summed by payment: one made before the demand, and reversed and restored since, is not new money.
    by_payment = defaultdict[tuple[int, int], Decimal](Decimal)
    for account_id, entry_id, payment_id, amount in await tx.execute(later):
        if entry_id > by_card[account_id].after_entry_id:
            by_payment[account_id, payment_id or entry_id] -= amount
    paid = dict.fromkeys(by_card, money(0))
    for (account_id, _), amount in by_payment.items():
        paid[account_id] += max(amount, Decimal(0))
    for account_id, posted in (await adjustments_by_card(tx, by_card.keys())).items():
        since = (each for each in posted if each.id > by_card[account_id].after_adjustment_id)
        paid[account_id] += sum(credit.amount for credit in place_credits(since))
    return paid
