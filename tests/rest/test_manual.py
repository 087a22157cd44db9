"""The manual's examples are run, in order."""

import json
import re

from api.rest.app import PREFIX
from core.services.integration.api_keys import SUBJECTS
from tests.support.cases import billed_card
from tests.support.outside import CHECKOUT

MANUAL = (CHECKOUT / "docs/api.md").read_text()


def shown_part(answer, shown):
    if isinstance(shown, dict):
        return {name: shown_part(answer[name], part) for name, part in shown.items()}
    if isinstance(shown, list):
        return [shown_part(*pair) for pair in zip(answer, shown, strict=True)]
    return answer


async def test_each_example_gets_the_answer_shown(api, runtime):
    await billed_card(runtime)
    examples, number = re.findall(r"```http\n(.*?)```", MANUAL, re.DOTALL), "CASE"
    assert len(examples) >= 7
    for example in examples:
        head, *body, shown = example.split("\n\n")
        request, *headers = head.replace("CASE", number).splitlines()
        method, path = request.split()
        response = await api.send(
            method,
            path.removeprefix(PREFIX),
            body[0].encode() if body else None,
            headers=dict(header.split(": ") for header in headers),
        )
        answer = await response.json()
        number = answer.get("number", number)
        status, fields = shown.replace("CASE", number).split(" ", 1)
        assert response.status == int(status), answer
        assert shown_part(answer, json.loads(fields)) == json.loads(fields)


def test_every_scope_is_listed():
    assert tuple(re.findall(r"^\| `(\w+)` \|", MANUAL, re.MULTILINE)) == SUBJECTS
