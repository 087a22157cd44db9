"""`python -m tests.benchmarks [NAME ...] [--scale X]`. Each module here with a `main` is a benchmark."""

import argparse
import ast
import importlib
import os
import platform
import sys
import tempfile
import time
import traceback
from pathlib import Path

from tests.benchmarks import databases, measuring, seeding


def names():
    """Read from the source, since importing every benchmark would import everything that they measure."""
    return [
        path.stem
        for path in sorted(Path(__file__).parent.glob("[a-z]*.py"))
        if any(getattr(node, "name", None) == "main" for node in ast.parse(path.read_bytes()).body)
    ]


def arguments():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(names())}; all by default")
    parser.add_argument("--scale", type=float, default=1.0, help="1 is the full size, a million cards")
    parser.add_argument("--months", type=int, default=seeding.months, help="billed months of history")
    parser.add_argument("--runs", type=int, default=measuring.runs, help="how many to take the median of")
    parser.add_argument("--seed", action="store_true", help="only make the database of this size")
    parser.add_argument("--drop", action="store_true", help="only drop the benchmarks' databases")
    given = parser.parse_args()
    if unknown := set(given.names) - set(names()):
        parser.error(f"no benchmark is called {', '.join(sorted(unknown))}")
    if not 0 < given.scale <= 8:
        parser.error("--scale must be above 0 and at most 8")
    if not 1 <= given.months <= 36:
        parser.error("--months must be from 1 to 36")
    if given.runs < 1:
        parser.error("--runs must be at least 1")
    return given


def machine():
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return f"{os.cpu_count()} cores, {memory:.0f} GB, Python {platform.python_version()}"


def run(name, scale):
    print(f"\n== {name} (scale {scale:g}, load average {os.getloadavg()[0]:.1f})")
    started = time.perf_counter()
    try:
        importlib.import_module(f"tests.benchmarks.{name}").main(scale)
    except Exception:  # The others still run.
        traceback.print_exc()
        return False
    print(f"({name} took {time.perf_counter() - started:.0f} s in all)")
    return True


def run_chosen(given):
    if given.drop:
        databases.drop_all()
    elif given.seed:
        with seeding.seeded(seeding.cards_at(given.scale), copy=False) as seed:
            print(seed)
    else:
        print(machine())
        if failed := [name for name in given.names or names() if not run(name, given.scale)]:
            sys.exit(f"\nDid not finish: {', '.join(failed)}")


if __name__ == "__main__":
    chosen = arguments()
    seeding.months, measuring.runs = chosen.months, chosen.runs
    sys.stdout.reconfigure(line_buffering=True)
    # A developer's own token, database or .env file must never reach a benchmark.
    for variable in [each for each in os.environ if each.startswith("LUYS_") and "_TEST_" not in each]:
        del os.environ[variable]
    with tempfile.TemporaryDirectory(prefix="luys-bench-") as folder:
        os.environ["LUYS_DATA_DIR"] = folder
        os.chdir(folder)
        run_chosen(chosen)
