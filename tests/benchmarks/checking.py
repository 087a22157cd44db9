"""`luys check` at a hundredth and a tenth of the size. Its memory must not grow with the books."""

from functools import partial

from tests.benchmarks.measuring import Figure, measure_luys, report_medians
from tests.benchmarks.seeding import cards_at, seeded
from tests.benchmarks.seeding.customers import NOW


def main(scale: float) -> None:
    with (
        seeded(cards_at(scale / 100), copy=False) as small,
        seeded(cards_at(scale / 10), copy=False) as large,
    ):
        print(small, large, sep="\n")
        report_medians(partial(_measure, small, large))


def _measure(small, large, _run):
    few, many = (measure_luys("--now", NOW.isoformat(), "check", database_url=e.url) for e in (small, large))
    return [
        *few.figures("the smaller"),
        *many.figures("the larger"),
        Figure("the larger: its own CPU a card", many.cpu_seconds / large.cards * 1e3, "{:.2f} ms"),
        Figure("growth in memory", many.peak_mb / few.peak_mb, "{:.2f} times", ("under", 1.25)),
    ]
