"""`luys copy-database`."""

from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import run, show, tell
from core.actors import OPERATOR
from core.refusals import Refusal
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()


@commands.command("copy-database")
def copy(
    context: typer.Context,
    url: Annotated[
        str, typer.Argument(metavar="URL", help="An empty database: postgresql://… or sqlite:///….")
    ],
) -> None:
    """Copy everything into an empty database, and verify the copy. Stop Luys first."""
    from core.storage.copying import copy_database, newest_ids
    from core.storage.database import Database

    source, target = Database(context.obj.settings().database_url), Database(url)
    if not source.exists:
        raise Refusal(Text("manners.no_database", url=source.name))
    if source.name == target.name:
        raise Refusal(Text("copy.same"))
    context.obj.kept = lambda: Text("copy.interrupted")

    def tell_of(table: str, rows: int) -> None:
        if rows:
            tell(Text("copy.table", table=table, rows=rows))

    async def work(runtime: "Runtime") -> None:
        async with runtime.read(OPERATOR) as tx:
            copied = await newest_ids(tx)
            counts = await copy_database(tx, target, tell_of)
        done = Text("copy.done", url=target.name, tables=len(counts), rows=sum(counts.values()))
        context.obj.kept = lambda: done
        show(Text("common.lines", lines=[done, Text("copy.next", folder=runtime.settings.photo_dir)]))
        async with runtime.read(OPERATOR) as tx:
            if await newest_ids(tx) != copied:
                tell(Text("copy.source_changed"))

    run(context, work)
