"""What holds for every route. These tests walk the router, so a new page cannot be left out."""

import io
import re

import pytest
from aiohttp import web

from api.console.app import add_console, all_routes
from core.actors import ROLES
from core.storage.audit import audit_trail
from tests.support.records import add_account

OPEN_TO_ALL = {(method, path) for method in ("GET", "POST") for path in ("/sign-in", "/sign-in/code")}
GUARDED = [route for route in all_routes() if (route.method, route.path) not in OPEN_TO_ALL]
# Signing out comes last, or it would end the walk.
GUARDED.sort(key=lambda route: route.path == "/sign-out")

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


def address(route, part="1234567"):
    return re.sub(r"\{\w+\}", part, route.path)


async def own_fields(desk):
    return (await desk.open("/me")).form("/sign-out")


async def test_the_router_holds_no_route_that_was_not_declared_with_a_role(runtime):
    app = web.Application()
    add_console(app, runtime)
    served = {
        (route.method, route.resource.canonical.removeprefix("/console")) for route in app.router.routes()
    }
    assert all(route.role for route in GUARDED)
    harmless = {(method, path) for method in ("GET", "HEAD") for path in ("", "/static/{name}")}
    assert served - {(route.method, route.path) for route in GUARDED} == OPEN_TO_ALL | harmless


async def test_every_route_turns_a_stranger_away(new_desk):
    desk = await new_desk()
    fields = (await desk.open("/sign-in")).form("/sign-in")
    for route in GUARDED:
        if route.method == "GET":
            assert (await desk.open(address(route))).path == "/console/sign-in", route.path
        else:
            assert (await desk.request("POST", address(route), data=fields)).status == 401, route.path


@pytest.mark.parametrize("role", ROLES)
async def test_every_route_admits_its_role_and_no_lower_one(runtime, new_desk, role):
    await add_account(runtime, "1234567")
    desk = await new_desk("Ani", role)
    fields = await own_fields(desk)
    for route in GUARDED:
        options = {"data": fields} if route.method == "POST" else {}
        async with desk.session.request(route.method, desk.url(address(route)), **options) as response:
            assert response.status < 500, route.path
            assert (response.status == 403) == (ROLES.index(role) < ROLES.index(route.role)), route.path


@pytest.mark.parametrize(
    ("role", "paths"),
    [
        ("admin", "/staff /api-keys"),
        ("supervisor", "/overview /audit"),
    ],
)
async def test_management_is_kept_from_lower_roles(database_url, role, paths):
    under = [route for route in GUARDED if route.path.startswith(tuple(paths.split()))]
    assert {route.role for route in under} == {role}


async def test_no_form_is_taken_without_its_own_token_or_from_another_site(runtime, new_desk):
    await add_account(runtime, "1234567")
    desk, colleague = await new_desk("Ani", "admin"), await new_desk("Davit", "admin")
    own, theirs = await own_fields(desk), await own_fields(colleague)
    attempts = [{"data": {}}, {"data": theirs}, {"data": own, "headers": {"Sec-Fetch-Site": "cross-site"}}]
    for route in all_routes():
        for attempt in attempts if route.method == "POST" else []:
            page = await desk.request("POST", address(route), **attempt)
            assert (page.status, "out of date or came from another site" in page.text) == (403, True), (
                route.path
            )
    async with runtime.read() as tx:
        assert {event.action for event in await audit_trail(tx)} == {"staff.add", "staff.sign_in"}


async def test_pages_load_nothing_from_elsewhere_and_only_we_may_frame_them(new_desk):
    desk = await new_desk("Ani")
    for path in ("/cases", "/no-such-page"):
        page = await desk.open(path)
        policy = page.response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy
        assert "frame-ancestors 'self'" in policy
        assert "unsafe" not in policy
        assert page.response.headers["Cache-Control"] == "no-store"
        for _, attributes in page.tags:
            assert attributes.get("src", attributes.get("href", "#")).startswith(("/console/", "#"))


async def test_a_form_that_cannot_be_read_is_refused(new_desk):
    desk = await new_desk("Ani")
    for body, kind in [
        (b"\xff\xfe", "text/plain"),
        (b"a" * 2**21, "text/plain"),
        (b"x", "multipart/form-data"),
    ]:
        page = await desk.request(
            "POST", "/me/password", data=io.BytesIO(body), headers={"Content-Type": kind}
        )
        assert (page.status, "could not be read" in page.text) == (422, True)
