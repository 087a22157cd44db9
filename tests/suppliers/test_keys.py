"""A supplier's key reaches its own customers in its own months, on every route that there is."""

import re

import pytest

from api.rest.app import all_operations
from core.services.integration.api_keys import SUPPLIER

OWN = [each for each in all_operations() if each.scope == SUPPLIER]
# What each of a supplier's routes is sent. A new one fails the walk until it is listed.
SENT = {
    "forward_own_application": {"card": "{card}", "holder": "A Guess", "applied_on": "2026-05-05"},
    "report_own_signing": {"signed_on": "2026-05-05"},
    "give_up_own_application": {"by": "supplier"},
    "end_own_supply": {"by": "agreement"},
    **dict.fromkeys(("list_own_applications", "get_own_application", "list_own_meter_data")),
    **dict.fromkeys(("list_own_customers", "get_own_customer")),
}


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_every_other_route_is_closed_even_for_its_own_customer(market):
    await market.supply(await market.shop("1"), "2026-01", "alpha")
    for operation in all_operations():
        address = operation.method, re.sub(r"\{\w+\}", "1", operation.path)
        assert operation.path.startswith("/supplier/") == (operation in OWN)
        if operation in OWN:
            assert await market.api.refused(*address) == (403, "api.scope_needed", None)
        else:
            assert await market.alpha.refused(*address) == (403, "supplier.key.own_routes_only", None), (
                address
            )
    for wider in ({"scopes": ["supplier", "billing:read"], "supplier": "alpha"}, {"scopes": ["supplier"]}):
        assert (await market.api.refused("POST", "/api-keys", {"name": "k", **wider}))[
            1
        ] == "supplier.key.alone"


async def test_on_its_own_routes_a_strangers_card_looks_like_no_card(market):
    readings = ("2026-04-01", 0, 0), ("2026-05-01", 100, 0)
    theirs, universal, mistaken = [await market.shop(f"700000{n}", *readings) for n in "123"]
    await market.supply(theirs, "2026-04", "beta")
    await market.supply(mistaken, "2026-04", "alpha")
    (entry,) = (await market.api.get(f"/accounts/{mistaken.card}/supply"))["entries"]
    await market.api.post(
        f"/accounts/{mistaken.card}/supply/{entry['id']}/take-back", {"reason": "Not theirs."}
    )
    await market.confirm(number := await market.apply(market.beta, universal))

    async def answer(operation, card, number):
        body = SENT[operation.handler.__name__]
        body = body and {name: value.format(card=card) for name, value in body.items()}
        query = {"month": "2026-04"} if "month" in operation.arguments else {}
        path = operation.path.format(card=card, number=number)
        response = await market.alpha.send(operation.method, path, body, **query)
        return response.status, (await response.text()).replace(card, "CARD").replace(number, "NUMBER")

    for operation in OWN:
        nothing = await answer(operation, "7999999", "999999")
        assert nothing[0] == 404 or nothing == (200, '{"items":[],"next":null}'), operation.path
        for account in (theirs, universal, mistaken):
            assert await answer(operation, account.card, number) == nothing, operation.path


async def test_it_has_only_its_own_months(market):
    readings = [(f"2026-0{n}-01", n * n * 100, 0) for n in range(1, 6)]
    shop, other = await market.shop("1", *readings), await market.shop("2", *readings[:4])
    await market.tariff("2026-01-01", "distribution", "12.00")
    for account, since, supplier in ((shop, "02", "alpha"), (shop, "04", "beta"), (other, "02", "alpha")):
        await market.supply(account, f"2026-{since}", supplier)

    async def kwh(key, month):
        found = await key.items("/supplier/meter-data", month=f"2026-{month}")
        return {each["card"]: each["day"] and float(each["day"]) for each in found}

    assert [await kwh(market.alpha, month) for month in ("01", "03", "04")] == [
        {},
        {"1": 700, "2": 700},
        {"2": None},
    ]
    assert [await kwh(market.beta, month) for month in ("03", "04")] == [{}, {"1": 900}]
    first = await market.alpha.get("/supplier/meter-data", month="2026-03", limit=1)
    assert [each["taken_on"] for each in first["items"][0]["readings"]] == ["2026-03-01", "2026-04-01"]
    rest = await market.alpha.get("/supplier/meter-data", month="2026-03", limit=1, cursor=first["next"])
    assert (rest["items"][0]["card"], rest["items"][0]["due"], rest["next"]) == ("2", "2026-04-05", None)

    assert (await market.alpha.get("/supplier/customers/1"))["connection"] is None
    earlier = (await market.beta.get("/supplier/customers/1"))["connection"]["earlier_use"]
    assert [each["month"] for each in earlier] == ["2026-01", "2026-02", "2026-03"]
    ending = "POST", "/supplier/customers/1/end", {"by": "agreement"}
    assert (await market.alpha.refused(*ending))[1] == "supplier.nothing_to_end"

    # The distributor's contract ends the supplier's, and undoing that brings it back.
    await market.run("2026-03")
    closing = {"date": "2026-04-20", "reading": {"day": "1700", "night": "0"}}
    await market.api.post("/accounts/2/close", closing)
    assert await market.lines(other) == [("distribution", "1200.00")]
    (period,) = (await market.alpha.get("/supplier/customers/2"))["periods"]
    assert (period["ends"], period["ended_by"]) == ("2026-04-20", "contract")
    assert [await kwh(market.alpha, month) for month in ("04", "05")] == [{"2": 100}, {}]
    await market.api.post("/accounts/2/undo-move", {"reason": "The wrong card."})
    assert (await market.alpha.get("/supplier/customers/2"))["periods"][0]["ends"] is None
