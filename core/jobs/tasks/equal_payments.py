"""Reviewing each plan of equal payments when its period has run out."""

from core.jobs.passes import BATCH
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.equal_payments import plans_to_review, review_plan


@job(order=6, summary="equal.job", heavy=True)
async def review_equal_payments(runtime: Runtime) -> int:
    # One batch a run, so that the bills and reminders behind it never wait long.
    async with runtime.read() as tx:
        due = await plans_to_review(tx, limit=BATCH)
    for account_id in due:
        async with runtime.write() as tx:
            await review_plan(tx, account_id=account_id)
    return len(due)
