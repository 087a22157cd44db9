"""Running the jobs once."""

import logging
from dataclasses import dataclass

from core.jobs.registry import Job, all_jobs
from core.runtime import Runtime
from core.services.batches.child_process import ChildFailed
from core.storage.database_trouble import outside_cause
from locales import Text

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class JobReport:
    name: str
    done: int
    summary: Text
    failed: bool = False


async def run_job(runtime: Runtime, job: Job) -> JobReport:
    """Runs one job and reports on it.

    A failure is logged, not raised: what the job left undone is still due at the next run.
    """
    try:
        done = await job.work(runtime)
    except Exception as error:
        log_failure(job, error)
        return JobReport(job.name, 0, Text("jobs.failed", name=job.name), failed=True)
    if done:
        log.info("job %s did %d", job.name, done)
    return JobReport(job.name, done, Text(job.summary, count=done))


async def run_named_job(runtime: Runtime, name: str) -> None:
    await run_job(runtime, next(job for job in all_jobs() if job.name == name))


def log_failure(job: Job, error: Exception) -> None:
    if cause := f"its process {error}" if isinstance(error, ChildFailed) else outside_cause(error):
        log.error("job %s failed: %s", job.name, cause)
    else:
        log.error("job %s failed", job.name, exc_info=error)


async def run_due_jobs(runtime: Runtime) -> list[JobReport]:
    return [await run_job(runtime, job) for job in all_jobs()]
