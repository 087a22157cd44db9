"""The main journeys in Chromium."""

import pytest
from playwright.async_api import expect

from api.console.app import all_routes
from locales import LANGUAGES
from tests.console.office import open_office
from tests.support.browser import chromium, open_page, overflows
from tests.support.console import PASSWORD

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)

_UNLABELLED = """[...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
    .filter((field) => !field.labels.length && !field.ariaLabel).map((field) => field.name)"""


@pytest.fixture
async def number(books):
    return await open_office(books)


@pytest.fixture
async def page(server, number):
    async with chromium() as browser, open_page(browser, server.make_url("")) as page:
        await page.goto("/console")
        await page.get_by_role("link", name="English").click()
        await page.get_by_label("Name").fill("Lilit")
        await page.get_by_label("Password").fill(PASSWORD)
        await page.keyboard.press("Enter")
        await expect(page.get_by_role("heading", name="Queue")).to_be_visible()
        yield page


async def test_a_claim_is_taken_from_the_queue_and_upheld(page, number):
    await page.get_by_role("link", name=number).click()
    await page.get_by_label("Assignee").select_option(label="Lilit")
    await page.get_by_role("button", name="Assign", exact=True).click()
    await page.get_by_text("Uphold", exact=True).click()
    await page.get_by_role("textbox", name="Written answer").fill("You are right. <b>Sorry</b>")
    day = page.get_by_role("textbox", name="Day (optional)")
    await day.fill("eleven")
    await page.get_by_role("button", name="Preview").click()
    await expect(day).to_be_focused()
    await expect(day).to_have_accessible_description("Write a number, such as 1234 or 1234.5.")

    await day.fill("1150")
    await page.get_by_role("button", name="Preview").click()
    await expect(page.get_by_text("-7,672.00")).to_be_visible()
    await page.get_by_role("button", name="Uphold and post").dblclick()
    await expect(page.get_by_role("status")).to_contain_text("The case is decided")
    await expect(page.get_by_text("You are right. <b>Sorry</b>")).to_have_count(1)


async def test_a_caller_is_found_by_name_and_their_held_reading_rejected(page):
    await page.keyboard.press("/")
    await page.keyboard.type("ՕՐԻՆԱԿՅԱՆ արամ\n")
    await page.get_by_role("link", name="is waiting to be checked").click()
    await expect(page.get_by_alt_text("The customer's photo")).not_to_have_js_property("naturalWidth", 0)
    await page.get_by_text("Reject, with a reason").click()
    await page.get_by_label("Reason").press_sequentially("See 1/2")
    await expect(page.get_by_label("Reason")).to_have_value("See 1/2")
    await page.get_by_role("button", name="Reject the reading").click()
    await expect(page.get_by_text("No readings are waiting")).to_be_visible()


async def test_every_page_fits_and_labels_its_fields_in_both_languages(page, number):
    shown = [route.path for route in all_routes() if route.menu]
    for path in [*shown, f"/cases/{number}", "/me", "/search"]:
        for language in LANGUAGES:
            response = await page.goto(f"/console{path.format(card='1234567')}?lang={language}&chosen=yes")
            assert response.status == 200, path
            assert await page.evaluate(_UNLABELLED) == [], path
            await page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
            for width in (390, 800, 1280):
                await page.set_viewport_size({"width": width, "height": 800})
                assert not await overflows(page), (path, language, width)


async def test_on_a_phone_the_menu_leads_to_the_export_and_out(page):
    await page.set_viewport_size({"width": 390, "height": 800})
    await page.get_by_role("button", name="Menu").click()
    await page.get_by_text("Oversight").click()
    await page.get_by_role("link", name="Overview").click()
    async with page.expect_download() as started:
        await page.get_by_role("button", name="Download CSV").click()
    assert (await started.value).suggested_filename == "cases-2026-05-13.csv"
    await page.get_by_role("button", name="Menu").click()
    await page.get_by_role("button", name="Sign out").click()
    await expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
