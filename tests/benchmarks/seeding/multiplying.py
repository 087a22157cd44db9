"""Turning the model cards into any number of blocks of cards, in SQL. `luys check` passes on the result."""

import asyncio

import asyncpg
from sqlalchemy import JSON, Text

from core.storage.columns import Id
from core.storage.tables import whole_schema
from core.storage.tables.accounts import account_words, accounts, meters
from core.storage.tables.audit import audit_events
from core.storage.tables.books import adjustments, bill_lines, bills, ledger, revisions
from core.storage.tables.card_terms import card_terms
from core.storage.tables.memberships import memberships, payouts
from core.storage.tables.messages import inbox, outbox
from core.storage.tables.moves import moves
from core.storage.tables.people import links, people
from core.storage.tables.readings import readings
from tests.benchmarks.seeding.customers import MODELS, customer
from tests.benchmarks.seeding.stand_ins import FIRST_ID, pattern_of

# Other rows name these tables' rows, or their order matters. So a copy's id follows from its model's.
NAMED_BY_ID = (readings, revisions, adjustments, moves, people, card_terms, audit_events)
# A table is written one value of this at a time, so that a card's rows lie as far apart as in life.
_GROWS_BY = {
    bills: "m.month",
    ledger: "m.day",
    bill_lines: "m.month",
    readings: "m.taken_on",
    outbox: "date_trunc('hour', m.at)",
    inbox: "m.at",
}
_COPIED = tuple(dict.fromkeys([*_GROWS_BY, *NAMED_BY_ID, meters, memberships, payouts, links, accounts]))
# A card's meter has the card's id.
_OF_CARDS = {"account_id", "current_account_id", "founder_id", "successor_id", "meter_id"}
# `a` is the new card and `m` the model's row.
_ITS_MODEL = f"(a.id - 1) % {MODELS} + 1"
_BLOCK = f"((a.id - 1) / {MODELS})"
# With these, each join reads the cards once, in order.
_SESSION = {
    "session_replication_role": "replica",  # No trigger fires.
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
        await _check_nothing_is_left_out(pool)
        foreign, indexes = await _set_models_aside(pool)
        await _add_accounts(pool, cards)
        await asyncio.gather(*(_fill(pool, table, cards) for table in _COPIED[:-1]))
        await asyncio.gather(*(pool.execute(";".join(statements)) for statements in indexes.values()))
        for owner, name, definition in foreign:  # New rows are checked all the same.
            await pool.execute(f"ALTER TABLE {owner} ADD CONSTRAINT {name} {definition} NOT VALID")
        for table in _COPIED:
            if "id" in table.c:
                await pool.execute(
                    f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}"
                )
        await pool.execute("TRUNCATE event_runs")  # The feed names the models' rows. It starts empty.
        await pool.execute("DROP SCHEMA model CASCADE")


async def _check_nothing_is_left_out(pool):
    for table in set(whole_schema().tables.values()) - {*_COPIED, account_words}:
        if "account_id" in table.c:
            assert not await pool.fetchval(f"SELECT count(*) FROM {table}"), f"{table} is not multiplied"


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
            f"TRUNCATE {name} RESTART IDENTITY"
        )
    return foreign, indexes


async def _add_accounts(pool, cards):
    await pool.execute(
        "CREATE UNLOGGED TABLE model.customers"
        " (id bigint, card text, name text, address text, phone text, language text)"
    )
    rows = ((number, *customer(number)) for number in range(1, cards + 1))
    await pool.copy_records_to_table("customers", schema_name="model", records=rows)
    own = await _copied_values(pool, accounts, cards)
    own |= {name: f"a.{name}" for name in ("id", *customer(1)._fields)}
    await pool.execute(
        _insert(accounts, own, f"model.customers a JOIN model.accounts m ON m.id = {_ITS_MODEL}")
        + "ORDER BY a.id; ANALYZE accounts"
    )
    await pool.execute("VACUUM (FREEZE) accounts")


async def _fill(pool, table, cards):
    async with pool.acquire() as connection:
        own = await _copied_values(connection, table, cards)
        own |= {meters: {"id": "a.id"}, bills: {"name": "a.name", "address": "a.address"}}.get(table, {})
        owner = "current_account_id" if table is people else "account_id"
        insert = _insert(table, own, f"accounts a JOIN model.{table} m ON m.{owner} = {_ITS_MODEL}")
        if column := _GROWS_BY.get(table):
            for (value,) in await connection.fetch(
                f"SELECT DISTINCT {column} FROM model.{table} m ORDER BY 1"
            ):
                await connection.execute(f"{insert} WHERE {column} = $1", value)
        else:
            await connection.execute(insert)


async def _copied_values(connection, table, cards):
    """Returns the SQL of each column in which a copy differs from its model."""
    blocks, values = cards // MODELS, {}
    for column in table.c:
        name = column.name
        if name in _OF_CARDS:
            values[name] = f"m.{name} + {_BLOCK} * {MODELS}"
        elif isinstance(column.type, Text | JSON):
            if formatted := await _formatted(connection, table, name, blocks):
                values[name] = f"CAST({formatted} AS {column.type})"
        elif isinstance(column.type, type(Id)) and await connection.fetchval(
            f"SELECT bool_or({name} >= {FIRST_ID}) FROM model.{table}"
        ):
            values[name] = f"(m.{name} - {FIRST_ID}) * {blocks} + {_BLOCK} + 1"
    return values


async def _formatted(connection, table, name, blocks):
    """Returns the SQL that puts a copy's own cards and ids into a column's text, if the models name any."""
    query = f'SELECT DISTINCT CAST("{name}" AS text) FROM model.{table} WHERE "{name}" IS NOT NULL'
    rows = [(text, *pattern_of(text, blocks)) for (text,) in await connection.fetch(query)]
    if not (most := max((len(steps) for *_, steps in rows), default=0)):
        return None
    pattern, firsts, steps = (f"{name}_{part}" for part in ("pattern", "firsts", "steps"))
    await connection.execute(
        f"ALTER TABLE model.{table} ADD {pattern} text, ADD {firsts} bigint[], ADD {steps} bigint[];"
        f'CREATE INDEX ON model.{table} USING hash (CAST("{name}" AS text))'
    )
    await connection.executemany(
        f"UPDATE model.{table} SET {pattern} = $2, {firsts} = $3, {steps} = $4"
        f' WHERE CAST("{name}" AS text) = $1',
        rows,
    )
    arguments = (f"m.{firsts}[{each}] + {_BLOCK} * m.{steps}[{each}]" for each in range(1, most + 1))
    return f"format(m.{pattern}, {', '.join(arguments)})"


def _insert(table, own, source):
    values = {column.name: f'm."{column.name}"' for column in table.c if column.name != "id"} | own
    names = ", ".join(f'"{name}"' for name in values)
    return f"INSERT INTO {table} ({names}) SELECT {', '.join(values.values())} FROM {source} "
