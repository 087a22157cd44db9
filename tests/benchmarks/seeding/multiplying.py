"""Turning the model cards into any number of cards, in SQL. `luys check` passes on the result."""

import asyncio
import json

import asyncpg

from core.storage.tables.accounts import accounts, meters
from core.storage.tables.books import bill_lines, bills, ledger
from core.storage.tables.memberships import memberships, payouts
from core.storage.tables.readings import readings
from tests.benchmarks.seeding.customers import MODELS, card_of, customer
from tests.benchmarks.seeding.models import FIRST_READING_ID

# A table is written one value of this column at a time, so that a card's rows lie as far apart as in life.
_GROWS_BY = {bills: "month", ledger: "day", bill_lines: "month", readings: "taken_on"}
_COPIED = (accounts, meters, memberships, payouts, *_GROWS_BY)
_ITS_MODEL = f"m.account_id = (a.id - 1) % {MODELS} + 1"
# With these, each join reads the cards once, in order.
_SESSION = {
    "synchronous_commit": "off",
    "synchronize_seqscans": "off",
    "enable_mergejoin": "off",
    "enable_nestloop": "off",
    "jit": "off",
    "max_parallel_maintenance_workers": "0",
    "maintenance_work_mem": "512MB",
}
_CONSTRAINTS = "SELECT conrelid::regclass::text, conname, pg_get_constraintdef(oid) FROM pg_constraint"
_KEYS = f"{_CONSTRAINTS} WHERE contype IN ('p', 'u') AND conrelid::regclass::text = ANY($1)"
_FOREIGN_KEYS = f"{_CONSTRAINTS} WHERE contype = 'f'"


async def multiply(url, cards):
    async with asyncpg.create_pool(url, min_size=2, max_size=2, server_settings=_SESSION) as pool:
        foreign, indexes = await _set_models_aside(pool)
        await _add_accounts(pool, cards)
        await asyncio.gather(*(_fill(pool, table, cards) for table in _COPIED[:0:-1]))
        await asyncio.gather(*(pool.execute(";".join(statements)) for statements in indexes.values()))
        for owner, name, definition in foreign:  # New rows are checked all the same.
            await pool.execute(f"ALTER TABLE {owner} ADD CONSTRAINT {name} {definition} NOT VALID")
        for table in _COPIED:
            if "id" in table.c:
                await pool.execute(
                    f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}"
                )
        await pool.execute("DROP SCHEMA model CASCADE")


async def _set_models_aside(pool):
    """Leaves the tables empty and bare. Returns the foreign keys, and by table what rebuilds its indexes."""
    names = [table.name for table in _COPIED]
    foreign, indexes = await pool.fetch(_FOREIGN_KEYS), {name: [] for name in names}
    keys = await pool.fetch(_KEYS, names)
    for owner, name, _ in (*foreign, *keys):
        await pool.execute(f"ALTER TABLE {owner} DROP CONSTRAINT {name}")
    for owner, name, definition in keys:
        indexes[owner].append(f"ALTER TABLE {owner} ADD CONSTRAINT {name} {definition}")
    plain = "SELECT tablename, indexname, indexdef FROM pg_indexes WHERE tablename = ANY($1)"
    for owner, name, definition in await pool.fetch(plain, names):
        await pool.execute(f"DROP INDEX {name}")
        indexes[owner].append(definition)
    await pool.execute("CREATE SCHEMA model")
    for name in names:
        await pool.execute(
            f"CREATE TABLE model.{name} AS TABLE {name}; ANALYZE model.{name};"
            f"SET LOCAL session_replication_role = replica; TRUNCATE {name} RESTART IDENTITY"
        )
    rows = await pool.fetch("SELECT id, account_id, workings FROM model.bills")
    await pool.executemany(
        "UPDATE model.bills SET workings = $2 WHERE id = $1",
        [(bill_id, _pattern(workings, number)) for bill_id, number, workings in rows],
    )
    return foreign, indexes


def _pattern(workings, number):
    """For SQL's format(): the card, then the ids of the opening and the closing reading."""
    [[*_, opening, closing]] = json.loads(workings)[0]
    pattern = workings.replace("%", "%%").replace(str(opening[3]), "%2$s").replace(str(closing[3]), "%3$s")
    return pattern.replace(f'{card_of(number)}"', '%1$s"')


async def _add_accounts(pool, cards):
    await pool.execute(
        "CREATE UNLOGGED TABLE model.customers"
        " (id bigint, card text, name text, address text, phone text, language text)"
    )
    rows = ((number, *customer(number)) for number in range(1, cards + 1))
    await pool.copy_records_to_table("customers", schema_name="model", records=rows)
    own = {name: f"a.{name}" for name in ("id", *customer(1)._fields)}
    await pool.execute(
        _insert(accounts, own, f"model.customers a JOIN model.accounts m ON m.id = (a.id - 1) % {MODELS} + 1")
        + "ORDER BY a.id; ANALYZE accounts"
    )
    await pool.execute("VACUUM (FREEZE) accounts")


async def _fill(pool, table, cards):
    earlier_readings = f"(m.id - {FIRST_READING_ID + 1}) / {MODELS}"
    opening = f"(m.id - 1) / {MODELS} * {cards} + a.id"
    own = {
        meters: {"id": "a.id", "serial": "'M' || a.card"},
        memberships: {"founder_id": "a.id"},
        readings: {"id": f"{earlier_readings} * {cards} + a.id", "meter_id": "a.id"},
        ledger: {"reference": "left(m.reference, 8) || a.card"},
        bills: {
            "name": "a.name",
            "address": "a.address",
            "founder_id": "CASE WHEN m.founder_id IS NOT NULL THEN a.id END",
            "workings": f"format(m.workings, a.card, {opening}, {opening} + {cards})",
        },
    }.get(table, {})
    insert = _insert(table, own | {"account_id": "a.id"}, f"accounts a JOIN model.{table} m ON {_ITS_MODEL}")
    async with pool.acquire() as connection:
        if column := _GROWS_BY.get(table):
            for (value,) in await connection.fetch(f"SELECT DISTINCT {column} FROM model.{table} ORDER BY 1"):
                await connection.execute(f"{insert} WHERE m.{column} = $1", value)
        else:
            await connection.execute(insert)


def _insert(table, own, source):
    values = {column.name: f'm."{column.name}"' for column in table.c if column.name != "id"} | own
    names = ", ".join(f'"{name}"' for name in values)
    return f"INSERT INTO {table} ({names}) SELECT {', '.join(values.values())} FROM {source} "
