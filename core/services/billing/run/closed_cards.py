"""Billing what is left on closed cards: a final bill that was held, and all that is posted after it."""

from collections.abc import Sequence
from functools import partial

from sqlalchemy import ColumnElement, exists, or_, select

from core.rules.months import Month
from core.rules.tariffs import HOUSEHOLDS
from core.runtime import Runtime
from core.services.batches.parking import isolating_failures
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.calculation.locks import join_billing, lock_books
from core.services.billing.ledger.adjustments import IS_PENDING
from core.services.billing.ledger.balances import owed_by_card
from core.services.billing.ledger.supplementary_bills import issue_supplementary_bill
from core.services.billing.penalties.late_penalties import post_late_penalties
from core.services.billing.run.issuing import Batch, issue_batch
from core.storage.columns import month_key
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments, bills, held_bills, ledger
from core.storage.transaction import Transaction

_BATCH = 20  # They are billed one by one, and all stay locked until the last is.
_CARD = accounts.c


async def bill_closed_card(
    tx: Transaction, account_id: int, *, tell: bool = True, hold_backlogs: bool = False
) -> Batch:
    """Issues a closed card's bills through its final month, or else any supplementary bill."""
    await join_billing(tx)
    await lock_books(tx, [account_id])
    card, batch = (await load_cards(tx, [account_id]))[account_id], Batch()
    if card.final_month and not card.finished:
        batch = await issue_batch(tx, [account_id], card.final_month, hold_backlogs=hold_backlogs)
    elif card.final_month:
        batch.issued = await issue_supplementary_bill(tx, card, tell=tell)
    return batch


async def bill_closed_cards(runtime: Runtime, *, hold_backlogs: bool = False) -> int:
    """Issues the held final bills that can now go out, and the supplementary ones. Returns how many."""
    issued = 0

    async def attempt(ids: Sequence[int]) -> None:
        nonlocal issued
        async with runtime.write() as tx:
            await join_billing(tx)
            await lock_books(tx, ids)
            count = sum(
                [(await bill_closed_card(tx, each, hold_backlogs=hold_backlogs)).issued for each in ids]
            )
        issued += count

    async def leave(_: Sequence[int]) -> None:
        """Leaves a card that failed, which is logged, for the next time."""

    held = exists().where(held_bills.c.account_id == _CARD.id)
    waiting = exists().where(adjustments.c.account_id == _CARD.id, IS_PENDING)
    wanted: list[ColumnElement[bool]] = [held, waiting]
    month = Month.of(runtime.clock.today())
    async with runtime.read() as tx:
        # The monthly run may have lifted a hold, and billed only the months that have ended.
        if month_key(month) not in await load_external_months(tx):
            final_bill = exists().where(bills.c.account_id == _CARD.id, bills.c.month >= _CARD.final_month)
            wanted.append((_CARD.final_month >= month) & ~final_bill & _CARD.withdrawn_at.is_(None))
    page = partial(_closed_cards, runtime, or_(*wanted))
    after_id = 0
    while ids := await page(after_id):
        await isolating_failures(ids, attempt, leave)
        after_id = ids[-1]
    return issued


async def post_closed_cards_penalties(runtime: Runtime) -> None:
    """Posts the late penalties of closed businesses, which no monthly bill will. Once a month at most."""
    own, month = ledger.c.account_id == _CARD.id, Month.of(runtime.clock.today())
    billed = exists().where(own, ledger.c.kind.in_(("bill", "supplement")), ledger.c.day >= month.start)
    lately = exists().where(own, ledger.c.day >= (month - 2).start)
    after_id = 0
    while ids := await _closed_cards(runtime, _CARD.tariff_group.not_in(HOUSEHOLDS) & ~billed, after_id):
        after_id = ids[-1]
        async with runtime.read() as tx:
            active = set(
                (await tx.execute(select(_CARD.id).where(among(tx, _CARD.id, ids), lately))).scalars()
            )
            active |= {
                each for each, owed in (await owed_by_card(tx, account_ids=ids)).items() if owed.to_pay
            }
        if active:
            async with runtime.write() as tx:
                await lock_books(tx, active)
                await post_late_penalties(tx, active)


async def _closed_cards(runtime: Runtime, which: ColumnElement[bool], after_id: int) -> Sequence[int]:
    query = select(_CARD.id).where(_CARD.closed_on.is_not(None), _CARD.id > after_id, which)
    async with runtime.read() as tx:
        return (await tx.execute(query.order_by(_CARD.id).limit(_BATCH))).scalars().all()
