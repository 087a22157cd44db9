"""The system's Chromium, driven by Playwright and kept off the network."""

import os
import shutil
from contextlib import asynccontextmanager

import pytest
from playwright.async_api import async_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def chromium_path():
    if found := next(filter(None, map(shutil.which, _NAMES)), None):
        return found
    if os.environ.get("CI") == "true":
        pytest.fail("CI needs Chromium on PATH")
    pytest.skip("Chromium is not on PATH")


@asynccontextmanager
async def chromium():
    executable = chromium_path()
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=executable, args=_QUIET)
        try:
            yield browser
        finally:
            await browser.close()


@asynccontextmanager
async def open_page(browser, base_url, *, width=1280, height=900):
    """A page with its own cookies. A script error, or anything that the CSP blocks, fails the test."""
    context = await browser.new_context(base_url=str(base_url), viewport={"width": width, "height": height})
    page = await context.new_page()
    faults = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    try:
        yield page
    finally:
        await context.close()
    assert faults == []


async def overflows(page):
    """Whether the page would have to be scrolled sideways."""
    return await page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")
