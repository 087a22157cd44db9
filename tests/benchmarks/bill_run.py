"""A month's bill run, beside a COPY of the same rows into the same tables."""

import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import asyncpg

from core.storage.columns import month_key
from core.storage.tables.books import bill_lines, bills, ledger
from tests.benchmarks.databases import without_triggers
from tests.benchmarks.measuring import Figure, measure_luys, report_medians
from tests.benchmarks.seeding import FULL_SIZE, cards_at, seeded
from tests.benchmarks.seeding.customers import DUE, NOW, open_numbers
from tests.support.databases import finish

_MONTH = f"month = {month_key(DUE)}"
_WRITTEN = {bills: _MONTH, bill_lines: _MONTH, ledger: f"{_MONTH} AND kind = 'bill'"}
_COLUMNS = {table: [column.name for column in table.c if column.name != "id"] for table in _WRITTEN}


def main(scale: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        report_medians(partial(_measure, cards_at(scale), Path(folder)))


def _measure(cards, folder, run):
    with seeded(cards) as seed:
        if run == 1:
            print(seed)
        unchecked = without_triggers(seed.url)
        replace(seed, url=unchecked).add_closing_readings()
        seed.sql("CHECKPOINT")
        billing = measure_luys("--now", NOW.isoformat(), "bill", DUE, database_url=seed.url)
        removed = finish(_take_out(unchecked, folder))
        copied, copy_seconds = finish(_copy_back(seed.url, folder))
    assert removed[bills] == len(open_numbers(cards)) and copied == removed, (removed, copied, billing.output)
    most = 2.5 if cards >= FULL_SIZE else 3
    return [
        *billing.figures("luys bill", most_mb=500),
        Figure(f"COPY of its {sum(copied.values()):,} rows", copy_seconds, "{:.1f} s"),
        Figure("bill run against COPY", billing.seconds / copy_seconds, "{:.2f} times", ("at most", most)),
    ]


async def _take_out(url, folder):
    """Moves the run's rows to binary files, which serve every run. Returns how many each table had.

    COPY must find the indexes as the bill run did. On top of its rows, it would have to split their pages.
    """
    connection = await asyncpg.connect(url)
    try:
        rows = {}
        for table, condition in _WRITTEN.items():
            if not (file := folder / table.name).exists():
                query = f"SELECT {', '.join(_COLUMNS[table])} FROM {table} WHERE {condition}"
                await connection.copy_from_query(f"{query} ORDER BY account_id", output=file, format="binary")
            rows[table] = _count(await connection.execute(f"DELETE FROM {table} WHERE {condition}"))
            await connection.execute(f"VACUUM (INDEX_CLEANUP ON) {table}")
        await connection.execute("CHECKPOINT")
        return rows
    finally:
        await connection.close()


async def _copy_back(url, folder):
    connection = await asyncpg.connect(url)
    try:
        rows, started = {}, time.perf_counter()
        async with connection.transaction():
            for table, columns in _COLUMNS.items():
                status = await connection.copy_to_table(
                    table.name, source=folder / table.name, columns=columns, format="binary"
                )
                rows[table] = _count(status)
        return rows, time.perf_counter() - started
    finally:
        await connection.close()


def _count(status):
    return int(status.split()[-1])
