"""The bill run: short batches that each commit whole. It can be killed, repeated or run twice at once."""

import gc
import math
from collections.abc import Awaitable, Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from sqlalchemy import select

from core.actors import SYSTEM, Actor
from core.refusals import Refusal
from core.rules.months import Month
from core.rules.units import from_luma
from core.runtime import Runtime
from core.services.books.corrections import correct_queued
from core.services.books.holds import HeldBill
from core.services.books.issuing import Batch, issue_batch, park_batch
from core.services.books.parking import isolating_failures
from core.services.books.payouts import settle_payouts
from core.storage.audit import audit
from core.storage.stored import among, month_key
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills, held_bills
from core.storage.transaction import Transaction
from locales import Text

# A batch aims at this many bills, so it takes fewer cards when each has many months to catch up on.
BILLS_A_BATCH = 1000
_FIRST_BATCH = 100

_Step = Callable[[Transaction, Collection[int], int], Awaitable[Batch]]


@dataclass(frozen=True, slots=True)
class BillRun:
    """`held` counts cards."""

    issued: int
    total: Decimal
    held: int


async def issue_bills(
    runtime: Runtime,
    *,
    through: Month,
    account_ids: Collection[int] | None = None,
    only_held: bool = False,
    dry_run: bool = False,
    actor: Actor = SYSTEM,
    on_held: Callable[[HeldBill], None] | None = None,
) -> BillRun:
    """Every bill not yet issued, up to and including that month. A dry run rolls each batch back."""
    actor.require("supervisor")
    if runtime.clock.today() < through.end:
        raise Refusal(Text("books.month_not_ended", month=through), field="month")
    run = _Run(runtime, actor, through, dry_run, on_held)
    after_id, size = 0, _FIRST_BATCH
    while page := await _next_cards(runtime, after_id, size, account_ids, only_held):
        after_id, issued_before = page[-1], run.issued
        if ids := await _unbilled(runtime, page, through):
            await isolating_failures(ids, partial(run.batch, issue_batch), partial(run.batch, park_batch))
        months_a_card = (run.issued - issued_before) / max(len(ids), 1)
        size = math.ceil(BILLS_A_BATCH / max(months_a_card, 1))
    if not dry_run:
        if account_ids is None:
            await correct_queued(runtime)
            await settle_payouts(runtime)
        if run.issued and actor != SYSTEM:
            async with runtime.write(actor) as tx:
                await audit(tx, "bills.issued", through=through, issued=run.issued, held=run.held)
    return BillRun(run.issued, from_luma(run.luma), run.held)


class _Run:
    def __init__(
        self,
        runtime: Runtime,
        actor: Actor,
        through: Month,
        dry_run: bool,
        on_held: Callable[[HeldBill], None] | None,
    ) -> None:
        self.runtime, self.actor, self.through = runtime, actor, month_key(through)
        self.dry_run, self.on_held = dry_run, on_held
        self.issued = self.luma = self.held = 0
        self.netted: set[int] = set()

    async def batch(self, work: _Step, account_ids: Sequence[int]) -> None:
        if not (ids := [each for each in account_ids if each not in self.netted]):
            return
        async with self.runtime.write(self.actor) as tx:
            if self.dry_run:
                undo = await tx.connection.begin_nested()
            with _without_cycle_collection():
                batch = await work(tx, ids, self.through)
            if self.dry_run:
                await undo.rollback()
        self.issued += batch.issued
        self.luma += batch.luma
        self.held += len(batch.held)
        self.netted |= batch.netted
        if self.on_held:
            for held in batch.held:
                self.on_held(held)


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """A batch's rows hold no cycles, and searching them for some took a quarter of the run's CPU time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


async def _next_cards(
    runtime: Runtime, after_id: int, size: int, account_ids: Collection[int] | None, only_held: bool
) -> Sequence[int]:
    card_id = held_bills.c.account_id if only_held else accounts.c.id
    query = select(card_id).where(card_id > after_id).order_by(card_id).limit(size)
    async with runtime.read() as tx:
        if account_ids is not None:
            query = query.where(among(tx, card_id, account_ids))
        return (await tx.execute(query)).scalars().all()


async def _unbilled(runtime: Runtime, ids: Sequence[int], through: Month) -> list[int]:
    async with runtime.read() as tx:
        query = select(bills.c.account_id).where(among(tx, bills.c.account_id, ids), bills.c.month == through)
        billed = set((await tx.execute(query)).scalars())
    return [each for each in ids if each not in billed]
