"""A card's emergency and technological capacity, which keep it out of the ordinary procedure (§87(2))."""

from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import delete, insert, select

from core.refusals import Refusal
from core.services.validation import check_number
from core.storage.accounts import Account, lock_accounts
from core.storage.audit import audit
from core.storage.tables.disconnections import protected_capacities
from core.storage.transaction import Transaction
from locales import Text

_ROW = protected_capacities.c
_MAX_KW = Decimal(10**6)


class ProtectedCapacity(NamedTuple):
    emergency_kw: Decimal | None = None
    technological_kw: Decimal | None = None


async def protected_capacity(tx: Transaction, *, account_id: int) -> ProtectedCapacity:
    query = select(_ROW.emergency_kw, _ROW.technological_kw).where(_ROW.account_id == account_id)
    return ProtectedCapacity(*(await tx.execute(query)).first() or ())


async def set_protected_capacity(
    tx: Transaction, *, account: Account, emergency_kw: Decimal | None, technological_kw: Decimal | None
) -> ProtectedCapacity:
    """Records the capacities in the card's contract. Zero is the same as none."""
    tx.actor.require("supervisor")
    capacity = ProtectedCapacity(emergency_kw or None, technological_kw or None)
    for field, kw in capacity._asdict().items():
        check_number(kw or Decimal(0), field, places=3, limit=_MAX_KW)
        if kw and kw < 0:
            raise Refusal(Text("books.not_positive"), field=field)
    await lock_accounts(tx, [account.id])
    await tx.execute(delete(protected_capacities).where(_ROW.account_id == account.id))
    if any(capacity):
        await tx.execute(insert(protected_capacities).values(account_id=account.id, **capacity._asdict()))
    await audit(tx, "debt.capacity_set", account_id=account.id, **capacity._asdict())
    return capacity
