"""The benchmarks' own databases on the PostgreSQL server that LUYS_TEST_POSTGRES_URL names."""

import fcntl
import os
import secrets
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import asyncpg
from sqlalchemy import make_url

from tests.support.databases import finish

PREFIX = "luys_bench_"


def url_of(name):
    return make_url(_server()).set(database=name).render_as_string(hide_password=False)


def without_triggers(url):
    """For arranging a benchmark: no foreign key is checked, and the books can be deleted from."""
    replica = make_url(url).update_query_dict({"session_replication_role": "replica"})
    return replica.render_as_string(hide_password=False)


def create(name):
    """Makes it empty, whatever was there."""
    drop(name)
    sql(_server(), f"CREATE DATABASE {name}")


def drop(name):
    sql(_server(), f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


def drop_all():
    for (name,) in sql(_server(), "SELECT datname FROM pg_database WHERE starts_with(datname, $1)", PREFIX):
        drop(name)


@contextmanager
def copy_of(kept):
    """Yields the URL of a copy, which is dropped on leaving."""
    name = f"{kept}_{secrets.token_hex(4)}"
    sql(_server(), f"CREATE DATABASE {name} TEMPLATE {kept} STRATEGY FILE_COPY")
    try:
        yield url_of(name)
    finally:
        drop(name)


def note_on(name):
    """Returns the note that a seeding leaves once it has finished, or None."""
    query = "SELECT shobj_description(oid, 'pg_database') FROM pg_database WHERE datname = $1"
    return next((note for (note,) in sql(_server(), query, name)), None)


def leave_note(name, note):
    sql(_server(), f"COMMENT ON DATABASE {name} IS '{note}'")


@contextmanager
def alone(name):
    """Two benchmarks may want the same database at once."""
    with open(Path(tempfile.gettempdir(), f"{name}.lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def sql(url, statement, *parameters):
    return finish(fetch(url, statement, *parameters))


async def fetch(url, statement, *parameters):
    connection = await asyncpg.connect(url)
    try:
        return [tuple(row) for row in await connection.fetch(statement, *parameters)]
    finally:
        await connection.close()


def _server():
    return os.environ.get("LUYS_TEST_POSTGRES_URL") or sys.exit(
        "Set LUYS_TEST_POSTGRES_URL to a superuser's URL on PostgreSQL 15 or later."
    )
