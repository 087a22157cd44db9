"""Undoing an import: all of it in one transaction, or none of it."""

from contextlib import suppress
from dataclasses import dataclass, field

from sqlalchemy import insert

from core.actors import Actor
from core.imports.importing import kind_for
from core.imports.journal import Undo
from core.imports.kinds.accounts.undoing import restore_details
from core.imports.records import STANDS, ImportRecord, find_import, select_imports
from core.refusals import Conflict
from core.runtime import Runtime
from core.services.billing.calculation.locks import lock_billing
from core.services.billing.corrections.effects import Effect, WaitingCards
from core.services.billing.corrections.posting import correct_queued
from core.services.billing.corrections.previews import cards_waiting, previewing
from core.services.billing.ledger.payouts import settle_payouts
from core.services.validation import checked_text
from core.storage.audit import audit
from core.storage.tables.imports import import_undos, imports
from core.storage.transaction import Transaction
from core.storage.withdrawals import correction_cause
from locales import Text

_LATER_IMPORTS_NAMED = 3


class _InTheWay(Exception):
    """Raised to roll back an undo that has met obstacles."""


@dataclass
class UndoReport:
    """What an undo did, or would do. With any obstacle nothing was undone. Only a dry run has an `effect`."""

    record: ImportRecord
    dry_run: bool
    already_undone: bool
    obstacles: list[Text] = field(default_factory=list)
    obstacle_count: int = 0
    remarks: list[Text] = field(default_factory=list)
    effect: Effect | None = None
    corrected: int = 0
    waiting: WaitingCards = field(default_factory=WaitingCards)

    @property
    def outcome(self) -> Text:
        record = self.record
        if self.already_undone:
            return Text("undo.already", title=record.title, at=record.undone_at, by=record.undone_by)
        if self.obstacle_count:
            return Text("undo.in_the_way", title=record.title, count=self.obstacle_count)
        if not (record.added or record.updated):
            return Text("undo.changed_nothing", title=record.title)
        counts = {"added": record.added, "updated": record.updated}
        return Text("undo.checked" if self.dry_run else "undo.done", title=record.title, **counts)

    @property
    def notes(self) -> list[Text]:
        corrected = [Text("imports.corrected", count=self.corrected)] if self.corrected else []
        return [*self.remarks, *corrected, *self.waiting.lines]

    def raise_if_refused(self) -> None:
        if self.obstacle_count:
            raise Conflict(Text("undo.refused", lines=[self.outcome, *self.obstacles]))


async def undo_import(
    runtime: Runtime,
    *,
    which: int | str,
    actor: Actor,
    kind: str | None = None,
    reason: str = "",
    dry_run: bool = False,
) -> UndoReport:
    """Undoes the import with that number, or the `last`, and corrects the bills. Obstacles are in the report.

    With `kind`, an import of another kind is not found.
    """
    reason = checked_text(reason, "reason", required=False)
    with suppress(_InTheWay):
        async with runtime.write(actor) as tx:
            await lock_billing(tx)
            record = await find_import(tx, which, kind=kind)
            chosen = kind_for(actor, record.kind)
            report = UndoReport(record, dry_run, already_undone=record.undone_at is not None)
            if report.already_undone:
                return report
            async with previewing(tx, when=dry_run) as preview:
                undo = Undo(tx, record, Text("undo.entry", id=record.id).render("en"), preview)
                await chosen.undo(undo)
                if record.kind == "readings":  # It may have stated its cards' first month.
                    await restore_details(undo)
                report.obstacles, report.obstacle_count = undo.obstacles, undo.obstacle_count
                if undo.obstacle_count:
                    raise _InTheWay
                row = insert(import_undos).values(import_id=record.id, reason=reason)
                await tx.execute(row.values(undone_at=tx.now, undone_by=str(actor)))
                details = {"number": record.id, "file": record.name or None, "reason": reason or None}
                await audit(tx, "import.undone", account_id=None, **details)
                report.remarks = await _about_later_imports(tx, undo)
            report.effect = preview.effect
    if not (dry_run or report.obstacle_count):
        report.corrected = await correct_queued(runtime)
        await settle_payouts(runtime)
        async with runtime.read(actor) as tx:
            report.record = await find_import(tx, record.id)
            report.waiting = await cards_waiting(tx, cause=correction_cause(record.id))
    return report


async def _about_later_imports(tx: Transaction, undo: Undo) -> list[Text]:
    """Names the imports that keep some of the rows, and those that may have relied on rows that go."""
    record, row = undo.record, imports.c
    remarks = [Text("undo.kept", id=key, count=count) for key, count in sorted(undo.kept.items())]
    if record.added or record.updated:
        later = row.kind == record.kind, row.id > record.id, row.unchanged > 0, row.id.not_in(undo.kept)
        found = await select_imports(tx, STANDS, *later, limit=_LATER_IMPORTS_NAMED)
        remarks += [Text("undo.overlapping", title=each.title) for each in found]
    return remarks
