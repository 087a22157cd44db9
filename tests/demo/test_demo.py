"""`luys demo` as a newcomer meets it, in Chromium."""

import asyncio
import re
from contextlib import asynccontextmanager

import pytest
from aiohttp.test_utils import TestClient, TestServer
from playwright.async_api import expect

from api.server import create_app
from tests.photos.meters import meter_photo
from tests.support.accessibility import violations
from tests.support.browser import chromium, open_page, overflows
from tests.support.command import LUYS, environment
from tests.support.waiting import PATIENCE_SECONDS

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


@asynccontextmanager
async def running_demo(**settings):
    process = await asyncio.create_subprocess_exec(
        *(*LUYS, "--now", "2026-06-18T10:00", "demo", "--port", "0"),
        env=environment(**settings),
        stdout=asyncio.subprocess.PIPE,
    )
    try:
        announcement = await process.stdout.readuntil(b"?language=en")
        yield re.search(r"http://127\.0\.0\.1:\d+", announcement.decode())[0]
    finally:
        if process.returncode is None:
            process.terminate()
        status = await process.wait()
    assert status == 0


async def write(page, text):
    await page.locator("#text").fill(text)
    await page.keyboard.press("Enter")


async def hear(page, text):
    await expect(page.locator("#messages .theirs").filter(has_text=text).first).to_be_visible()


async def press(page, label):
    await page.locator("#messages").get_by_role("button", name=label).last.click()


async def tap(page, label):
    await page.locator(".taps:visible").get_by_role("button", name=label).click()


async def be(page, who):
    await page.locator("#who").select_option(who)
    await hear(page, "I am the Luys assistant")


async def she_is_linked_and_greeted_in_the_pages_language(page):
    await page.goto("/?language=en")
    await hear(page, "I am the Luys assistant")
    await hear(page, "(card 0100002)")
    await tap(page, "How much do I owe?")
    await hear(page, re.compile("Card 0100001.*You owe", re.DOTALL))
    await expect(page.frame_locator("#console").locator("main")).to_contain_text("How much do I owe?")
    assert await violations(page) == []


async def an_operator_takes_over_beside_the_phone(page):
    await tap(page, "OPERATOR")
    console = page.frame_locator("#console")
    await console.get_by_role("button", name="Take it").click()
    await expect(console.get_by_role("button", name="Pass to a colleague")).to_be_visible()
    await console.get_by_role("textbox", name="Message").first.fill("How can I help?")
    await page.keyboard.press("Enter")
    await hear(page, "How can I help?")
    await write(page, "My neighbour has a question")
    await expect(console.locator(".transcript")).to_contain_text("My neighbour has a question")
    await console.get_by_role("button", name="Hand back").click()
    await expect(console.get_by_role("button", name="Hand back")).to_have_count(0)


async def a_large_credit_takes_a_second_person(page):
    console = page.frame_locator("#console")
    await console.get_by_role("link", name="Approvals").first.click()
    await console.locator("main a[href*='/approvals/']").first.click()
    approve = console.get_by_role("button", name="Approve and post")
    await expect(approve).to_be_visible()
    await page.locator("#staff").select_option("Ani")
    await expect(console.get_by_role("button", name="Withdraw")).to_be_visible()
    await expect(approve).to_have_count(0)
    await page.locator("#staff").select_option("Gor")
    await approve.click()
    await expect(console.get_by_role("status")).to_contain_text("Approved")


