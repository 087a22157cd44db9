"""Finding and locking registration cards."""

from collections.abc import Collection
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal

from sqlalchemy import bindparam, func, select

from core.refusals import Conflict, NotFound
from core.rules.months import Month
from core.storage.stored import CardsQuery
from core.storage.tables.accounts import accounts
from core.storage.transaction import Transaction
from locales import Language, Text


@dataclass(frozen=True, slots=True)
class Account:
    id: int
    card: str
    name: str
    address: str
    phone: str | None
    language: Language
    tariff_group: str
    zones: int
    ratio: Decimal
    max_kw: Decimal | None
    reversible: bool
    losses_kwh: Decimal
    opening_balance: Decimal
    opening_surplus_day: Decimal
    opening_surplus_night: Decimal
    bill_from: Month | None
    area: str | None
    settlement: str | None
    opened_on: date | None  # only where the contract began at a hand-over
    closed_on: date | None
    final_month: Month | None

    def require_open(self) -> None:
        """Refuses what only a card with a running contract may do."""
        if self.closed_on:
            raise Conflict(Text("move.card_closed", card=self.card, day=self.closed_on))


# Each row of this query is `Account(*row)`.
ACCOUNTS = select(*(accounts.c[field.name] for field in fields(Account)))
_BY_CARD = ACCOUNTS.where(accounts.c.card == bindparam("card"))
_BY_ID = ACCOUNTS.where(accounts.c.id == bindparam("id"))
_BY_PHONE = ACCOUNTS.where(accounts.c.phone == bindparam("phone")).order_by(accounts.c.card)
_LOCKS = CardsQuery(
    lambda among: (
        select(accounts.c.id)
        .where(among(accounts.c.id))
        .order_by(accounts.c.id)
        .with_for_update(key_share=True)
    )
)


async def find_account(tx: Transaction, card: str) -> Account | None:
    row = (await tx.execute(_BY_CARD, {"card": card})).first() if card.isprintable() else None
    return Account(*row) if row else None


async def account_by_card(tx: Transaction, card: str) -> Account:
    if account := await find_account(tx, card):
        return account
    raise NotFound(Text("common.no_such_card", card=card), field="card")


async def account_by_id(tx: Transaction, account_id: int) -> Account:
    return Account(*(await tx.execute(_BY_ID, {"id": account_id})).one())


async def accounts_with_phone(tx: Transaction, phone: str) -> list[Account]:
    return [Account(*row) for row in await tx.execute(_BY_PHONE, {"phone": phone})]


async def most_cards(tx: Transaction) -> int:
    """Returns a number that the count of cards does not exceed, without counting them."""
    return int(await tx.scalar(select(func.max(accounts.c.id))) or 0)


async def lock_accounts(tx: Transaction, account_ids: Collection[int]) -> None:
    """Locks these cards, waiting for others who are changing their readings or books.

    It locks in id order, so as not to deadlock.
    """
    if tx.postgres:
        await _LOCKS.rows(tx, account_ids)
