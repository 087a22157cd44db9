"""The REST API under /api/v1."""

import asyncio
import importlib
import json
import logging
import pkgutil
from functools import cache, partial

from aiohttp import web
from aiohttp.typedefs import Handler

from api.rest import routes
from api.rest.errors import error_response, status_of
from api.rest.openapi import openapi_document
from api.rest.operations import Operation
from api.rest.reference import POLICY, reference_page
from api.rest.serving import carry_out, language_of
from core.refusals import Refusal
from core.runtime import Runtime
from core.storage.bucket import BucketUnavailable
from locales import Text

PREFIX = "/api/v1"

log = logging.getLogger(__name__)


def all_operations() -> list[Operation]:
    names = (found.name for found in pkgutil.iter_modules(routes.__path__))
    modules = (importlib.import_module(f"{routes.__name__}.{name}") for name in names)
    return [operation for module in modules for operation in module.route.operations]


def add_rest(app: web.Application, runtime: Runtime) -> None:
    rest = web.Application(middlewares=[_uniform_errors])
    rest.router.add_get("/openapi.json", _serve_document)
    rest.router.add_get("/docs", _serve_reference)
    by_path: dict[str, web.Resource] = {}
    for operation in all_operations():
        if operation.path not in by_path:
            by_path[operation.path] = rest.router.add_resource(operation.path.replace("}", ":[^/]+}"))
        by_path[operation.path].add_route(operation.method, partial(carry_out, runtime, operation))
    app.add_subapp(PREFIX, rest)


@cache
def _document() -> str:
    return json.dumps(openapi_document(all_operations(), prefix=PREFIX), ensure_ascii=False)


async def _serve_document(_request: web.Request) -> web.Response:
    return web.json_response(text=_document())


@cache
def _reference() -> str:
    return reference_page(json.loads(_document()))


async def _serve_reference(_request: web.Request) -> web.Response:
    page = await asyncio.to_thread(_reference)
    return web.Response(text=page, content_type="text/html", headers={"Content-Security-Policy": POLICY})


@web.middleware
async def _uniform_errors(request: web.Request, handler: Handler) -> web.StreamResponse:
    language = language_of(request)
    try:
        response = await handler(request)
    except Refusal as refusal:
        response = error_response(status_of(refusal), refusal.text, language, field=refusal.field)
    except web.HTTPMethodNotAllowed as wrong:
        response = error_response(405, Text("api.method_not_allowed", method=wrong.method), language)
        response.headers["Allow"] = wrong.headers["Allow"]
    except web.HTTPNotFound:
        response = error_response(404, Text("api.no_such_route"), language)
    except BucketUnavailable:
        log.exception("api request failed")
        response = error_response(503, Text("hosts.bucket_unavailable"), language)
    except Exception as error:
        # A lost connection may be the database's, and then the request is worth repeating.
        hung_up = isinstance(error, ConnectionError) and request.content.exception() is not None
        if hung_up or isinstance(error, web.RequestPayloadError):
            response = error_response(400, Text("api.broken_body"), language)
        else:
            log.exception("api request failed")
            response = error_response(500, Text("api.internal"), language)
    response.headers.update({"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"})
    return response
