"""Reminding of an opening debt that has a due date, on the same days as of a bill."""

from collections.abc import Collection
from datetime import date, timedelta
from functools import partial

from sqlalchemy import select

from core.clock import end_of
from core.jobs.passes import BATCH, Batch, run_pass
from core.jobs.registry import job
from core.jobs.tasks.bill_messages import REMINDER_DAYS, Reminder, repaying
from core.jobs.window import month_to_bill
from core.runtime import Runtime
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.ledger.balances import allocations
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.services.billing.run.backlogs import has_long_backlog
from core.services.messaging.notifications import Notification, notify_many
from core.services.policies.subjects.reminders import SMALLEST_REMINDER
from core.services.policies.values import policy_value
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills
from core.storage.transaction import Transaction
from locales import Text

# The first part of each reminder's key. The second is the due date.
OPENING_REMINDERS: dict[str, Reminder] = {"opening-due": "bill-due", "opening-overdue": "bill-overdue"}

_CARD = accounts.c


@job(order=43, summary="jobs.reminders", heavy=True)
async def remind_of_opening_debts(runtime: Runtime) -> int:
    done, today = 0, runtime.clock.today()
    for kind, reminder in OPENING_REMINDERS.items():
        first, last = (timedelta(days=days) for days in REMINDER_DAYS[reminder])
        async with runtime.read() as tx:
            days = select(_CARD.opening_due).where(_CARD.opening_due.between(today - last, today - first))
            dues = (await tx.execute(days.distinct())).scalars().all()
        for due in dues:
            done += await run_pass(runtime, f"{kind}:{due}", partial(_remind, kind, due, due + last))
    return done


async def opening_reminders(
    tx: Transaction, kind: str, due: date, account_ids: Collection[int]
) -> dict[int, Text]:
    """Returns, by account, the reminder as it would be written now, unless it would not be sent."""
    # The reminders of a bill with the same due date ask for both.
    with_a_bill = select(bills.c.id).where(bills.c.account_id == _CARD.id, bills.c.due == due).exists()
    own = select(_CARD.id, _CARD.card).where(among(tx, _CARD.id, account_ids), _CARD.opening_due == due)
    cards = dict(
        (
            await tx.execute(
                own.where(
                    ~with_a_bill, ~has_long_backlog(month_to_bill(tx.today), await load_external_months(tx))
                )
            )
        ).all()
    )
    is_early = OPENING_REMINDERS[kind] == "bill-due"
    spared = set() if is_early else await repaying(tx, cards)
    smallest, ways = await policy_value(tx, SMALLEST_REMINDER), await WaysToPay.load(tx)
    key = "jobs.told.due_soon" if is_early else "jobs.told.overdue"
    return {
        each: ways.appended_to(Text(key, card=cards[each], owed=unpaid, due=due), cards[each], unpaid)
        for each, paid in (await allocations(tx, cards)).items()
        if (unpaid := paid.opening.unpaid) and unpaid >= smallest and each not in spared
    }


async def _remind(kind: str, due: date, last_day: date, tx: Transaction, after_id: int) -> Batch | None:
    page = select(_CARD.id, _CARD.card).where(_CARD.opening_due == due, _CARD.id > after_id)
    if not (cards := dict((await tx.execute(page.order_by(_CARD.id).limit(BATCH))).all())):
        return None
    messages = [
        Notification(
            account_id=each,
            key=f"{kind}:{due}:{cards[each]}",
            text=text,
            reminder=True,
            buttons=[(Text("jobs.button.bill"), f"cmd:{cards[each]} BILL")],
            expires_at=end_of(last_day),
        )
        for each, text in (await opening_reminders(tx, kind, due, cards)).items()
    ]
    return Batch(max(cards), await notify_many(tx, messages))
