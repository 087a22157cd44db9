"""The REST API on a loopback port, and a client that holds a key to it."""

import secrets
from contextlib import asynccontextmanager

from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer

from api.rest.app import PREFIX, add_rest
from api.serving import LONGEST_LINE
from core.services.integration.api_keys import SCOPES, create_key


class Api:
    """`await api.post("/cases/123/notes", {"text": "…"})` gives the JSON, and fails on any error."""

    def __init__(self, runtime, client, secret):
        self.runtime, self.client, self.secret = runtime, client, secret

    async def with_key(self, *scopes, role="agent"):
        async with self.runtime.write() as tx:
            made = await create_key(
                tx, name=f"key-{secrets.token_hex(4)}", role=role, scopes=scopes or SCOPES
            )
        return Api(self.runtime, self.client, made.secret)

    async def send(self, method, path, body=None, *, headers=None, **query):
        """The response, already read. Bytes are sent as they are."""
        content = {"data": body} if isinstance(body, bytes) else {"json": body}
        headers = {"Authorization": f"Bearer {self.secret}", **(headers or {})}
        response = await self.client.request(method, PREFIX + path, params=query, headers=headers, **content)
        response.body = await response.read()
        return response

    async def call(self, method, path, body=None, **options):
        response = await self.send(method, path, body, **options)
        assert response.status < 300, (response.status, await response.text())
        return await response.json() if response.content_type == "application/json" else response.body or None

    async def refused(self, method, path, body=None, **options):
        """The status, code and field of the error."""
        response = await self.send(method, path, body, **options)
        assert response.status >= 400, await response.text()
        error = (await response.json())["error"]
        assert error["message"]
        return response.status, error["code"], error["field"]

    async def get(self, path, **options):
        return await self.call("GET", path, **options)

    async def items(self, path, **options):
        return (await self.get(path, **options))["items"]

    async def post(self, path, body=None, **options):
        return await self.call("POST", path, body, **options)

    async def put(self, path, body=None, **options):
        return await self.call("PUT", path, body, **options)

    async def patch(self, path, body=None, **options):
        return await self.call("PATCH", path, body, **options)

    async def delete(self, path, **options):
        return await self.call("DELETE", path, **options)


@asynccontextmanager
async def serving_api(runtime):
    """Its key is an admin's, with every scope. `answered` lists each request's method, route and status."""
    answered = []

    async def note(request, response):
        resource = request.match_info.route.resource
        answered.append((request.method, resource and resource.canonical, response.status))

    app = web.Application(handler_args={"max_line_size": LONGEST_LINE})
    app.on_response_prepare.append(note)
    add_rest(app, runtime)
    async with TestClient(TestServer(app)) as client:
        api = await Api(runtime, client, "").with_key(role="admin")
        api.answered = answered
        yield api
