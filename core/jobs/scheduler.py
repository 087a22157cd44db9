"""APScheduler as a clock. It stores nothing: each job asks the database what is due."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from datetime import UTC, datetime, timedelta

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from core.jobs.due import JobReport, run_job
from core.jobs.registry import all_jobs
from core.runtime import Runtime

TICK = timedelta(minutes=1)


@asynccontextmanager
async def running_scheduler(runtime: Runtime, *, tick: timedelta = TICK) -> AsyncIterator[None]:
    """Runs the scheduler while the context is open.

    Each job runs on its own, so that a long bill run does not delay a case's deadline.
    """
    running: dict[str, asyncio.Task[JobReport]] = {}
    stopping = False

    async def wake() -> None:
        for job in all_jobs():
            if not stopping and (job.name not in running or running[job.name].done()):
                running[job.name] = asyncio.create_task(run_job(runtime, job), name=job.name)

    all_jobs()  # A job that cannot be imported stops the start, not a tick.
    scheduler = AsyncIOScheduler(timezone=UTC)
    scheduler.add_job(
        wake,
        "interval",
        seconds=tick.total_seconds(),
        next_run_time=datetime.now(UTC),
        coalesce=True,
        misfire_grace_time=None,
    )
    scheduler.start()
    try:
        yield
    finally:
        stopping = True
        scheduler.shutdown(wait=False)
        # An interrupted batch rolls back, and is due again at the next start.
        for task in running.values():
            task.cancel()
        await asyncio.gather(*running.values(), return_exceptions=True)
