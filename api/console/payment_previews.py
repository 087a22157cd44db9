"""Showing staff what a change to a payment does to each card, before it is kept."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from api.console.routes import Rehearsed
from api.console.visit import Visit
from core.services.billing.ledger.balances import owed_by_card
from core.storage.accounts import Account
from core.storage.transaction import Transaction


@asynccontextmanager
async def previewed(visit: Visit, tx: Transaction, *accounts: Account) -> AsyncIterator[None]:
    """Takes back the work inside it and shows its effect, unless the form confirms these very figures."""
    ids = [account.id for account in accounts]
    before = await owed_by_card(tx, account_ids=ids)
    yield
    after = await owed_by_card(tx, account_ids=ids)
    figures = " ".join(f"{after[each].balance} {after[each].pending}" for each in ids)
    if not visit.has_previewed(figures):
        effects = [(account, before[account.id], after[account.id]) for account in accounts]
        raise Rehearsed(effects=effects, figures=figures)
