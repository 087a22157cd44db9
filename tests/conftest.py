"""A test that takes `runtime` or `database_url` runs on SQLite, and on PostgreSQL if one is named."""

import asyncio
import gc
import os
import re
import signal
from collections import Counter
from datetime import datetime
from functools import partial

import pytest

from core.clock import Clock
from core.runtime import open_runtime
from core.services.billing.collection.reviewing import review_credited
from core.settings import Settings
from core.storage.database import Database
from tests.support.databases import CompiledStatements, PostgresDatabase, SqliteTemplate, quick_engine
from tests.support.outside import SHARED
from tests.support.warm_connections import WarmConnections


def pytest_configure():
    gc.disable()  # Collecting the tests makes many objects and little garbage.
    re._MAXCACHE = 10_000  # Each test's server compiles its routes, which are more than the usual 512.


def pytest_collection_finish():
    """Spares the garbage collector the imported modules, which it would search again and again."""
    gc.freeze()
    gc.set_threshold(20_000)
    gc.enable()


def pytest_collection_modifyitems(items):
    """Starts the longest test first, so that no worker is left running it alone at the end."""
    items.sort(key=lambda item: item.path.name != "test_schemathesis.py")


def pytest_terminal_summary(terminalreporter):
    """Prints one line for each reason to skip. pytest's own `-rs` prints one for each test."""
    reasons = Counter(
        report.longrepr[2].removeprefix("Skipped: ") for report in terminalreporter.stats.get("skipped", ())
    )
    if reasons:
        terminalreporter.section("skipped")
    for reason, count in reasons.most_common():
        terminalreporter.line(f"{count} skipped: {reason}")


@pytest.fixture(autouse=True)
def _no_operator_settings(monkeypatch, tmp_path):
    """A developer's own token or database must never reach a test."""
    for name in list(os.environ):
        if name.startswith("LUYS_") and not name.startswith("LUYS_TEST_"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("LUYS_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
async def _no_task_outlives_its_test():
    """The tests share an event loop, so that they can share connections."""
    yield
    left = asyncio.all_tasks() - {asyncio.current_task()}
    for task in left:
        task.cancel()
    await asyncio.gather(*left, return_exceptions=True)


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c_is_heard():
    """A shell starts a background job with Ctrl-C ignored, and tests that press it would hang."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def _quick_engines():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            "core.storage.database.create_async_engine", partial(quick_engine, CompiledStatements())
        )
        yield


@pytest.fixture(scope="session")
def _sqlite_template(tmp_path_factory):
    return SqliteTemplate(tmp_path_factory.mktemp("template"))


@pytest.fixture(scope="session")
def _postgres():
    server = os.environ.get("LUYS_TEST_POSTGRES_URL")
    if not server:
        pytest.skip("LUYS_TEST_POSTGRES_URL names no PostgreSQL server")
    with PostgresDatabase(server) as database:
        database.commit_without_waiting()
        database.migrate()
        yield database


@pytest.fixture
def sqlite_url(_sqlite_template, tmp_path):
    return _sqlite_template.copy_to(tmp_path)


@pytest.fixture(scope="session")
async def _warm_connections(_postgres):
    warm = WarmConnections()
    yield warm
    await warm.close()


@pytest.fixture
def postgres_url(_postgres, _warm_connections, monkeypatch):
    def database(url):
        return _warm_connections.database(url) if url == _postgres.url else Database(url)

    monkeypatch.setattr("core.runtime.Database", database)
    _postgres.empty()
    return _postgres.url


@pytest.fixture(params=["sqlite", "postgres"])
def database_url(request):
    return request.getfixturevalue(f"{request.param}_url")


@pytest.fixture
def clock():
    """A Tuesday morning in Yerevan."""
    return Clock(datetime.fromisoformat("2026-05-05T10:00"))


@pytest.fixture
def settings(database_url):
    return Settings(database_url=database_url)


@pytest.fixture
async def runtime(settings, clock):
    async with open_runtime(settings, clock, review_credited) as runtime:
        yield runtime


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("the outside data is not at ../shared")
    return SHARED
