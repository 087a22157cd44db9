"""`luys sentences`."""

from typing import TYPE_CHECKING

import typer

from api.cli._invocation import run
from core.actors import OPERATOR

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()
sentences = typer.Typer(help="Work with what customers wrote in their own words.", no_args_is_help=True)
commands.add_typer(sentences, name="sentences")


@sentences.command("export")
def export(context: typer.Context) -> None:
    """Print topic, tab and text for each message whose topic a person picked. Long numbers are masked."""
    from core.services.messaging.sentence_review import training_lines

    async def work(runtime: "Runtime") -> None:
        async for chunk in await training_lines(runtime, OPERATOR):
            typer.echo(chunk, nl=False)

    run(context, work)
