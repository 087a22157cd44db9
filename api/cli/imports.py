"""`luys imports`."""

from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import language, run, show, tell
from core.actors import OPERATOR
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()
imports = typer.Typer(help="List past imports, and undo one.", no_args_is_help=True)
commands.add_typer(imports, name="imports")


@imports.command("list")
def list_all(context: typer.Context) -> None:
    """Print each import's number, time, kind, file, sender and outcome, latest first, parted by tabs."""
    from core.imports.records import list_imports
    from core.rules.yerevan import YEREVAN

    async def work(runtime: "Runtime") -> None:
        async with runtime.read(OPERATOR) as tx:
            records = await list_imports(tx, limit=None)
        for each in records:
            outcome = [Text("undo.counts", added=each.added, updated=each.updated, unchanged=each.unchanged)]
            if each.undone_at:
                outcome.append(Text("undo.undone_by", at=each.undone_at, by=each.undone_by))
            at, name = f"{each.imported_at.astimezone(YEREVAN):%Y-%m-%d %H:%M}", " ".join(each.name.split())
            cells = str(each.id), at, each.kind, name or "-", each.imported_by
            typer.echo("\t".join([*cells, *(text.render(language()) for text in outcome)]))
        if not records:
            tell(Text("undo.no_imports"))

    run(context, work)


@imports.command()
def undo(
    context: typer.Context,
    which: Annotated[
        str, typer.Argument(metavar="ID", help="An import's number, or `last` for the latest not undone.")
    ],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the effect, and change nothing.")] = False,
    reason: Annotated[str, typer.Option(help="Why, for the record.")] = "",
) -> None:
    """Undo a whole import and correct the bills. If later work is in the way, name it and undo nothing."""
    from core.imports.undoing import undo_import

    report = run(
        context,
        lambda runtime: undo_import(runtime, which=which, actor=OPERATOR, reason=reason, dry_run=dry_run),
    )
    report.raise_if_refused()
    effect = report.effect.lines if report.effect else []
    show(Text("imports.lines", lines=[report.outcome, *report.notes, *effect]))
