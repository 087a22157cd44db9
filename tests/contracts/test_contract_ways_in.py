"""Applications and contracts in the console and the API, and who sees the papers."""

import pytest

from core.services.cases.customer_acts import add_message
from core.storage.audit import audit_trail
from tests.contracts.applicants import DEED, PASSPORT, filled_in, signed
from tests.support.console import Desk, add_member, console_server
from tests.support.rest import serving_api


@pytest.fixture
async def flat(books):
    books.on("2026-09-01")
    return await books.flat(address="Abovyan 12, flat 3")


@pytest.fixture
async def desk(runtime):
    async with console_server(runtime) as server:
        desk = Desk(server)
        async with desk.session:
            yield desk


async def viewings(books):
    return [(each.actor, each.action) for each in await books.look(audit_trail) if "viewed" in each.action]


async def test_an_agent_takes_the_case_sees_the_papers_and_approves(runtime, books, flat, desk):
    await books.close(flat, "2026-09-15", 1080)
    application = await signed(await filled_in(runtime))
    number, here = application.case.number, f"/move-ins/{application.case.number}"
    paper = f"{here}/papers/{application.papers[0].id}"
    member = await add_member(runtime, "Ani")
    assert "Anna Petrosyan" in (await desk.sign_in("Ani")).text
    assert "Only the case’s assignee" in (await desk.open(here)).text
    assert (await desk.download(paper))[0].status == 403

    await desk.open(f"/cases/{number}")
    assert f"/console{here}" in (await desk.send(f"/cases/{number}/assign", staff_id=str(member.id))).links
    assert PASSPORT not in (await desk.open(here)).html
    assert f"/console{here}?card=100" in desk.page.links
    assert PASSPORT in (await desk.send(f"{here}/identity")).text
    response, content = await desk.download(paper)
    assert content == DEED
    assert response.headers["Content-Disposition"].startswith("attachment")
    assert await viewings(books) == [("staff:Ani", f"movein.{each}_viewed") for each in ("paper", "identity")]

    await desk.open(f"{here}?card=100")
    assert (await desk.send(f"{here}/approve", new_card="100")).invalid == ["new_card"]
    await books.do(add_message, case=application.case, text="I move in a week later.")
    assert "the customer has written meanwhile" in (await desk.send(f"{here}/approve", new_card="200")).text
    assert "Card 200 is open" in (await desk.send(f"{here}/approve", new_card="200")).text
    await desk.send(f"{here}/supply")
    for path in ("/cards/200", f"/cases/{number}", "/audit", here):
        page = await desk.open(path)
        assert PASSPORT not in page.html
    assert "Supply must be available" not in page.text


async def test_a_supervisor_goes_through_the_contract_tab(runtime, books, flat, desk):
    await add_member(runtime, "Sona", "supervisor")
    await desk.sign_in("Sona")
    at = "/cards/100/contract"
    await desk.open(at)
    assert "through 31 August 2027" in (await desk.send(f"{at}/term", until="2027-08-31")).text
    assert "no end date" in (await desk.send(f"{at}/lift-term", reason="Title shown")).text
    assert (
        "can end from" in (await desk.send(f"{at}/notice", ground="other_ground", note="A forged deed")).text
    )
    await desk.send(f"{at}/withdraw-notice", reason="It is genuine")
    assert "title is disputed" in (await desk.send(f"{at}/dispute", note="Court case 7")).text
    await desk.send(f"{at}/settle", {"winner": "occupant"}, note="Judgment")
    assert "Withdraw the dispute" in (await desk.send(f"{at}/undo-dispute", reason="Appealed")).text
    books.on("2026-09-15")
    await desk.sign_in("Sona")
    await desk.open(at)
    heir = {"new_card": "200", "name": "The Heir"}
    assert "3,718.40" in (await desk.send(f"{at}/end", ground="death", note="Act 5", day="1080", **heir)).text
    assert (await books.again(flat)).closed_on is None
    assert "ended on 15 September 2026" in (await desk.confirm()).text


async def test_the_api_takes_an_owner_from_application_to_dispute(runtime, books, flat):
    chat = await filled_in(runtime)
    returned = await signed(chat)
    async with serving_api(runtime) as api:
        await api.post(f"/move-ins/{returned.case.number}/return", {"grounds": "Unreadable"})
        await chat.send("MOVEIN")
        number = (await signed(chat)).case.number
        here, at, agent = f"/move-ins/{number}", "/accounts/100/contract", await api.with_key()
        assert [(each["card"], each["kind"]) for each in await agent.items("/cases")] == [("", "move_in")]
        shown = await agent.get(here)
        assert PASSPORT not in str([shown, await agent.items(f"/cases/{number}/events")])
        paper = f"{here}/papers/{shown['papers'][0]['id']}"
        assert (await agent.refused("GET", paper))[0] == 403
        assert (await agent.refused("GET", f"/cases/{number}/document"))[:2] == (409, "case.no_card_yet")
        assert await api.get(paper) == DEED
        assert (await api.post(f"{here}/view-identity"))["id_number"] == PASSPORT
        assert len(await viewings(books)) == 2

        await agent.post(
            f"{at}/set-term", {"kind": "connection", "starts": "2026-09-01", "until": "2026-12-31"}
        )
        assert (await agent.post(f"{at}/lift-term", {"reason": "A mistake"}))["term"] is None
        demand = {"ground": "owner_demand", "note": "Letter 12"}
        await agent.post(f"{at}/give-notice", demand)
        assert (await agent.post(f"{at}/withdraw-notice", {"reason": "Unsigned"}))["notice"] is None
        await agent.post(f"{at}/give-notice", demand)
        assert (await agent.post(f"{here}/await-old-contract", {"card": "100"}))["case"][
            "deadline"
        ] == "2026-09-17"
        books.on("2026-09-16")
        reading = {"date": "2026-09-16", "day": "1080"}
        assert (await agent.post(f"{at}/end", demand | reading))["closed_on"] == "2026-09-16"
        await agent.post(f"{here}/approve", {"card": "100", "new_card": "199", **reading})
        assert (await api.post(f"{here}/undo-approval", {"reason": "A wrong number"}))["supply"] is None
        await agent.post(f"{here}/approve", {"card": "100", "new_card": "200", **reading})
        assert (await agent.post(f"{here}/record-supply"))["supply"]["status"] == "answered"
        assert await agent.items("/accounts/200/photos") == []
        assert (await agent.get(f"/cases/{number}/document")).startswith(b"%PDF")

        books.on("2026-09-23")
        at, handover = "/accounts/200/contract", {"new_card": "300", "date": "2026-09-23", "day": "1100"}
        news = {"learned_on": "2026-09-23", "note": "Court case 7", "handover": handover}
        assert (await agent.post(f"{at}/record-dispute", news))["dispute"]["revived"] == {"card": "300"}
        judgment = {"winner": "occupant", "note": "Judgment"}
        assert (await api.post(f"{at}/settle-dispute", judgment))["dispute"]["outcome"] == "occupant"
        assert (await api.post(f"{at}/undo-dispute", {"reason": "Appealed"}))["dispute"]["outcome"] is None
