"""How long the two commands take that an operator waits for at the prompt."""

import random
import subprocess
import sys
from functools import partial
from statistics import median

from tests.benchmarks.measuring import Figure, measure_luys, report_medians, seconds_of
from tests.benchmarks.seeding import cards_at, seeded
from tests.benchmarks.seeding.customers import NOW, card_of

_STARTS = 3


def main(scale: float) -> None:
    with seeded(cards_at(scale), copy=False) as seed:
        print(seed)
        report_medians(partial(_measure, seed))


def _measure(seed, run):
    bare = [
        seconds_of(lambda: subprocess.run([sys.executable, "-c", ""], check=True)) for _ in range(_STARTS)
    ]
    helps = [measure_luys("--help").seconds for _ in range(_STARTS)]
    numbers = random.Random(run).sample(range(1, seed.cards + 1), _STARTS)
    statements = [_statement(seed, card_of(number)) for number in numbers]
    return [
        Figure("Python, doing nothing", median(bare), "{:.2f} s"),
        Figure("luys --help", median(helps), "{:.2f} s", ("under", 0.5)),
        Figure("luys statement", median(statements), "{:.2f} s", ("under", 1.5)),
    ]


def _statement(seed, card):
    done = measure_luys("--now", NOW.isoformat(), "statement", card, database_url=seed.url)
    assert card in done.output
    return done.seconds
