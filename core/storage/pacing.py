"""Send rates and single-replica duties, shared through the database."""

from collections.abc import Collection, Mapping

from sqlalchemy import bindparam, delete, or_, select
from sqlalchemy.dialects import postgresql, sqlite

from core.storage.prepared import Prepared
from core.storage.queues import NOW, lock_while_alive
from core.storage.tables.messages import leases, paces
from core.storage.transaction import Transaction

_FORGOTTEN_AFTER_SECONDS = 3600

_PACE = Prepared(
    select(NOW, select(paces.c.free_at).where(paces.c.name == bindparam("name")).scalar_subquery())
)
_PACES = select(paces).where(paces.c.name.in_(bindparam("names", expanding=True)))
_SAVE = {
    postgres: Prepared(
        dialect.insert(paces).on_conflict_do_update(
            index_elements=["name"], set_={"free_at": dialect.insert(paces).excluded.free_at}
        )
    )
    for postgres, dialect in ((True, postgresql), (False, sqlite))
}


async def lock_channel(tx: Transaction, channel: str) -> tuple[float, float]:
    """Locks a channel's pace, and returns the time now, and when the channel is next free.

    Other replicas wait until this transaction ends.
    """
    await lock_while_alive(tx, f"pace:{channel}")
    now, free_at = await _PACE.first(tx, name=channel)
    return now, free_at or 0.0


async def chat_paces(tx: Transaction, addresses: Collection[str]) -> dict[str, float]:
    return {row.name: row.free_at for row in await tx.execute(_PACES, {"names": list(addresses)})}


async def save_paces(tx: Transaction, free_at: Mapping[str, float]) -> None:
    await _SAVE[tx.postgres].run_for_each(tx, [{"name": name, "free_at": at} for name, at in free_at.items()])


async def forget_old_paces(tx: Transaction) -> None:
    old = select(paces.c.name).where(paces.c.free_at < NOW - _FORGOTTEN_AFTER_SECONDS)
    await tx.execute(delete(paces).where(paces.c.name.in_(old.with_for_update(skip_locked=True))))


async def take_lease(tx: Transaction, name: str, *, holder: str, seconds: float) -> bool:
    """Takes or renews a lease unless someone else has it, and tells whether it did.

    Zero seconds gives it up.
    """
    terms = {"holder": holder, "until": NOW + seconds}
    taking = tx.insert(leases).values(name=name, **terms)
    available = or_(leases.c.holder == holder, leases.c.until <= NOW)
    taking = taking.on_conflict_do_update(index_elements=["name"], set_=terms, where=available)
    return await tx.scalar(taking.returning(leases.c.name)) is not None
