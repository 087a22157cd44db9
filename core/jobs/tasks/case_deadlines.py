"""Watching the deadlines of open cases."""

from core.jobs.one_by_one import attend_to_each
from core.jobs.passes import BATCH
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.cases.deadline_watch import attend_to_deadline, cases_needing_attention


@job(order=10, summary="jobs.case_deadlines")
async def case_deadlines(runtime: Runtime) -> int:
    """Attends to the cases whose deadlines are near or past.

    `luys jobs` runs it before the bills, which then carry its penalties.
    """
    due: list[int] = []
    async with runtime.read() as tx:
        while more := await cases_needing_attention(tx, after_id=due[-1] if due else 0, limit=BATCH):
            due += more
    return await attend_to_each(
        runtime, due, lambda tx, case_id: attend_to_deadline(tx, case_id=case_id), what="case id"
    )
