"""How long the two commands take that an operator waits for at the prompt."""

import statistics
import subprocess
import sys

from tests.benchmarks.measuring import measure_luys, report, seconds_of
from tests.benchmarks.seeding import cards_at, seeded
from tests.benchmarks.seeding.customers import NOW, card_of

RUNS = 9


def main(scale: float) -> None:
    bare = [seconds_of(lambda: subprocess.run([sys.executable, "-c", ""], check=True)) for _ in range(RUNS)]
    report("Python, doing nothing", _spread(bare))
    _report("luys --help", [measure_luys("--help").seconds for _ in range(RUNS)], 0.5)
    with seeded(cards_at(scale), copy=False) as seed:
        print(seed)
        times = []
        for run in range(RUNS):
            card = card_of(1 + run * seed.cards // RUNS)
            done = measure_luys("--now", NOW.isoformat(), "statement", card, database_url=seed.url)
            assert card in done.output
            times.append(done.seconds)
    _report("luys statement", times, 1.5)


def _report(command, times, target):
    report(command, _spread(times), f"under {target} s", statistics.median(times) < target)


def _spread(times):
    return f"{statistics.median(times):.2f} s (median of {len(times)}; slowest {max(times):.2f} s)"
