"""A runtime for work in the background, whose tasks take turns at the database."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from core.actors import SYSTEM, Actor
from core.runtime import Runtime
from core.storage.transaction import Transaction

# Another process that waits for SQLite's write lock looks again after as long as it has waited, within these.
_SHORTEST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.005, 0.11

_has_the_turn = ContextVar("has_the_turn", default=False)


@dataclass(frozen=True)
class RuntimeInTurns(Runtime):
    """Opens one transaction at a time, in the order asked.

    So it keeps at most one core busy, and no task holds locks while another has the event loop.
    """

    _turns: asyncio.Lock = field(default_factory=asyncio.Lock, init=False)

    @asynccontextmanager
    async def write(self, actor: Actor = SYSTEM) -> AsyncIterator[Transaction]:
        async with self._turn():
            async with super().write(actor) as tx:
                locked_at = time.monotonic()
                yield tx
            if not self.database.postgres:
                held = time.monotonic() - locked_at
                await asyncio.sleep(min(held + _SHORTEST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS))

    @asynccontextmanager
    async def read(self, actor: Actor = SYSTEM) -> AsyncIterator[Transaction]:
        async with self._turn(), super().read(actor) as tx:
            yield tx

    @asynccontextmanager
    async def _turn(self) -> AsyncIterator[None]:
        if _has_the_turn.get():
            yield
            return
        async with self._turns:
            _has_the_turn.set(True)
            try:
                yield
            finally:
                _has_the_turn.set(False)
