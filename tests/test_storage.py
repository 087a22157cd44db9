import asyncio
from datetime import date
from decimal import Decimal

import pytest
from alembic import command
from sqlalchemy import delete, inspect, select, text, update
from sqlalchemy.exc import DBAPIError, StatementError

from core.refusals import Refusal
from core.rules.months import Month
from core.storage.accounts import account_by_card, lock_accounts
from core.storage.audit import audit, audit_trail
from core.storage.database import Database
from core.storage.schema import migrate
from core.storage.sqlite_cursor import ROWS_AHEAD
from core.storage.tables import whole_schema
from core.storage.tables.accounts import accounts
from core.storage.tables.audit import audit_events
from migrations.config import alembic_config
from tests.support.command import luys
from tests.support.records import add_account


async def test_concurrent_read_then_write_loses_no_update(runtime):
    account = await add_account(runtime, "0000001")

    async def add_one():
        async with runtime.write() as tx:
            await lock_accounts(tx, [account.id])
            before = await tx.scalar(select(accounts.c.opening_balance))
            await tx.execute(update(accounts).values(opening_balance=before + 1))

    await asyncio.gather(*(add_one() for _ in range(60)))
    async with runtime.read() as tx:
        assert await tx.scalar(select(accounts.c.opening_balance)) == 60


async def test_values_come_back_exactly(runtime):
    await add_account(
        runtime,
        "007",
        opening_balance=Decimal("90071992547409.93"),
        max_kw=Decimal("0.001"),
        bill_from=Month(2026, 1),
    )
    async with runtime.read() as tx:
        account = await account_by_card(tx, "007")
    assert (str(account.opening_balance), str(account.max_kw), str(account.bill_from)) == (
        "90071992547409.93",
        "0.001",
        "2026-01",
    )


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_every_row_comes_once_however_many_are_read_ahead(runtime):
    numbers = text(
        "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 99)"
        " SELECT i FROM n WHERE i < :count"
    )
    async with runtime.read() as tx:
        for count in (0, 1, ROWS_AHEAD - 1, ROWS_AHEAD, ROWS_AHEAD + 1, 100):
            query = numbers.bindparams(count=count)
            assert list(await tx.connection.scalars(query)) == list(range(count))
            for size in (1, 5, ROWS_AHEAD, 1000):
                streamed = await tx.connection.stream_scalars(query.execution_options(yield_per=size))
                assert [number async for number in streamed] == list(range(count))


async def test_a_fraction_of_a_luma_is_refused_not_rounded(runtime):
    with pytest.raises(StatementError, match="more than 2 decimal places"):
        await add_account(runtime, "1", opening_balance=Decimal("0.005"))


@pytest.mark.parametrize("change", [update(audit_events).values(actor="someone else"), delete(audit_events)])
async def test_the_database_refuses_to_change_an_append_only_table(runtime, change):
    async with runtime.write() as tx:
        await audit(tx, "test.done", on=date(2026, 5, 5))
    with pytest.raises(DBAPIError, match="append-only"):
        async with runtime.write() as tx:
            await tx.execute(change)
    async with runtime.read() as tx:
        [event] = await audit_trail(tx)
    assert (event.actor, event.details) == ("system:luys", {"on": "2026-05-05"})


async def test_bulk_rows_read_like_others_and_roll_back(runtime):
    columns = ["at", "actor", "action", "details"]
    with pytest.raises(ZeroDivisionError):
        async with runtime.write() as tx:
            await tx.bulk_insert(audit_events, columns, [(tx.now, "a", "lost", "{}")])
            raise ZeroDivisionError
    async with runtime.write() as tx:
        await tx.bulk_insert(audit_events, columns, [(tx.now, "a", "kept", '{"ա":1}')])
        [event] = await audit_trail(tx)
        assert (event.at, event.action, event.details) == (tx.now, "kept", {"ա": 1})


async def test_the_migrations_match_the_tables(runtime):
    async with runtime.database.writing() as connection:
        await connection.run_sync(lambda sync: command.check(alembic_config(sync)))


async def test_migrations_go_down_and_up_again(runtime):
    await add_account(runtime, "1")
    async with runtime.database.writing() as connection:
        await connection.run_sync(lambda sync: command.downgrade(alembic_config(sync), "base"))
        assert await connection.run_sync(lambda sync: inspect(sync).get_table_names()) == ["alembic_version"]
    await migrate(runtime.database)
    async with runtime.database.reading() as connection:
        tables = await connection.run_sync(lambda sync: inspect(sync).get_table_names())
    assert set(tables) == {"alembic_version", *whole_schema().tables}


async def test_a_database_from_a_newer_release_is_left_alone(sqlite_url):
    database = Database(sqlite_url)
    async with database.writing() as connection:
        await connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(Refusal, match="newer Luys"):
        await migrate(database)
    await database.close()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--db", "mysql://localhost/luys"], "must look like sqlite:///"),
        (["--db", "sqlite:///notes.txt"], "not a database"),
        (["--now", "yesterday"], "yesterday is not a date and time"),
        (["--now", "9999-12-31"], "9999-12-31 is not a date and time"),
    ],
)
def test_a_bad_option_is_refused_with_its_cause(arguments, cause, tmp_path):
    (tmp_path / "notes.txt").write_text("These are notes, long enough to have a header." * 5)
    done = luys(*arguments, "migrate")
    assert done.returncode == 1
    assert cause in done.stderr
    assert "Traceback" not in done.stderr
