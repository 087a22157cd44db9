"""Issuing bills, retrying the held ones, and finishing the corrections that imports have queued."""

from sqlalchemy import ColumnElement, exists, func, select

from core.jobs.passes import BATCH, forget_old_passes, is_finished, position_of, save_position
from core.jobs.registry import job
from core.jobs.window import month_to_bill
from core.rules.months import Month
from core.runtime import Runtime
from core.services.billing.corrections import posting
from core.services.billing.ledger import payouts
from core.services.billing.payments.openings import HELD_BILLS_PASS
from core.services.billing.run import backlogs, bill_run, closed_cards
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills
from core.storage.tables.readings import readings
from core.storage.tables.tariffs import options, tariffs
from core.storage.transaction import Transaction

_READINGS_SEEN = "bills:readings"


@job(order=20, summary="jobs.corrections", heavy=True)
async def correct_bills(runtime: Runtime) -> int:
    return await posting.correct_queued(runtime)


@job(order=30, summary="jobs.bills", heavy=True)
async def issue_bills(runtime: Runtime) -> int:
    """Issues the bills that are due.

    Every card is looked at once a day, and when cards, tariffs or options are added.

    In between, a card is billed as soon as a reading of its own arrives, and held cards are retried hourly.
    """
    async with runtime.read() as tx:
        through = month_to_bill(tx.today)
        newest = [await _newest(tx, table.c.id) for table in (accounts, tariffs, options)]
        every_card = f"bills:{tx.today}:{':'.join(map(str, newest))}"
        held_cards = f"{HELD_BILLS_PASS}{tx.now:%Y-%m-%dT%H}"
        last_reading = await _newest(tx, readings.c.id)
        waiting = [name for name in (every_card, held_cards) if not await is_finished(tx, name)]
    issued = 0
    if waiting:
        whole = every_card in waiting
        issued = (
            await bill_run.issue_bills(runtime, through=through, only_held=not whole, hold_backlogs=True)
        ).issued
        async with runtime.write() as tx:
            for name in waiting:
                await save_position(tx, name, 0, finished=True)
            if whole:
                await save_position(tx, _READINGS_SEEN, last_reading)
                await forget_old_passes(tx)
    return issued + await _bill_newly_read(runtime, through)


@job(order=31, summary="golive.backlog.job")
async def watch_backlogs(runtime: Runtime) -> int:
    async with runtime.write() as tx:
        return await backlogs.alert_of_backlogs(tx)


@job(order=32, summary="move.job.closed_cards", heavy=True)
async def bill_closed_cards(runtime: Runtime) -> int:
    return await closed_cards.bill_closed_cards(runtime, hold_backlogs=True)


@job(order=50, summary="jobs.payouts", heavy=True)
async def settle_payouts(runtime: Runtime) -> int:
    return await payouts.settle_payouts(runtime)


async def _bill_newly_read(runtime: Runtime, through: Month) -> int:
    issued = 0
    while True:
        async with runtime.read() as tx:
            seen, newest = await position_of(tx, _READINGS_SEEN), await _newest(tx, readings.c.id)
            if seen >= newest:
                return issued
            billed = exists().where(bills.c.account_id == readings.c.account_id, bills.c.month == through)
            unbilled = select(readings.c.id, readings.c.account_id).where(readings.c.id > seen, ~billed)
            rows = (await tx.execute(unbilled.order_by(readings.c.id).limit(BATCH))).all()
        if rows:
            account_ids = sorted({row.account_id for row in rows})
            issued += (
                await bill_run.issue_bills(
                    runtime, through=through, account_ids=account_ids, hold_backlogs=True
                )
            ).issued
        async with runtime.write() as tx:
            await save_position(tx, _READINGS_SEEN, rows[-1].id if len(rows) == BATCH else newest)


async def _newest(tx: Transaction, id_column: ColumnElement[int]) -> int:
    return int(await tx.scalar(select(func.max(id_column))) or 0)
