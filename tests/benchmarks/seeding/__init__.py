"""PostgreSQL databases of made-up cards with their history. Each size is made once, and kept for reuse."""

import asyncio
import hashlib
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import select, text
from sqlalchemy.dialects import postgresql
from sqlalchemy.schema import AddConstraint, CreateIndex, CreateTable, DropConstraint

from core.clock import Clock
from core.runtime import open_runtime
from core.services.accounts.search_index import index_accounts
from core.settings import Settings
from core.storage.schema import revisions
from core.storage.tables import whole_schema
from core.storage.tables.accounts import account_words, accounts
from tests.benchmarks import databases
from tests.benchmarks.seeding.cases import add_cases
from tests.benchmarks.seeding.customers import CLOSING_DAY, MODELS, NOW, registers_of
from tests.benchmarks.seeding.models import live_through
from tests.benchmarks.seeding.multiplying import multiply
from tests.support.databases import finish

FULL_SIZE = 1_000_000
months = 13  # The runner's --months.

_INDEXED_AT_ONCE = 20_000
_CLOSING_READINGS = f"""
INSERT INTO readings (account_id, meter_id, taken_on, day, night, export_day, export_night, source,
                      entered_at, entered_by)
SELECT n, n, $1, (CAST($3 AS bigint[]))[model], (CAST($4 AS bigint[]))[model], (CAST($5 AS bigint[]))[model],
       (CAST($6 AS bigint[]))[model], 'distributor', $2, 'system'
FROM (SELECT id AS n, (id - 1) % {MODELS} + 1 AS model FROM accounts WHERE closed_on IS NULL ORDER BY id) its
"""


@dataclass(frozen=True)
class Seed:
    url: str
    cards: int
    months: int

    def __str__(self):
        [(size, version)] = self.sql(
            "SELECT pg_database_size(current_database()), current_setting('server_version')"
        )
        history = f"{self.months} months of history"
        return f"{self.cards:,} cards with {history}, {size / 1e9:.1f} GB on PostgreSQL {version.split()[0]}"

    def sql(self, statement, *parameters):
        return databases.sql(self.url, statement, *parameters)

    def add_closing_readings(self):
        """Every open card's reading of CLOSING_DAY, after which the month DUE can be billed."""
        shown = [registers_of(number) for number in range(1, MODELS + 1)]
        registers = [
            [each[name] * 1000 if name in each else None for each in shown]
            for name in ("day", "night", "export_day", "export_night")
        ]
        self.sql(_CLOSING_READINGS, CLOSING_DAY, NOW, *registers)
        self.sql("ANALYZE readings")


def cards_at(scale):
    """The town is made of whole blocks of the models."""
    return max(round(FULL_SIZE * scale / MODELS), 1) * MODELS


@contextmanager
def seeded(cards, *, copy=True):
    """A copy that is dropped on leaving. Without `copy`, the kept database itself: leave its books alone."""
    kept = f"{databases.PREFIX}{cards}_{months}"
    with databases.alone(kept):
        if databases.note_on(kept) != _fingerprint():
            _make(kept, cards)
    if not copy:
        yield Seed(databases.url_of(kept), cards, months)
        return
    with databases.copy_of(kept) as url:
        yield Seed(url, cards, months)


def _make(name, cards):
    assert cards % MODELS == 0, f"the number of cards must be a multiple of {MODELS}"
    print(f"Seeding {cards:,} cards with {months} months of history…", file=sys.stderr)
    started, fingerprint = time.perf_counter(), _fingerprint()
    databases.create(name)
    finish(_fill(databases.url_of(name), cards))
    databases.leave_note(name, fingerprint)
    print(f"Seeded in {time.perf_counter() - started:.0f} s.", file=sys.stderr)


async def _fill(url, cards):
    async with open_runtime(Settings(database_url=url), Clock()) as runtime:
        await live_through(runtime, months)
        await multiply(url, cards)
        async with runtime.write() as tx:
            await add_cases(tx, cards)
            await _index_words(tx, cards)
    await asyncio.gather(
        databases.fetch(url, "VACUUM (ANALYZE) bills, readings"),
        databases.fetch(url, "VACUUM (ANALYZE, SKIP_LOCKED)"),
    )


async def _index_words(tx, cards):
    """The key is far quicker to build afterwards than to keep up."""
    key = account_words.primary_key
    await tx.execute(DropConstraint(key, isolate_from_table=False))
    for after in range(0, cards, _INDEXED_AT_ONCE):
        page = accounts.c.id.between(after + 1, after + _INDEXED_AT_ONCE)
        named = select(accounts.c.id, accounts.c.name, accounts.c.address).where(page)
        await index_accounts(tx, (await tx.execute(named)).all())
    await tx.execute(text("SET LOCAL maintenance_work_mem = '512MB'"))
    await tx.execute(AddConstraint(key, isolate_from_table=False))


def _fingerprint():
    """A kept database is made again when the schema or the seeding has changed."""
    dialect, parts = postgresql.dialect(), [revisions()[-1]]
    for table in whole_schema().tables.values():
        for statement in (CreateTable(table), *map(CreateIndex, table.indexes)):
            parts += [
                f"{table} {line.strip(', ')}" for line in str(statement.compile(dialect=dialect)).splitlines()
            ]
    sources = [path.read_text() for path in sorted(Path(__file__).parent.glob("*.py"))]
    return hashlib.sha256("\n".join([*sorted(parts), *sources]).encode()).hexdigest()[:16]
