"""Importing a file: all of it in one transaction, or none of it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, suppress
from pathlib import Path

from sqlalchemy import text

from core.actors import Actor
from core.imports.cells.numbers import DecimalMark
from core.imports.files.encodings import LegacyEncoding
from core.imports.first_months import check_first_month, settle_first_months
from core.imports.journal import Journal
from core.imports.kinds import (
    accounts,
    balances,
    bills,
    calendar,
    feeding_values,
    moves,
    outages,
    payments,
    readings,
    tariffs,
)
from core.imports.loading import Kind, Load
from core.imports.reading import read_file
from core.imports.report import Problem, Progress, Report
from core.imports.spool import Spool
from core.imports.stated import DateOrder, Stated
from core.refusals import Refusal
from core.rules.months import Month
from core.runtime import Runtime
from core.services.batches.garbage_collection import rare_garbage_collection
from core.services.billing.calculation.locks import lock_billing
from core.services.billing.changes.tariffs import unconfirmed
from core.services.billing.corrections.posting import correct_queued
from core.services.billing.corrections.previews import previewing
from core.services.billing.ledger.payouts import settle_payouts
from core.storage.audit import audit
from locales import Text

KINDS: dict[str, Kind] = {
    "accounts": accounts.KIND,
    "readings": readings.KIND,
    "payments": payments.KIND,
    "tariffs": tariffs.KIND,
    "calendar": calendar.KIND,
    "outages": outages.KIND,
    "moves": moves.KIND,
    "bills": bills.KIND,
    "balances": balances.KIND,
    "feeding_values": feeding_values.KIND,
}


class _BadRows(Exception):
    """Raised to roll back a file that has bad rows."""


class _Unconfirmed(Exception):
    """Raised to roll back a file whose warnings its sender has not seen."""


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
    confirmed: bool = False,
    reinstate: bool = False,
    bill_from: Month | None = None,
    decimal_mark: DecimalMark | None = None,
    encoding: LegacyEncoding | None = None,
    date_order: DateOrder | None = None,
    columns: Mapping[str, str] | None = None,
    ignore_columns: Sequence[str] = (),
    sheets: Sequence[str] = (),
    progress: Progress = lambda *_: None,
    on_problem: Callable[[Problem], None] | None = None,
) -> Report:
    """Imports a file whole or not at all, and returns the report.

    Bad rows are in the report; a file that cannot be read at all raises, and so does one with warnings
    that is not `confirmed`. `name` is for the record. With `reinstate`, a readings file's rows count
    again where later readings replaced them.
    """
    chosen, report = kind_for(actor, kind), Report(kind, dry_run, on_problem)
    check_first_month(kind, bill_from, runtime.clock.today())
    stated = Stated(decimal_mark, encoding, date_order, columns or {}, ignore_columns, sheets)

    async def load(spool: Spool, *, rehearsed: bool) -> None:
        async with runtime.write(actor) as tx:
            # One import at a time, and no bill from half of what a file says.
            await lock_billing(tx)
            if tx.postgres:  # It would take longer to compile a large table's query than to run it.
                await tx.execute(text("SET LOCAL jit = off"))
            async with previewing(tx, when=rehearsed) as preview:
                journal = await Journal.begin(tx, chosen.appends)
                under_way = Load(runtime, tx, spool, report, progress, journal, preview, reinstate, bill_from)
                with rare_garbage_collection():
                    await chosen.load(under_way)
                if report.problem_count:
                    raise _BadRows
                await settle_first_months(under_way)
                if not rehearsed:
                    if report.warnings and not confirmed:
                        raise _Unconfirmed
                    await _record(journal, report, name)
            report.effect, report.rechecked = preview.effect, preview.rechecked

    spool = await read_file(runtime, path, chosen.columns, stated, report, progress)
    with closing(spool), suppress(_BadRows):
        try:
            await load(spool, rehearsed=dry_run)
        except _Unconfirmed:
            await load(spool, rehearsed=True)
            assert report.effect
            raise unconfirmed(report.warnings, report.effect) from None
    if report.problem_count:
        report.sort_problems()
        report.added = report.updated = report.held = 0
    elif not dry_run:
        report.corrected = await correct_queued(runtime)
        if kind == "tariffs":
            await settle_payouts(runtime)
    return report


async def _record(journal: Journal, report: Report, name: str) -> None:
    await journal.finish(report, name)
    report.import_id = journal.import_id
    if report.added or report.updated:
        counts = {"added": report.added, "updated": report.updated}
        await audit(journal.tx, f"import.{report.kind}", file=name or None, number=report.import_id, **counts)
