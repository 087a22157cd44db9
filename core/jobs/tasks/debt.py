"""Reminding of instalments, and watching warnings, reconnections and meter checks."""

from datetime import date, timedelta

from sqlalchemy import select

from core.clock import end_of
from core.jobs.passes import BATCH, Batch, run_pass
from core.jobs.registry import job
from core.rules.collection import unpaid_instalments
from core.rules.parameters import whole_parameter
from core.rules.units import money
from core.runtime import Runtime
from core.services.billing.collection.reviewing import review_cards
from core.services.billing.disconnections.delivery import newly_delivered
from core.services.billing.disconnections.records import PRESSING, ROW, select_disconnections
from core.services.billing.ledger.arrangements import current_schedule
from core.services.billing.ledger.balances import owed_on
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.services.messaging.deliveries import last_open_lane
from core.services.messaging.notifications import Notification, notify_many
from core.services.policies.subjects.debt import METER_CHECK
from core.services.policies.values import policy_value
from core.services.staff.alerts import raise_alert
from core.storage.accounts import lock_accounts
from core.storage.outbox import Lane
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases
from core.storage.tables.debts import repayment_schedules
from core.storage.transaction import Transaction
from locales import Text

# The first and last day on which each may go, counted from the instalment's day, as for a bill.
_REMINDER_DAYS = {"due": (-2, 0), "missed": (2, 6)}
_REVIEW_SECONDS = 15 * 60


@job(order=44, summary="debt.job.reminders", heavy=True)
async def remind_of_instalments(runtime: Runtime) -> int:
    """Queues reminders by day only, so that none waits through a night in which it is paid."""
    if last_open_lane(runtime.clock.now()) != Lane.BULK:
        return 0
    return await run_pass(runtime, f"instalments:{runtime.clock.today()}", _remind)


@job(order=45, summary="debt.job.watch", heavy=True)
async def watch_disconnections(runtime: Runtime) -> int:
    """Records delivered warnings, finds those that a credit has covered, and alerts of late reconnections."""
    async with runtime.read() as tx:
        delivered = [each.account_id for each in await newly_delivered(tx, limit=BATCH)]
        pressing = await select_disconnections(tx, ROW.stage.in_(PRESSING), limit=1)
    done = len(delivered)
    async with runtime.write() as tx:
        if delivered:
            await lock_accounts(tx, delivered)
            await review_cards(tx, delivered)
        done += await _alert_of_late_reconnections(tx)
    if pressing:
        round_number = int(runtime.clock.now().timestamp() // _REVIEW_SECONDS)
        done += await run_pass(runtime, f"disconnections:{round_number}", _review)
    return done


@job(order=46, summary="debt.job.meter_checks")
async def watch_meter_checks(runtime: Runtime) -> int:
    """Under Bulgaria's option, tells staff by when to check each doubted meter. Closing the case ends it."""
    async with runtime.read() as tx:
        if not await policy_value(tx, METER_CHECK):
            return 0
    doubted = select(cases.c.id, cases.c.account_id, cases.c.received).filter_by(
        kind="meter_fault", status="open"
    )
    raised = 0
    async with runtime.write() as tx:
        for case_id, account_id, received in (await tx.execute(doubted)).all():
            day = received + timedelta(days=whole_parameter("bulgaria.meter_check_days", received))
            state = "late" if tx.today > day else "due"
            raised += await raise_alert(
                tx,
                key=f"meter-check:{case_id}:{state}",
                text=Text(f"debt.alert.meter_check.{state}", day=day),
                role="supervisor" if state == "late" else "agent",
                account_id=account_id,
                case_id=case_id,
            )
    return raised


async def _review(tx: Transaction, after_id: int) -> Batch | None:
    if not (
        batch := await select_disconnections(tx, ROW.stage.in_(PRESSING), ROW.id > after_id, limit=BATCH)
    ):
        return None
    account_ids = [each.account_id for each in batch]
    await lock_accounts(tx, account_ids)
    for each in batch:
        if each.left_cut_off:
            text = Text("debt.alert.left_cut_off", card=each.card)
            await raise_alert(tx, key=f"left-cut-off:{each.id}", text=text, account_id=each.account_id)
    return Batch(batch[-1].id, await review_cards(tx, account_ids))


async def _alert_of_late_reconnections(tx: Transaction) -> int:
    raised = 0
    for late in await select_disconnections(tx, ROW.stage == "reconnection_due", ROW.reconnect_by < tx.now):
        text = Text("debt.alert.reconnection_late", card=late.card, deadline=late.reconnect_by)
        raised += await raise_alert(
            tx, key=late.late_alert_key, text=text, role="agent", account_id=late.account_id
        )
    return raised


async def _remind(tx: Transaction, after_id: int) -> Batch | None:
    own = repayment_schedules.c
    unended = select(own.id, own.account_id, own.instalments, accounts.c.card).join(accounts)
    query = unended.where(own.ended_on.is_(None), own.id > after_id).order_by(own.id).limit(BATCH)
    if not (rows := (await tx.execute(query)).all()):
        return None
    reminders, ways = [], await WaysToPay.load(tx)
    for row in rows:
        if any(_reminder_for(date.fromisoformat(each["day"]), tx.today) for each in row.instalments):
            reminders += await _reminders(tx, row.account_id, row.card, ways)
    return Batch(rows[-1].id, await notify_many(tx, reminders))


def _reminder_for(due: date, today: date) -> str | None:
    days = (today - due).days
    return next((kind for kind, (first, last) in _REMINDER_DAYS.items() if first <= days <= last), None)


async def _reminders(tx: Transaction, account_id: int, card: str, ways: WaysToPay) -> list[Notification]:
    if not (schedule := await current_schedule(tx, account_id=account_id)):
        return []
    remaining = min(schedule.standing.remaining, (await owed_on(tx, account_id=account_id)).to_pay)
    unpaid = unpaid_instalments(schedule.instalments, remaining)
    due_by = {day: money(sum(each.amount for each in unpaid if each.day <= day)) for day, _ in unpaid}
    return [
        Notification(
            account_id=account_id,
            key=f"instalment-{kind}:{schedule.id}:{day}",
            text=ways.appended_to(
                Text(f"debt.reminder.{kind}", card=card, day=day, amount=amount), card, amount
            ),
            reminder=True,
            buttons=[(Text("answer.pay.menu"), f"cmd:{card} PAY")],
            expires_at=end_of(day + timedelta(days=_REMINDER_DAYS[kind][1])),
        )
        for day, amount in due_by.items()
        if (kind := _reminder_for(day, tx.today))
    ]
