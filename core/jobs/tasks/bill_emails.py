"""Queuing each new bill for the cards that want it by e-mail (§85)."""

from datetime import date, timedelta
from functools import partial

from core.jobs.passes import BATCH, Batch, run_pass
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.bill_delivery.by_email import queue_bill_emails
from core.services.billing.ledger.issued_bills import IssuedBill, issued_bills
from core.storage.transaction import Transaction

_LOOK_BACK_DAYS = 30
_DAY = timedelta(days=1)


@job(order=41, summary="mail.job", heavy=True)
async def email_bills(runtime: Runtime) -> int:
    if not runtime.settings.smtp_url:
        return 0
    async with runtime.read() as tx:
        recent = [tx.today - ago * _DAY for ago in range(_LOOK_BACK_DAYS, -1, -1)]
        days = [day for day in recent if await _issued_on(tx, day, 0, limit=1)]
    return sum([await run_pass(runtime, f"bill-email:{day}", partial(_queue, day)) for day in days])


async def _queue(day: date, tx: Transaction, after_id: int) -> Batch | None:
    if not (batch := await _issued_on(tx, day, after_id, limit=BATCH)):
        return None
    return Batch(batch[-1].id, await queue_bill_emails(tx, batch))


async def _issued_on(tx: Transaction, day: date, after_id: int, *, limit: int) -> list[IssuedBill]:
    return await issued_bills(tx, issued_from=day, issued_before=day + _DAY, after_id=after_id, limit=limit)
