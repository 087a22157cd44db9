"""A utility that ran release 825d651 installs this one, and carries on."""

import asyncio
import csv
import hashlib
import io
import json
from contextlib import AsyncExitStack, asynccontextmanager
from datetime import datetime
from decimal import Decimal

import pytest
from aiohttp.test_utils import TestClient, TestServer
from sqlalchemy import select

from api.server import create_app
from core.runtime import open_runtime
from core.settings import Settings
from core.storage.tables.messages import outbox
from tests.support.bot_api import BotApi
from tests.support.command import luys
from tests.support.kannel import running_kannel
from tests.support.relay import Relay
from tests.support.rest import Api
from tests.support.transcript import sms
from tests.support.waiting import until

HOME, CLAIMANT, SHOP, PRODUCER, FOUNDER, BY_DAY, BY_NIGHT = (f"10000{n:02}" for n in range(1, 8))
APPLICANT, ELECTRONIC = "1000010", "1000013"
GROUP = FOUNDER, BY_DAY, BY_NIGHT
TELEGRAM_ID = 7000000101


def phone(card):
    return f"+374990000{card[-2:]}"


def released_part(answer, released):
    """The answer without the fields that later releases have added."""
    if isinstance(answer, dict) and isinstance(released, dict):
        return {name: released_part(answer[name], released[name]) for name in released if name in answer}
    if isinstance(answer, list) and isinstance(released, list) and len(answer) == len(released):
        return list(map(released_part, answer, released))
    return answer


@asynccontextmanager
async def serving(runtime, known, **options):
    """The whole application, called with the key that the release gave out."""
    async with TestClient(TestServer(create_app(runtime, scheduler=False, **options))) as client:
        yield Api(runtime, client, known["api_key"])


@pytest.fixture
async def api(runtime, known):
    async with serving(runtime, known, senders={}) as api:
        yield api


@pytest.fixture
def command(database_url, clock):
    async def run(*arguments):
        # In a thread: this process's workers may hold SQLite's write lock, and must go on to release it.
        now = clock.now().isoformat()
        done = await asyncio.to_thread(luys, "--now", now, *arguments, database_url=database_url)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


async def test_it_is_migrated_and_passes_the_check(command, known):
    await command("migrate")
    bills = sum(len(statement["bills"]) for statement in known["statements"].values())
    assert str(bills) in await command("check")
    released = known["statements"][PRODUCER]
    assert released_part(json.loads(await command("statement", PRODUCER, "--json")), released) == released


async def test_statements_and_ledgers_are_the_same(api, known):
    for card, statement in known["statements"].items():
        assert released_part(await api.get(f"/accounts/{card}/statement"), statement) == statement
        ledger = known["ledgers"][card]
        assert released_part(await api.items(f"/accounts/{card}/ledger"), ledger) == ledger


async def test_every_record_can_still_be_read_and_explained(api, known):
    statuses = {path: (await api.send("GET", path)).status for path in known["readable"]}
    assert {path: status for path, status in statuses.items() if status != 200} == {}


async def test_the_photo_and_the_documents_open(api, known, tmp_path):
    digest = hashlib.sha256(await api.get(known["photo"])).hexdigest()
    assert digest in {file.stem for file in (tmp_path / "data").rglob("*.jpg")}
    assert (await (await api.client.get(known["document_link"])).read()).startswith(b"%PDF")
    for path in (f"/accounts/{BY_NIGHT}/bills/2026-02", f"/accounts/{SHOP}/bills/2026-03", "/cases/100016"):
        assert (await api.get(f"{path}/document")).startswith(b"%PDF")


async def test_staff_are_still_signed_in_and_see_every_card_and_case(api, known):
    pages = ["/console/"]
    for card, statement in known["statements"].items():
        pages += [f"/console/cards/{card}", *(f"/console/cases/{c['number']}" for c in statement["cases"])]
    for page in pages:
        response = await api.client.get(page, cookies={"luys_session": known["session"]})
        assert (response.status, "Aram" in await response.text()) == (200, True), page


