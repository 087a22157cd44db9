"""Watching the deadlines of open cases."""

import logging

from core.jobs.passes import BATCH
from core.jobs.registry import job
from core.runtime import Runtime
from core.services.cases.deadline_watch import attend_to_deadline, cases_needing_attention

log = logging.getLogger(__name__)


@job(order=10, summary="jobs.case_deadlines")
async def case_deadlines(runtime: Runtime) -> int:
    """`luys jobs` runs it before the bills, which then carry its penalties. A bad case stops no other."""
    done, last_id = 0, 0
    failure: Exception | None = None
    while True:
        async with runtime.read() as tx:
            due = await cases_needing_attention(tx, after_id=last_id, limit=BATCH)
        if not due:
            break
        for last_id in due:
            try:
                async with runtime.write() as tx:
                    done += await attend_to_deadline(tx, case_id=last_id)
            except Exception as error:
                log.error("the deadline of case id %d could not be attended to", last_id)
                failure = failure or error
    if failure:
        raise failure
    return done
