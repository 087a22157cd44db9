"""Steps that revisions share. Released revisions call them, so what they do never changes."""

import sqlalchemy as sa
from alembic import op

# SQLite numbers rows only through a plain INTEGER key.
ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def make_append_only(table: str) -> None:
    """Give a table the triggers that refuse UPDATE and DELETE. Dropping the table drops them."""
    if op.get_bind().dialect.name == "postgresql":
        op.execute(
            f"CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
            "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        )
        return
    for change in ("update", "delete"):
        op.execute(
            f"CREATE TRIGGER {table}_no_{change} BEFORE {change} ON {table} "
            f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
        )


def add_reference(table: str, column: str, target: str, target_column: str = "id") -> None:
    """Add a nullable id column with its foreign key. SQLite takes the two only in one statement."""
    kind = ID.compile(op.get_bind().dialect)
    op.execute(
        f'ALTER TABLE {table} ADD COLUMN "{column}" {kind} '
        f"CONSTRAINT fk_{table}_{column} REFERENCES {target} ({target_column})"
    )
