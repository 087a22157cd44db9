"""Bringing a database up to this release's schema."""

from importlib.resources import files

from sqlalchemy import Connection, inspect, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.ext.asyncio import AsyncConnection

from core.refusals import Refusal
from core.storage.database import Database
from core.storage.database_trouble import file_obstacle, opening_obstacle
from core.storage.tables import whole_schema
from locales import Text

_MIGRATION_LOCK = 517
_WITHOUT_STATISTICS = text(
    "SELECT DISTINCT CAST(CAST(attrelid AS regclass) AS text)"
    " FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid"
    " WHERE relname = ANY(:tables) AND pg_table_is_visible(attrelid) AND reltuples > 0"
    " AND attnum > 0 AND NOT attisdropped AND (relname, attname) NOT IN"
    " (SELECT tablename, attname FROM pg_stats WHERE schemaname = ANY(current_schemas(false)))"
)


def revisions() -> list[str]:
    """Returns the schema's revisions in order.

    They are read from the file names: importing Alembic would slow every command.
    """
    names = (script.name for script in files("migrations").joinpath("versions").iterdir())
    return sorted(name.partition("_")[0] for name in names if name[0].isdigit() and name.endswith(".py"))


async def migrate(database: Database) -> bool:
    """Creates or upgrades the database, and tells whether it created it."""
    if (current := await stored_revision(database)) != revisions()[-1]:
        async with database.writing() as connection:
            await upgrade(connection)
            if current and database.postgres:
                await _analyze_new_columns(connection)
    return current is None


async def stored_revision(database: Database) -> str | None:
    """Returns the database's revision, if it has Luys's tables. Refuses one that is unusable or too new."""
    # When SQLite itself fails to open a file, the driver's thread may outlive the loop and print a traceback.
    if database.file and (obstacle := opening_obstacle(database.file)):
        raise Refusal(Text("common.database_unreachable", url=database.name, cause=obstacle))
    try:
        async with database.reading() as connection:
            current = await connection.run_sync(_current_revision)
    except Exception as error:  # The drivers share no base class for failing to connect.
        cause = error.orig if isinstance(error, DBAPIError) else error
        why = (database.file and file_obstacle(database.file)) or str(cause)
        raise Refusal(Text("common.database_unreachable", url=database.name, cause=why)) from error
    if current is not None and current not in revisions():
        raise Refusal(Text("common.database_newer", revision=current))
    return current


async def missing_tables(database: Database) -> list[str]:
    async with database.reading() as connection:
        present = await connection.run_sync(lambda each: inspect(each).get_table_names())
    return sorted(whole_schema().tables.keys() - present)


async def upgrade(connection: AsyncConnection) -> None:
    if connection.dialect.name == "postgresql":
        await connection.execute(text(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"))
    await connection.run_sync(_upgrade)


async def _analyze_new_columns(connection: AsyncConnection) -> None:
    """Has PostgreSQL sample the tables that gained a column, which it would not do until many rows changed.

    Till then it takes a new, empty column to be nearly always filled, and reads a whole table for one page.
    """
    for table in (await connection.scalars(_WITHOUT_STATISTICS, {"tables": [*whole_schema().tables]})).all():
        await connection.exec_driver_sql(f"ANALYZE {table}")


def _current_revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return revision


def _upgrade(connection: Connection) -> None:
    from alembic import command

    from migrations.config import alembic_config

    command.upgrade(alembic_config(connection), "head")
