"""What a payment terminal may know of a card."""

import re
from dataclasses import dataclass
from decimal import Decimal

from core.services.billing.ledger.balances import owed_on
from core.storage.accounts import Account
from core.storage.transaction import Transaction

_WORDS_SHOWN = 3


@dataclass(frozen=True, slots=True)
class TerminalCard:
    card: str
    name: str  # masked
    to_pay: Decimal


async def look_up_card(tx: Transaction, account: Account) -> TerminalCard:
    owed = await owed_on(tx, account_id=account.id)
    return TerminalCard(account.card, masked_name(account.name), owed.to_pay)


def masked_name(name: str) -> str:
    """Returns a name's initials. They let a payer notice a mistyped card, and hide even the name's length."""
    return " ".join(f"{word[0]}***" for word in re.findall(r"\w+", name)[:_WORDS_SHOWN]) or "***"
