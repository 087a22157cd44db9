"""Going through many rows a batch at a time, from where any replica last left off."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, select

from core.runtime import Runtime
from core.storage.tables.jobs import job_passes
from core.storage.transaction import Transaction

# Short enough that a chat turn does not wait long for SQLite's one writer.
BATCH = 500
# No pass is of use for longer. One that did start again would send nothing twice, since messages have keys.
_KEPT_FOR = timedelta(days=45)


@dataclass(frozen=True, slots=True)
class Batch:
    last_id: int
    done: int


# Deals with the next rows after an id. None when there are none left.
Step = Callable[[Transaction, int], Awaitable[Batch | None]]


async def run_pass(runtime: Runtime, name: str, step: Step) -> int:
    """Runs `step` over rows a batch at a time, and returns how much it did.

    Each batch commits together with its position, so a crash neither repeats nor skips a row.

    Run again under the same name, a pass goes on with the rows that have been added since.
    """
    done = 0
    while True:
        async with runtime.write() as tx:
            await tx.lock(f"job-pass:{name}")
            batch = await step(tx, await position_of(tx, name))
            if batch is None:
                return done
            await save_position(tx, name, batch.last_id)
        done += batch.done


async def position_of(tx: Transaction, name: str) -> int:
    return int(await tx.scalar(select(job_passes.c.position).filter_by(name=name)) or 0)


async def is_finished(tx: Transaction, name: str) -> bool:
    return bool(await tx.scalar(select(job_passes.c.finished).filter_by(name=name)))


async def save_position(tx: Transaction, name: str, position: int, *, finished: bool = False) -> None:
    state = {"position": position, "finished": finished, "moved_at": tx.now}
    saved = tx.insert(job_passes).values(name=name, **state)
    await tx.execute(saved.on_conflict_do_update(index_elements=["name"], set_=state))


async def forget_old_passes(tx: Transaction) -> None:
    await tx.execute(delete(job_passes).where(job_passes.c.moved_at < tx.now - _KEPT_FOR))
