"""Loading who supplies cards, month by month."""

from collections import defaultdict
from collections.abc import Collection

from sqlalchemy import select

from core.rules.suppliers import SupplyTerm, in_force
from core.storage.stored import CardsQuery
from core.storage.tables.suppliers import suppliers, supply_terms
from core.storage.transaction import Transaction

_ROW = supply_terms.c
_STANDING = CardsQuery(
    lambda among: (
        select(_ROW.account_id, _ROW.id, _ROW.since, _ROW.origin, _ROW.supplier_id, suppliers.c.name)
        .add_columns(_ROW.last_resort, _ROW.noticed_on)
        .outerjoin_from(supply_terms, suppliers)
        .where(among(_ROW.account_id), _ROW.taken_back_at.is_(None))
    )
)


async def load_supply_terms(
    tx: Transaction, account_ids: Collection[int]
) -> dict[int, tuple[SupplyTerm, ...]]:
    """Loads, in one query, the terms in force of those of these cards that have any."""
    entered = defaultdict(list)
    for account_id, *term in await _STANDING.rows(tx, account_ids):
        entered[account_id].append(SupplyTerm(*term))
    return {account_id: in_force(own) for account_id, own in entered.items()}


async def supply_terms_of(tx: Transaction, account_id: int) -> tuple[SupplyTerm, ...]:
    return (await load_supply_terms(tx, [account_id])).get(account_id, ())
