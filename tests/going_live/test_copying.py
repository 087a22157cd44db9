"""Moving to another database."""

import os

import pytest

from core.refusals import Refusal
from core.runtime import open_runtime
from core.services.reports.statement import statement
from core.settings import Settings
from core.storage.copying import copy_database
from core.storage.database import Database
from core.storage.transaction import Transaction
from tests.support.books import Books
from tests.support.databases import PostgresDatabase


@pytest.fixture
def empty_url(runtime, tmp_path):
    """Of the other kind of database, where there is one."""
    if runtime.database.postgres or not (server := os.environ.get("LUYS_TEST_POSTGRES_URL")):
        yield f"sqlite:///{tmp_path / 'copy.sqlite3'}"
    else:
        with PostgresDatabase(server) as database:
            yield database.url


async def test_a_copy_is_whole_or_absent_and_goes_on_working(runtime, office, books, empty_url, monkeypatch):
    async def copy():
        async with runtime.read() as tx:
            return await copy_database(tx, Database(empty_url), lambda *_: None)

    await office.load("accounts", "card,name,opening_balance,opening_due\n01,Արամ,12.34,2026-06-01\n")
    await office.load("readings", "card,date,day,night\n01,2026-04-01,1000.5,400\n01,2026-05-01,1300,450\n")
    await books.run("2026-04")
    card = await office.account("01")
    await books.pay(card, "2026-05-05", "100.01")

    insert = Transaction.bulk_insert

    async def spoiling(tx, table, columns, rows):
        await insert(
            tx, table, columns, [[10000 if each == -10001 else each for each in row] for row in rows]
        )

    with monkeypatch.context() as patched, pytest.raises(Refusal, match="table ledger differs"):
        patched.setattr(Transaction, "bulk_insert", spoiling)
        await copy()
    assert (await copy())["ledger"] == 2
    with pytest.raises(Refusal, match="is not empty"):
        await copy()

    async with open_runtime(Settings(database_url=empty_url), runtime.clock) as other:
        copied = Books(other)
        assert await copied.look(statement, account=card) == await books.look(statement, account=card)
        assert (await copied.pay(card, "2026-05-04", 5)).id == 3
        assert await copied.faults() == set()
