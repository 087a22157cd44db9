"""Two agents at two replicas, and a customer, all at once in Chromium."""

import os

import pytest
from playwright.async_api import expect

from core.runtime import open_runtime
from tests.support.browser import chromium, open_page
from tests.support.console import PASSWORD, add_member, console_server
from tests.support.transcript import Chat

DATABASE = "postgres" if os.environ.get("LUYS_TEST_POSTGRES_URL") else "sqlite"

pytestmark = pytest.mark.parametrize("database_url", [DATABASE], indirect=True)


async def sign_in(page, name):
    page.set_default_timeout(30_000)
    await page.goto("/console/sign-in?lang=en")
    await page.get_by_label("Name").fill(name)
    await page.get_by_label("Password").fill(PASSWORD)
    await page.keyboard.press("Enter")
    await page.wait_for_selector("[data-stream=open]")


async def sees(page, text):
    await page.get_by_text(text).first.wait_for()


async def press_in_armenian(page, code, letter):
    await page.dispatch_event("body", "keydown", {"code": code, "key": letter})


@pytest.fixture
async def desks(runtime, server):
    await add_member(runtime, "Ani")
    await add_member(runtime, "Davit")
    async with (
        open_runtime(runtime.settings, runtime.clock) as replica,
        console_server(replica) as other,
        chromium() as browser,
        open_page(browser, server.make_url("")) as ani,
        open_page(browser, other.make_url("")) as davit,
    ):
        await sign_in(ani, "Ani")
        await sign_in(davit, "Davit")
        yield ani, davit


async def test_two_agents_and_a_customer_share_a_case(runtime, desks, claim):
    ani, davit = desks
    customer = Chat(runtime, "sms", "+37491000001")
    number = (await claim("The bill is too high.")).number
    for page in desks:
        await page.get_by_role("row", name=number).get_by_role("img", name="Unread").wait_for()

    await press_in_armenian(ani, "KeyN", "ն")
    await ani.wait_for_url(f"**/cases/{number}")
    await davit.get_by_role("link", name=number).click()
    await sees(ani, "Also has this case open: Davit")
    await sees(davit, "Also has this case open: Ani")

    # Davit is choosing himself and writing a note when Ani takes the case.
    await davit.get_by_label("Assignee").select_option(label="Davit")
    await davit.locator("summary", has_text="note").click()
    note = davit.get_by_role("textbox", name="Note")
    await note.fill("Half a thought")
    await ani.get_by_role("button", name="Take it myself").click()
    await sees(davit, "Assigned to Ani")
    await expect(note).to_be_focused()
    await expect(davit.get_by_role("button", name="Take it myself")).to_have_count(0)
    await davit.get_by_role("button", name="Assign", exact=True).click()
    await sees(davit, "is already with Ani")
    await expect(note).to_have_value("Half a thought")

    # Ani's draft outlives a cancelled preview and a change of language.
    await ani.get_by_text("Uphold", exact=True).click()
    answer, amount = ani.locator("[action$=uphold] textarea"), ani.locator("[name=amount]:visible")
    await answer.fill("You are right.")
    await amount.fill("500")
    await ani.get_by_role("button", name="Preview").click()
    await ani.get_by_role("link", name="Cancel").click()
    await ani.get_by_role("link", name="Հայերեն").click()
    await sees(ani, "սևագիրը վերականգնված է")
    await ani.get_by_role("link", name="English").click()
    await expect(amount).to_have_value("500")
    await ani.get_by_role("button", name="Preview").click()
    await sees(ani, "-500.00")

    await customer.send(f"REPLY {number} It was <b>March</b> too")
    for page in desks:
        await page.locator("li.unread", has_text="It was <b>March</b> too").wait_for()
    await ani.get_by_role("button", name="Uphold and post").click()
    await sees(ani, "the customer has written meanwhile: “It was <b>March</b> too”")
    await expect(answer).to_have_value("You are right.")
    await ani.get_by_role("button", name="Preview").click()
    await ani.get_by_role("button", name="Uphold and post").click()
    await sees(ani, "The case is decided")
    await ani.wait_for_load_state()
    assert await ani.evaluate("localStorage.length") == 0
    await sees(davit, "You are right.")
    await ani.keyboard.press("m")
    await ani.wait_for_url("**/cases?whose=*")
    await davit.get_by_text("Also has this case open").wait_for(state="detached")

    # More tabs than a browser has connections to one host. Davit hands a new case to Ani from the last.
    for _ in range(6):
        tab = await davit.context.new_page()
        await tab.goto("/console/cases")
    second = (await claim("When is the meter read?", kind="inquiry")).number
    await tab.get_by_label(f"Select case № {second}").check()
    await tab.get_by_label("Assign the selected cases to").select_option(label="Ani")
    await tab.get_by_role("button", name="Assign", exact=True).click()
    await ani.get_by_role("row", name=second).get_by_role("img", name="Unread").wait_for()
    await ani.get_by_role("link", name="Alerts 1").click()
    await sees(ani, "assigned to you by Davit")

    # Davit's draft is not left for the next person at his browser.
    assert await tab.evaluate("localStorage.length") > 0
    await tab.get_by_role("button", name="Sign out").click()
    await sees(davit, "Your session has ended")
    assert await davit.evaluate("localStorage.length") == 0
