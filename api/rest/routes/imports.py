"""Importing a file, and undoing that. Each kind needs the scope of what it writes."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from api.rest.errors import TooLarge
from api.rest.operations import Routes
from api.rest.shapes import (
    PAGE,
    Cursor,
    GivenMonth,
    Limit,
    Line,
    Page,
    RecordId,
    Shown,
    ShownText,
    Switch,
    page,
)
from api.rest.shown.effects import Effect
from core.actors import Actor
from core.formats.folding import cleaned
from core.imports.cells.numbers import DecimalMark
from core.imports.files.encodings import LegacyEncoding
from core.imports.importing import KINDS, import_file
from core.imports.journal import OBSTACLES_KEPT
from core.imports.limits import MAX_UPLOAD_BYTES
from core.imports.records import list_imports
from core.imports.report import PROBLEMS_KEPT
from core.imports.stated import DateOrder, stated_columns
from core.imports.undoing import undo_import
from core.refusals import OverLimit, Refusal
from core.runtime import Runtime
from core.storage.transaction import Transaction
from locales import Text

route = Routes("imports", scope=None)

_SCOPES = {
    "tariffs": "billing",
    "calendar": "billing",
    "moves": "billing",
    "bills": "billing",
    "balances": "billing",
    "feeding_values": "billing",
}
# A parameter that may be given more than once.
Repeated = Annotated[
    list[Line],
    BeforeValidator(lambda given: [given] if isinstance(given, str) else given),
    Field(max_length=32),  # Three such lists must fit in the request line.
]


class BadCell(Shown):
    row: int = Field(description="Counted from the top of the file.")
    column: str | None = Field(description="Null where the whole row is at fault.")
    cause: ShownText = Field(validation_alias="cause_in_sheet")


class ImportSummary(Shown):
    kind: Literal[
        "accounts",
        "readings",
        "payments",
        "tariffs",
        "calendar",
        "outages",
        "moves",
        "bills",
        "balances",
        "feeding_values",
    ]
    dry_run: bool
    import_id: int | None = Field(description="By which it can be undone. Null in a dry run.")
    added: int
    updated: int
    unchanged: int
    held: int = Field(description="How many of the added readings wait for staff.")
    notes: list[ShownText] = Field(description="How the file was read, and what follows from it.")
    warnings: list[ShownText] = Field(description="With any, the file is taken only with `confirm`.")
    effect: Effect | None = Field(description="Null but in a dry run of a sound file.")
    problem_count: int = Field(description="Above zero only in a dry run.")
    problems: list[BadCell] = Field(description=f"At most {PROBLEMS_KEPT:,} of them.")


class PastImport(Shown):
    id: int
    kind: str
    name: str
    added: int
    updated: int
    unchanged: int
    imported_at: datetime
    imported_by: str
    undone_at: datetime | None
    undone_by: str | None
    reason: str | None = Field(description="Why it was undone.")


class UndoSummary(Shown):
    record: PastImport = Field(serialization_alias="import")
    dry_run: bool
    already_undone: bool
    outcome: ShownText
    notes: list[ShownText]
    effect: Effect | None = Field(description="Null but in a dry run with no obstacle.")
    obstacle_count: int = Field(description="Above zero only in a dry run.")
    obstacles: list[ShownText] = Field(description=f"What is in the way; at most {OBSTACLES_KEPT}.")


def _declare(kind: str) -> None:
    async def import_kind(
        runtime: Runtime,
        actor: Actor,
        upload: Path,
        dry_run: Switch = False,
        confirm: Switch = False,
        bill_from: GivenMonth | None = None,
        reinstate: Switch = False,
        name: Line | None = None,
        decimal_mark: DecimalMark | None = None,
        encoding: LegacyEncoding | None = None,
        date_order: DateOrder | None = None,
        column: Repeated | None = None,
        ignore_column: Repeated | None = None,
        sheet: Repeated | None = None,
    ) -> ImportSummary:
        """The body is a file in any format of `luys import`. A bad row refuses the whole file, and the
        message names the bad rows; a dry run lists them instead, and changes nothing. `decimal_mark` and
        `encoding` are for a file that does not show its own. `name` is kept in the record of imports.
        `date_order`, `column` (as `NAME=HEADING`), `ignore_column` and `sheet` are as the command's options.
        With `reinstate`, a file's readings count again where later ones replaced them."""
        try:
            report = await import_file(
                runtime,
                kind=kind,
                path=upload,
                actor=actor,
                name=cleaned(name or ""),
                dry_run=dry_run,
                confirmed=confirm,
                bill_from=bill_from,
                reinstate=reinstate,
                decimal_mark=decimal_mark,
                encoding=encoding,
                date_order=date_order,
                columns=stated_columns(column or ()),
                ignore_columns=ignore_column or (),
                sheets=sheet or (),
            )
        except OverLimit as limit:  # Waiting would not help, which is what 429 would say.
            raise TooLarge(limit.text, field="body") from None
        if report.problem_count and not dry_run:
            rows = [problem.text for problem in report.problems]
            raise Refusal(Text("imports.bad_rows", outcome=report.outcome, rows=rows), field="body")
        return ImportSummary.model_validate(report)

    async def list_kind(
        tx: Transaction, cursor: Cursor | None = None, limit: Limit = PAGE
    ) -> Page[PastImport]:
        """Lists the past imports of this kind, the latest first."""
        found = await list_imports(tx, kind=kind, before_id=cursor, limit=limit + 1)
        return page(PastImport, found, limit, lambda record: record.id)

    async def undo_kind(
        runtime: Runtime,
        actor: Actor,
        import_id: RecordId,
        dry_run: Switch = False,
        reason: Line | None = None,
    ) -> UndoSummary:
        """Undoes a whole import and corrects the bills. A second time it changes nothing. Later work that is
        in the way refuses it as `undo.refused`; a dry run lists that instead, or else shows the effect."""
        report = await undo_import(
            runtime, which=import_id, kind=kind, actor=actor, reason=reason or "", dry_run=dry_run
        )
        if not dry_run:
            report.raise_if_refused()
        return UndoSummary.model_validate(report)

    import_kind.__name__ = f"import_{kind}"
    list_kind.__name__, undo_kind.__name__ = f"list_{kind}_imports", f"undo_{kind}_import"
    own = Routes("imports", scope=_SCOPES.get(kind, kind))
    own(
        "POST",
        f"/imports/{kind}",
        role=KINDS[kind].role,
        upload_limit=MAX_UPLOAD_BYTES,
        renamed={"file": "body"},
    )(import_kind)
    own("GET", f"/imports/{kind}", role=KINDS[kind].role)(list_kind)
    own("POST", f"/imports/{kind}/{{import_id}}/undo", role=KINDS[kind].role)(undo_kind)
    route.operations += own.operations


for _kind in KINDS:
    _declare(_kind)
