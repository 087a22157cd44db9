"""A message that always fails: the database itself refuses a case with these words."""

from contextlib import asynccontextmanager

POISON = "poisoned words"

_ON_POSTGRES = (
    f"ALTER TABLE cases ADD CONSTRAINT poison CHECK (text <> '{POISON}')",
    "ALTER TABLE cases DROP CONSTRAINT poison",
)
_ON_SQLITE = (
    f"CREATE TRIGGER poison BEFORE INSERT ON cases WHEN new.text = '{POISON}'"
    f" BEGIN SELECT raise(ABORT, '{POISON}'); END",
    "DROP TRIGGER poison",
)


@asynccontextmanager
async def claims_poisoned(runtime):
    poison, cure = _ON_POSTGRES if runtime.database.postgres else _ON_SQLITE
    async with runtime.write() as tx:
        await tx.connection.exec_driver_sql(poison)
    try:
        yield
    finally:
        async with runtime.write() as tx:
            await tx.connection.exec_driver_sql(cure)
