"""`make migration`: a developer changes the tables, and gets a revision that runs on both databases."""

import runpy

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.operations import Operations

from core.storage.columns import APPEND_ONLY, Id, Instant, Money, YearMonth, id_column
from core.storage.schema import revisions
from core.storage.tables import whole_schema
from migrations.generator import CannotGenerate, write_revision

_GUARDED = {
    "sqlite": "SELECT tbl_name FROM sqlite_master WHERE type = 'trigger' AND sql LIKE '%append-only%' "
    "GROUP BY tbl_name HAVING count(*) = 2",
    "postgresql": "SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = 'append_only'",
}


@pytest.fixture
def schema():
    """A copy of the tables, to be changed."""
    copy = sa.MetaData(naming_convention=whole_schema().naming_convention)
    for table in whole_schema().tables.values():
        table.to_metadata(copy).info.update(table.info)
    return copy


def assert_matches(connection, schema):
    assert compare_metadata(MigrationContext.configure(connection), schema) == []
    guarded = set(connection.scalars(sa.text(_GUARDED[connection.dialect.name])))
    assert guarded == {name for name, table in schema.tables.items() if table.info.get("append_only")}


async def test_the_append_only_tables_are_those_with_triggers(runtime):
    async with runtime.database.reading() as connection:
        await connection.run_sync(assert_matches, whole_schema())


async def test_a_generated_revision_goes_up_and_down(runtime, schema, tmp_path):
    sa.Table(
        "samples",
        schema,
        id_column(),
        sa.Column("account_id", Id, sa.ForeignKey("accounts.id"), nullable=False, index=True),
        sa.Column("amount", Money, nullable=False),
        sa.Column("month", YearMonth),
        sa.Column("at", Instant),
        sa.Column("details", sa.JSON),
        info=APPEND_ONLY,
    )
    bills = schema.tables["bills"]
    bills.append_column(sa.Column("sampled", sa.Boolean, nullable=False, server_default=sa.false()))
    bills.append_column(sa.Column("sample_id", Id, sa.ForeignKey("samples.id"), index=True))
    schema.tables["staff_alerts"].c.key.nullable = True

    path = write_revision("Sample table", schema, tmp_path)

    assert path.name == f"{int(revisions()[-1]) + 1:04}_sample_table.py"
    assert "core." not in path.read_text()
    revision = runpy.run_path(path)
    assert revision["down_revision"] == revisions()[-1]

    def up_and_down(connection):
        with Operations.context(MigrationContext.configure(connection)):
            revision["upgrade"]()
            assert_matches(connection, schema)
            revision["downgrade"]()
            assert_matches(connection, whole_schema())

    async with runtime.database.writing() as connection:
        await connection.run_sync(up_and_down)


@pytest.mark.parametrize("table", ["bill_lines", "accounts"])
def test_a_change_that_would_copy_a_kept_table_is_refused(schema, table, tmp_path):
    schema.tables[table].append_constraint(sa.UniqueConstraint(*schema.tables[table].c[:3]))
    with pytest.raises(CannotGenerate, match=f"copy {table}"):
        write_revision("unique", schema, tmp_path)


def test_a_new_column_needs_a_value_for_the_stored_rows(schema, tmp_path):
    schema.tables["bills"].append_column(sa.Column("sample", sa.Text, nullable=False))
    with pytest.raises(CannotGenerate, match=r"bills\.sample"):
        write_revision("sample", schema, tmp_path)


def test_no_change_writes_no_revision(schema, tmp_path):
    with pytest.raises(CannotGenerate, match="already match"):
        write_revision("nothing", schema, tmp_path)
    assert not list(tmp_path.glob("*.py"))
