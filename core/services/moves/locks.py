"""The locks that come before the cards' when a meter changes hands."""

from core.services.billing.calculation.locks import join_billing
from core.services.outages.records import lock_outages
from core.storage.transaction import Transaction


async def lock_meters(tx: Transaction) -> None:
    """Takes the billing, outages and meters locks, in the order that keeps them from deadlocking."""
    await join_billing(tx)
    await lock_outages(tx)
    await tx.lock("meters")
