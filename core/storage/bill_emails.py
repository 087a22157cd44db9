"""Finding the address to which each card's bills are e-mailed."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import case, select

from core.rules.months import Month
from core.storage.stored import CardsQuery
from core.storage.tables.accounts import accounts
from core.storage.tables.bill_delivery import email_requests
from core.storage.transaction import Transaction
from locales import Language

_ADDRESS = case((email_requests.c.account_id.is_(None), accounts.c.email), else_=email_requests.c.address)
_OF_CARDS = CardsQuery(
    lambda among: (
        select(accounts.c.id, _ADDRESS, email_requests.c.from_month, accounts.c.language)
        .outerjoin_from(accounts, email_requests)
        .where(among(accounts.c.id), _ADDRESS.is_not(None))
    )
)


@dataclass(frozen=True, slots=True)
class BillEmail:
    address: str
    from_month: Month | None  # of the first bill; None for an address from a file, which holds at once
    language: Language


async def bill_emails(tx: Transaction, account_ids: Collection[int]) -> dict[int, BillEmail]:
    """Returns, by account, where its bills go. A card with no address is left out."""
    return {account_id: BillEmail(*rest) for account_id, *rest in await _OF_CARDS.rows(tx, account_ids)}
