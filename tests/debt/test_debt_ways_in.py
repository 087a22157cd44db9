"""Instalments and disconnection through the console and the API."""

from core.services.cases.instalment_requests import open_request
from tests.support.console import Desk, add_member, console_server
from tests.support.customers import codes_sent
from tests.support.rest import serving_api

CARD = "/accounts/1000001"


async def test_a_supervisor_goes_through_every_stage_in_the_console(office, runtime):
    card, here = await office.debtor(), "/cards/1000001/disconnection"
    await add_member(runtime, "Gor", "supervisor")
    async with console_server(runtime) as server:
        desk = Desk(server)
        await desk.sign_in("Gor")
        await desk.open("/disconnections/warnable")
        assert "the earliest day is 21 May 2026" in (await desk.send("/disconnections/warn")).text
        assert "Not delivered" in (await desk.open("/disconnections")).text
        await desk.open(here)
        assert "<b>Signed</b>" in (await desk.send(f"{here}/delivered", proof="<b>Signed</b>")).text
        office.on("2026-05-21")
        await desk.sign_in("Gor")
        await desk.open(here)
        page = await desk.send("/cards/1000001/capacity", emergency_kw="3")
        assert "needs the special procedure" in page.text
        await desk.send("/cards/1000001/capacity", emergency_kw="")
        await desk.send(f"{here}/clear")
        await desk.send(f"{here}/take-back", stage="cleared", reason="Too soon")
        await desk.send(f"{here}/clear")
        await desk.send(f"{here}/disconnected")
        await office.pay(card, "2026-05-21", 6472)
        assert "By 23 May 2026, 10:00" in (await desk.open("/disconnections")).text
        await desk.open(here)
        await desk.send(f"{here}/reconnected")
        assert card.card in (await desk.open("/disconnections?stage=reconnected")).text
        await desk.session.close()


async def test_a_schedule_asked_for_through_the_api_brings_the_power_back(office, runtime):
    card = await office.debtor()
    async with serving_api(runtime) as api:
        assert await api.items("/warnable-cards") == [
            {"card": card.card, "ground": "overdue", "amount": "6472.00"}
        ]
        assert (await api.post(f"{CARD}/disconnection/warn", {}))["warning"]["earliest_day"] == "2026-05-21"
        await api.post(f"{CARD}/disconnection/record-delivery", {"date": "2026-05-18", "proof": "Signed"})
        office.on("2026-05-21")
        await api.post(f"{CARD}/disconnection/clear")
        await api.post(f"{CARD}/disconnection/record-disconnection", {})
        assert [each["card"] for each in await api.items("/disconnections", stage="disconnected")] == [
            card.card
        ]
        assert (await api.get(f"{CARD}/schedule-proposal"))["months"] == 6
        await api.post(f"{CARD}/schedule-proposal/send-code", {"months": 2})
        code = (await codes_sent(runtime))[-1]
        await api.refused("POST", f"{CARD}/schedule-requests", {"months": 6, "code": code})
        assert await office.look(open_request, account_id=card.id) is None
        case = await api.post(f"{CARD}/schedule-requests", {"months": 2, "code": code})
        await add_member(runtime, "Gor", "supervisor")
        async with console_server(runtime) as server:
            desk = Desk(server)
            await desk.sign_in("Gor")
            assert "if approved today" in (await desk.open(f"/cases/{case['number']}")).text
            await desk.session.close()
        assert len((await api.post(f"/cases/{case['number']}/approve-schedule"))["instalments"]) == 2
        assert (await api.get(f"{CARD}/disconnection"))["warning"]["stage"] == "reconnection_due"
        await api.post(f"{CARD}/disconnection/record-reconnection")
        await api.post(f"{CARD}/disconnection/take-back", {"stage": "reconnected", "reason": "Not yet"})
        assert [each["kind"] for each in await api.items(f"{CARD}/disconnection/events")] == [
            *("took_back_reconnected", "reconnected", "barred", "disconnected"),
            *("cleared", "delivered", "warned"),
        ]
        assert (await api.get(f"{CARD}/advance"))["until"] is None
        assert (await api.put(f"{CARD}/protected-capacity", {"emergency_kw": "2.5"}))["emergency_kw"] == "2.5"
