"""Here `database_url` names a copy of the kept database, and `runtime` has migrated it."""

import json
import os
import shutil
import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

import asyncpg
import pytest

from core.clock import Clock
from tests.support.databases import PostgresDatabase, finish

RELEASED = Path(__file__).with_name("released")
# Queues run on real time, and this machine's may be behind that of the one that made the database.
_DUE_NOW = "UPDATE {0}inbox SET due = 0; UPDATE {0}outbox SET due = 0; UPDATE {0}leases SET until = 0;"


async def _restore(url, script):
    connection = await asyncpg.connect(url)
    try:
        await connection.execute(script)
    finally:
        await connection.close()


@pytest.fixture(params=["sqlite", "postgres"])
def backend(request):
    return request.param


@pytest.fixture
def database_url(backend, tmp_path):
    shutil.copytree(RELEASED / "photos", tmp_path / "data" / "photos")
    dump = (RELEASED / f"{backend}.sql").read_text(encoding="utf-8")
    if backend == "sqlite":
        with closing(sqlite3.connect(tmp_path / "luys.sqlite3")) as connection:
            connection.executescript(dump + _DUE_NOW.format(""))
        yield f"sqlite:///{tmp_path / 'luys.sqlite3'}"
        return
    if not (server := os.environ.get("LUYS_TEST_POSTGRES_URL")):
        pytest.skip("LUYS_TEST_POSTGRES_URL names no PostgreSQL server")
    with PostgresDatabase(server) as database:
        finish(_restore(database.url, dump + _DUE_NOW.format("public.")))
        yield database.url


@pytest.fixture
def known(backend):
    """What the release answered, and the secrets that it gave out."""
    return json.loads((RELEASED / f"{backend}.json").read_text(encoding="utf-8"))


@pytest.fixture
def clock(known):
    return Clock(datetime.fromisoformat(known["now"]))
