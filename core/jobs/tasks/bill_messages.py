"""Announcing each new bill, and reminding of it before and after its due date while it is unpaid."""

from collections.abc import AsyncIterator, Collection, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from typing import Literal

from sqlalchemy import select

from core.clock import end_of
from core.jobs.passes import BATCH, Batch, position_of, run_pass
from core.jobs.registry import job
from core.jobs.window import month_to_bill
from core.runtime import Runtime
from core.services.billing.ledger.balances import Owed, owed_by_day
from core.services.billing.ledger.issued_bills import IssuedBill, issued_bills
from core.services.billing.ledger.plans import EqualPlan, plans_of
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.services.messaging.notifications import Notification, notify_many
from core.services.policies.subjects.reminders import SMALLEST_REMINDER
from core.services.policies.values import policy_value
from core.storage.tables.books import held_bills
from core.storage.tables.debts import repayment_schedules
from core.storage.tables.messages import outbox
from core.storage.transaction import Transaction
from locales import Text

Reminder = Literal["bill-due", "bill-overdue"]
ANNOUNCEMENT = "bill-issued"

# The first and last day on which each may go, counted from the due date. The day after it is left for
# a payment to arrive from the bank.
REMINDER_DAYS: dict[Reminder, tuple[int, int]] = {"bill-due": (-2, 0), "bill-overdue": (2, 6)}
# Longer than any bill can have a message coming, the New Year holidays included.
_LOOK_BACK_DAYS = 30
# A bill that was held is still news when it comes this many months late. An older one is history.
_LATE_MONTHS = 2
_DAY = timedelta(days=1)


@job(order=40, summary="jobs.announcements", heavy=True)
async def announce_bills(runtime: Runtime) -> int:
    done = 0
    async for issued, due in _issue_days(runtime):
        if runtime.clock.today() <= due:
            done += await run_pass(runtime, _announcing(issued), partial(_announce, issued))
    return done


@job(order=42, summary="jobs.reminders", heavy=True)
async def remind_of_bills(runtime: Runtime) -> int:
    done = 0
    async for issued, due in _issue_days(runtime):
        for reminder, (first, last) in REMINDER_DAYS.items():
            if first <= (runtime.clock.today() - due).days <= last:
                done += await run_pass(runtime, f"{reminder}:{issued}", partial(_remind, reminder, issued))
    return done


def worth_reminding(owed: Owed, smallest: Decimal) -> bool:
    return owed.to_pay > 0 and owed.to_pay >= smallest


def bill_message(kind: str, bill: IssuedBill, owed: Owed, ways: WaysToPay, plan: EqualPlan | None) -> Text:
    """Words an announcement or a reminder, with the ways to pay and any credit that has lowered its sum."""
    text = announcement(bill, owed.to_pay) if kind == ANNOUNCEMENT else reminder_text(kind, bill, owed.to_pay)
    if owed.waiting_credit:
        text = Text("common.lines", lines=[text, Text("billing.waiting_credit", amount=owed.waiting_credit)])
    if plan and kind == ANNOUNCEMENT:  # Nobody is reminded of a voluntary deposit.
        text = Text("common.lines", lines=[text, plan.describe(owed)])
    return ways.appended_to(text, bill.card, _asked(kind, owed, plan))


def _asked(kind: str, owed: Owed, plan: EqualPlan | None) -> Decimal:
    return plan.asked(owed) if plan and kind == ANNOUNCEMENT else owed.to_pay


def announcement(bill: IssuedBill, owed: Decimal) -> Text:
    facts = {"card": bill.card, "month": bill.month, "total": bill.total}
    if owed <= 0:
        return Text("jobs.told.bill_covered", **facts)
    if owed == bill.total:
        return Text("jobs.told.bill", due=bill.due, **facts)
    return Text("jobs.told.bill_and_balance", due=bill.due, owed=owed, **facts)


def reminder_text(reminder: str, bill: IssuedBill, owed: Decimal) -> Text:
    key = "jobs.told.due_soon" if reminder == "bill-due" else "jobs.told.overdue"
    return Text(key, card=bill.card, owed=owed, due=bill.due)


async def _issue_days(runtime: Runtime) -> AsyncIterator[tuple[date, date]]:
    """Yields the recent days on which bills were issued, each with the due date that it gave them."""
    today = runtime.clock.today()
    async with runtime.read() as tx:
        firsts = [
            await _issued_on(tx, today - ago * _DAY, 0, limit=1) for ago in range(_LOOK_BACK_DAYS, -1, -1)
        ]
    for first in firsts:
        for bill in first:
            yield bill.issued, bill.due


async def _issued_on(tx: Transaction, day: date, after_id: int, *, limit: int = BATCH) -> list[IssuedBill]:
    return await issued_bills(tx, issued_from=day, issued_before=day + _DAY, after_id=after_id, limit=limit)


