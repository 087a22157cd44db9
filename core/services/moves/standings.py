"""Where the cards of a move stand, for staff to see before and after they act."""

from dataclasses import dataclass
from decimal import Decimal

from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.holds import list_held_bills
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


@dataclass(frozen=True, slots=True)
class Standing:
    """`pending` waits for the card's next bill, and `held` says why a bill could not be issued."""

    card: str
    name: str
    balance: Decimal
    pending: Decimal
    held: Text | None


async def standings(tx: Transaction, *cards: Account | None) -> list[Standing]:
    found = []
    for account in filter(None, cards):
        owed, held = (
            await owed_on(tx, account_id=account.id),
            await list_held_bills(tx, account_id=account.id),
        )
        found.append(
            Standing(account.card, account.name, owed.balance, owed.pending, held[0].text if held else None)
        )
    return found
