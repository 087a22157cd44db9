"""A write sent again under its Idempotency-Key happens once."""

import asyncio

import pytest
from sqlalchemy import select

from core.storage.tables.api_requests import api_requests
from tests.photos.meters import meter_photo
from tests.support.cases import billed_card, claim, jobs_at

ONCE = {"headers": {"Idempotency-Key": "once"}}
NOTE = {"text": "Called the inspector."}


@pytest.fixture
async def case(runtime):
    return f"/cases/{(await claim(runtime, await billed_card(runtime))).number}"


async def notes(api, case):
    return [
        each["text"] for each in await api.items(f"{case}/events", internal="true") if each["kind"] == "note"
    ]


async def test_repeats_at_once_and_later_get_the_first_answer(api, case):
    answers = await asyncio.gather(*(api.post(f"{case}/add-note", NOTE, **ONCE) for _ in range(30)))
    await api.post(f"{case}/withdraw")
    answers.append(await api.post(f"{case}/add-note", NOTE, **ONCE))
    assert all(answer == answers[0] for answer in answers)
    assert answers[-1]["status"] == "open"
    assert await notes(api, case) == [NOTE["text"]]


async def test_a_key_is_for_one_request_of_one_caller(api, case):
    await api.post(f"{case}/add-note", NOTE, **ONCE)
    reused = (409, "api.idempotency_key_reused", "Idempotency-Key")
    assert await api.refused("POST", f"{case}/add-note", {"text": "Another"}, **ONCE) == reused
    assert await api.refused("POST", f"{case}/reply", NOTE, **ONCE) == reused
    await (await api.with_key()).post(f"{case}/add-note", NOTE, **ONCE)
    await api.post(f"{case}/add-note", NOTE)
    assert await notes(api, case) == [NOTE["text"]] * 3


async def test_of_different_bodies_sent_at_once_one_is_taken(api, case):
    sent = (api.send("POST", f"{case}/add-note", {"text": f"Note {n}"}, **ONCE) for n in range(8))
    statuses = [response.status for response in await asyncio.gather(*sent)]
    assert sorted(statuses) == [200] + [409] * 7
    assert await notes(api, case) == [f"Note {statuses.index(200)}"]


async def test_a_refused_request_does_not_use_up_its_key(api, case):
    assert (await api.refused("POST", f"{case}/add-note", {"text": " "}, **ONCE))[0] == 409
    await api.post(f"{case}/add-note", NOTE, **ONCE)
    spaced = {"Idempotency-Key": "two words"}
    assert (await api.refused("POST", f"{case}/withdraw", headers=spaced))[:2] == (
        400,
        "api.idempotency_key_form",
    )


async def test_an_answer_without_content_is_repeated_too(api):
    await api.put("/calendar/2026-05-30", {"working": True})
    assert [(await api.send("DELETE", "/calendar/2026-05-30", **ONCE)).status for _ in range(2)] == [204, 204]
    assert (await api.refused("DELETE", "/calendar/2026-05-30"))[0] == 404


async def test_a_secret_is_shown_once_and_never_stored(api, runtime):
    key = {"name": "bank", "scopes": ["payments:write"]}
    made = await api.post("/api-keys", key, **ONCE)
    assert (await api.refused("POST", "/api-keys", key, **ONCE))[:2] == (409, "api.secret_shown_once")
    async with runtime.read() as tx:
        assert made["secret"] not in str((await tx.execute(select(api_requests))).one())


async def test_slow_writes_are_repeated_too(api, case):
    member = {"name": "Ani", "password": "a long password"}
    assert await api.post("/staff", member, **ONCE) == await api.post("/staff", member, **ONCE)
    path, again = "/accounts/1000001/photos?read=false", {"headers": {"Idempotency-Key": "photo"}}
    first, *others = await asyncio.gather(*(api.post(path, meter_photo(1200), **again) for _ in range(3)))
    assert others == [first, first]
    assert (await api.refused("POST", path, meter_photo(1300), **again))[1] == "api.idempotency_key_reused"
    assert await api.items("/accounts/1000001/photos") == [first]


async def test_a_job_forgets_a_key_after_thirty_days(api, runtime):
    day = "/calendar/2026-12-30"
    await api.put(day, {"working": False}, **ONCE)
    assert "forget_api_answers" not in await jobs_at(runtime, "2026-06-04T09:00")
    assert (await api.refused("PUT", day, {"working": True}, **ONCE))[0] == 409
    assert (await jobs_at(runtime, "2026-06-04T11:00"))["forget_api_answers"] == 1
    assert (await api.put(day, {"working": True}, **ONCE))["working"]