def _announcing(issued: date) -> str:
    """Names the pass that announces a day's bills."""
    return f"{ANNOUNCEMENT}:{issued}"


async def _announce(issued: date, tx: Transaction, after_id: int) -> Batch | None:
    if not (batch := await _issued_on(tx, issued, after_id)):
        return None
    return Batch(batch[-1].id, await announce(tx, await _current(tx, batch)))


async def announce(tx: Transaction, news: Sequence[IssuedBill]) -> int:
    owed = await owed_by_day(tx, {bill.account_id: bill.due for bill in news})
    ways, plans = await WaysToPay.load(tx), await plans_of(tx, account_ids=owed)
    messages = [
        _message(ANNOUNCEMENT, bill, owed[bill.account_id], ways, bill.due, plans.get(bill.account_id))
        for bill in news
    ]
    return await notify_many(tx, messages)


async def _remind(reminder: Reminder, issued: date, tx: Transaction, after_id: int) -> Batch | None:
    if not (batch := await _issued_on(tx, issued, after_id)):
        return None
    # Jobs run side by side, so after downtime this one could overtake the announcements. It waits a tick.
    if reminder == "bill-due" and await position_of(tx, _announcing(issued)) < batch[-1].id:
        return None
    return Batch(batch[-1].id, await remind(tx, reminder, await _current(tx, batch)))


async def remind(tx: Transaction, reminder: Reminder, current: Sequence[IssuedBill]) -> int:
    owed = await owed_by_day(tx, {bill.account_id: bill.due for bill in current})
    spared = await _announced_lately(tx, current) if reminder == "bill-due" else await repaying(tx, owed)
    last = REMINDER_DAYS[reminder][1] * _DAY
    smallest, ways = await policy_value(tx, SMALLEST_REMINDER), await WaysToPay.load(tx)
    messages = [
        _message(reminder, bill, owed[bill.account_id], ways, bill.due + last)
        for bill in current
        if worth_reminding(owed[bill.account_id], smallest) and bill.account_id not in spared
    ]
    return await notify_many(tx, messages)


async def _current(tx: Transaction, batch: Sequence[IssuedBill]) -> list[IssuedBill]:
    """Keeps each card's latest bill, if it is for the month just ended or as far as a held card has come."""
    month = month_to_bill(batch[0].issued)
    latest = [bill for bill in batch if bill.latest and bill.month >= month - _LATE_MONTHS]
    behind = [bill.account_id for bill in latest if bill.month < month]
    held = set(
        (
            await tx.execute(select(held_bills.c.account_id).where(held_bills.c.account_id.in_(behind)))
        ).scalars()
    )
    return [bill for bill in latest if bill.month >= month or bill.account_id in held]


async def _announced_lately(tx: Transaction, bills: Sequence[IssuedBill]) -> set[int]:
    """Returns the accounts whose bill was announced within the last day.

    After downtime a reminder would follow on the heels of the announcement, and say nothing new.
    """
    keys = [_key(ANNOUNCEMENT, bill) for bill in bills]
    recent = select(outbox.c.account_id).where(outbox.c.key.in_(keys), outbox.c.at > tx.now - _DAY)
    return set((await tx.execute(recent)).scalars())


async def repaying(tx: Transaction, account_ids: Collection[int]) -> set[int]:
    """Returns the accounts with a repayment schedule, which have agreed other dates with staff."""
    schedule = repayment_schedules.c
    agreed = select(schedule.account_id).where(
        schedule.account_id.in_(list(account_ids)), schedule.ended_on.is_(None)
    )
    return set((await tx.execute(agreed)).scalars())


def _key(kind: str, bill: IssuedBill) -> str:
    return f"{kind}:{bill.month}:{bill.card}"


def _message(
    kind: str, bill: IssuedBill, owed: Owed, ways: WaysToPay, last_day: date, plan: EqualPlan | None = None
) -> Notification:
    """Builds a bill's announcement or reminder.

    An announcement is the notice that the due date counts from (§86), so STOP does not end it.
    """
    pay = (
        [(Text("paying.button.pay"), f"cmd:{bill.card} PAY")]
        if ways.has_any and _asked(kind, owed, plan)
        else []
    )
    return Notification(
        account_id=bill.account_id,
        key=_key(kind, bill),
        text=bill_message(kind, bill, owed, ways, plan),
        reminder=kind in REMINDER_DAYS,
        buttons=[
            *pay,
            (Text("jobs.button.bill"), f"cmd:{bill.card} BILL {bill.month}"),
            (Text("jobs.button.why"), f"cmd:{bill.card} WHY {bill.month}"),
        ],
        expires_at=end_of(last_day),
    )
