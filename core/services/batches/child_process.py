"""Handing work to a child process that has this one's settings, clock, database and log.

Calls go down its standard input and answers come up its standard output, pickled. It ends when that input
does, so it outlives no parent, however that dies.
"""

import asyncio
import itertools
import logging
import os
import pickle
import struct
import subprocess
import sys
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar, TypeVarTuple

from core.runtime import AfterCredits, Runtime
from core.settings import Settings
from core.storage.accounts import most_cards

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")

LENGTH = struct.Struct("!I")

# Importing makes many objects and little garbage, so the collector waits until it is done.
_MAIN = "import gc; gc.disable(); from core.services.batches.child_main import main; main()"
_NICER_BY = 10
_CARDS_FOR_A_CHILD = 1000


class ChildFailed(Exception):
    """Raised when the child could not start, ended before it answered, or met an error in the work."""


class Setup(NamedTuple):
    """The first message to a child."""

    settings: Settings
    after_credits: AfterCredits | None
    in_background: bool
    log_levels: dict[str, int]
    log_format: logging.Formatter | None


def framed(message: object) -> bytes:
    pickled = pickle.dumps(message)
    return LENGTH.pack(len(pickled)) + pickled


async def is_worth_a_child(runtime: Runtime) -> bool:
    """Tells whether there are so many cards that work for all of them would hold up the chat."""
    async with runtime.read() as tx:
        return await most_cards(tx) >= _CARDS_FOR_A_CHILD


class ChildProcess:
    """A child that starts with the first call, and again with the first call after its death.

    One `in_background` gives way to its parent: it has a low priority, and one transaction at a time.
    """

    def __init__(self, runtime: Runtime, *, in_background: bool = False) -> None:
        self._runtime, self._in_background = runtime, in_background
        self._process: asyncio.subprocess.Process | None = None
        self._listening: asyncio.Task[None] | None = None
        self._starting = asyncio.Lock()
        self._numbers = itertools.count()
        self._awaited: dict[int, asyncio.Future[Any]] = {}
        self._has_answered = False

    async def call(
        self, work: Callable[[Runtime, *Arguments], Awaitable[Result]], *arguments: *Arguments
    ) -> Result:
        """Runs a module's function in the child, by the clock as it stands now. Calls may overlap."""
        async with self._starting:
            process = self._process or await self._start()
        assert process.stdin
        number = next(self._numbers)
        answer: asyncio.Future[Result] = asyncio.get_running_loop().create_future()
        process.stdin.write(framed((number, self._runtime.clock, work, arguments)))
        self._awaited[number] = answer
        return await answer

    async def close(self) -> None:
        """Stops the child, which rolls back what it has under way, and waits for its end."""
        if process := self._process:
            assert process.stdin
            process.stdin.close()
            if not self._has_answered:  # It may still be importing.
                with suppress(ProcessLookupError):
                    process.terminate()
        if self._listening:
            await self._listening

    async def _start(self) -> asyncio.subprocess.Process:
        # Ctrl-C is for the parent, which then stops the child. uvloop knows no `process_group`.
        own_group: dict[str, Any]
        if sys.platform == "win32":
            priority = subprocess.BELOW_NORMAL_PRIORITY_CLASS if self._in_background else 0
            own_group = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | priority}
        else:
            own_group = {"preexec_fn": os.setpgrp}
        try:
            process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-c", _MAIN),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                **own_group,
            )
        except OSError as error:
            raise ChildFailed(f"could not start: {error.strerror}") from error
        if self._in_background and sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, process.pid, os.nice(0) + _NICER_BY)
        assert process.stdin
        runtime = self._runtime
        process.stdin.write(
            framed(Setup(runtime.settings, runtime.after_credits, self._in_background, *_logging()))
        )
        self._process, self._has_answered = process, False
        self._listening = asyncio.create_task(self._listen(process))
        return process

    async def _listen(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdout
        try:
            while True:
                (length,) = LENGTH.unpack(await process.stdout.readexactly(LENGTH.size))
                number, result = pickle.loads(await process.stdout.readexactly(length))
                self._has_answered = True
                self._answer(number, result)
        except asyncio.IncompleteReadError:
            pass
        except Exception:  # Nothing after an unreadable answer can be trusted, and no call may wait for ever.
            process.kill()
        status = await process.wait()
        self._process = None
        for number in list(self._awaited):
            self._answer(number, ChildFailed(f"ended with status {status}"))

    def _answer(self, number: int, result: object) -> None:
        if (answer := self._awaited.pop(number)).cancelled():
            return
        if isinstance(result, ChildFailed):
            answer.set_exception(result)
        else:
            answer.set_result(result)


def _logging() -> tuple[dict[str, int], logging.Formatter | None]:
    """Returns the loggers' levels, and the format of this process's standard error."""
    loggers = [logging.root, *logging.root.manager.loggerDict.values()]
    levels = {each.name: each.level for each in loggers if isinstance(each, logging.Logger) and each.level}
    formats = (each.formatter for each in logging.root.handlers if type(each) is logging.StreamHandler)
    return levels, next(formats, None)
