"""The staff console under /console."""

import importlib
import logging
import pkgutil
from collections.abc import Sequence
from functools import partial
from typing import get_args

from aiohttp import web
from aiohttp.typedefs import Handler

from api.console import pages
from api.console.browser import LANGUAGE_COOKIE, is_secure, set_cookie
from api.console.pages.live import FEED
from api.console.routes import PREFIX, Route, Section
from api.console.serving import problem_page, serve
from api.console.templating import STATIC_TYPES, static_file
from api.console.visit import Visit, redirect
from core.runtime import Runtime
from core.storage.bucket import BucketUnavailable
from core.storage.changes import ChangeFeed
from locales import Text

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; media-src 'self'; "
        "font-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'self'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}

log = logging.getLogger(__name__)


def all_routes() -> list[Route]:
    names = (f"{pages.__name__}.{found.name}" for found in pkgutil.iter_modules(pages.__path__))
    return [route for name in names for route in importlib.import_module(name).pages.routes]


def add_console(app: web.Application, runtime: Runtime) -> None:
    @web.middleware
    async def problems(request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            return await handler(request)
        except (web.HTTPNotFound, web.HTTPMethodNotAllowed) as missing:
            return problem_page(
                Visit(runtime, request, None), missing.status, Text("console.problem.no_page")
            )

    routes = all_routes()
    menu = sorted((route for route in routes if route.menu), key=_place_in_menu)
    console = web.Application(middlewares=[problems])
    console[FEED] = ChangeFeed(runtime.database)
    console.on_shutdown.append(_end_streams)
    console.on_response_prepare.append(_add_headers)
    console.router.add_get("", _to_the_queue)
    console.router.add_get("/static/{name}", _static)
    for route in routes:
        console.router.add_route(route.method, route.path, partial(_visit, runtime, route, menu))
    app.add_subapp(PREFIX, console)


def _place_in_menu(route: Route) -> tuple[int, int]:
    assert route.menu
    return get_args(Section).index(route.menu.section), route.menu.order


async def _visit(
    runtime: Runtime, route: Route, menu: Sequence[Route], request: web.Request
) -> web.StreamResponse:
    visit = Visit(runtime, request, route)
    try:
        response = await serve(visit, route, menu)
    except Exception as error:
        if request.writer.output_size:
            raise  # A download that broke off must not look complete.
        log.exception("console request failed")
        if isinstance(error, BucketUnavailable):
            response = problem_page(visit, 503, Text("hosts.bucket_unavailable"), menu)
        else:
            response = problem_page(visit, 500, Text("console.problem.internal"), menu)
    if visit.query.ticked("lang"):
        visit.cookies[LANGUAGE_COOKIE] = visit.language
    for name, value in visit.cookies.items():
        set_cookie(response, name, value, secure=is_secure(request, runtime.settings))
    return response


async def _end_streams(console: web.Application) -> None:
    await console[FEED].close()


async def _add_headers(_request: web.Request, response: web.StreamResponse) -> None:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)


async def _to_the_queue(_request: web.Request) -> web.Response:
    return redirect("/")


async def _static(request: web.Request) -> web.Response:
    name = request.match_info["name"]
    if name not in STATIC_TYPES:
        raise web.HTTPNotFound
    lasting = {"Cache-Control": "public, max-age=31536000, immutable"}  # The address holds its hash.
    return web.Response(body=static_file(name), content_type=STATIC_TYPES[name], headers=lasting)
