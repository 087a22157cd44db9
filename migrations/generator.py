"""Writes the next revision from the difference between the revisions so far and the table definitions.

SQLite changes an existing column or constraint only by copying the table. A copy loses the append-only
triggers and cannot replace a table that others refer to, so such a change is refused for those tables.
"""

import re
import subprocess
import sys
import warnings
from pathlib import Path
from textwrap import dedent, indent
from typing import Any, Literal

from alembic import command
from alembic.autogenerate import produce_migrations, render_python_code
from alembic.migration import MigrationContext
from alembic.operations import MigrateOperation, ops
from sqlalchemy import Column, MetaData, Table, TypeDecorator, create_engine

from core.storage.columns import Id
from core.storage.schema import revisions
from migrations.config import alembic_config

_IN_PLACE = (ops.AddColumnOp, ops.DropColumnOp, ops.CreateIndexOp, ops.DropIndexOp)
_TEMPLATE = '''"""{title}."""

import sqlalchemy as sa
from alembic import op

from migrations.operations import ID, add_reference, make_append_only

revision = "{revision}"
down_revision = "{previous}"


def upgrade() -> None:
{upgrade}


def downgrade() -> None:
{downgrade}
'''


class CannotGenerate(Exception):
    """Says why no revision was written."""


def write_revision(name: str, schema: MetaData, folder: Path) -> Path:
    """Write `NNNN_name.py` into the folder, and return its path."""
    words = re.findall(r"[a-z0-9]+", name.lower())
    if not words:
        raise CannotGenerate("Name the revision in English: make migration NAME=meter_seals")
    steps = [step for change in _changes(schema) for step in _steps(change, schema)]
    if not steps:
        raise CannotGenerate("The revisions already match the tables. Change core/storage/tables first.")
    previous = revisions()[-1]
    revision = f"{int(previous) + 1:04}"
    path = folder / f"{revision}_{'_'.join(words)}.py"
    source = _TEMPLATE.format(
        title=" ".join(words).capitalize(),
        revision=revision,
        previous=previous,
        upgrade=indent("\n".join(up for up, _ in steps), "    "),
        downgrade=indent("\n".join(down for _, down in reversed(steps) if down), "    "),
    )
    path.write_text(source, encoding="utf-8")
    for tidying in (["check", "--fix-only"], ["format"]):
        subprocess.run([sys.executable, "-m", "ruff", *tidying, "--quiet", path], check=True)
    return path


def _changes(schema: MetaData) -> list[MigrateOperation]:
    """Compare the tables with an empty database that has had every revision."""
    # SQLite does not show an index on an expression, so such a one is written by hand.
    warnings.filterwarnings("ignore", ".*expression-based index")
    with create_engine("sqlite://").begin() as connection:
        command.upgrade(alembic_config(connection), "head")
        found = produce_migrations(MigrationContext.configure(connection), schema).upgrade_ops
    return list(found.ops) if found else []


def _steps(change: MigrateOperation, schema: MetaData) -> list[tuple[str, str]]:
    """The source of each step of a change, with the source that undoes it."""
    if isinstance(change, ops.ModifyTableOps) and change.table_name in schema.tables:
        return _table_steps(change, schema.tables[change.table_name])
    steps = [_step(change)]
    if isinstance(change, ops.CreateTableOp) and schema.tables[change.table_name].info.get("append_only"):
        steps.append((f"make_append_only({change.table_name!r})", ""))
    return steps


def _table_steps(change: ops.ModifyTableOps, table: Table) -> list[tuple[str, str]]:
    added = {step.column.name for step in change.ops if isinstance(step, ops.AddColumnOp)}
    references = {name for name in added if _is_plain_reference(table.c[name])}
    steps = []
    for step in change.ops:
        if isinstance(step, ops.CreateForeignKeyOp) and set(step.local_cols) <= references:
            continue
        if isinstance(step, ops.AddColumnOp):
            steps.append(_new_column(step, table.c[step.column.name]))
        elif isinstance(step, _IN_PLACE):
            steps.append(_step(step))
        else:
            _refuse_unless_copyable(table)
            steps.append(_step(ops.ModifyTableOps(table.name, [step]), copying=True))
    return steps


def _is_plain_reference(column: Column[Any]) -> bool:
    return len(column.foreign_keys) == 1 and bool(column.nullable) and column.type is Id


def _new_column(step: ops.AddColumnOp, column: Column[Any]) -> tuple[str, str]:
    if not column.nullable and column.server_default is None:
        raise CannotGenerate(
            f"The stored rows need a value for {column}: make it nullable, or set server_default."
        )
    up, down = _step(step)
    if _is_plain_reference(column):
        [target] = (key.column for key in column.foreign_keys)
        up = f"add_reference({step.table_name!r}, {column.name!r}, {target.table.name!r}, {target.name!r})"
    return up, down


def _refuse_unless_copyable(table: Table) -> None:
    referred_to = any(
        key.references(table) for other in table.metadata.tables.values() for key in other.foreign_keys
    )
    if referred_to or table.info.get("append_only"):
        raise CannotGenerate(
            f"SQLite would have to copy {table.name} to change a column or a constraint. "
            "Add a column, a unique index or a table instead."
        )


def _step(change: MigrateOperation, *, copying: bool = False) -> tuple[str, str]:
    return _source(change, copying), _source(change.reverse(), copying)


def _source(change: MigrateOperation, copying: bool) -> str:
    # SQLite understands PostgreSQL's `false` in a default, but not the other way round with `0`.
    context = MigrationContext.configure(dialect_name="postgresql")
    source = render_python_code(
        ops.UpgradeOps([change]), render_as_batch=copying, render_item=_plain_type, migration_context=context
    )
    return dedent("\n".join(line for line in source.splitlines() if "# ###" not in line)).strip()


def _plain_type(kind: str, item: Any, _context: object) -> str | Literal[False]:
    """Write Luys's column types as what they are stored in, so that a revision outlives them."""
    if kind == "type" and item is Id:
        return "ID"
    if kind == "type" and isinstance(item, TypeDecorator):
        return f"sa.{item.impl_instance!r}"
    return False
