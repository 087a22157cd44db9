"""`luys serve`."""

from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import language, run
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()


@commands.command()
def serve(
    context: typer.Context,
    host: Annotated[str, typer.Option(metavar="H", help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8080,
) -> None:
    """Run the API, the console, the webhooks, the message workers and the scheduler."""

    async def serving(runtime: "Runtime") -> None:
        import logging

        from api.logs import log_as_json
        from api.server import create_app
        from api.serving import serve_until_stopped
        from core.services.messaging.rehearsals import current_rehearsal

        log = logging.getLogger(__name__)
        log_as_json(runtime.settings.log_level)
        if runtime.created:
            log.warning(Text("manners.created", url=runtime.database.name).render(language()))
        async with runtime.read() as tx:
            if rehearsal := await current_rehearsal(tx):
                log.warning(rehearsal.text.render(language()))
        if runtime.clock.shifted:
            log.critical(Text("serve.clock_moved", now=runtime.clock.now()).render(language()))
        await serve_until_stopped(
            create_app(runtime),
            host=host,
            port=port,
            on_ready=lambda url: log.info("serving", extra={"url": url}),
        )
        log.info(Text("manners.kept.serve").render(language()))
        log.info("stopped")

    run(context, serving, serving=True)
