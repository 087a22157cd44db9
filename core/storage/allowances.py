"""Limits on how often something may be done, which hold across replicas."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, func, insert, select

from core.storage.tables.people import allowance_uses
from core.storage.transaction import Transaction


@dataclass(frozen=True, slots=True)
class Allowance:
    name: str
    times: int
    within: timedelta

    async def is_spent(self, tx: Transaction, whose: str) -> bool:
        """Tells whether the allowance is used up.

        It locks the allowance, so that a `spend` in the same transaction cannot overdraw it.
        """
        key = f"{self.name}:{whose}"
        await tx.lock(key)
        uses = select(func.count()).where(allowance_uses.c.key == key, allowance_uses.c.expires_at > tx.now)
        return bool(await tx.scalar(uses) >= self.times)

    async def spend(self, tx: Transaction, whose: str) -> None:
        lapsed = select(allowance_uses.c.id).where(allowance_uses.c.expires_at <= tx.now).limit(10)
        await tx.execute(
            delete(allowance_uses).where(allowance_uses.c.id.in_(lapsed.with_for_update(skip_locked=True)))
        )
        await tx.execute(
            insert(allowance_uses), {"key": f"{self.name}:{whose}", "expires_at": tx.now + self.within}
        )

    async def take(self, tx: Transaction, whose: str) -> bool:
        """Spends one use if any is left, and tells whether it did."""
        if await self.is_spent(tx, whose):
            return False
        await self.spend(tx, whose)
        return True
