"""The bill run: short batches that each commit whole. It can be killed, repeated or run twice at once."""

from collections.abc import Awaitable, Callable, Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from sqlalchemy import exists, select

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
from core.storage.stored import month_key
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
    while ids := await _next_cards(runtime, through, after_id, size, account_ids, only_held):
        issued_before = run.issued
        await isolating_failures(ids, partial(run.batch, issue_batch), partial(run.batch, park_batch))
        after_id = ids[-1]
        size = max(BILLS_A_BATCH * len(ids) // max(run.issued - issued_before, len(ids)), 1)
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


async def _next_cards(
    runtime: Runtime, through: Month, after_id: int, size: int, among: Collection[int] | None, only_held: bool
) -> Sequence[int]:
    card_id = held_bills.c.account_id if only_held else accounts.c.id
    billed = exists().where(
        bills.c.account_id == card_id, bills.c.account_id > after_id, bills.c.month == through
    )
    query = select(card_id).where(card_id > after_id, ~billed).order_by(card_id).limit(size)
    if among is not None:
        query = query.where(card_id.in_(among))
    async with runtime.read() as tx:
        return (await tx.execute(query)).scalars().all()
