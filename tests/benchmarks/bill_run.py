"""A month's bill run, beside a COPY of the same rows into the same tables, at two sizes."""

import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import asyncpg

from core.storage.columns import month_key
from core.storage.stored import key_after
from core.storage.tables.books import bill_lines, bills, ledger
from tests.benchmarks.measuring import Measured, measure_luys, report
from tests.benchmarks.seeding import cards_at, seeded
from tests.benchmarks.seeding.customers import DUE, NOW, open_numbers
from tests.support.databases import finish

_MONTH = month_key(DUE)
_WRITTEN = {bills: "true", bill_lines: "true", ledger: "kind = 'bill'"}


@dataclass(frozen=True)
class Result:
    cards: int
    run: Measured
    copy_seconds: float


def main(scale: float) -> None:
    small, large = _measure(cards_at(scale / 10)), _measure(cards_at(scale))
    ratio, growth = large.run.seconds / large.copy_seconds, large.run.seconds / small.run.seconds
    report("bill run against COPY", f"{ratio:.2f} times", "at most 5", ratio <= 5)
    report("peak memory", f"{large.run.peak_mb:.0f} MB", "under 500", large.run.peak_mb < 500)
    report(
        f"{large.cards:,} cards against {small.cards:,}", f"{growth:.2f} times", "at most 12", growth <= 12
    )


def _measure(cards):
    with seeded(cards) as seed:
        print(seed)
        seed.add_closing_readings()
        seed.sql("CHECKPOINT")
        run = measure_luys("--now", NOW.isoformat(), "bill", DUE, database_url=seed.url)
        with tempfile.TemporaryDirectory() as folder:
            rows, copy_seconds = finish(_copy_again(seed.url, Path(folder)))
    assert rows[bills] == len(open_numbers(cards)), run.output
    report(
        "  luys bill",
        f"{_each(run.seconds, cards)}; its own CPU {run.cpu_seconds:.1f} s; {run.peak_mb:.0f} MB",
    )
    report(f"  COPY of its {sum(rows.values()):,} rows", _each(copy_seconds, cards))
    return Result(cards, run, copy_seconds)


async def _copy_again(url, folder):
    """The run's rows, dated a month later. They wait in binary files, so only the database is timed."""
    connection = await asyncpg.connect(url)
    try:
        columns = {table: [column.name for column in table.c if column.name != "id"] for table in _WRITTEN}
        rows = {}
        for table, condition in _WRITTEN.items():
            later = {"month": str(key_after(_MONTH)), "adjustment_id": "CAST(NULL AS bigint)"}
            values = ", ".join(later.get(name, name) for name in columns[table])
            query = f"SELECT {values} FROM {table} WHERE month = {_MONTH} AND {condition} ORDER BY account_id"
            status = await connection.copy_from_query(query, output=folder / table.name, format="binary")
            rows[table] = int(status.split()[-1])
        await connection.execute("CHECKPOINT")
        started = time.perf_counter()
        async with connection.transaction():
            for table in _WRITTEN:
                await connection.copy_to_table(
                    table.name, source=folder / table.name, columns=columns[table], format="binary"
                )
        return rows, time.perf_counter() - started
    finally:
        await connection.close()


def _each(seconds, cards):
    return f"{seconds:.1f} s, {seconds / cards * 1e6:.0f} µs a card"
