"""`luys migrate`."""

from typing import TYPE_CHECKING

import typer

from api.cli._invocation import run

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()


@commands.command()
def migrate(context: typer.Context) -> None:
    """Create or upgrade the database, and print its schema revision."""

    async def revision(_opened: "Runtime") -> str:
        from core.storage.schema import revisions

        return revisions()[-1]

    typer.echo(run(context, revision))
