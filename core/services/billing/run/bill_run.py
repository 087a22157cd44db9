"""The bill run: short batches that each commit whole. It can be killed, repeated or run twice at once."""

import asyncio
import math
from collections import deque
from collections.abc import Awaitable, Callable, Collection, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial

from sqlalchemy import exists, select

from core.actors import SYSTEM, Actor
from core.refusals import Refusal
from core.rules.months import Month
from core.rules.units import from_luma
from core.runtime import Runtime
from core.services.batches.parking import isolating_failures
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.calculation.locks import circles
from core.services.billing.corrections.posting import correct_queued
from core.services.billing.ledger.holds import HeldBill
from core.services.billing.ledger.payouts import settle_payouts
from core.services.billing.run.closed_cards import bill_closed_cards, post_closed_cards_penalties
from core.services.billing.run.issuing import Batch, BillChange, issue_batch, largest_changes, park_batch
from core.storage.audit import audit
from core.storage.columns import month_key, month_of
from core.storage.savepoints import rehearsal
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills, held_bills
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction
from locales import Text

# A batch aims at this many bills, so it takes fewer cards when each has many months to catch up on.
BILLS_A_BATCH = 1000
_FIRST_BATCH = 100

_Step = Callable[[Transaction, Collection[int], int], Awaitable[Batch]]


@dataclass(frozen=True, slots=True)
class BillRun:
    """The totals of a bill run. `held` counts cards."""

    issued: int
    total: Decimal
    held: int
    largest: Sequence[BillChange] = field(default=(), compare=False)


async def issue_bills(
    runtime: Runtime,
    *,
    through: Month,
    account_ids: Collection[int] | None = None,
    only_held: bool = False,
    dry_run: bool = False,
    overlap: bool = False,
    hold_backlogs: bool = False,
    actor: Actor = SYSTEM,
    on_held: Callable[[HeldBill], None] | None = None,
) -> BillRun:
    """Issues every bill not yet issued, up to and including that month.

    A dry run rolls each batch back. With `hold_backlogs`, a long backlog waits for a stated first month.

    With `overlap`, one batch is worked out while PostgreSQL writes another. That leaves the process no time
    for anything else, so a server does without.
    """
    actor.require("supervisor")
    if runtime.clock.today() < through.end:
        raise Refusal(Text("books.month_not_ended", month=through), field="month")
    run = _Run(runtime, actor, through, dry_run, on_held, partial(issue_batch, hold_backlogs=hold_backlogs))
    await run.through_cards(account_ids, only_held, at_once=2 if overlap and runtime.database.postgres else 1)
    if not dry_run:
        if account_ids is None:
            await correct_queued(runtime)
            await settle_payouts(runtime)
            if not only_held:
                await post_closed_cards_penalties(runtime)
                await bill_closed_cards(runtime, hold_backlogs=hold_backlogs)
        if run.issued and actor != SYSTEM:
            async with runtime.write(actor) as tx:
                await audit(tx, "bills.issued", through=through, issued=run.issued, held=run.held)
    return BillRun(run.issued, from_luma(run.luma), run.held, run.largest)


class _Run:
    def __init__(
        self,
        runtime: Runtime,
        actor: Actor,
        through: Month,
        dry_run: bool,
        on_held: Callable[[HeldBill], None] | None,
        issue: _Step,
    ) -> None:
        self._issue = issue
        self.runtime, self.actor, self.through = runtime, actor, through
        self.dry_run, self.on_held = dry_run, on_held
        self.issued = self.luma = self.held = 0
        self.largest: list[BillChange] = []
        self._size = _FIRST_BATCH
        self._in_groups: set[int] = set()

    async def through_cards(
        self, account_ids: Collection[int] | None, only_held: bool, *, at_once: int
    ) -> None:
        running: deque[asyncio.Task[None]] = deque()
        after_id = 0
        try:
            while page := await _next_cards(self.runtime, after_id, self._size, account_ids, only_held):
                after_id = page[-1]
                if ids := await self._unbilled(page):
                    if len(running) == at_once:
                        await running.popleft()
                    running.append(asyncio.create_task(self._bill(ids)))
                else:
                    self._size = BILLS_A_BATCH
            while running:
                await running.popleft()
        finally:
            for task in running:
                task.cancel()
            await asyncio.gather(*running, return_exceptions=True)

    async def _unbilled(self, page: Sequence[int]) -> list[int]:
        """Returns the cards of the page that are still to be billed.

        A group is billed whole, so one card stands for it, once in a run.
        """
        key = month_key(self.through)
        async with self.runtime.read() as tx:
            its_bill = among(tx, bills.c.account_id, page), bills.c.month == self.through
            billed = set((await tx.execute(select(bills.c.account_id).where(*its_bill))).scalars())
            if (own := (await load_external_months(tx)).own_through(key)) != key:
                billed |= await _done_through(tx, page, month_of(own))
            found = await circles(tx, set(page) - billed - self._in_groups)
        self._in_groups.update(each for circle in found if len(circle) > 1 for each in circle)
        return [circle[0] for circle in found]

    async def _bill(self, ids: Sequence[int]) -> None:
        batches: list[Batch] = []

        async def attempt(work: _Step, some: Sequence[int]) -> None:
            batches.append(await self._commit(work, some))

        await isolating_failures(ids, partial(attempt, self._issue), partial(attempt, park_batch))
        months_a_card = sum(batch.issued for batch in batches) / len(ids)
        self._size = math.ceil(BILLS_A_BATCH / max(months_a_card, 1))

    async def _commit(self, work: _Step, ids: Sequence[int]) -> Batch:
        async with self.runtime.write(self.actor) as tx, rehearsal(tx, when=self.dry_run):
            batch = await work(tx, ids, month_key(self.through))
        self.issued += batch.issued
        self.luma += batch.luma
        self.largest = largest_changes([*self.largest, *batch.largest])
        self.held += len(batch.held)
        if self.on_held:
            for held in batch.held:
                self.on_held(held)
        return batch


async def _done_through(tx: Transaction, ids: Sequence[int], month: Month) -> set[int]:
    """Returns the cards with nothing to bill through Luys's last month, before another system took over."""
    card = accounts.c
    billed = exists().where(bills.c.account_id == card.id, bills.c.month >= month)
    read = exists().where(readings.c.account_id == card.id, readings.c.taken_on < month.last_day)
    reported = exists().where(quantities.c.account_id == card.id, quantities.c.month <= month)
    later = (card.bill_from > month) | (card.bill_from.is_(None) & ~read & ~reported)
    held = exists().where(held_bills.c.account_id == card.id)  # The run lifts a hold that is out of date.
    return set(
        (await tx.execute(select(card.id).where(among(tx, card.id, ids), billed | later, ~held))).scalars()
    )


async def _next_cards(
    runtime: Runtime, after_id: int, size: int, account_ids: Collection[int] | None, only_held: bool
) -> Sequence[int]:
    card_id = held_bills.c.account_id if only_held else accounts.c.id
    query = select(card_id).where(card_id > after_id).order_by(card_id).limit(size)
    if not only_held:
        final_bill = exists().where(bills.c.account_id == card_id, bills.c.month >= accounts.c.final_month)
        query = query.where(accounts.c.closed_on.is_(None) | ~final_bill)
    async with runtime.read() as tx:
        if account_ids is not None:
            query = query.where(among(tx, card_id, account_ids))
        return (await tx.execute(query)).scalars().all()
