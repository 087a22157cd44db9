"""Importing a month's readings, beside a raw COPY of them into the same table.

Every open card gets one reading, from a CSV file in no particular order. `luys import` is
timed from the start of its process. The baseline loads the same readings, already resolved to ids and Wh,
from a CSV file in the order of the ids, and is rolled back. In the first run, a second import
must add nothing.
"""

import csv
import random
import tempfile
import time
from functools import partial
from pathlib import Path

import asyncpg

from core.rules.metering import REGISTERS
from tests.benchmarks.measuring import Figure, measure_luys, report_medians
from tests.benchmarks.seeding import cards_at, seeded
from tests.benchmarks.seeding.customers import CLOSING_DAY, NOW, card_of, open_numbers, registers_of
from tests.support.databases import finish

_STORED = ("account_id", "meter_id", "taken_on", *REGISTERS, "source", "entered_at", "entered_by")


def main(scale: float) -> None:
    cards = cards_at(scale)
    with tempfile.TemporaryDirectory() as folder:
        given, raw = Path(folder, "readings.csv"), Path(folder, "raw.csv")
        _write(open_numbers(cards), given, raw)
        report_medians(partial(_measure, cards, given, raw))


def _measure(cards, given, raw, run):
    with seeded(cards) as seed:
        if run == 1:
            print(seed)
        copy_seconds = finish(_copy(seed.url, raw))
        seed.sql("VACUUM (INDEX_CLEANUP ON) readings")
        seed.sql("CHECKPOINT")
        command = "--now", NOW.isoformat(), "import", "readings", given
        first = measure_luys(*command, database_url=seed.url)
        again = measure_luys(*command, database_url=seed.url).figures("the file again") if run == 1 else []
        [(kept,)] = seed.sql(
            "SELECT count(*) FROM readings WHERE taken_on = $1 AND held_cause IS NULL", CLOSING_DAY
        )
    assert kept == len(open_numbers(cards)), first.output
    return [
        *first.figures("luys import", most_mb=500),
        *again,
        Figure(f"COPY of the {kept:,} readings", copy_seconds, "{:.1f} s"),
        Figure("import against COPY", first.seconds / copy_seconds, "{:.2f} times", ("at most", 3)),
    ]


def _write(numbers, given, raw):
    in_any_order = random.Random(1).sample(numbers, len(numbers))
    with given.open("w", newline="") as one, raw.open("w", newline="") as other:
        as_given, as_stored = csv.writer(one), csv.writer(other)
        as_given.writerow(["card", "date", *REGISTERS])
        for number, shuffled in zip(numbers, in_any_order, strict=True):
            as_given.writerow([card_of(shuffled), CLOSING_DAY, *map(registers_of(shuffled).get, REGISTERS)])
            wh = [kwh and kwh * 1000 for kwh in map(registers_of(number).get, REGISTERS)]
            as_stored.writerow(
                [number, number, CLOSING_DAY, *wh, "distributor", NOW, "operator:command-line"]
            )


async def _copy(url, raw):
    connection = await asyncpg.connect(url)
    try:
        await connection.execute("BEGIN")
        started = time.perf_counter()
        await connection.copy_to_table("readings", source=raw, columns=_STORED, format="csv")
        return time.perf_counter() - started
    finally:
        await connection.close()
