"""Importing a file. Each kind needs the scope of what it writes."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from api.rest.errors import TooLarge
from api.rest.operations import Routes
from api.rest.shapes import Shown, ShownText, Switch
from core.actors import Actor
from core.imports.cells.numbers import DecimalMark
from core.imports.files.encodings import LegacyEncoding
from core.imports.importing import KINDS, import_file
from core.imports.limits import MAX_UPLOAD_BYTES
from core.imports.report import PROBLEMS_KEPT
from core.refusals import OverLimit, Refusal
from core.runtime import Runtime
from locales import Text

route = Routes("imports", scope=None)

_SCOPES = {"tariffs": "billing", "calendar": "billing"}


class BadCell(Shown):
    row: int = Field(description="Counted from the top of the file.")
    column: str | None = Field(description="Null where the whole row is at fault.")
    cause: ShownText


class ImportSummary(Shown):
    kind: Literal["accounts", "readings", "payments", "tariffs", "calendar", "outages"]
    dry_run: bool
    added: int
    updated: int
    unchanged: int
    held: int = Field(description="How many of the added readings wait for staff.")
    notes: list[ShownText] = Field(description="How the file was read, and what follows from it.")
    problem_count: int = Field(description="Above zero only in a dry run.")
    problems: list[BadCell] = Field(description=f"At most {PROBLEMS_KEPT:,} of them.")


def _declare(kind: str) -> None:
    async def import_kind(
        runtime: Runtime,
        actor: Actor,
        upload: Path,
        dry_run: Switch = False,
        decimal_mark: DecimalMark | None = None,
        encoding: LegacyEncoding | None = None,
    ) -> ImportSummary:
        """The body is a CSV or XLSX file, as for `luys import`. A bad row refuses the whole file, and the
        message names the bad rows; a dry run lists them instead, and changes nothing. `decimal_mark` and
        `encoding` are for a file that does not show its own."""
        try:
            report = await import_file(
                runtime,
                kind=kind,
                path=upload,
                actor=actor,
                dry_run=dry_run,
                decimal_mark=decimal_mark,
                encoding=encoding,
            )
        except OverLimit as limit:  # Waiting would not help, which is what 429 would say.
            raise TooLarge(limit.text, field="body") from None
        if report.problem_count and not dry_run:
            rows = [problem.text for problem in report.problems]
            raise Refusal(Text("imports.bad_rows", outcome=report.outcome, rows=rows), field="body")
        return ImportSummary.model_validate(report)

    import_kind.__name__ = f"import_{kind}"
    own = Routes("imports", scope=_SCOPES.get(kind, kind))
    own(
        "POST",
        f"/imports/{kind}",
        role=KINDS[kind].role,
        upload_limit=MAX_UPLOAD_BYTES,
        renamed={"file": "body"},
    )(import_kind)
    route.operations += own.operations


for _kind in KINDS:
    _declare(_kind)
