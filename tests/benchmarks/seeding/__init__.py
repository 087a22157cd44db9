"""PostgreSQL databases of made-up cards with their history. Each size is made once, and kept for reuse."""

import asyncio
import fcntl
import hashlib
import os
import secrets
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import asyncpg
from sqlalchemy import make_url, select, text
from sqlalchemy.schema import AddConstraint, DropConstraint

from core.clock import Clock
from core.runtime import open_runtime
from core.services.accounts.search_index import index_accounts
from core.settings import Settings
from core.storage.tables.accounts import account_words, accounts
from tests.benchmarks.seeding.cases import add_cases
from tests.benchmarks.seeding.customers import CLOSING_DAY, MODELS, NOW, registers_of
from tests.benchmarks.seeding.models import live_through
from tests.benchmarks.seeding.multiplying import multiply
from tests.support.databases import finish
from tests.support.outside import CHECKOUT

FULL_SIZE = 1_000_000
months = 13  # The runner's --months.

_PREFIX = "luys_bench_"
_INDEXED_AT_ONCE = 20_000
_CLOSING_READINGS = f"""
INSERT INTO readings (account_id, meter_id, taken_on, day, night, export_day, export_night, source,
                      entered_at, entered_by)
SELECT n, n, $2, (CAST($4 AS bigint[]))[model], (CAST($5 AS bigint[]))[model], (CAST($6 AS bigint[]))[model],
       (CAST($7 AS bigint[]))[model], 'distributor', $3, 'system'
FROM generate_series(1, $1) n, LATERAL (SELECT (n - 1) % {MODELS} + 1 AS model) its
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
        return _sql(self.url, statement, *parameters)

    def add_closing_readings(self):
        """Every card's reading of CLOSING_DAY, after which the month DUE can be billed."""
        shown = [registers_of(number) for number in range(1, MODELS + 1)]
        registers = [
            [each[name] * 1000 if name in each else None for each in shown]
            for name in ("day", "night", "export_day", "export_night")
        ]
        self.sql(_CLOSING_READINGS, self.cards, CLOSING_DAY, NOW, *registers)
        self.sql("ANALYZE readings")


def cards_at(scale):
    return max(round(FULL_SIZE * scale), MODELS)


@contextmanager
def seeded(cards, *, copy=True):
    """A copy that is dropped on leaving. Without `copy`, the kept database itself: leave its books alone."""
    kept = f"{_PREFIX}{cards}_{months}"
    with _alone(kept):
        if _sql(_server(), _NOTE_ON, kept) != [(_fingerprint(),)]:
            _make(kept, cards)
    if not copy:
        yield Seed(_url(kept), cards, months)
        return
    name = f"{kept}_{secrets.token_hex(4)}"
    _sql(_server(), f"CREATE DATABASE {name} TEMPLATE {kept} STRATEGY FILE_COPY")
    try:
        yield Seed(_url(name), cards, months)
    finally:
        _drop(name)


def drop_all():
    for (name,) in _sql(_server(), "SELECT datname FROM pg_database WHERE starts_with(datname, $1)", _PREFIX):
        _drop(name)


_NOTE_ON = "SELECT shobj_description(oid, 'pg_database') FROM pg_database WHERE datname = $1"


def _make(name, cards):
    print(f"Seeding {cards:,} cards with {months} months of history…", file=sys.stderr)
    started, fingerprint = time.perf_counter(), _fingerprint()
    _drop(name)
    _sql(_server(), f"CREATE DATABASE {name}")
    finish(_fill(_url(name), cards))
    _sql(_server(), f"COMMENT ON DATABASE {name} IS '{fingerprint}'")  # Last, so that it also means finished.
    print(f"Seeded in {time.perf_counter() - started:.0f} s.", file=sys.stderr)


async def _fill(url, cards):
    async with open_runtime(Settings(database_url=url), Clock()) as runtime:
        await live_through(runtime, months)
        await multiply(url, cards)
        async with runtime.write() as tx:
            await add_cases(tx, cards)
            await _index_words(tx, cards)
    await asyncio.gather(
        _fetch(url, "VACUUM (ANALYZE) bills, readings"), _fetch(url, "VACUUM (ANALYZE, SKIP_LOCKED)")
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
    sources = sorted([*CHECKOUT.glob("migrations/versions/*.py"), *Path(__file__).parent.glob("*.py")])
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]


@contextmanager
def _alone(name):
    """Two benchmarks may want the same size at once."""
    with open(Path(tempfile.gettempdir(), f"{name}.lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _server():
    return os.environ.get("LUYS_TEST_POSTGRES_URL") or sys.exit(
        "Set LUYS_TEST_POSTGRES_URL to a superuser's URL on PostgreSQL 15 or later."
    )


def _url(name):
    return make_url(_server()).set(database=name).render_as_string(hide_password=False)


def _drop(name):
    _sql(_server(), f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


def _sql(url, statement, *parameters):
    return finish(_fetch(url, statement, *parameters))


async def _fetch(url, statement, *parameters):
    connection = await asyncpg.connect(url)
    try:
        return [tuple(row) for row in await connection.fetch(statement, *parameters)]
    finally:
        await connection.close()
