"""`luys check` at a hundredth and a tenth of the size. Its memory must not grow with the books."""

from tests.benchmarks.measuring import measure_luys, report
from tests.benchmarks.seeding import cards_at, seeded
from tests.benchmarks.seeding.customers import NOW


def main(scale: float) -> None:
    small, large = _peak_mb(cards_at(scale / 100)), _peak_mb(cards_at(scale / 10))
    report("growth in memory", f"{large / small:.2f} times", "under 1.25", large / small < 1.25)


def _peak_mb(cards):
    with seeded(cards, copy=False) as seed:
        print(seed)
        done = measure_luys("--now", NOW.isoformat(), "check", database_url=seed.url)
    cpu = f"its own CPU {done.cpu_seconds / cards * 1e3:.2f} ms a card"
    report("  luys check", f"{done.seconds:.1f} s; {cpu}; {done.peak_mb:.0f} MB")
    return done.peak_mb
