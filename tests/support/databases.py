"""Migrated, empty databases for tests."""

import asyncio
import secrets
import shutil
from concurrent.futures import ThreadPoolExecutor

import asyncpg
from sqlalchemy import event, make_url
from sqlalchemy.ext.asyncio import create_async_engine
from sqlalchemy.util import LRUCache

from core.storage.database import Database
from core.storage.schema import migrate

# Far quicker than TRUNCATE. The replica role steps past foreign keys and the append-only triggers.
_EMPTY_EVERY_TABLE = """
SET session_replication_role = replica;
DO $$ DECLARE name text; BEGIN
  FOR name IN SELECT relname FROM pg_class WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace
    AND relname <> 'alembic_version' AND pg_relation_size(oid) > 0
  LOOP EXECUTE format('DELETE FROM %I', name); END LOOP;
  PERFORM setval(oid, 1, false) FROM pg_class WHERE relkind = 'S' AND relnamespace = 'public'::regnamespace;
END $$
"""


def finish(coroutine):
    """In a thread of its own, since a fixture may be set up while the test's event loop runs."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, coroutine).result()


async def _migrate(url):
    database = Database(url)
    await migrate(database)
    await database.close()


async def _execute(url, statement):
    connection = await asyncpg.connect(url)
    try:
        await connection.execute(statement)
    finally:
        await connection.close()


class CompiledStatements:
    """One cache of compiled SQL for all engines, since each test has a new engine."""

    def __init__(self):
        self._compiled = LRUCache(5000)

    def get(self, key):
        return self._compiled.get((key[0].name, *key[1:]))

    def __setitem__(self, key, compiled):
        self._compiled[key[0].name, *key[1:]] = compiled


def quick_engine(compiled, url, **options):
    """Makes an engine that shares compiled SQL, and does not wait for SQLite to reach the disk."""
    # The connection that was used last has the most statements prepared.
    options |= {"pool_use_lifo": True, "execution_options": {"compiled_cache": compiled}}
    engine = create_async_engine(url, **options)
    if engine.name == "sqlite":
        event.listen(engine.sync_engine, "checkout", _leave_writes_to_the_system)
    return engine


def _leave_writes_to_the_system(connection, record, _proxy):
    """Only a crash of the machine could tell the difference."""
    if not record.info.get("unsynced"):
        connection.execute("PRAGMA synchronous = OFF").close()
        record.info["unsynced"] = True


class SqliteTemplate:
    def __init__(self, folder):
        self._file = folder / "template.sqlite3"
        finish(_migrate(f"sqlite:///{self._file}"))

    def copy_to(self, folder):
        return f"sqlite:///{shutil.copy(self._file, folder / 'luys.sqlite3')}"


class PostgresDatabase:
    """A database of its own on the given server, dropped on leaving."""

    def __init__(self, server_url):
        self._server = server_url
        self._name = f"luys_test_{secrets.token_hex(6)}"
        self._emptier = None
        self.url = make_url(server_url).set(database=self._name).render_as_string(hide_password=False)

    def __enter__(self):
        finish(_execute(self._server, f"CREATE DATABASE {self._name}"))
        return self

    def __exit__(self, *_):
        if self._emptier:
            self._emptier.close()
        finish(_execute(self._server, f"DROP DATABASE {self._name} WITH (FORCE)"))

    def migrate(self):
        finish(_migrate(self.url))

    def commit_without_waiting(self):
        """Only a crash of the server could tell the difference."""
        finish(_execute(self._server, f"ALTER DATABASE {self._name} SET synchronous_commit = off"))

    def empty(self):
        self._emptier = self._emptier or _OpenConnection(self.url)
        self._emptier.execute(_EMPTY_EVERY_TABLE)


class _OpenConnection:
    """Stays open between tests, in a thread and an event loop of its own."""

    def __init__(self, url):
        self._thread, self._loop = ThreadPoolExecutor(1), asyncio.new_event_loop()
        self._connection = self._finish(asyncpg.connect(url))

    def _finish(self, coroutine):
        return self._thread.submit(self._loop.run_until_complete, coroutine).result()

    def execute(self, statement):
        self._finish(self._connection.execute(statement))

    def close(self):
        self._finish(self._connection.close())
        self._thread.shutdown()
        self._loop.close()
