"""How workers wait, and how long their leases last."""

import asyncio
from contextlib import suppress

# What a killed replica held is taken up by another after this long.
LEASE_SECONDS = 6.0
# Work queued by this process wakes a worker at once; work queued by another is found by asking.
POLL_SECONDS = 0.2
AFTER_OUTAGE_SECONDS = 1.0


async def wait_for_event(event: asyncio.Event, seconds: float) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()


class Renewal:
    """Says when leases in hand should be renewed."""

    def __init__(self) -> None:
        self._next = 0.0

    @property
    def due(self) -> bool:
        return asyncio.get_running_loop().time() >= self._next

    def done(self) -> None:
        self._next = asyncio.get_running_loop().time() + LEASE_SECONDS / 4
