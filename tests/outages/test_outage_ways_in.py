"""Outages through the console and the API."""

import pytest
from playwright.async_api import expect

from core.services.outages.board import report_for_caller
from core.services.policies.values import set_policy
from tests.support.browser import chromium, open_page, overflows
from tests.support.console import PASSWORD, Desk, add_member, console_server
from tests.support.rest import serving_api


@pytest.fixture
async def desk(runtime):
    await add_member(runtime, "Gor", "supervisor")
    async with console_server(runtime) as server:
        desk = Desk(server)
        await desk.sign_in("Gor")
        yield desk
        await desk.session.close()


async def test_a_dispatcher_previews_enters_corrects_and_cancels(dispatch, desk, runtime):
    card = await dispatch.home(1)
    await dispatch.home(2, settlement=None)
    await dispatch.do(set_policy, name="outages.approval_above", value="1000")
    await desk.open("/outages/new")
    assert (await desk.send("/outages/new", areas="Kentrn")).invalid == ["areas"]
    page = await desk.send("/outages/new", areas="kentron", start="2026-05-05T05:00", cause="<b>Cable</b>")
    assert "Cards affected 2" in page.text
    assert "Cause: <b>Cable</b>." in page.text
    assert "1 card has no type of settlement" in page.text
    assert await dispatch.sent() == {}
    here = (await desk.confirm()).path.removeprefix("/console")
    assert sorted(await dispatch.sent()) == [1, 2]
    stale = desk.page.form(f"{here}/change")
    await desk.send(f"{here}/end")
    assert (await desk.request("POST", f"{here}/change", data=stale)).status == 409
    assert "wait for a supervisor" in (await desk.open("/outages")).text
    await desk.open(here)
    assert "Another person must approve this" in (await desk.send(f"{here}/approve")).text
    await add_member(runtime, "Lilit", "supervisor")
    await desk.send("/sign-out")
    await desk.sign_in("Lilit")
    assert "Credits for an outage 1,800.00" in (await desk.open("/approvals")).text
    approval = f"/approvals/outage-{here.rpartition('/')[2]}"
    assert f"/console{here}" in (await desk.open(approval)).links
    await desk.send(f"{approval}/approve")
    await desk.open(here)
    assert await dispatch.credited(card) == 1800
    await desk.send(f"{here}/force-majeure", reason="A flood")
    assert await dispatch.credited(card) == 0
    await desk.send(f"{here}/force-majeure")
    await desk.send(f"{here}/change", start="2026-05-05T07:00")
    assert await dispatch.credited(card) == 1800
    await desk.confirm()
    assert await dispatch.credited(card) == 0
    assert "Cancelled" in (await desk.send(f"{here}/cancel", reason="A test")).text


async def test_an_agent_takes_a_call_and_the_board_makes_it_an_outage(dispatch, desk):
    card = await dispatch.home(1, area=None)
    await desk.open(f"/cards/{card.card}/outages")
    await desk.send(f"/cards/{card.card}/place", area="Nork", settlement="village")
    await desk.send(f"/cards/{card.card}/no-power")
    await dispatch.do(report_for_caller, account=None, address="By the mill", phone="091000009")
    await desk.open("/outages/reports")
    await desk.send("/outages/reports/place", area="nork")
    await desk.open("/outages/reports?area=Nork")
    await desk.send("/outages/reports/declare", {"report": "1"})
    assert list(await dispatch.sent()) == [1]
    await desk.open("/outages/reports?area=Nork")
    await desk.send("/outages/reports/close")
    assert list(await dispatch.sent()) == [9]


async def test_the_board_refreshes_itself_and_one_click_tells_those_who_reported(dispatch, desk):
    card = await dispatch.home(1)
    async with chromium() as browser, open_page(browser, desk.server.make_url("/"), width=390) as page:
        await page.clock.install()
        await page.goto("/console/sign-in?lang=en&next=/outages")
        await page.fill("[name=name]", "Gor")
        await page.fill("[name=password]", PASSWORD)
        await page.press("[name=password]", "Enter")
        await page.wait_for_url("**/outages")
        await expect(page.get_by_text("No open reports.")).to_be_visible()
        await expect(page.get_by_text("connection is lost")).to_be_hidden()
        await dispatch.do(report_for_caller, account=card)
        await page.clock.fast_forward(5000)
        await page.get_by_role("button", name="Declare an outage of the area").click()
        await page.wait_for_url("**/outages/by-id/*")
        assert not await overflows(page)
    assert list(await dispatch.sent()) == [1]


async def test_a_dispatching_system_and_a_call_centre_use_the_api(dispatch, runtime):
    card = await dispatch.home(1, area=None)
    async with serving_api(runtime) as admin:
        await admin.put(f"/accounts/{card.card}/place", {"area": "Nork", "settlement": "town"})
        await admin.post("/policies", {"name": "outages.approval_above", "value": "1000"})
        api = await admin.with_key("outages:read", "outages:write")
        new = {"reference": "SCADA/7", "areas": ["Nork"], "start": "2026-05-05T05:00"}
        outage = await api.post("/outages", new)
        assert (await api.post("/outages", new))["id"] == outage["id"]
        assert await api.refused("POST", "/outages", new | {"cause": "x"}) == (
            409,
            "outage.reference_taken",
            "reference",
        )
        assert (await api.refused("POST", "/outages", new | {"start": "2026-02-30T05:00"}))[2] == "start"
        here = f"/outages/{outage['id']}"
        assert (await api.post("/outage-reports", {"card": card.card}))["outage_id"] == outage["id"]
        assert (await api.patch(here, {"end": "2026-05-05T05:01:00Z"}))["credits_waiting"] == "1800.00"
        assert (await api.refused("POST", f"{here}/approve-credits", {"amount": "1800"}))[0] == 403
        assert (await admin.post(f"{here}/approve-credits", {"amount": "1800"}))["credited"] == "1800.00"
        assert (await admin.put(f"{here}/force-majeure", {"reason": "A flood"}))["credited"] == "0.00"
        assert (await admin.delete(f"{here}/force-majeure"))["credited"] == "1800.00"
        assert (await api.patch(here, {"end": None}))["status"] == "ongoing"
        assert (await api.post(f"{here}/cancel", {"reason": "A test"}))["status"] == "cancelled"
        assert [each["reference"] for each in await api.items(f"/accounts/{card.card}/outages")] == [
            "SCADA/7"
        ]
        stray = await api.post("/outage-reports", {"address": "By the mill"})
        await api.put(f"/outage-reports/{stray['id']}/area", {"area": "Nork"})
        assert [each["reports"] for each in await api.items("/outage-reports/groups")] == [2]
        assert await api.post("/outage-reports/close", {"report_id": stray["id"]}) == {"closed": 1}
        assert len(await api.items("/outage-reports")) == 1
        declared = await api.post("/outage-reports/declare", {"area": "Nork", "whole_area": False})
        assert (await api.get(f"/outages/{declared['id']}"))["cards"] == [card.card]
        assert [each["id"] for each in await api.items("/outages", unfinished="true")] == [declared["id"]]