async def two_photos_and_a_tap_make_a_reading(page):
    await be(page, "applicant")
    day, night = await (await page.request.get("/demo/meters/applicant")).json()
    await tap(page, "Photograph the meter")
    await hear(page, f"I read {day:,} for day and {night:,} for night. Right?")
    await press(page, "Yes")
    await hear(page, f"day {day}, night {night}")
    await expect(page.frame_locator("#console").locator("main [aria-current]")).to_have_text("Readings")

    await page.locator("#files").set_input_files(
        {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": meter_photo(777)}
    )
    await expect(page.locator(".aside")).to_contain_text(f"made-up meter stands at {day} / {night}")


async def a_reading_proves_overbilling_and_the_next_bill_puts_it_right(page):
    await be(page, "overbilled")
    await tap(page, "Send its reading")
    await hear(page, "Does it really show")
    await press(page, "Yes")
    await expect(page.locator("#messages").get_by_role("button", name="Yes")).to_have_count(2)
    await press(page, "Yes")
    await hear(page, "17 June 2026")

    console = page.frame_locator("#console")
    await console.get_by_text("Uphold", exact=True).click()
    await console.get_by_role("textbox", name="Written answer").fill("You are right.")
    await console.get_by_role("button", name="Preview").click()
    await console.get_by_role("button", name="Uphold and post").click()
    await hear(page, "You are right.")

    await page.get_by_role("button", name="To bill day").click()
    # The jobs of 24 days run first, which a busy machine needs more than the usual minute for.
    await expect(page.get_by_role("button", name="To bill day")).to_be_enabled(timeout=300_000)
    await expect(page.locator("#now")).to_contain_text("4 Jul 2026")
    await write(page, "bill")
    await hear(page, re.compile("June 2026.*Correction.*-2,500.00", re.DOTALL))
    await expect(console.get_by_role("link", name="Queue").first).to_be_visible()


async def no_power_at_the_cottage_is_a_known_outage_and_a_dispatcher_ends_it(page):
    await tap(page, "No power")
    await hear(page, "For which card?")
    await press(page, "0100002")
    await hear(page, "We will write when it is back.")
    console = page.frame_locator("#console")
    await console.get_by_role("link", name="Outages").first.click()
    await expect(console.get_by_role("row").filter(has_text="Սևան")).to_contain_text("Declare an outage")
    await console.get_by_role("row").filter(has_text="Դիլիջան").get_by_role("link").click()
    await console.get_by_role("button", name="Power is back now").click()
    await hear(page, "Power was restored")


async def a_bill_is_paid_in_the_chat_and_brings_a_receipt(page):
    await write(page, "pay")
    await hear(page, "https://pay.example.com/0100003/")
    await press(page, "Pay it all here")
    await press(page, "no money moves")
    await hear(page, re.compile("Telegram, SAMPLE-.*nothing to pay", re.DOTALL))


async def the_solar_group_answers_by_sms_in_armenian(page):
    await page.get_by_role("link", name="Հայերեն").click()
    await expect(page.locator("#messages .theirs").last).to_contain_text(re.compile("հայերեն", re.IGNORECASE))
    await page.locator("#who").select_option("founder")
    await page.get_by_role("radio", name="SMS").check()
    await write(page, "ավելցուկ")
    await hear(page, re.compile("ավելցուկ.*կՎտժ", re.DOTALL | re.IGNORECASE))
    for width in (390, 1280):
        await page.set_viewport_size({"width": width, "height": 800})
        assert not await overflows(page)
    assert await violations(page) == []
    await page.goto("/demo/mailbox")
    assert await violations(page) == []


async def test_a_newcomers_first_visit_leaves_the_operators_own_database_alone(tmp_path):
    operators = tmp_path / "operator.sqlite3"
    async with (
        running_demo(database_url=f"sqlite:///{operators}") as url,
        chromium() as browser,
        open_page(browser, url, width=1440) as page,
    ):
        await she_is_linked_and_greeted_in_the_pages_language(page)
        await no_power_at_the_cottage_is_a_known_outage_and_a_dispatcher_ends_it(page)
        await an_operator_takes_over_beside_the_phone(page)
        await a_large_credit_takes_a_second_person(page)
        await two_photos_and_a_tap_make_a_reading(page)
        await a_reading_proves_overbilling_and_the_next_bill_puts_it_right(page)
        await a_bill_is_paid_in_the_chat_and_brings_a_receipt(page)
        await the_solar_group_answers_by_sms_in_armenian(page)
    assert not operators.exists()


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_the_demos_routes_are_no_part_of_the_service(runtime):
    async with TestClient(TestServer(create_app(runtime, senders={}, scheduler=False))) as client:
        assert (await client.post("/demo/clock/day")).status == 404
        assert (await client.get("/demo/chats/household/sms")).status == 404
        assert "luys_session" not in (await client.get("/")).cookies
