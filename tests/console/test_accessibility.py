"""axe on every page. The console's are found by walking its router, so a new one cannot be left out."""

import re

import pytest
from aiohttp.test_utils import TestServer
from playwright.async_api import expect

from api.console.app import all_routes
from api.server import create_app
from tests.contracts.applicants import filled_in, signed
from tests.rest import sample
from tests.support.accessibility import violations
from tests.support.browser import chromium, open_page, overflows
from tests.support.console import PASSWORD
from tests.support.rest import serving_api

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)

_FIXED = {"/console" + route.path for route in all_routes()}
_LINKS = "[...document.links].map((link) => link.pathname)"
_HARD_TO_SEE = """[
    ...[...document.querySelectorAll(".mark")]
        .filter((mark) => mark.clientHeight > 2 * parseFloat(getComputedStyle(mark).fontSize))
        .map((mark) => `wraps: ${mark.textContent}`),
    ...[...document.querySelectorAll(".scroll")]
        .filter((box) => box.scrollWidth > box.clientWidth)
        .map((box) => `scrolls sideways: ${box.querySelector("tr")?.innerText}`),
    ...[...document.querySelectorAll("main a:not(.button, .figure, .tabs a)")]
        .filter((link) => getComputedStyle(link).textDecorationLine === "none")
        .map((link) => `marked by colour alone: ${link.outerHTML}`),
]"""


async def sign_in(page, name):
    await page.goto("/console/sign-in")
    await page.locator("[name=name]").fill(name)
    await page.locator("[name=password]").fill(PASSWORD)
    await page.locator("main button").click()


def address_of(route, links):
    """A page about one record is opened by a link that an earlier page gave."""
    path = "/console" + route.path.replace("{card}", sample.HOME)
    if "{" not in path:
        return path
    fitting = sorted(link for link in links - _FIXED if re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", path), link))
    assert fitting, f"no page links to {route.path}: give it a record here or in tests/rest/sample.py"
    return fitting[0]


async def test_every_page_passes_axe_in_armenian_on_a_laptop(runtime, books):
    async with serving_api(runtime) as api:
        await sample.fill(books, api)
        await sample.add_the_rarer_records(api, books)
        await api.put("/suppliers/alpha", {"name": "Ալֆա", "licence": "Sample", "contacts": "a.example"})
        move_in = await signed(await filled_in(runtime))
        certificate = await api.post(f"/accounts/{sample.HOME}/certificates", {"kind": "balance"})
        found = {}
        async with (
            TestServer(create_app(runtime, senders={}, scheduler=False)) as server,
            chromium() as browser,
            open_page(browser, server.make_url(""), width=1366, height=768) as page,
        ):

            async def examine(**options):
                found[page.url] = await violations(page, **options) + await page.evaluate(_HARD_TO_SEE)
                assert not await overflows(page), page.url

            for path in ("/verify", f"/verify?code={certificate['code']}", "/console/sign-in"):
                assert (await page.goto(path)).ok
                await examine()
            # The reference repeats one pattern, so the first operation of each subject will do.
            await page.goto("/api/v1/docs")
            repeats = page.locator("details + details, article + article")
            await repeats.evaluate_all("(all) => all.forEach((each) => each.remove())")
            await examine()

            await sign_in(page, "Lilit")
            await page.wait_for_url("**/cases")
            await examine()
            links = {f"/console/move-ins/{move_in.case.number}"}
            # The counts are fetched by a script, and never shown as a page.
            pages = [
                route
                for route in all_routes()
                if route.method == "GET"
                and route.in_transaction
                and route.role
                and route.path != "/live/counts"
            ]
            for route in sorted(pages, key=lambda route: (route.path.count("{"), len(route.path))):
                assert (await page.goto(address_of(route, links))).ok, route.path
                links.update(await page.evaluate(_LINKS))
                if page.url not in found:
                    await examine(skipping=[".top", ".menu"])  # They are the same on every page.

            await page.set_viewport_size({"width": 900, "height": 768})  # as in the demo on a laptop
            await page.goto("/console/cases?on=tablet")
            await examine()
            await page.set_viewport_size({"width": 390, "height": 800})
            await page.goto("/console/cases?on=phone")
            await examine()
            await page.goto("/console/cases?on=phone-menu")
            await page.locator(".open-menu").click()
            await examine(skipping=[".top", ".shortcuts", "main *:not(h1, :has(h1))"])

            await single_keys_can_be_turned_off(page)

            await page.context.clear_cookies()
            await api.post("/policies", {"name": "staff.second_factor_required", "value": "on"})
            await sign_in(page, "Lilit")
            await page.wait_for_url("**/sign-in/code*")
            await examine()
    faults = [f"{url} {fault}" for url, faults in found.items() for fault in faults]
    assert not faults, "\n".join(faults)


async def single_keys_can_be_turned_off(page):
    await page.set_viewport_size({"width": 1366, "height": 768})
    await page.goto("/console/me")
    await page.locator("#single-keys").uncheck()
    await page.reload()
    await page.keyboard.press("/")
    await page.keyboard.press("q")
    await expect(page.get_by_role("searchbox")).not_to_be_focused()
    await expect(page.locator(".menu kbd").first).to_be_hidden()
    await page.locator("#single-keys").check()
    assert page.url.endswith("/me")
    await page.keyboard.press("q")
    await page.wait_for_url("**/cases")
