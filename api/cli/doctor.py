"""`luys doctor`."""

from collections import Counter
from typing import Annotated

import typer

from api.cli._invocation import Invocation, language, show
from locales import Text

commands = typer.Typer()


@commands.command()
def doctor(
    context: typer.Context,
    offline: Annotated[
        bool, typer.Option("--offline", help="Do not contact Telegram, Kannel or the mail server.")
    ] = False,
) -> None:
    """Check an installation, before and after going live. Changes nothing, and exits with 1 on a fault."""
    import asyncio

    levels = asyncio.run(_report(context.obj, offline))
    show(Text("doctor.outcome", faults=levels["fault"], warnings=levels["warning"]))
    if levels["fault"]:
        raise typer.Exit(1)


async def _report(invocation: Invocation, offline: bool) -> Counter[str]:
    from api.doctor.examination import examine

    levels = Counter[str]()
    async for name, finding in examine(invocation.settings(), invocation.clock(), offline=offline):
        levels[finding.level] += 1
        level, check, text = (
            each.render(language())
            for each in (Text(f"doctor.level.{finding.level}"), Text(f"doctor.check.{name}"), finding.text)
        )
        typer.echo(f"{level:<8} {check:<12} " + text.replace("\n", "\n" + " " * 22))
    return levels
