"""Running the real `luys` command."""

import os
import subprocess
import sys

from tests.support.outside import CHECKOUT

LUYS = [sys.executable, "-m", "api"]


def environment(**settings):
    named = {f"LUYS_{name.upper()}": str(value) for name, value in settings.items()}
    return {**os.environ, "PYTHONPATH": str(CHECKOUT), **named}


def luys(*arguments, stdin="", **settings):
    """`luys("bill", "2026-04", database_url=url)`: the finished process, with its output as text."""
    return subprocess.run(
        [*LUYS, *map(str, arguments)],
        input=stdin,
        env=environment(**settings),
        capture_output=True,
        text=True,
    )
