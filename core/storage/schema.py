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


def _current_revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return revision


def _upgrade(connection: Connection) -> None:
    from alembic import command

    from migrations.config import alembic_config

    command.upgrade(alembic_config(connection), "head")
