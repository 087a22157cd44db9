"""Announcing, e-mailing and reminding of the bills that another system issues, as of Luys's own."""

from datetime import date, timedelta
from functools import partial

from sqlalchemy import func, select

from core.jobs.passes import BATCH, Batch, run_pass
from core.jobs.registry import job
from core.jobs.tasks.bill_messages import ANNOUNCEMENT, REMINDER_DAYS, Reminder, announce, remind
from core.rules.months import Month
from core.runtime import Runtime
from core.services.bill_delivery.by_email import queue_bill_emails
from core.services.billing.ledger.issued_bills import imported_bills_due
from core.storage.tables.imported_bills import imported_bills
from core.storage.transaction import Transaction

_DAY = timedelta(days=1)
_RECENT_MONTHS = 3


@job(order=44, summary="external.job.messages", heavy=True)
async def tell_of_imported_bills(runtime: Runtime) -> int:
    """Goes by due date, since each imported bill has its own."""
    done, today, column = 0, runtime.clock.today(), imported_bills.c.due
    due = today - (REMINDER_DAYS["bill-overdue"][1] + 1) * _DAY
    while True:
        async with runtime.read() as tx:
            if not (due := await tx.scalar(select(func.min(column)).where(column > due))):
                return done
        late = (today - due).days
        if late <= 0:
            done += await run_pass(runtime, f"imported-{ANNOUNCEMENT}:{due}", partial(_tell, None, due))
        for reminder, (first, last) in REMINDER_DAYS.items():
            if first <= late <= last:
                done += await run_pass(runtime, f"imported-{reminder}:{due}", partial(_tell, reminder, due))


async def _tell(reminder: Reminder | None, due: date, tx: Transaction, after_id: int) -> Batch | None:
    if not (batch := await imported_bills_due(tx, due=due, after_id=after_id, limit=BATCH)):
        return None
    news = [bill for bill in batch if bill.latest and bill.month >= Month.of(tx.today) - _RECENT_MONTHS]
    if not reminder and tx.settings.smtp_url:
        await queue_bill_emails(tx, news)
    return Batch(batch[-1].id, await (remind(tx, reminder, news) if reminder else announce(tx, news)))
