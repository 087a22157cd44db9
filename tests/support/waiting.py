"""Waiting for a condition, never for a fixed time."""

import asyncio
import inspect

# Only a failing test waits this long.
PATIENCE_SECONDS = 60


async def until(condition, *, seconds=PATIENCE_SECONDS, every=0.02):
    """Returns the first true value of `condition()`, which may be a coroutine."""
    async with asyncio.timeout(seconds):
        while True:
            value = condition()
            if value := await value if inspect.isawaitable(value) else value:
                return value
            await asyncio.sleep(every)
