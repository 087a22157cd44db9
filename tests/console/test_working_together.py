"""Two agents at two replicas, and a customer, all at once in Chromium."""

import asyncio
import os
from pathlib import Path

import pytest
from playwright.async_api import expect

from core.runtime import open_runtime
from tests.support.browser import chromium, open_page
from tests.support.console import PASSWORD, add_member, console_server
from tests.support.transcript import Chat, telegram

DATABASE = "postgres" if os.environ.get("LUYS_TEST_POSTGRES_URL") else "sqlite"
# A second of a generated tone in Ogg/Opus, the format of Telegram's voice notes.
VOICE_NOTE = Path(__file__).with_name("tone.ogg")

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
        await asyncio.gather(sign_in(ani, "Ani"), sign_in(davit, "Davit"))
        yield ani, davit


async def test_two_agents_and_a_customer_share_a_case_and_a_conversation(runtime, desks, claim, household):
    await share_a_conversation(*desks, await telegram(runtime, holding=household))
    await share_a_case(runtime, desks, claim)


async def share_a_conversation(ani, davit, customer):
    await ani.get_by_role("link", name="Conversations").click()
    await customer.send("OPERATOR")
    await ani.get_by_role("link", name="№ 1").click()
    await davit.goto("/console/conversations/1")
    await sees(davit, "Կանչեցի մեր աշխատակցին")

    # Davit has begun a greeting when Ani answers.
    await davit.get_by_role("textbox", name="Message").first.fill("Davit here")
    composer = ani.get_by_role("textbox", name="Message").first
    await composer.fill("How can I help?")
    await composer.press("Enter")
    await sees(davit, "How can I help?")
    await davit.keyboard.press("Enter")
    await sees(davit, "Ani has this conversation")
    await sees(davit, "Davit here")

    await sees(ani, "The message is queued")
    await composer.fill("Half a reply")
    assert await customer.receive(documents=(("", VOICE_NOTE.read_bytes()),), unusable="voice") == ""
    voice = await ani.wait_for_selector("audio")
    await voice.evaluate("audio => { audio.playbackRate = 0.1; return audio.play() }")
    assert await customer.send("BILL") == ""
    await ani.locator(".message.customer", has_text="BILL").wait_for()
    assert await voice.evaluate("audio => audio.isConnected && (audio.ended || !audio.paused)")
    await ani.wait_for_function(
        "audio => audio.currentTime > 0 && Math.round(audio.duration) == 1", arg=voice
    )
    await expect(composer).to_have_value("Half a reply")
    await composer.press("Enter")
    await ani.locator(".message.staff", has_text="Half a reply").wait_for()
    await ani.get_by_role("button", name="Hand back to the bot").click()
    await ani.wait_for_url("**/conversations")
    assert "16 468,00" in await customer.send("BILL")
    for page in (ani, davit):
        await page.goto("/console/cases")


async def share_a_case(runtime, desks, claim):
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

    # Six tabs, with a stream each, would use all of a browser's connections to one host.
    # Davit hands a new case to Ani from the last. The others show a page that is cheap to keep current.
    for path in (*["me"] * 4, "cases"):
        tab = await davit.context.new_page()
        await tab.goto(f"/console/{path}")
        await tab.wait_for_selector("[data-stream=open]")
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
