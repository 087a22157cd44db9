"""The child's side of a `ChildProcess`: it answers its parent's calls until either is stopped."""

import asyncio
import gc
import logging
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import IO, Any

from core.clock import Clock
from core.runtime import Runtime
from core.services.batches.child_process import LENGTH, ChildFailed, Setup, framed
from core.services.batches.taking_turns import RuntimeInTurns
from core.storage.database import Database

_STOPS_WITHIN_SECONDS = 3

log = logging.getLogger(__name__)


class _Child:
    def __init__(self, setup: Setup, calls: IO[bytes], answers: IO[bytes]) -> None:
        # The parent has migrated the database.
        self._runtime = (RuntimeInTurns if setup.in_background else Runtime)(
            setup.settings, Clock(), Database(setup.settings.database_url), setup.after_credits
        )
        self._calls, self._answers = calls, answers
        self._loop, self._stopping = asyncio.get_running_loop(), asyncio.Event()
        self._tasks: set[asyncio.Task[None]] = set()

    async def serve(self) -> None:
        signal.signal(signal.SIGTERM, lambda *_: self._stop())
        threading.Thread(target=self._listen, daemon=True).start()
        await self._stopping.wait()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await self._runtime.database.close()

    def _listen(self) -> None:
        try:
            while call := _received(self._calls):
                self._loop.call_soon_threadsafe(self._begin, *call)
        finally:
            self._stop()

    def _stop(self) -> None:
        """Cancels the work, and ends the process soon even if that hangs."""
        threading.Thread(target=_exit_after, args=[_STOPS_WITHIN_SECONDS], daemon=True).start()
        self._loop.call_soon_threadsafe(self._stopping.set)

    def _begin(self, number: int, clock: Clock, work: Callable[..., Awaitable[Any]], arguments: Any) -> None:
        self._runtime.clock.follow(clock)
        task = asyncio.create_task(self._answer(number, work, arguments))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _answer(self, number: int, work: Callable[..., Awaitable[Any]], arguments: Any) -> None:
        try:
            answer = framed((number, await work(self._runtime, *arguments)))
        except Exception as error:  # Its words may hold a customer's data, which only the server's log hides.
            if logging.root.handlers:
                log.exception("work in a child process failed")
            answer = framed((number, ChildFailed(f"met {type(error).__name__}")))
        with suppress(OSError):  # The parent has died.
            self._answers.write(answer)
            self._answers.flush()


def _received(calls: IO[bytes]) -> Any:
    """Returns the parent's next message, or None at the end of them."""
    try:
        (length,) = LENGTH.unpack(_exactly(calls, LENGTH.size))
        return pickle.loads(_exactly(calls, length))
    except EOFError:
        return None


def _exactly(calls: IO[bytes], length: int) -> bytes:
    if len(read := calls.read(length)) < length:
        raise EOFError
    return read


def _exit_after(seconds: float) -> None:
    time.sleep(seconds)
    os._exit(0)  # An ordinary exit would wait for the thread that reads the calls.


def _log_as_the_parent(setup: Setup) -> None:
    if setup.log_format:
        logging.basicConfig()
        logging.root.handlers[0].setFormatter(setup.log_format)
        logging.captureWarnings(True)
    for name, level in setup.log_levels.items():
        logging.getLogger(name).setLevel(level)


async def _serve(setup: Setup, calls: IO[bytes], answers: IO[bytes]) -> None:
    await _Child(setup, calls, answers).serve()
    _exit_after(0)


def main() -> None:
    calls, answers, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr
    if setup := _received(calls):
        _log_as_the_parent(setup)
        gc.freeze()
        gc.enable()
        asyncio.run(_serve(setup, calls, answers))
