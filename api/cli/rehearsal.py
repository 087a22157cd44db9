"""`luys rehearsal`."""

from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import run, show
from core.actors import OPERATOR
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime
    from core.services.messaging.rehearsals import Rehearsal

commands = typer.Typer()
rehearsal = typer.Typer(help="Run everything, but send only to listed numbers.", no_args_is_help=True)
commands.add_typer(rehearsal, name="rehearsal")


@rehearsal.command()
def start(
    context: typer.Context,
    recipients: Annotated[
        list[str] | None,
        typer.Argument(metavar="[RECIPIENT]...", help="Phone numbers, e-mail addresses or telegram:USER_ID."),
    ] = None,
) -> None:
    """Send only to these from now on, on every replica. With none, send nothing."""
    from core.services.messaging.rehearsals import start_rehearsal

    async def work(runtime: "Runtime") -> "Rehearsal":
        async with runtime.write(OPERATOR) as tx:
            listed = [each for written in recipients or () for each in written.split(",")]
            return await start_rehearsal(tx, recipients=listed)

    _show(run(context, work))


@rehearsal.command()
def stop(context: typer.Context) -> None:
    """Send to everybody again. What the rehearsal held back is never sent."""
    from core.services.messaging.rehearsals import stop_rehearsal

    async def work(runtime: "Runtime") -> int | None:
        async with runtime.write(OPERATOR) as tx:
            return await stop_rehearsal(tx)

    dropped = run(context, work)
    show(Text("golive.rehearsal.off") if dropped is None else Text("golive.rehearsal.stopped", count=dropped))


@rehearsal.command()
def status(context: typer.Context) -> None:
    """Say whether a rehearsal is on, and who is listed."""
    from core.services.messaging.rehearsals import current_rehearsal

    async def work(runtime: "Runtime") -> "Rehearsal | None":
        async with runtime.read(OPERATOR) as tx:
            return await current_rehearsal(tx)

    _show(run(context, work))


def _show(current: "Rehearsal | None") -> None:
    show(
        Text("common.lines", lines=[current.text, *current.recipients])
        if current
        else Text("golive.rehearsal.off")
    )
