"""The locks on the books. Take the billing lock first, if it is needed, and then the cards."""

from collections.abc import Collection, Sequence

from sqlalchemy import bindparam, exists, select

from core.services.billing.calculation.card_loads import hosts_of
from core.storage.accounts import lock_accounts
from core.storage.prepared import Prepared
from core.storage.stored import CardsQuery
from core.storage.tables.accounts import accounts
from core.storage.tables.feeding import sub_customers
from core.storage.tables.memberships import memberships
from core.storage.transaction import Transaction

_PAIRS = CardsQuery(
    lambda among: select(memberships.c.account_id, memberships.c.founder_id).where(
        among(memberships.c.account_id) | among(memberships.c.founder_id)
    )
)
_ALONE = select(accounts.c.id).where(
    accounts.c.id == bindparam("account_id"),
    *(
        ~exists().where(column == accounts.c.id)
        for column in (memberships.c.account_id, memberships.c.founder_id, sub_customers.c.account_id)
    ),
)
_IS_ALONE = Prepared(_ALONE)
_LOCK_IF_ALONE = Prepared(_ALONE.with_for_update(key_share=True))


async def lock_billing(tx: Transaction) -> None:
    """Takes the billing lock exclusively.

    It waits for the batches of bills under way, and holds up new ones, so that no tariff slips past one.
    """
    await tx.lock("billing")


async def join_billing(tx: Transaction) -> None:
    """Takes the lock of `lock_billing` in shared mode, for a batch.

    Batches do not wait for each other here.
    """
    await tx.lock("billing", shared=True)


async def lock_books(tx: Transaction, account_ids: Collection[int]) -> list[list[int]]:
    """Locks these cards and all that were ever netted with them. Returns them as `circles` does.

    Their hosts are locked too, since a sub-customer's kWh are on its host's bill, but are not returned.
    """
    if len(account_ids) == 1 and await _lock_if_alone(tx, *account_ids):
        return [list(account_ids)]
    found = await circles(tx, account_ids)
    locked: set[int] = set()
    while wanted := {each for circle in (*found, *await host_circles(tx, found)) for each in circle} - locked:
        await lock_accounts(tx, wanted)
        locked |= wanted
        if not tx.postgres:
            break
        found = await circles(tx, account_ids)  # A membership may have been added while this waited.
    return found


async def _lock_if_alone(tx: Transaction, account_id: int) -> bool:
    """Locks the usual card, which is tied to no other. Returns False if there may be others to lock."""
    if tx.postgres and not await _LOCK_IF_ALONE.scalar(tx, account_id=account_id):
        return False
    return bool(await _IS_ALONE.scalar(tx, account_id=account_id))  # It may have been tied while this waited.


async def host_circles(tx: Transaction, fed: Sequence[Sequence[int]]) -> list[list[int]]:
    """Returns the other circles that hold a host of any card in these."""
    ids = {each for circle in fed for each in circle}
    return await circles(tx, await hosts_of(tx, ids) - ids)


async def circles(tx: Transaction, account_ids: Collection[int]) -> list[list[int]]:
    """Groups cards into circles: each card with all that a chain of memberships ties to it, past ones
    included.
    """
    tied: dict[int, set[int]] = {}
    reached, fresh = set(account_ids), set(account_ids)
    while fresh:
        for member, founder in await _PAIRS.rows(tx, fresh):
            circle = tied.get(member, {member}) | tied.get(founder, {founder})
            tied.update(dict.fromkeys(circle, circle))
        fresh = tied.keys() - reached
        reached |= fresh
    return [
        sorted(tied[each]) if each in tied else [each]
        for each in sorted(reached)
        if each not in tied or each == min(tied[each])
    ]
