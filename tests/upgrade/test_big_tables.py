"""No migration rewrites the tables that hold millions of rows, or leaves them without statistics."""

import re

import pytest
import sqlalchemy as sa
from alembic import command
from alembic.migration import MigrationContext
from alembic.operations import Operations

from core.storage.database import Database
from migrations.config import alembic_config

BIG_TABLES = ("bills", "bill_lines", "ledger", "readings")
# A statement counts even if it finds no row to change in the small kept database.
_WRITE = re.compile(
    r"\b(?:UPDATE|INTO|DELETE\s+FROM|TRUNCATE|DROP\s+TABLE|CLUSTER)\s+(?:(?:ONLY|TABLE|IF\s+EXISTS)\s+)*"
    r'(?:\w+\.)?"?(\w+)',
    re.IGNORECASE,
)
_STORAGE = {
    "sqlite": "SELECT rootpage FROM sqlite_master WHERE name = '{}'",
    "postgresql": "SELECT pg_relation_filenode('{}')",
}


def rewritten_by(connection, migration):
    """The big tables that it wrote to, moved, or left with other values."""
    inspector = sa.inspect(connection)
    columns = {table: [column["name"] for column in inspector.get_columns(table)] for table in BIG_TABLES}

    def stored(table):
        rows = connection.execute(sa.text(f"SELECT * FROM {table}")).mappings()
        values = {tuple(row.get(name, "dropped") for name in columns[table]) for row in rows}
        return connection.scalar(sa.text(_STORAGE[connection.dialect.name].format(table))), values

    before = {table: stored(table) for table in BIG_TABLES}
    written = set()

    @sa.event.listens_for(connection, "before_cursor_execute")
    def note(_connection, _cursor, statement, *_):
        written.update(name.lower() for name in _WRITE.findall(statement))

    migration(connection)
    return {table for table in BIG_TABLES if table in written or stored(table) != before[table]}


@pytest.fixture
async def released(database_url):
    """A connection to the kept database, not yet migrated."""
    database = Database(database_url)
    async with database.writing() as connection:
        yield connection
    await database.close()


async def test_the_migrations_leave_them_alone(released):
    def upgrade(connection):
        command.upgrade(alembic_config(connection), "head")

    assert await released.run_sync(rewritten_by, upgrade) == set()


@pytest.mark.parametrize("backend", ["postgres"])
async def test_the_planner_knows_that_new_columns_are_empty(runtime):
    known = sa.text(
        "SELECT tablename, null_frac FROM pg_stats WHERE attname IN ('final_month', 'payment_id')"
    )
    async with runtime.read() as tx:
        assert dict((await tx.execute(known)).all()) == {"accounts": 1, "ledger": 1}


def _add_column(op):
    op.add_column("bills", sa.Column("sample", sa.Integer, nullable=False, server_default="0"))
    op.create_index("ix_bills_sample", "bills", ["sample"])


def _backfill(op):
    sqlite = op.get_bind().dialect.name == "sqlite"
    op.execute("DROP TRIGGER ledger_no_update" if sqlite else "DROP TRIGGER append_only ON ledger")
    op.add_column("ledger", sa.Column("sample", sa.Integer))
    op.execute("UPDATE ledger SET sample = 1 WHERE kind = 'none in the kept database'")


def _change_type(op):
    with op.batch_alter_table("bill_lines") as batch:
        batch.alter_column("position", type_=sa.BigInteger)


def _drop_column(op):
    op.drop_column("readings", "entered_by")


@pytest.mark.parametrize(
    ("steps", "tables"),
    [
        (_add_column, set()),
        (_backfill, {"ledger"}),
        (_change_type, {"bill_lines"}),
        (_drop_column, {"readings"}),
    ],
)
async def test_a_migration_that_rewrites_one_is_noticed(released, steps, tables):
    def migration(connection):
        steps(Operations(MigrationContext.configure(connection)))

    assert await released.run_sync(rewritten_by, migration) == tables
