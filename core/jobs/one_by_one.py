"""Attending to things one at a time, so that a bad one stops no other."""

import logging
from collections.abc import Awaitable, Callable, Iterable
from typing import TypeVar

from core.runtime import Runtime
from core.storage.transaction import Transaction

Key = TypeVar("Key")

log = logging.getLogger(__name__)


async def attend_to_each(
    runtime: Runtime, keys: Iterable[Key], attend: Callable[[Transaction, Key], Awaitable[int]], *, what: str
) -> int:
    """Runs `attend` on each key, and returns how many it acted on.

    Each has its own transaction. The first failure is raised once all have had their turn.
    """
    done = 0
    failure: Exception | None = None
    for key in keys:
        try:
            async with runtime.write() as tx:
                done += await attend(tx, key)
        except Exception as error:
            log.error("%s %s could not be attended to", what, key)
            failure = failure or error
    if failure:
        raise failure
    return done
