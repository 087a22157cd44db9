"""APScheduler as a clock. It stores nothing: each job asks the database what is due."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from datetime import UTC, datetime, timedelta

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from core.jobs.due import log_failure, run_job, run_named_job
from core.jobs.registry import Job, all_jobs
from core.runtime import Runtime
from core.services.batches.child_process import ChildProcess, is_worth_a_child

TICK = timedelta(minutes=1)


@asynccontextmanager
async def running_scheduler(runtime: Runtime, *, tick: timedelta = TICK) -> AsyncIterator[None]:
    """Runs the scheduler while the context is open.

    Each job runs on its own, so that a long bill run does not delay a case's deadline. With many cards, the
    heavy ones run in a child process, so that they delay no chat.
    """
    child = ChildProcess(runtime, in_background=True)
    running: dict[str, asyncio.Task[None]] = {}
    stopping = False

    async def wake() -> None:
        for job in all_jobs():
            if not stopping and (job.name not in running or running[job.name].done()):
                running[job.name] = asyncio.create_task(_run(runtime, job, child), name=job.name)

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
        await child.close()


async def _run(runtime: Runtime, job: Job, child: ChildProcess) -> None:
    try:
        if job.heavy and await is_worth_a_child(runtime):
            await child.call(run_named_job, job.name)
        else:
            await run_job(runtime, job)
    except Exception as error:
        log_failure(job, error)
