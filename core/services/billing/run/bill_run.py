"""The bill run: short batches that each commit whole. It can be killed, repeated or run twice at once."""

import asyncio
import gc
import logging
import math
import os
from collections.abc import Awaitable, Callable, Collection, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from sqlalchemy import func, select

from core.actors import SYSTEM, Actor
from core.refusals import Refusal
from core.rules.months import Month
from core.rules.units import from_luma
from core.runtime import Runtime
from core.services.batches.child_process import ChildFailed, ChildProcess
from core.services.batches.parking import isolating_failures
from core.services.billing.corrections.posting import correct_queued
from core.services.billing.ledger.holds import HeldBill
from core.services.billing.ledger.payouts import settle_payouts
from core.services.billing.run.closed_cards import bill_closed_cards, post_closed_cards_penalties
from core.services.billing.run.issuing import Batch, BillChange, issue_batch, largest_changes, park_batch
from core.services.billing.run.unbilled_cards import UnbilledCards
from core.storage.accounts import most_cards
from core.storage.audit import audit
from core.storage.columns import month_key
from core.storage.savepoints import rehearsal
from core.storage.transaction import Transaction
from locales import Text

# A batch aims at this many bills. It takes fewer cards when each has many months to catch up on, or a long
# history to load, of which a dozen rows weigh as much as a bill.
BILLS_A_BATCH = 2500
_ROWS_A_BILL = 12
# A customer's reading waits for the batch that has locked its card.
_BILLS_BESIDE_CHAT = 100
_FIRST_BATCH = 100
# A child takes a second to start, and about 100 MB.
_CARDS_FOR_CHILDREN, _MOST_CHILDREN = 15_000, 2
_WITHOUT_CHILD = "The bill run goes on without a child process, which %s"
# On large tables PostgreSQL would compile a batch's short queries, or start processes for them.
_PLAIN_PLANS = select(
    func.set_config("jit", "off", True), func.set_config("max_parallel_workers_per_gather", "0", True)
)

log = logging.getLogger(__name__)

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

    With `overlap`, it takes the whole machine: large batches and, on PostgreSQL, several at a time, in
    several processes if the cards are many. Without, it takes one small batch at a time, to suit the chat.
    """
    actor.require("supervisor")
    if runtime.clock.today() < through.end:
        raise Refusal(Text("books.month_not_ended", month=through), field="month")
    order = _Order(month_key(through), actor, dry_run, hold_backlogs)
    cards = UnbilledCards(runtime, through, account_ids, only_held)
    run = _Run(runtime, order, cards, BILLS_A_BATCH if overlap else _BILLS_BESIDE_CHAT, on_held)
    if overlap and runtime.database.postgres:
        await run.through_cards(at_once=2, children=await _children_worth_starting(runtime))
    else:
        await run.through_cards(at_once=1, children=0)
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


class _Order(NamedTuple):
    """What each batch of a run is to do, in whichever process."""

    through: int
    actor: Actor
    dry_run: bool
    hold_backlogs: bool


class _Run:
    def __init__(
        self,
        runtime: Runtime,
        order: _Order,
        cards: UnbilledCards,
        bills_a_batch: int,
        on_held: Callable[[HeldBill], None] | None,
    ) -> None:
        self._runtime, self._order, self._cards, self._on_held = runtime, order, cards, on_held
        self._bills_a_batch, self._size = bills_a_batch, min(_FIRST_BATCH, bills_a_batch)
        self.issued = self.luma = self.held = 0
        self.largest: list[BillChange] = []

    async def through_cards(self, *, at_once: int, children: int) -> None:
        """Bills the cards, with `at_once` batches under way in this process and in each child."""
        processes = [ChildProcess(self._runtime) for _ in range(children)]
        starts = [asyncio.create_task(each.call(_get_ready)) for each in processes]
        lanes = [asyncio.create_task(self._lane()) for _ in range(at_once)]
        try:
            # A child joins in when it is ready, so a short run never waits for one.
            while unfinished := [each for each in lanes if not each.done()]:
                waited = [*unfinished, *(each for each in starts if not each.done())]
                for task in (await asyncio.wait(waited, return_when=asyncio.FIRST_COMPLETED))[0]:
                    if task not in starts:
                        task.result()
                    elif error := task.exception():
                        log.warning(_WITHOUT_CHILD, error)
                    else:
                        child = processes[starts.index(task)]
                        lanes += [asyncio.create_task(self._lane(child)) for _ in range(at_once)]
        finally:
            for task in (*starts, *lanes):
                task.cancel()
            await asyncio.gather(*starts, *lanes, return_exceptions=True)
            await asyncio.gather(*(each.close() for each in processes))

    async def _lane(self, child: ChildProcess | None = None) -> None:
        while ids := await self._cards.take(self._size):
            batches = None
            if child:
                try:
                    batches = await child.call(_bill, self._order, ids)
                except ChildFailed as error:
                    log.warning(_WITHOUT_CHILD, error)
                    child = None
            if batches is None:
                batches = await _bill(self._runtime, self._order, ids)
            for batch in batches:
                self._count(batch)
            bills = sum(max(batch.issued, batch.rows_loaded / _ROWS_A_BILL) for batch in batches)
            cards = sum(batch.cards for batch in batches)
            self._size = math.ceil(self._bills_a_batch / max(bills / max(cards, 1), 1))

    def _count(self, batch: Batch) -> None:
        self.issued += batch.issued
        self.luma += batch.luma
        self.largest = largest_changes([*self.largest, *batch.largest])
        self.held += len(batch.held)
        if self._on_held:
            for held in batch.held:
                self._on_held(held)


async def _bill(runtime: Runtime, order: _Order, ids: Sequence[int]) -> list[Batch]:
    """Bills the cards in one transaction or, if one of them fails, in several."""
    batches = []

    async def commit(work: _Step, some: Sequence[int]) -> None:
        async with runtime.write(order.actor) as tx, rehearsal(tx, when=order.dry_run):
            if tx.postgres:
                await tx.execute(_PLAIN_PLANS)
            batch = await work(tx, some, order.through)
        batches.append(batch)

    issue = partial(issue_batch, hold_backlogs=order.hold_backlogs)
    await isolating_failures(ids, partial(commit, issue), partial(commit, park_batch))
    return batches


async def _get_ready(runtime: Runtime) -> None:
    """Has a child import this module, and connect."""
    async with runtime.read():
        gc.freeze()


async def _children_worth_starting(runtime: Runtime) -> int:
    async with runtime.read() as tx:
        if await most_cards(tx) < _CARDS_FOR_CHILDREN:
            return 0
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores - 1, _MOST_CHILDREN)
