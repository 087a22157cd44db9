"""Asking customers to rate their answered cases."""

from core.jobs.one_by_one import attend_to_each
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.casework.ratings import ask_for_rating, cases_to_rate


@job(order=47, summary="rating.job")
async def ask_for_ratings(runtime: Runtime) -> int:
    async with runtime.read() as tx:
        due = await cases_to_rate(tx)
    return await attend_to_each(
        runtime, due, lambda tx, case_id: ask_for_rating(tx, case_id=case_id), what="case id"
    )