async def test_the_next_month_is_billed(api, known, clock, command):
    clock.move_to(datetime.fromisoformat("2026-08-04T10:00"))
    readings = io.StringIO()
    writer = csv.DictWriter(readings, ["card", "date", "day", "night", "export_day", "export_night"])
    writer.writeheader()
    writer.writerows(known["august_readings"])
    await api.post("/imports/readings", readings.getvalue().encode())

    await command("bill", "2026-07")

    await command("check")
    july = {}
    for card in (reading["card"] for reading in known["august_readings"]):
        released = known["statements"][card]["bills"]
        *earlier, july[card] = (await api.get(f"/accounts/{card}/statement"))["bills"]
        assert (released_part(earlier, released), july[card]["month"]) == (released, "2026-07")
    # 155 kWh by day and 85 by night: the first 200 in the lowest band, the other 40 at two drams more.
    energy = sum(Decimal(line["amount"]) for line in july[HOME]["lines"] if line["kind"].startswith("energy"))
    assert energy == 155 * Decimal("46.48") + 85 * Decimal("36.48") + 40 * 2
    # The tariff that was loaded just before the upgrade still corrects June.
    assert ("correction", "2026-06") in [(line["kind"], line.get("month")) for line in july[SHOP]["lines"]]
    # The group's billed months keep the sharing that they were billed with.
    assert [line for card in GROUP for line in july[card]["lines"] if line["kind"] == "correction"] == []


async def test_a_month_that_the_release_billed_is_corrected(api, command):
    reading = {"day": "1300", "night": "1029", "source": "staff", "date": "2026-02-01"}
    await api.post(f"/accounts/{BY_DAY}/readings", reading)
    pending = (await api.get(f"/accounts/{BY_DAY}/statement"))["pending"]
    assert [each["month"] for each in pending if each["kind"] == "correction"] == ["2026-01", "2026-02"]
    await command("check")


async def test_the_dialogs_go_on(runtime, api, known):
    async def says(card, words):
        return await sms(runtime, phone(card)).send(words)

    await says(ELECTRONIC, "1600")
    reading, *_ = await api.items(f"/accounts/{ELECTRONIC}/readings")
    assert (reading["registers"]["day"], reading["registers"]["night"]) == ("2300", "1600")

    await says(BY_NIGHT, "Who reads my meter?")
    [case] = await api.items(f"/accounts/{BY_NIGHT}/cases")
    assert (case["kind"], case["text"]) == ("inquiry", "Who reads my meter?")

    await says(APPLICANT, known["codes"][APPLICANT])
    assert [each["status"] for each in await api.items("/applications", card=APPLICANT)] == ["signed"]

    await says(PRODUCER, known["codes"][PRODUCER])
    assert "9999" in str(await api.get(f"/accounts/{PRODUCER}/bank-account"))

    assert "կոդ" in (await says(CLAIMANT, "099 12 34 56")).lower()


async def test_the_queued_messages_are_answered_and_go_out(database_url, clock, known, tmp_path):
    async with AsyncExitStack() as stack:
        enter = stack.enter_async_context
        telegram, proxy = await enter(BotApi()), await enter(Relay())
        customer = telegram.user(TELEGRAM_ID)
        operator = await enter(running_kannel(tmp_path, luys_at=proxy.url))
        settings = Settings(database_url=database_url, **telegram.settings(), **operator.settings)
        runtime = await enter(open_runtime(settings, clock))
        async with runtime.read() as tx:
            fresh = outbox.c.expires_at.is_(None) | (outbox.c.expires_at > tx.now)
            waiting = select(outbox.c.address, outbox.c.text).where(outbox.c.state == "waiting", fresh)
            queued = (await tx.execute(waiting)).all()
        api = await enter(serving(runtime, known))
        proxy.targets.append(str(api.client.make_url("")))

        def heard(address):
            texts = (
                operator.delivered.get(address, []) if "+" in address else [m.text for m in customer.heard]
            )
            return " ".join(" ".join(texts).split())

        assert {address for address, _ in queued} > {str(TELEGRAM_ID), phone(APPLICANT), phone(FOUNDER)}
        await until(lambda: all(" ".join(words.split()) in heard(address) for address, words in queued))
        # The two that waited in the inbox: BILL by SMS, and a button of the open claim dialog.
        await until(lambda: BY_DAY in heard(phone(BY_DAY)) and "owe" in heard(phone(BY_DAY)))
        await until(lambda: "What is wrong" in heard(str(TELEGRAM_ID)))
        customer.presses("See the bill")
        await until(lambda: heard(str(TELEGRAM_ID)).count("10,211.28") > 1)
