"""Bringing a database up to this release's schema."""

from importlib.resources import files

from sqlalchemy import Connection, inspect, text
from sqlalchemy.exc import DBAPIError

from core.refusals import Refusal
from core.storage.database import Database
from locales import Text

_MIGRATION_LOCK = 517


def revisions() -> list[str]:
    """Returns the schema's revisions in order.

    They are read from the file names: importing Alembic would slow every command.
    """
    names = (script.name for script in files("migrations").joinpath("versions").iterdir())
    return sorted(name.partition("_")[0] for name in names if name[0].isdigit() and name.endswith(".py"))


async def migrate(database: Database) -> None:
    try:
        async with database.reading() as connection:
            current = await connection.run_sync(_current_revision)
    except Exception as error:  # The drivers share no base class for failing to connect.
        cause = error.orig if isinstance(error, DBAPIError) else error
        where = database.url.set(drivername=database.url.get_backend_name()).render_as_string()
        raise Refusal(Text("common.database_unreachable", url=where, cause=str(cause))) from error
    known = revisions()
    if current == known[-1]:
        return
    if current is not None and current not in known:
        raise Refusal(Text("common.database_newer", revision=current))
    async with database.writing() as connection:
        if database.postgres:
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
