"""Importing a file: all of it in one transaction, or none of it."""

import asyncio
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from threading import Event

from sqlalchemy import func, select

from core.actors import Actor
from core.imports.cells.numbers import DecimalMark
from core.imports.files.encodings import LegacyEncoding
from core.imports.files.opening import ways_to_read
from core.imports.header import find_header
from core.imports.kinds import accounts, calendar, outages, payments, readings, tariffs
from core.imports.loading import Kind, Load
from core.imports.report import Problem, Progress, Report
from core.imports.spool import Spool
from core.imports.table import Table
from core.refusals import Refusal
from core.runtime import Runtime
from core.services.billing.calculation.locks import lock_billing
from core.services.billing.corrections.posting import correct_queued
from core.services.billing.ledger.payouts import settle_payouts
from core.storage.audit import audit
from core.storage.savepoints import rehearsal
from core.storage.tables.books import rechecks
from locales import Text

KINDS: dict[str, Kind] = {
    "accounts": accounts.KIND,
    "readings": readings.KIND,
    "payments": payments.KIND,
    "tariffs": tariffs.KIND,
    "calendar": calendar.KIND,
    "outages": outages.KIND,
}


class _BadRows(Exception):
    """Raised to roll back a file that has bad rows."""


def kind_for(actor: Actor, name: str) -> Kind:
    if name not in KINDS:
        raise Refusal(Text("imports.no_such_kind", kinds=list(KINDS)), field="kind")
    actor.require(KINDS[name].role)
    return KINDS[name]


async def import_file(
    runtime: Runtime,
    *,
    kind: str,
    path: Path,
    actor: Actor,
    name: str = "",
    dry_run: bool = False,
    decimal_mark: DecimalMark | None = None,
    encoding: LegacyEncoding | None = None,
    progress: Progress = lambda *_: None,
    on_problem: Callable[[Problem], None] | None = None,
) -> Report:
    """Imports a file whole or not at all, and returns the report.

    Bad rows are in the report; a file that cannot be read at all raises. `name` is for the audit trail.
    """
    chosen, report = kind_for(actor, kind), Report(kind, dry_run, on_problem)
    names = [column.name for column in chosen.columns]
    abandoned = Event()

    def read(spool: Spool) -> None:
        sheets, report.remarks = ways_to_read(path, encoding)
        header = find_header(sheets, chosen.columns)
        if len(sheets) > 1 and header.sheet.name:
            report.remarks.append(Text("imports.note.sheet", name=header.sheet.name))
        if header.ignored:
            report.remarks.append(Text("imports.note.ignored", columns=header.ignored))
        for rows in Table(header, chosen.columns, report, decimal_mark).chunks():
            if abandoned.is_set():
                return
            spool.add(rows)
            progress("reading", header.sheet.position, header.sheet.size)

    with closing(Spool(len(names) + 1, names.index("card") + 1 if "card" in names else None)) as spool:
        try:
            await asyncio.to_thread(read, spool)
        finally:
            abandoned.set()
        with suppress(_BadRows):
            async with runtime.write(actor) as tx, rehearsal(tx, when=dry_run):
                # One import at a time, and no bill from half of what a file says.
                await lock_billing(tx)
                queued_before = await tx.scalar(select(func.max(rechecks.c.id))) or 0
                await chosen.load(Load(tx, spool, report, progress))
                if report.problem_count:
                    raise _BadRows
                if dry_run:
                    cards = select(func.count(rechecks.c.account_id.distinct()))
                    report.rechecked = await tx.scalar(cards.where(rechecks.c.id > queued_before))
                elif report.added or report.updated:
                    counts = {"added": report.added, "updated": report.updated}
                    await audit(tx, f"import.{kind}", file=name or None, **counts)
    if report.problem_count:
        report.problems.sort(key=lambda problem: problem.row)
        report.added = report.updated = report.held = 0
    elif not dry_run:
        report.corrected = await correct_queued(runtime)
        if kind == "tariffs":
            await settle_payouts(runtime)
    return report
