"""Timing a `luys` command, repeating a measurement, and printing a figure beside its target."""

import operator
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from tests.support.command import LUYS, environment

runs = 3  # The runner's --runs.

_WAITER = Path(__file__).with_name("waiter.py")
_MEETS = {"at most": operator.le, "under": operator.lt, "at least": operator.ge}


@dataclass(frozen=True)
class Figure:
    """One run's value: `Figure("import against COPY", 2.81, "{:.2f} times", ("at most", 3))`."""

    what: str
    value: float
    form: str
    target: tuple[str, float] | None = None


@dataclass(frozen=True)
class Measured:
    """`cpu_seconds` and `peak_mb` are sums over the command's processes."""

    seconds: float
    cpu_seconds: float
    peak_mb: float
    output: str

    def figures(self, what, most_mb=None):
        return [
            Figure(what, self.seconds, "{:.1f} s"),
            Figure(f"{what}: its own CPU", self.cpu_seconds, "{:.1f} s"),
            Figure(f"{what}: peak memory", self.peak_mb, "{:.0f} MB", most_mb and ("under", most_mb)),
        ]


def report_medians(one_run):
    """Calls `one_run(1)`, `one_run(2)` and so on, and prints the Figures of each and then their medians.

    Only a median is held against its target. A ratio is a Figure of its own, so it is taken within a run.
    """
    found = {}
    for run in range(1, runs + 1):
        figures = list(one_run(run))
        print(f"run {run} of {runs}")
        for figure in figures:
            found.setdefault(figure.what, []).append(figure)
            report(f"  {figure.what}", figure.form.format(figure.value))
    print(f"median of {runs}")
    for what, same in found.items():
        median, form = statistics.median(each.value for each in same), same[0].form
        shown = form.format(median) + ("" if len(same) == runs else f" (of {len(same)})")
        if same[0].target:
            bound, limit = same[0].target
            report(f"  {what}", shown, f"{bound} {limit:g}", _MEETS[bound](median, limit))
        else:
            report(f"  {what}", shown)


def measure_luys(*arguments, **settings):
    """`measure_luys("bill", "2026-04", database_url=url)`, from the start of the process to its end."""
    return measure([*LUYS, *map(str, arguments)], **settings)


def measure(command, **settings):
    with tempfile.NamedTemporaryFile("r") as figures:
        waited = [sys.executable, "-I", "-S", _WAITER, figures.name, *command]
        done = subprocess.run(waited, env=environment(**settings), capture_output=True, text=True)
        if done.returncode:
            said = done.stdout[-1000:] + done.stderr[-3000:]
            raise RuntimeError(f"luys exited with {done.returncode}:\n{said}")
        return Measured(*map(float, figures.read().split()), done.stdout)


def seconds_of(work):
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def report(what, figure, target=None, met=None):
    verdict = "" if target is None else f"   target {target}: {'met' if met else 'MISSED'}"
    print(f"{what:<51} {figure}{verdict}")
