"""Finding the cards that a bill run has yet to bill, a page at a time and without locks."""

import asyncio
from collections import deque
from collections.abc import Collection, Sequence

from sqlalchemy import exists, select

from core.rules.months import Month
from core.runtime import Runtime
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.calculation.locks import circles
from core.storage.columns import month_key, month_of
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills, held_bills
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction

_PAGE = 2500


class UnbilledCards:
    """Hands out the cards by their ids, each once, to any number of tasks.

    A group is billed whole, so one card stands for it. Groups that reach beyond their page come last, so
    that the other batches read one stretch of each index.
    """

    def __init__(
        self, runtime: Runtime, through: Month, account_ids: Collection[int] | None, only_held: bool
    ) -> None:
        self._runtime, self._through = runtime, through
        self._account_ids, self._only_held = account_ids, only_held
        self._after_id: int | None = 0
        self._found: deque[list[int]] = deque()
        self._scattered: deque[list[int]] = deque()
        self._in_groups: set[int] = set()
        self._looking = asyncio.Lock()

    async def take(self, most: int) -> list[int]:
        """Returns the next cards, which with their groups are about `most`, or none at the end."""
        async with self._looking:
            while not self._found and self._after_id is not None:
                async with self._runtime.read() as tx:
                    page = await self._page(tx, self._after_id)
                    for circle in await self._unbilled(tx, page) if page else ():
                        near = page[0] <= circle[0] and circle[-1] <= page[-1]
                        (self._found if near else self._scattered).append(circle)
                self._after_id = page[-1] if len(page) == _PAGE else None
            waiting, taken = self._found or self._scattered, []
            while waiting and most > 0:
                circle = waiting.popleft()
                taken.append(circle[0])
                most -= len(circle)
            return taken

    async def _page(self, tx: Transaction, after_id: int) -> Sequence[int]:
        card_id = held_bills.c.account_id if self._only_held else accounts.c.id
        query = select(card_id).where(card_id > after_id).order_by(card_id).limit(_PAGE)
        if not self._only_held:
            final = exists().where(bills.c.account_id == card_id, bills.c.month >= accounts.c.final_month)
            query = query.where(accounts.c.closed_on.is_(None) | ~final)
        if self._account_ids is not None:
            query = query.where(among(tx, card_id, self._account_ids))
        return (await tx.execute(query)).scalars().all()

    async def _unbilled(self, tx: Transaction, page: Sequence[int]) -> list[list[int]]:
        key = month_key(self._through)
        its_bill = among(tx, bills.c.account_id, page), bills.c.month == self._through
        billed = set((await tx.execute(select(bills.c.account_id).where(*its_bill))).scalars())
        if (own := (await load_external_months(tx)).own_through(key)) != key:
            billed |= await _done_through(tx, page, month_of(own))
        found = await circles(tx, set(page) - billed - self._in_groups)
        self._in_groups.update(each for circle in found if len(circle) > 1 for each in circle)
        return found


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
