"""Running an application until the process is told to stop."""

import asyncio
import errno
import gc
import logging
import signal
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from aiohttp import web
from yarl import URL

from api.logs import AccessLog
from core.refusals import Refusal
from locales import Text

_REQUESTS_FINISH_SECONDS = 10
# With Python's 700, the objects of turns under way are searched again and again, and then die by themselves.
_OBJECTS_BETWEEN_COLLECTIONS = 10_000
# A long Armenian SMS comes in a query string, at six bytes a letter.
LONGEST_LINE = 256 * 1024


@asynccontextmanager
async def listening(app: web.Application, *, host: str, port: int) -> AsyncIterator[str]:
    """Serves the application while the context is open, and yields its address.

    On leaving, requests under way finish first, then the workers.
    """
    # Bound before anything starts, so that a second copy on a taken port does no work.
    with _bound(host, port) as listener:
        runner = web.AppRunner(
            app,
            access_log=logging.getLogger("api.access"),
            access_log_class=AccessLog,
            max_line_size=LONGEST_LINE,
            shutdown_timeout=_REQUESTS_FINISH_SECONDS,
        )
        await runner.setup()
        try:
            await web.SockSite(runner, listener, backlog=1024).start()
            yield str(URL.build(scheme="http", host=host or "0.0.0.0", port=listener.getsockname()[1]))
        finally:
            await runner.cleanup()


async def serve_until_stopped(
    app: web.Application, *, host: str, port: int, on_ready: Callable[[str], object]
) -> None:
    stop = asyncio.Event()
    _on_stop_signals(stop.set)
    async with listening(app, host=host, port=port) as url:
        # A full collection would stall every chat while it searched the modules and their models.
        gc.freeze()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        on_ready(url)
        await stop.wait()


def _on_stop_signals(stop: Callable[[], None]) -> None:
    loop = asyncio.get_running_loop()
    for name in ("SIGINT", "SIGTERM", "SIGBREAK"):
        if number := getattr(signal, name, None):
            try:
                loop.add_signal_handler(number, stop)
            except NotImplementedError:  # Windows's event loop has no handlers of its own.
                signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop))


def _bound(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise Refusal(Text("serve.port_taken", host=host, port=port), field="port") from None
        raise Refusal(
            Text("serve.cannot_listen", host=host, port=port, cause=str(error)), field="host"
        ) from None
