"""The same journeys through the REST API."""

import pytest

from tests.solar.street import BANK
from tests.support.rest import serving_api

HERE = "/applications/100016"
INVITATION = "/accounts/1000002/invitations/100016"


@pytest.fixture
async def api(runtime):
    async with serving_api(runtime) as api:
        yield api


async def test_a_group_is_applied_for_signed_and_ended_with_codes(street, api):
    aram, gohar, _ = [await street.house(n) for n in (1, 2, 3)]
    refused = await api.refused("POST", "/accounts/1000001/applications", {"installed_kw": "11"})
    assert refused[:2] == (409, "solar.not_filed")
    points = [{"card": card} for card in ("1000002", "1000003", "7777777")]
    await api.post("/accounts/1000001/applications", {"installed_kw": "5", "points": points})
    await api.post("/accounts/1000003/invitations/100016/decline")
    unknown = {"name": None, "installed_kw": None, "own": False, "state": "invited"}
    assert (await api.get(HERE))["points"] == [point | unknown for point in points]

    assert [each["founder"] for each in await api.items("/accounts/1000002/invitations")] == ["Aram"]
    await api.post(f"{INVITATION}/request-code", {"installed_kw": "2"})
    code = await street.code(gohar)
    assert (await api.refused("POST", f"{INVITATION}/consent", {"code": code}))[2] == "code"
    assert (await api.post(f"{INVITATION}/consent", {"code": code, "installed_kw": "2"}))["obstacles"] == []
    failing = [check["card"] for check in await api.items(f"{HERE}/checks") if not check["passed"]]
    assert failing == ["1000003", "7777777"]

    await api.post("/accounts/1000001/group/change", {"remove": ["7777777"]})
    assert (await api.post(f"{HERE}/offer", {"leave_out": ["1000003"]}))["last_day"] == "2026-05-15"
    await api.post(f"{HERE}/request-code")
    assert (await api.post(f"{HERE}/sign", {"code": await street.code(aram)}))["starts"] == "2026-06"
    assert (
        await api.items("/applications", only_live="true"),
        len(await api.items("/applications", card="1000001")),
    ) == ([], 1)

    street.on("2026-06-10")
    await api.post("/accounts/1000001/group/request-code")
    ending = await api.post("/accounts/1000001/group/end", {"code": await street.code(aram)})
    assert ending == {"ends_on": "2026-06-17", "apart_from": "2026-07"}
    assert [(each["card"], each["until"]) for each in await api.items("/accounts/1000001/group")] == [
        *(("1000001", None), ("1000002", "2026-07"))
    ]
    assert [each["card"] for each in await api.items("/accounts/1000002/group")] == ["1000002"]


async def test_wrong_codes_count_so_that_the_right_one_cannot_be_guessed(street, api):
    aram = await street.house(1)
    await street.apply(aram)
    await street.offer()
    await api.post(f"{HERE}/request-code")
    for _ in range(10):
        await api.refused("POST", f"{HERE}/sign", {"code": "0"})
    assert (await api.refused("POST", f"{HERE}/sign", {"code": await street.code(aram)}))[
        1
    ] == "people.too_many_tries"
    assert (await api.post(f"{HERE}/decline"))["status"] == "declined"


async def test_papers_are_recorded_and_an_application_is_refused(street, api):
    aram, gohar = await street.house(1), await street.house(2)
    await street.apply(aram, 5, gohar)
    await api.post(f"{INVITATION}/consent-on-paper", {"reference": "p1"})
    await api.post(f"{HERE}/offer", {})
    assert (await api.post(f"{HERE}/sign-on-paper", {"reference": "p2"}))["signed_on"] == "2026-05-05"
    change = await api.post("/accounts/1000001/group/change", {"remove": ["1000002"]})
    refused = await api.post(f"/applications/{change['number']}/refuse", {"grounds": "No."})
    assert (refused["purpose"], refused["status"], refused["answer"]) == ("change", "refused", "No.")
    await api.post("/accounts/1000001/group/end-on-paper", {"reference": "p3"})
    assert await street.memberships(gohar) == []


async def test_a_payout_is_listed_with_its_bank_account_and_paid_once(street, api):
    aram = await street.netted(await street.house(1))
    await street.flows(aram, "2026-04", (100, 0, 300, 0))
    await street.run("2026-04")
    paid = {"payout_ids": [1], "reference": "T-1"}
    assert (await api.refused("POST", "/payouts/mark-paid", paid))[1] == "books.payout_not_valued"
    await street.tariff("2025-05-01", "surplus", "11.50")
    await street.run("2026-04")
    surplus = await api.get("/accounts/1000001/surplus")
    assert (surplus["months"][0]["settled"], surplus["accumulated"]["pay_by"]) == ("200", "2027-07-01")

    bank = "/accounts/1000001/bank-account"
    await api.post(f"{bank}/request-code", {"bank_account": BANK})
    assert (await api.refused("GET", bank))[0] == 404
    await api.post(f"{bank}/set", {"bank_account": BANK, "code": await street.code(aram)})
    (listed,) = await api.items("/payouts", only_unpaid="true")
    assert (listed["bank_account"], listed["payout"]["amount"]) == (BANK, "2300.00")
    assert b"2300.00" in await api.get("/exports/payouts")
    assert (await (await api.with_key("solar:read")).refused("GET", "/payouts"))[0] == 403

    assert (await api.refused("POST", "/payouts/mark-paid", paid | {"payout_ids": [1, 2]}))[0] == 404
    assert await api.post("/payouts/mark-paid", paid) == await api.post("/payouts/mark-paid", paid)
    again = await api.refused("POST", "/payouts/mark-paid", paid | {"reference": "T-2"})
    assert (again[1], await api.items("/payouts", only_unpaid="true")) == ("books.payout_already_paid", [])
