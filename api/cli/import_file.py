"""`luys import`."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from api.cli._invocation import language, month_argument, run, show, tell
from core.actors import OPERATOR
from core.refusals import Refusal
from locales import Text

if TYPE_CHECKING:
    from core.imports.report import Progress, Report
    from core.runtime import Runtime

commands = typer.Typer()

_SECONDS_BETWEEN_LINES = 2


@commands.command("import")
def import_command(
    context: typer.Context,
    kind: Annotated[
        str,
        typer.Argument(
            metavar="KIND",
            help="accounts, readings, payments, tariffs, calendar, outages, moves, bills, balances or "
            "feeding_values.",
        ),
    ],
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="CSV, XLSX, XLS, XLSB, ODS or DBF.", readable=False)
    ],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the effect, and change nothing.")] = False,
    confirm: Annotated[bool, typer.Option("--confirm", help="Take a file in spite of its warnings.")] = False,
    reinstate: Annotated[
        bool,
        typer.Option(
            "--reinstate", help="Let the file's readings count again where later ones replaced them."
        ),
    ] = False,
    bill_from: Annotated[
        str | None,
        typer.Option(
            metavar="YYYY-MM", help="The first month to bill, for the file's cards that have no bill."
        ),
    ] = None,
    decimal_mark: Annotated[
        Literal["point", "comma"] | None, typer.Option(help="For a file that does not show what 1,234 means.")
    ] = None,
    encoding: Annotated[
        Literal["windows-1251", "armscii-8", "cp866"] | None,
        typer.Option(
            case_sensitive=False, help="For a file that is not Unicode and has too few words to tell."
        ),
    ] = None,
    date_order: Annotated[
        Literal["dmy", "mdy"] | None,
        typer.Option(case_sensitive=False, help="Whether 3/4/2026 is in April or March."),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=HEADING",
            help="Read a column under this heading, or at a place such as #3. Repeatable.",
        ),
    ] = None,
    ignore_column: Annotated[
        list[str] | None, typer.Option(metavar="HEADING", help="Leave out this column. Repeatable.")
    ] = None,
    sheet: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Read only this sheet. Repeatable.")
    ] = None,
) -> None:
    """Import a whole file. If any row is bad, name each bad row and import nothing."""
    from core.imports.importing import import_file, kind_for
    from core.imports.stated import stated_columns

    kind_for(OPERATOR, kind)
    first_month = None if bill_from is None else month_argument(bill_from)
    with _readable(file) as path, _progress() as progress:

        async def work(runtime: "Runtime") -> "Report":
            return await import_file(
                runtime,
                kind=kind,
                path=path,
                actor=OPERATOR,
                name=file.name.encode(errors="replace").decode(),
                dry_run=dry_run,
                confirmed=confirm,
                reinstate=reinstate,
                bill_from=first_month,
                decimal_mark=decimal_mark,
                encoding=encoding,
                date_order=date_order,
                columns=stated_columns(column or ()),
                ignore_columns=ignore_column or (),
                sheets=sheet or (),
                progress=progress,
                on_problem=lambda problem: tell(problem.text),
            )

        report = run(context, work)
    if report.problem_count:
        raise Refusal(Text("imports.lines", lines=[*report.how_it_was_read, report.outcome]))
    effect = report.effect.lines if report.effect else []
    show(Text("imports.lines", lines=[report.outcome, *report.warnings, *report.notes, *effect]))


@contextmanager
def _readable(file: Path) -> Iterator[Path]:
    """Yields a path from which the file can be read.

    A pipe is copied first, since a file is read more than once.
    """
    with TemporaryDirectory(prefix="luys-") as folder:
        path = file if file.is_file() else Path(folder, "piped")
        try:
            with file.open("rb") as source:
                if path != file:
                    with path.open("wb") as copy:
                        shutil.copyfileobj(source, copy)
        except OSError as error:
            raise Refusal(Text("imports.file.cannot_open", path=file, cause=error.strerror)) from None
        yield path


@contextmanager
def _progress() -> Iterator["Progress"]:
    """Yields a way to report progress: a bar on a terminal, and a line now and then in a log."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress as Bars

        with Bars(console=Console(stderr=True), transient=True) as bars:
            bar = bars.add_task("", total=None)
            yield lambda stage, done, total: bars.update(
                bar,
                description=Text(f"imports.stage.{stage}").render(language()),
                completed=done,
                total=total,
            )
        return
    last: float | None = None

    def log(stage: str, done: int, total: int) -> None:
        nonlocal last
        last = last or time.monotonic()  # The time that the command took to start does not count.
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            tell(Text("imports.progress", stage=Text(f"imports.stage.{stage}"), percent=100 * done // total))

    yield log
