"""Every error has one shape, and says what was wrong."""

import pytest

from api.rest.serving import MAX_JSON_BYTES
from core.services.billing.changes import tariffs
from tests.support.cases import billed_card

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)

PAYMENTS = "/accounts/1000001/payments"
PAYMENT = {"reference": "R1", "date": "2026-05-05", "amount": "100"}


async def test_a_body_is_refused_with_its_field_and_cause(api, runtime):
    await billed_card(runtime)
    for body, error in [
        (b"{", (400, "api.not_json", None)),
        (b'{"reference": "\xff"}', (400, "api.not_json", None)),
        (b"[" * 5000, (400, "api.not_json", None)),
        (b'{"amount": "1", "amount": "2"}', (400, "rule.in_field", "amount")),
        (None, (400, "api.not_json", None)),
        ([], (400, "api.wrong_type", "body")),
        ({"date": "2026-05-05", "amount": "1"}, (400, "api.missing", "reference")),
        ({"refrence": "R1"}, (400, "api.unknown_field", "refrence")),
        (PAYMENT | {"amount": 100.1}, (400, "api.wrong_form", "amount")),
        (PAYMENT | {"amount": "1.005"}, (400, "api.wrong_form", "amount")),
        (PAYMENT | {"amount": "-1"}, (400, "api.wrong_form", "amount")),
        (PAYMENT | {"reference": 7}, (400, "api.wrong_type", "reference")),
        (PAYMENT | {"reference": ""}, (400, "api.too_short", "reference")),
        (PAYMENT | {"reference": "R" * 201}, (400, "api.too_long", "reference")),
        (PAYMENT | {"reference": "R\0"}, (400, "api.bad_characters", "reference")),
        (PAYMENT | {"date": "2026-02-30"}, (409, "api.impossible", "date")),
        (b" " * (MAX_JSON_BYTES + 1), (413, "api.too_large", None)),
    ]:
        assert await api.refused("POST", PAYMENTS, body) == error
    assert (await api.refused("POST", PAYMENTS, PAYMENT | {"date": "2026-05-06"}))[::2] == (409, "date")
    assert (await api.get("/accounts/1000001/balance"))["balance"] == "6472.00"


async def test_a_body_of_unstated_length_is_limited_too(api):
    async def endless():
        for _ in range(5):
            yield b" " * (MAX_JSON_BYTES // 4)

    headers = {"Authorization": f"Bearer {api.secret}"}
    async with api.client.post("/api/v1/calc/bill", data=endless(), headers=headers) as response:
        assert response.status == 413


async def test_an_address_or_a_query_is_refused_with_its_cause(api):
    for method, path, error in [
        ("GET", "/nothing", (404, "api.no_such_route", None)),
        ("POST", "/calc/nothing", (404, "api.no_such_route", None)),
        ("DELETE", "/tariffs", (405, "api.method_not_allowed", None)),
        ("GET", "/accounts/0000001", (404, "common.no_such_card", "card")),
        ("GET", "/accounts/1/bills/April", (400, "api.wrong_form", "month")),
        ("GET", "/cases?limit=0", (400, "api.too_low", "limit")),
        ("GET", "/cases?limit=201", (400, "api.too_high", "limit")),
        ("GET", "/cases?limit=1&limit=2", (400, "api.wrong_type", "limit")),
        ("GET", "/cases?status=shut", (400, "api.not_one_of", "status")),
        ("GET", "/cases?only_escalated=yes", (400, "api.wrong_type", "only_escalated")),
        ("GET", "/cases?stauts=open", (400, "api.unknown_field", "stauts")),
        ("GET", "/alerts?cursor=x", (400, "api.wrong_form", "cursor")),
    ]:
        assert await api.refused(method, path) == error
    assert set((await api.send("DELETE", "/tariffs")).headers["Allow"].split(",")) == {"GET", "POST"}


async def test_the_message_is_in_the_language_asked_for(api):
    async def message(language):
        response = await api.send("GET", "/cases", headers={"Accept-Language": language}, due="soon")
        return (await response.json())["error"]["message"]

    assert await message("hy-AM,en;q=0.5") == "due դաշտի հնարավոր արժեքներն են՝ today, overdue։"
    assert await message("ru") == "due must be one of: today, overdue."


async def test_a_fault_of_ours_is_logged_and_not_shown(api, monkeypatch, caplog):
    async def broken(_tx):
        raise RuntimeError("the inside of the program")

    monkeypatch.setattr(tariffs, "list_tariffs", broken)
    response = await api.send("GET", "/tariffs")
    assert (response.status, (await response.json())["error"]["code"]) == (500, "api.internal")
    assert "inside" not in await response.text()
    assert "the inside of the program" in caplog.text
    assert response.headers["Cache-Control"] == "no-store"
