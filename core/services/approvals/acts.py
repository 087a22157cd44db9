"""Declaring a service as an act that waits for approval when it moves too much money."""

import importlib
import pkgutil
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from typing import Any, TypeVar, cast

import core.services
from core.storage.journal import Call
from core.storage.transaction import Transaction

Service = TypeVar("Service", bound=Callable[..., Awaitable[Any]])
Loader = Callable[[Transaction, int], Awaitable[Any]]


@dataclass(frozen=True, slots=True)
class Act:
    service: Callable[..., Awaitable[Any]]
    credits_only: bool
    cumulative: bool
    loaders: dict[str, Loader]


_ACTS: dict[str, Act] = {}


def approvable(
    kind: str,
    *,
    credits_only: bool = False,
    cumulative: bool = True,
    when: Callable[[Any], bool] = lambda _: True,
    **loaders: Loader,
) -> Callable[[Service], Service]:
    """Makes a service `(tx, *, ...)` wait for approval above the limit. `approval.kind.KIND` names it.

    With `credits_only`, what it charges is not counted. Unless `cumulative`, it is held against the limit
    alone, and adds nothing to the card's sum. `when` tells from the result whether this call counts at all.
    A loader finds the argument of its name again by its `id`; an `Account` needs none.

    The kind and the names of the service's arguments are stored while it waits, so rename neither.
    """

    def declare(service: Service) -> Service:
        @wraps(service)
        async def journalled(tx: Transaction, **arguments: object) -> Any:
            journal = tx.journal
            if journal is None or journal.postings is not None:  # It is part of the act around it.
                return await service(tx, **arguments)
            journal.postings = []
            try:
                result = await service(tx, **arguments)
                if journal.postings and when(result):
                    journal.calls.append(Call(kind, arguments, tuple(journal.postings)))
            finally:
                journal.postings = None
            return result

        _ACTS[kind] = Act(journalled, credits_only, cumulative, loaders)
        return cast(Service, journalled)

    return declare


def act_of(kind: str) -> Act:
    if kind not in _ACTS:  # This process has had no need of its module yet.
        for module in pkgutil.walk_packages(core.services.__path__, "core.services."):
            importlib.import_module(module.name)
    return _ACTS[kind]


@contextmanager
def uncounted(tx: Transaction) -> Iterator[None]:
    """Leaves out of an act what the law would have posted without it."""
    postings = tx.journal.postings if tx.journal else None
    before = len(postings or ())
    yield
    if postings:
        del postings[before:]
