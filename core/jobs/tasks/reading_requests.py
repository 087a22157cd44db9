"""Asking for a reading: when the month's window opens, and when a bill is held for lack of one."""

from collections.abc import Collection
from datetime import date, timedelta
from functools import partial

from sqlalchemy import func, or_, select

from core.clock import end_of
from core.jobs.passes import BATCH, Batch, run_pass
from core.jobs.registry import job
from core.jobs.window import last_day_to_read, month_being_read, month_to_bill
from core.rules.months import Month
from core.runtime import Runtime
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.ledger.holds import list_held_bills
from core.services.billing.run.backlogs import has_long_backlog
from core.services.messaging.notifications import Notification, notify_many
from core.storage.tables.accounts import accounts
from core.storage.tables.books import held_bills
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import READING_STANDS
from locales import Text

READING_REQUEST = "reading-request"
HELD_BILL = "held-bill"
_ASKED_WITHIN = timedelta(days=7)


@job(order=35, summary="jobs.reading_requests", heavy=True)
async def ask_for_readings(runtime: Runtime) -> int:
    month = month_being_read(runtime.clock.today())
    return await run_pass(runtime, f"{READING_REQUEST}:{month}", partial(_ask_unread, month)) if month else 0


@job(order=45, summary="jobs.held_bills", heavy=True)
async def ask_about_held_bills(runtime: Runtime) -> int:
    """Asks customers for the readings that their held bills wait for.

    The held cards are gone through again whenever a bill has been newly held.
    """
    async with runtime.read() as tx:
        newest = await tx.scalar(select(func.max(held_bills.c.since)))
        through = month_to_bill(tx.today)
    if newest is None or newest < runtime.clock.now() - _ASKED_WITHIN:
        return 0
    return await run_pass(runtime, f"{HELD_BILL}:{through}:{newest.isoformat()}", partial(_ask_held, through))


async def read_since(tx: Transaction, account_ids: Collection[int], day: date) -> set[int]:
    """Returns the accounts that have a reading from that day on.

    A reading that is held for review counts here: its customer has done their part.
    """
    theirs = select(readings.c.account_id).where(readings.c.account_id.in_(account_ids), READING_STANDS)
    return set((await tx.execute(theirs.where(readings.c.taken_on >= day))).scalars())


async def _ask_unread(month: Month, tx: Transaction, after_id: int) -> Batch | None:
    in_service = or_(accounts.c.bill_from.is_(None), accounts.c.bill_from <= month)
    query = select(accounts.c.id, accounts.c.card).where(
        accounts.c.id > after_id,
        in_service,
        accounts.c.closed_on.is_(None),
        ~has_long_backlog(month - 1, await load_external_months(tx)),
    )
    cards = (await tx.execute(query.order_by(accounts.c.id).limit(BATCH))).all()
    if not cards:
        return None
    read = await read_since(tx, [card.id for card in cards], month.last_day)
    last_day = last_day_to_read(month)
    requests = [
        _request(READING_REQUEST, account_id, card, month, reading_request(card, month, last_day), last_day)
        for account_id, card in cards
        if account_id not in read
    ]
    return Batch(cards[-1].id, await notify_many(tx, requests))


async def _ask_held(through: Month, tx: Transaction, after_id: int) -> Batch | None:
    held = await list_held_bills(tx, after_id=after_id, limit=BATCH)
    if not held:
        return None
    last_day = tx.today + _ASKED_WITHIN
    requests = [
        _request(
            HELD_BILL,
            bill.account_id,
            bill.card,
            bill.month,
            held_bill_request(bill.card, bill.month),
            last_day,
        )
        for bill in held
        if bill.needs_reading and bill.month <= through
    ]
    return Batch(held[-1].account_id, await notify_many(tx, requests))


def reading_request(card: str, month: Month, last_day: date) -> Text:
    return Text("jobs.told.reading_wanted", card=card, month=month, last_day=last_day)


def held_bill_request(card: str, month: Month) -> Text:
    return Text("jobs.told.bill_held", card=card, month=month)


def _request(kind: str, account_id: int, card: str, month: Month, text: Text, last_day: date) -> Notification:
    return Notification(
        account_id=account_id,
        key=f"{kind}:{month}:{card}",
        text=text,
        reminder=True,
        buttons=[(Text("jobs.button.read"), f"cmd:{card} READ")],
        expires_at=end_of(last_day),
    )
