"""The one web application, with everything that runs beside it."""

from collections.abc import AsyncIterator, Mapping

from aiohttp import web

from api.certificate_page import add_certificate_page
from api.channels import add_channels
from api.console.app import add_console
from api.document_links import add_document_links
from api.event_webhooks import add_event_webhooks
from api.monitoring import add_monitoring
from api.rest.app import add_rest
from bot.workers.sender import Sender
from core.jobs.scheduler import running_scheduler
from core.runtime import Runtime


def create_app(
    runtime: Runtime, *, senders: Mapping[str, Sender] | None = None, scheduler: bool = True
) -> web.Application:
    """Builds the web application with all its ways in.

    `senders`, by channel, stand in for the real networks, whatever the settings say.
    """

    async def jobs(_app: web.Application) -> AsyncIterator[None]:
        async with running_scheduler(runtime):
            yield

    app = web.Application()
    add_channels(app, runtime, senders)
    add_event_webhooks(app, runtime)
    add_monitoring(app, runtime)
    add_document_links(app, runtime)
    add_certificate_page(app, runtime)
    add_console(app, runtime)
    add_rest(app, runtime)
    if scheduler:
        app.cleanup_ctx.append(jobs)
    return app
