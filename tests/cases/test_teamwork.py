"""Taking, assigning and handing back cases, unread marks and the next case."""

import asyncio

import pytest

from core.services.cases.records import case_by_number
from core.services.cases.staff_acts import add_note, assign_case, reply_to_case
from core.services.staff.alerts import list_alerts
from core.services.teamwork import views
from core.services.teamwork.workload import next_case
from tests.support.books import Books
from tests.support.cases import act, billed_card, claim, hire
from tests.support.rest import serving_api


@pytest.fixture
async def api(runtime):
    async with serving_api(runtime) as api:
        yield api


async def three_cases(runtime):
    account = await billed_card(runtime)
    others = [await Books(runtime).card(card) for card in ("7000001", "7000002")]
    return [await claim(runtime, each, month=None, claimed=None) for each in (account, *others)]


async def alerts(runtime, actor):
    return [alert.text.render("en") for alert in await act(runtime, actor, list_alerts)]


async def test_cases_are_shared_out_and_decided_through_the_api(runtime, api):
    staff = {name: await hire(runtime, name) for name in ("Ani", "Davit")}
    boss = await hire(runtime, "Lilit", "supervisor")
    first, second, third = (case.number for case in await three_cases(runtime))
    here = f"/cases/{first}"

    takings = [api.post(f"{here}/take", {"assignee": name}) for name in staff]
    (won,) = [
        each for each in await asyncio.gather(*takings, return_exceptions=True) if isinstance(each, dict)
    ]
    winner, (loser,) = won["assignee"], staff.keys() - {won["assignee"]}
    assert (await api.refused("POST", f"{here}/take", {"assignee": loser}))[:2] == (409, "team.taken")
    assert await alerts(runtime, staff[loser]) == []

    await api.post(f"/cases/{third}/withdraw")
    bulk = {"numbers": [first, "nonsense", second, third], "assignee": loser, "only_unassigned": True}
    result = await api.post("/case-assignments", bulk)
    assert result["assigned"] == [second]
    assert [each["number"] for each in result["refused"]] == [first, "nonsense", third]
    (told,) = await alerts(runtime, staff[loser])
    assert f"{second} was assigned to you" in told

    for _ in range(2):  # A customer who asks again after a hand-back is heard again.
        await api.post(f"{here}/ask-supervisor", {})
        assert len(await alerts(runtime, boss)) == 1
        back = await api.post(f"{here}/hand-back", {"note": "Ask for a photo."})
        assert (back["escalated"], back["assignee"], await alerts(runtime, boss)) == (False, winner, [])
        (told,) = await alerts(runtime, staff[winner])
        assert told.endswith("Ask for a photo.")
    assert "Ask for a photo" not in str(await api.get(f"{here}/events"))
    assert (await api.refused("POST", f"{here}/hand-back", {"note": "Again"}))[0] == 409

    decision = {"outcome": "rejected", "answer": "The bill is right."}
    seen = (await api.post(f"{here}/preview-decision", {}))["last_event_id"]
    await api.post(f"{here}/add-message", {"text": "One more thing"})
    stopped = await api.refused("POST", f"{here}/decide", decision | {"last_event_id": seen})
    assert stopped == (409, "team.customer_wrote", "last_event_id")
    seen = (await api.post(f"{here}/preview-decision", {}))["last_event_id"]
    await api.post(f"{here}/add-note", {"text": "A colleague's note stops nothing."})
    assert (await api.post(f"{here}/decide", decision | {"last_event_id": seen}))["status"] == "rejected"


async def test_each_agent_has_their_own_unread_marks_and_next_case(runtime, clock):
    ani, davit = await hire(runtime, "Ani"), await hire(runtime, "Davit")
    first, second, third = await three_cases(runtime)

    async def unread(actor):
        return set(await act(runtime, actor, views.unread_cases, case_ids=[first.id, second.id]))

    async def following(actor, after=None):
        found = await act(runtime, actor, next_case, after=after)
        return found and found.id

    await act(runtime, davit, assign_case, case=first, staff_id=ani.staff_id)
    assert await act(runtime, ani, views.count_own_unread) == 1
    async with runtime.read() as tx:
        first = await case_by_number(tx, first.number)
    await act(runtime, ani, views.record_view, case=first, read_event_id=10**15, tab="a")
    await act(runtime, ani, add_note, case=first, text="My own note is no news to me.")
    assert (await unread(ani), await unread(davit)) == ({second.id}, {first.id, second.id})
    assert await alerts(runtime, ani) == []
    await act(runtime, davit, add_note, case=first, text="A colleague's is.")
    assert await unread(ani) == {first.id, second.id}

    assert [await following(ani, after) for after in (None, first, third)] == [first.id, second.id, first.id]
    await act(runtime, ani, views.record_view, case=second, read_event_id=0, tab="new")
    await act(runtime, ani, views.end_view, case=second, tab="old")
    assert await following(davit) == third.id
    await act(runtime, davit, reply_to_case, case=third, text="A photo, please?", asks=True)
    assert await following(davit) is None
    clock.advance(views.OPEN_FOR)
    assert await following(davit) == second.id
