"""Statements that pass SQLAlchemy by on PostgreSQL must behave as if they had not."""

import asyncio
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from sqlalchemy import bindparam, func, insert, select, text

from core.rules.months import Month
from core.storage.database_trouble import is_database_trouble
from core.storage.prepared import Prepared
from core.storage.tables.accounts import accounts
from core.storage.tables.people import people
from tests.support.records import add_account

only_postgres = pytest.mark.parametrize("database_url", ["postgres"], indirect=True)


async def test_values_go_in_and_come_out_as_through_sqlalchemy(runtime):
    await add_account(
        runtime, "007", opening_balance=Decimal("-12.34"), max_kw=Decimal("0.001"), bill_from=Month(2026, 1)
    )
    card = accounts.c
    query = select(accounts).where(
        card.opening_balance == bindparam("balance"),
        card.bill_from.in_([Month(2026, 1), Month(2026, 2)]),
        card.max_kw < Decimal("0.002"),
        card.created_at > bindparam("since"),
    )
    values = {"balance": Decimal("-12.34"), "since": datetime(2020, 1, 1, tzinfo=UTC)}
    add = Prepared(insert(people).values(channel="sms", reminders_off=False, blocked=False))
    async with runtime.write() as tx:
        expected = (await tx.execute(query, values)).one()
        found = await Prepared(query).first(tx, **values)
        assert repr(found._asdict()) == repr(dict(expected._mapping))
        assert await Prepared(query).first(tx, **values | {"balance": Decimal("12.34")}) is None
        await add.run_for_each(tx, [{"address": each, "dialog": {"ա": [each]}} for each in "12"])
        dialogs = await Prepared(select(people.c.dialog).order_by(people.c.address)).rows(tx)
    assert [row.dialog for row in dialogs] == [{"ա": ["1"]}, {"ա": ["2"]}]


async def test_the_first_statement_belongs_to_the_transaction(runtime):
    add = Prepared(insert(people).values(channel="sms", reminders_off=False, blocked=False))
    with pytest.raises(ZeroDivisionError):
        async with runtime.write() as tx:
            await add.run_for_each(tx, [{"address": "1"}])
            await add.run_for_each(tx, [{"address": "2"}])
            raise ZeroDivisionError
    async with runtime.read() as tx:
        assert await tx.scalar(select(func.count()).select_from(people)) == 0


@only_postgres
@pytest.mark.parametrize("mishap", ["ended by the server", "cut"])
async def test_a_lost_connection_is_the_databases_trouble_and_is_replaced(runtime, mishap):
    ending = func.pg_terminate_backend(func.pg_backend_pid())
    with pytest.raises(Exception) as raised:
        async with runtime.write() as tx:
            driver = await tx.driver()
            if mishap == "cut":
                asyncio.get_running_loop().call_later(0.05, driver._transport.abort)
            await Prepared(select(func.pg_sleep(0.5) if mishap == "cut" else ending)).rows(tx)
    assert is_database_trouble(raised.value)
    async with runtime.write() as tx:
        assert await tx.scalar(text("SELECT 1")) == 1


@only_postgres
async def test_a_list_given_for_in_is_refused(runtime):
    query = Prepared(select(people.c.id).where(people.c.id.in_(bindparam("ids", expanding=True))))
    async with runtime.read() as tx:
        await tx.driver()
        with pytest.raises(TypeError, match="list for IN"):
            await query.rows(tx, ids=[1, 2])
