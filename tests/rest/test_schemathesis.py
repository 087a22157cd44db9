"""Schemathesis, with all its checks, against the served document and a database with records in it.

`LUYS_TEST_SCHEMATHESIS="--max-examples 50 --seed 7"` makes a longer run, and on PostgreSQL too.
"""

import asyncio
import os
import sys
from collections import Counter, defaultdict
from pathlib import Path

import pytest

from api.rest.app import PREFIX, all_operations
from core.services.integration.api_keys import SCOPES
from tests.rest import sample
from tests.support.rest import Api

LONGER = os.environ.get("LUYS_TEST_SCHEMATHESIS", "").split()
QUICK = ["--max-examples", "3", "--seed", "1"]

# Made-up cards and cases would seldom get past a 404.
CONFIG = """
hooks = {hooks!r}
[cache]
enabled = false
[dictionaries]
cards = {{ values = {cards} }}
cases = {{ values = {cases} }}
applications = {{ values = {applications} }}
months = {{ values = ["2026-03", "2026-04"] }}
ids = {{ values = [1, 2, 3] }}
[parameters]
"path.card" = {{ dictionary = "cards", probability = 0.9 }}
"path.number" = {{ dictionary = "cases", probability = 0.9 }}
"path.month" = {{ dictionary = "months", probability = 0.9 }}
{ids}
[[operations]]
include-path-regex = "/applications/"
parameters = {{ "path.number" = {{ dictionary = "applications", probability = 0.9 }} }}
"""
IDS = ("reading_id", "photo_id", "message_id", "alert_id", "penalty_id", "link_id")


@pytest.mark.parametrize("database_url", ["sqlite", "postgres"] if LONGER else ["sqlite"], indirect=True)
async def test_schemathesis_finds_no_failure(api, books, tmp_path):
    await sample.fill(books, api)
    made = await api.post("/api-keys", {"name": "schemathesis", "role": "admin", "scopes": SCOPES})
    cases = [case["number"] for case in await api.items("/cases", status="any")]
    ids = "\n".join(f'"path.{name}" = {{ dictionary = "ids", probability = 0.7 }}' for name in IDS)
    applications = [each["number"] for each in await api.items("/applications")]
    hooks = str(Path(__file__).with_name("schemathesis_hooks.py"))
    (tmp_path / "schemathesis.toml").write_text(
        CONFIG.format(
            hooks=hooks,
            cards=[*sample.CARDS, *sample.APPLICANTS],
            cases=cases,
            applications=applications,
            ids=ids,
        )
    )
    api.answered.clear()

    run = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "schemathesis.cli", "--no-color", "run"),
        str(api.client.make_url(f"{PREFIX}/openapi.json")),
        *(
            "--header",
            f"Authorization: Bearer {made['secret']}",
            "--checks",
            "all",
            "--request-timeout",
            "120",
        ),
        *("--generation-database", "none", "--suppress-health-check", "too_slow"),
        *(LONGER or QUICK),
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.STDOUT,
    )
    try:
        report = (await run.communicate())[0].decode()
    finally:
        if run.returncode is None:
            run.kill()
    print(report)

    statuses = defaultdict(Counter)
    for method, path, status in api.answered:
        statuses[method, path][status] += 1
    operations = [(operation.method, PREFIX + operation.path) for operation in all_operations()]
    unreached = {each: dict(statuses[each]) for each in operations if min(statuses[each], default=999) >= 300}
    print(
        f"{len(api.answered)} requests. No success on {len(unreached)} of {len(operations)}:",
        *unreached.items(),
        sep="\n",
    )
    assert run.returncode == 0
    assert (await Api(api.runtime, api.client, made["secret"]).send("GET", "/tariffs")).status == 200
    assert len(unreached) < len(operations) / 3
