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
from core.imports.importing import KINDS
from core.services.integration.api_keys import SCOPES
from tests.contracts.applicants import filled_in, signed
from tests.rest import sample
from tests.support.rest import Api

LONGER = os.environ.get("LUYS_TEST_SCHEMATHESIS", "").split()
QUICK = ["--max-examples", "3", "--seed", "1"]

# Made-up cards and cases would seldom get past a 404.
CONFIG = """
hooks = {hooks!r}
headers = {{ Authorization = "Bearer {key}" }}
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
include-path-regex = "/v1/supplier/"
headers = {{ Authorization = "Bearer {supplier_key}" }}
[[operations]]
include-path-regex = "/applications/"
parameters = {{ "path.number" = {{ dictionary = "applications", probability = 0.9 }} }}
"""
IDS = ("reading_id", "photo_id", "message_id", "alert_id", "penalty_id", "link_id", "note_id")
PINNED = """
[[operations]]
include-path-regex = "{paths}"
parameters = {{ "path.{name}" = {value!r} }}
"""


async def pinned_records(api, books):
    """Settings that send the routes of rarer records to one that they can act on."""
    await sample.add_the_rarer_records(api, books)
    await api.post("/policies", {"name": "post.postage", "value": "100"})
    await api.post("/imports/accounts", b"card,name\n6000003,Never read")
    await api.post("/imports/readings", b"card,date,day,night\n7000004,2026-05-10,150,0")
    move_in = await signed(await filled_in(books.runtime))
    pins = []
    # A case of its own for each, since the run soon withdraws those that it knows.
    for act in ("extend", "escalate", "change-kind", "briefing", "preview-decision", "decide"):
        case = await api.post("/accounts/7000004/cases", {"kind": "billing_error", "text": f"To {act}."})
        pins.append((f"/cases/.number./{act}$", "number", case["number"]))
    pins += [
        ("/conversations/.conversation_id./take$", "conversation_id", 2),
        ("/accounts/.card./conversations$", "card", "7000004"),
        # Not the papers: a pin would undo the bad number in a request that has two parameters.
        ("/move-ins/.number.(/[a-z-]+)?$", "number", move_in.case.number),
        ("/connections/.number", "number", (await api.items("/connections"))[0]["number"]),
        ("/(surplus|bank-account|netting)", "card", sample.PRODUCER),
        ("/disconnection", "card", "7000003"),
        ("/(correct-handover|undo-move)$", "card", "6000001"),
        ("/approvals/.approval_id", "approval_id", "1"),
        ("/outages/.outage_id", "outage_id", 1),
        ("/conversations/.conversation_id", "conversation_id", 1),
        ("/files/", "file_id", 1),
        ("/sentences/", "sentence_id", 1),
        ("/unmatched-payments/", "unmatched_id", 1),
    ]
    for kind in KINDS:
        latest = max(each["id"] for each in await api.items(f"/imports/{kind}"))
        pins.append((f"/imports/{kind}/", "import_id", latest))
    return "".join(PINNED.format(paths=paths, name=name, value=value) for paths, name, value in pins)


@pytest.mark.parametrize("database_url", ["sqlite", "postgres"] if LONGER else ["sqlite"], indirect=True)
async def test_schemathesis_finds_no_failure(api, books, tmp_path):
    await sample.fill(books, api)
    made = await api.post("/api-keys", {"name": "schemathesis", "role": "admin", "scopes": SCOPES})
    await api.put("/suppliers/alpha", {"name": "Alpha", "licence": "Sample", "contacts": "alpha.example"})
    supplier = await api.post("/api-keys", {"name": "alpha", "scopes": ["supplier"], "supplier": "alpha"})
    cases = [case["number"] for case in await api.items("/cases", status="any")]
    ids = "\n".join(f'"path.{name}" = {{ dictionary = "ids", probability = 0.7 }}' for name in IDS)
    applications = [each["number"] for each in await api.items("/applications")]
    pinned = await pinned_records(api, books)
    hooks = str(Path(__file__).with_name("schemathesis_hooks.py"))
    (tmp_path / "schemathesis.toml").write_text(
        CONFIG.format(
            hooks=hooks,
            key=made["secret"],
            supplier_key=supplier["secret"],
            cards=[*sample.CARDS, *sample.APPLICANTS],
            cases=cases,
            applications=applications,
            ids=ids,
        )
        + pinned
    )
    api.answered.clear()

    run = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "schemathesis.cli", "--no-color", "run"),
        str(api.client.make_url(f"{PREFIX}/openapi.json")),
        *("--checks", "all", "--request-timeout", "120"),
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
