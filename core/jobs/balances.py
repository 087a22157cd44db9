"""The balances of a batch of cards in one query. Working out which bills are unpaid would cost far more."""

from collections.abc import Collection
from decimal import Decimal

from sqlalchemy import func, select

from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction


async def balances_of(tx: Transaction, *, account_ids: Collection[int]) -> dict[int, Decimal]:
    entered = select(func.sum(ledger.c.amount)).where(ledger.c.account_id == accounts.c.id).scalar_subquery()
    query = select(accounts.c.id, accounts.c.opening_balance, entered).where(
        among(tx, accounts.c.id, account_ids)
    )
    return {account_id: opening + (entries or 0) for account_id, opening, entries in await tx.execute(query)}
