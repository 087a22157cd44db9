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


def set_id_nullable(table: str, column: str, nullable: bool) -> None:
    """Let an id column be empty, or no longer, in a table that others may refer to. It has no triggers.

    SQLite must make the table anew. Its foreign keys are checked at commit, when every row is back.
    """
    bind = op.get_bind()
    if bind.dialect.name == "postgresql":
        op.alter_column(table, column, nullable=nullable)
        return
    definitions = sa.text("SELECT sql FROM sqlite_master WHERE tbl_name = :table AND sql IS NOT NULL")
    create, *indexes = sorted(
        bind.scalars(definitions, {"table": table}), key=lambda sql: "INDEX" in sql[:20]
    )
    optional, required = f"\t{column} INTEGER,", f"\t{column} INTEGER NOT NULL,"
    old, new = (required, optional) if nullable else (optional, required)
    assert create.count(old) == 1, create
    for statement in (
        f"CREATE TABLE {table}_kept AS SELECT * FROM {table}",
        "PRAGMA defer_foreign_keys = ON",
        f"DROP TABLE {table}",
        create.replace(old, new),
        *indexes,
        f"INSERT INTO {table} SELECT * FROM {table}_kept",
        f"DROP TABLE {table}_kept",
    ):
        bind.exec_driver_sql(statement)


def create_event_function() -> None:
    """Create what PostgreSQL's event triggers call. It notes a statement's new keys as runs."""
    if op.get_bind().dialect.name == "postgresql":
        op.execute(
            "CREATE FUNCTION note_event_runs() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
            "INSERT INTO event_runs (source, first_key, last_key) "
            "SELECT TG_TABLE_NAME, min(id), max(id) "
            "FROM (SELECT id, id - row_number() OVER (ORDER BY id) AS run FROM added) AS numbered "
            "GROUP BY run ORDER BY 2; RETURN NULL; END $$"
        )
        op.execute(
            "CREATE FUNCTION note_review_runs() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
            "INSERT INTO event_runs (source, first_key, last_key) "
            "SELECT TG_TABLE_NAME, reading_id, reading_id FROM added ORDER BY 2; RETURN NULL; END $$"
        )


def feed_events(table: str) -> None:
    """Make a table's new rows enter the feed of events. They are known by `id`, and reviews by reading."""
    key, function = ("reading_id", "review") if table == "reading_reviews" else ("id", "event")
    if op.get_bind().dialect.name == "postgresql":
        op.execute(
            f"CREATE TRIGGER feed_events AFTER INSERT ON {table} REFERENCING NEW TABLE AS added "
            f"FOR EACH STATEMENT EXECUTE FUNCTION note_{function}_runs()"
        )
        return
    op.execute(
        f"CREATE TRIGGER {table}_feed_events AFTER INSERT ON {table} BEGIN "
        f"UPDATE event_runs SET last_key = new.{key} WHERE id = (SELECT max(id) FROM event_runs) "
        f"AND source = '{table}' AND last_key = new.{key} - 1 AND last_position IS NULL; "
        f"INSERT INTO event_runs (source, first_key, last_key) SELECT '{table}', new.{key}, new.{key} "
        "WHERE changes() = 0; END"
    )
