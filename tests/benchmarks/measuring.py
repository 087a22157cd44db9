"""Timing a `luys` command, and printing a figure beside its target."""

import subprocess
import tempfile
import time
from dataclasses import dataclass

from tests.support.command import LUYS, environment

# A child's peak memory starts from its parent's, so a small process stands between the two.
_WAITER = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as report:
    print(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, file=report)
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu_seconds: float
    peak_mb: float
    output: str


def measure_luys(*arguments, **settings):
    """`measure_luys("bill", "2026-04", database_url=url)`, from the start of the process to its end."""
    with tempfile.NamedTemporaryFile("r") as report:
        command = [LUYS[0], "-S", "-c", _WAITER, report.name, *LUYS, *map(str, arguments)]
        done = subprocess.run(command, env=environment(**settings), capture_output=True, text=True)
        if done.returncode:
            said = done.stdout[-1000:] + done.stderr[-3000:]
            raise RuntimeError(f"luys exited with {done.returncode}:\n{said}")
        return Measured(*map(float, report.read().split()), done.stdout)


def seconds_of(work):
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def report(what, figure, target=None, met=None):
    verdict = "" if target is None else f"   target {target}: {'met' if met else 'MISSED'}"
    print(f"{what:<44}{figure}{verdict}")
