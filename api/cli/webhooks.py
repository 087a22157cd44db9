"""`luys webhooks`."""

from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import run, show, tell
from core.actors import OPERATOR
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()
webhooks = typer.Typer(help="The receivers of events that LUYS_WEBHOOKS names.", no_args_is_help=True)
commands.add_typer(webhooks, name="webhooks")


@webhooks.command("list")
def list_webhooks(context: typer.Context) -> None:
    """Show how far each receiver has come, and why it fails."""
    from core.services.events.feed import latest_position, number_events
    from core.services.events.webhooks import is_held_back, progress_of, receivers_in

    async def work(runtime: "Runtime") -> None:
        if not (receivers := receivers_in(runtime.settings)):
            tell(Text("events.webhook.none"))
        await number_events(runtime)
        async with runtime.read(OPERATOR) as tx:
            latest = str(await latest_position(tx))
            for receiver in receivers:
                name = receiver.name
                if (at := await progress_of(tx, name)) is None:
                    show(Text("events.webhook.not_begun", name=name))
                    continue
                line = Text("events.webhook.stands", name=name, position=str(at.position), latest=latest)
                if at.failures:
                    line = Text(
                        "events.webhook.failing", line=line, failures=at.failures, cause=at.last_error
                    )
                if await is_held_back(tx, receiver):
                    line = Text("events.webhook.held_back", line=line)
                show(line)

    run(context, work)


@webhooks.command("resume")
def resume_webhook(
    context: typer.Context,
    name: str,
    after: Annotated[
        int | None,
        typer.Option(metavar="POSITION", min=0, help="An earlier one sends again, and a later one skips."),
    ] = None,
) -> None:
    """Try a receiver again at once, from where it stands or after another position."""
    from core.services.events.feed import number_events
    from core.services.events.webhooks import resume

    async def work(runtime: "Runtime") -> int:
        await number_events(runtime)
        async with runtime.write(OPERATOR) as tx:
            return await resume(tx, name, after=after)

    show(Text("events.webhook.resumed", name=name, position=str(run(context, work))))
