"""The calculations answer over HTTP what `luys calc` prints."""

import json

import pytest

from core.services.calculations import calculate, read_json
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
