"""The process that plays the demo's history, while the main one loads the server."""

import asyncio
import gc
import os
import signal
from datetime import datetime
from importlib import import_module
from typing import TYPE_CHECKING

from core.clock import Clock

if TYPE_CHECKING:
    from core.settings import Settings


def prepare() -> None:
    """Readies the process. Ctrl-C is left to the main one, which then ends it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    import_module("api.demo.history")


def play_history(settings: "Settings", clock: Clock) -> datetime:
    """Fills the database, and returns the moment at which its history ends."""
    from api.demo.history import fill_with_history
    from core.runtime import open_runtime
    from core.services.billing.collection.reviewing import review_credited

    async def play() -> None:
        async with open_runtime(settings, clock, review_credited) as runtime:
            await fill_with_history(runtime)

    # Every statement passes to SQLite's thread and back, which is a third quicker on one core.
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    asyncio.run(play())
    return clock.now()
