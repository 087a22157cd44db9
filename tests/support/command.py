"""Running the real `luys` command.

`luys()` forks its process from one that has done the imports, which saves a second each time.
`LUYS` starts one from nothing.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

from tests.support.outside import CHECKOUT

LUYS = [sys.executable, "-m", "api"]

PROCESSES = multiprocessing.get_context("forkserver")
PROCESSES.set_forkserver_preload(["tests.support.preloaded", __name__])


def environment(**settings):
    named = {f"LUYS_{name.upper()}": str(value) for name, value in settings.items()}
    return {**os.environ, "PYTHONPATH": str(CHECKOUT), **named}


def luys(*arguments, stdin="", **settings):
    """`luys("bill", "2026-04", database_url=url)`: the finished process, with its output as text."""
    words = [str(argument) for argument in arguments]
    with tempfile.TemporaryDirectory() as folder:
        out, err = Path(folder, "out"), Path(folder, "err")
        process = PROCESSES.Process(
            target=run_forked, args=(words, environment(**settings), Path.cwd(), out, err, stdin)
        )
        process.start()
        process.join()
        return subprocess.CompletedProcess(words, process.exitcode, out.read_text(), err.read_text())


def run_forked(arguments, variables, folder, out, err, stdin=""):
    """Becomes the command, with its input from a pipe and its output appended to files."""
    from api.cli import main

    os.environ.clear()
    os.environ.update(variables)
    os.chdir(folder)
    for descriptor, path in ((1, out), (2, err)):
        with path.open("a") as file:
            os.dup2(file.fileno(), descriptor)
    reading, writing = os.pipe()
    threading.Thread(target=_feed, args=(writing, stdin.encode()), daemon=True).start()
    os.dup2(reading, 0)
    sys.stdin = os.fdopen(0, closefd=False)
    sys.argv = ["luys", *arguments]
    main()


def _feed(descriptor, data):
    with suppress(BrokenPipeError), os.fdopen(descriptor, "wb") as pipe:
        pipe.write(data)
