"""Running the checks.

A check is a function that yields findings. It is listed here, and named by the message `doctor.check.NAME`.
"""

from collections.abc import AsyncIterator, Callable

from api.doctor import channels, machine, records, storage
from api.doctor.findings import Finding, Findings, fault, ok
from core.actors import OPERATOR
from core.clock import Clock
from core.refusals import Refusal
from core.runtime import Runtime
from core.settings import Settings
from core.storage.database import Database
from core.storage.database_trouble import outside_cause
from core.storage.schema import missing_tables, revisions, stored_revision
from core.storage.transaction import Transaction
from locales import Text

OF_THE_SETTINGS: list[Callable[[Settings], Findings]] = [machine.folder, channels.channels, channels.contacts]
OVER_THE_NETWORK: list[Callable[[Settings], Findings]] = [
    channels.telegram,
    channels.sms,
    channels.mail,
    storage.bucket,
]
OF_THE_DATABASE: list[Callable[[Transaction], Findings]] = [
    machine.clock,
    records.rehearsal,
    records.staff,
    records.cards,
    records.tariffs,
    records.calendar,
    records.backlog,
    records.scheduler,
    records.queues,
]


async def examine(
    settings: Settings, clock: Clock, *, offline: bool = False
) -> AsyncIterator[tuple[str, Finding]]:
    """Yields each finding with its check's name. The database is neither created nor upgraded."""
    for check in (*OF_THE_SETTINGS, *(() if offline else OVER_THE_NETWORK)):
        async for finding in _guarded(check(settings)):
            yield check.__name__, finding
    try:
        database, usable = Database(settings.database_url), True
    except Refusal as refusal:
        yield "database", fault(refusal.text)
        return
    try:
        async for finding in _guarded(_database(database)):
            usable = usable and finding.level != "fault"
            yield "database", finding
        for of_records in OF_THE_DATABASE if usable else ():
            async with Runtime(settings, clock, database).read(OPERATOR) as tx:
                async for finding in _guarded(of_records(tx)):
                    yield of_records.__name__, finding
    finally:
        await database.close()


async def _database(database: Database) -> Findings:
    if not database.exists or not (revision := await stored_revision(database)):
        yield fault(Text("manners.no_database", url=database.name))
    elif revision != revisions()[-1]:
        yield fault(Text("doctor.database.old", revision=revision, needed=revisions()[-1]))
    elif missing := await missing_tables(database):
        yield fault(Text("doctor.database.incomplete", tables=missing))
    else:
        yield ok(Text("doctor.database.ok", url=database.name, revision=revision))
        if database.file:
            async for finding in machine.sqlite_file(database.file):
                yield finding
        else:
            async for finding in storage.postgres(database):
                yield finding


async def _guarded(findings: Findings) -> Findings:
    """Turns a check's failure into a fault, so that the others still run."""
    try:
        async for finding in findings:
            yield finding
    except Refusal as refusal:
        yield fault(refusal.text)
    except Exception as error:
        yield fault(Text("doctor.failed", cause=outside_cause(error) or type(error).__name__))
