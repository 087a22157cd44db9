"""The `luys` command. Its modules import their work lazily, so that `luys --help` answers at once."""

import importlib
import pkgutil
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from api.cli._invocation import Invocation, reporting_refusals, reporting_stops, starting


class _Commands(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        with reporting_stops(ctx):
            return super().invoke(ctx)


app = typer.Typer(
    cls=_Commands,
    help="Luys: bills, claims and solar surplus for electricity customers in Armenia.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"luys {version('luys')}")
        raise typer.Exit


@app.callback()
def options(
    context: typer.Context,
    db: Annotated[
        str | None,
        typer.Option(metavar="URL", help="sqlite:///… or postgresql://…; also LUYS_DATABASE_URL."),
    ] = None,
    now: Annotated[
        str | None,
        typer.Option(metavar="ISO-8601", help="Start the clock there. With no offset: Yerevan time."),
    ] = None,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit."),
    ] = False,
) -> None:
    context.obj = Invocation(db, now)


for _module in pkgutil.iter_modules(__path__):
    if not _module.name.startswith("_"):
        app.add_typer(importlib.import_module(f"{__name__}.{_module.name}").commands)


def main() -> None:
    with starting(), reporting_refusals():
        app(prog_name="luys")
