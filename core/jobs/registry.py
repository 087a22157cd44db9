"""How work joins the scheduler: a function marked with `@job` in a module of `core.jobs.tasks`."""

import importlib
import pkgutil
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import cache

import core.jobs.tasks
from core.runtime import Runtime

# Does whatever is due by the runtime's clock, and returns how many things it did.
Work = Callable[[Runtime], Awaitable[int]]


@dataclass(frozen=True)
class Job:
    name: str
    order: int
    summary: str  # the catalogue key that says what it did, with a {count}
    work: Work
    heavy: bool = False


def job(*, order: int, summary: str, heavy: bool = False) -> Callable[[Work], Job]:
    """Declares the decorated function a scheduled job.

    A job must be harmless to repeat, to interrupt, and to run on two replicas at once. A `heavy` one
    may go through every card, so a large database's scheduler runs it in a child process.
    """
    return lambda work: Job(work.__name__, order, summary, work, heavy)


@cache
def all_jobs() -> list[Job]:
    names = (module.name for module in pkgutil.iter_modules(core.jobs.tasks.__path__, "core.jobs.tasks."))
    members = (member for name in names for member in vars(importlib.import_module(name)).values())
    return sorted({member for member in members if isinstance(member, Job)}, key=lambda j: (j.order, j.name))
