"""The calculations answer over HTTP what `luys calc` prints."""

import json

import pytest

from core.services.calc.kinds import CALCULATIONS, calculate, read_json
from tests.support.outside import CHECKOUT

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


async def test_every_worked_case_gets_the_commands_answer(api):
    kinds = set()
    for path in (CHECKOUT / "tests/rules/cases").iterdir():
        kinds.add(path.stem)
        for line in path.read_text().splitlines():
            written = json.dumps(json.loads(line)["input"])
            answer = await api.post(f"/calc/{path.stem}", written.encode())
            assert answer == calculate(path.stem, read_json(written))
    assert len(kinds) >= 7


async def test_each_kind_has_an_example_that_works(api):
    paths = (await api.get("/openapi.json"))["paths"]
    for kind in CALCULATIONS:
        given = paths[f"/api/v1/calc/{kind}"]["post"]["requestBody"]["content"]["application/json"]["example"]
        assert await api.post(f"/calc/{kind}", given) == calculate(kind, given)


async def test_a_tampering_penalty_is_explained_in_armenian(api):
    given = {"cost": "1000", "caused_by": "customer", "agreed": True}
    answer = await api.post("/calc/tampering-penalty", given, headers={"Accept-Language": "hy"})
    assert answer == calculate("tampering-penalty", given, "hy")


async def test_a_wrong_shape_is_400_and_what_the_rules_refuse_is_409(api):
    bill = {"month": "2026-04", "group": "residential", "day": "100"}
    for kind, body, status, field in [
        ("bill", b"month", 400, None),
        ("bill", bill | {"day": "many"}, 400, "day"),
        ("bill", bill | {"group": "cats"}, 400, "group"),
        ("bill", bill | {"nigth": "1"}, 400, "nigth"),
        ("bill", bill | {"day": "-1"}, 409, "day"),
        ("bill", bill | {"month": "1999-01"}, 409, "month"),
        ("deadline", {"received": "yesterday", "days": 5}, 400, "received"),
        ("deadline", {"received": "2026-02-30", "days": 5}, 409, "received"),
        ("deadline", {"received": "2026-02-03"}, 409, "business_days"),
    ]:
        assert (await api.refused("POST", f"/calc/{kind}", body))[::2] == (status, field)
