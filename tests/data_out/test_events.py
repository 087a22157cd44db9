"""The feed of events, and the webhooks that push it."""

import asyncio
import base64
import json
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from aiohttp import ClientSession, web
from aiohttp.test_utils import TestServer
from pydantic import SecretStr
from sqlalchemy import update
from standardwebhooks import Webhook, WebhookVerificationError
from typer.testing import CliRunner

from api.cli import app as cli
from api.event_webhooks import Poster, add_event_webhooks
from core.actors import OPERATOR
from core.refusals import Refusal
from core.services.events.feed import read_events
from core.services.events.webhooks import ALERT_AFTER_FAILURES, progress_of, receivers_in, resume
from core.services.messaging.rehearsals import start_rehearsal, stop_rehearsal
from core.services.readings.meter_state import list_meters
from core.services.readings.submitting import append_reading
from core.services.staff.alerts import list_alerts
from core.settings import Settings
from core.storage.tables.events import webhook_states

SECRET, NEXT_SECRET, OTHER_SECRET = ("whsec_" + base64.b64encode(bytes([n]) * 32).decode() for n in range(3))


async def test_a_cards_life_is_told_in_order_and_a_preview_is_not(api, books):
    cards = b"card,name,phone\n0000001,Ani Secret,+37491000001\n0000002,Aram,\n"
    await api.post("/imports/accounts", cards, dry_run="true")
    assert await api.items("/events") == []
    await api.post("/imports/accounts", cards)
    read = b"card,date,day,night\n0000001,2026-04-01,0,0\n0000001,2026-05-01,100,50\n"
    await api.post("/imports/readings", read)
    await books.run("2026-04")
    paid = {"reference": "R1", "date": "2026-05-05", "amount": "5000"}
    await api.post("/accounts/0000001/payments", paid)
    await api.post("/accounts/0000001/payments", paid)
    reversal = b"reference,card,date,amount,reverses\nR2,0000001,2026-05-05,5000,R1\n"
    await api.post("/imports/payments", reversal)
    case = await api.post("/accounts/0000001/cases", {"kind": "billing_error", "text": "Secret words"})
    await api.post(f"/cases/{case['number']}/add-note", {"text": "Only for staff"})
    await api.post("/imports/readings", b"card,date,day,night\n0000001,2026-05-01,90,50\n")
    await api.post("/imports/accounts", b"card,name\n0000002,Aramayis\n")
    await api.post("/imports/moves", b"card,date,day,night,new_card,name\n0000001,2026-05-05,95,55,3,Nare\n")

    whole = await api.get("/events", limit=1000)
    events = whole["items"]
    assert [each["type"] for each in events[:9]] == [
        *("card.created", "card.created", "reading.recorded", "reading.recorded", "bill.issued"),
        *("payment.received", "payment.reversed", "case.filed", "reading.recorded"),
    ]
    assert {"correction.posted", "penalty.posted", "card.updated", "move.closed", "move.opened"} <= {
        each["type"] for each in events[9:]
    }
    bill = (await api.items("/accounts/0000001/bills"))[-1]
    assert events[4]["card"] == "0000001"
    assert [events[4]["data"][name] for name in ("amount", "due", "day")] == [
        bill["total"],
        bill["due"],
        "100",
    ]
    assert (events[5]["by"], events[5]["data"]["amount"]) == ("api", "-5000.00")
    assert not any(word in json.dumps(whole) for word in ("Secret", "91000001", "Aramayis", "case.note"))
    assert len({each["id"] for each in events}) == len(events)

    assert (whole["next"], whole["cursor"]) == (None, whole["latest"])
    assert await api.items("/events", cursor=whole["cursor"]) == []
    some = await api.items("/events", types="payment, bill.issued", limit=3)
    assert some == events[4:7]
    assert await api.refused("GET", "/events", types="bils") == (409, "events.no_such_type", "types")
    assert await api.refused("GET", "/events", cursor="99999") == (409, "events.cursor_ahead", "cursor")


@pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
async def test_a_transaction_that_commits_late_is_not_passed_by(runtime, books):
    slow_card, quick_card = await books.card("1"), await books.card("2")

    async def read(tx, account, day):
        (meter,) = await list_meters(tx, account_id=account.id)
        taken = {"taken_on": date(2026, 5, 1), "values": {"day": Decimal(day)}, "source": "staff"}
        await append_reading(tx, account_id=account.id, meter_id=meter.id, **taken)

    async def news(after):
        pages = await asyncio.gather(*(read_events(runtime, after=after, limit=50) for _ in range(3)))
        assert pages[0] == pages[1] == pages[2]  # Three readers race to number the same events.
        return [(each.data["id"], each.data["day"]) for each in pages[0].events], pages[0].reached

    start = (await read_events(runtime, after=0, limit=50)).reached
    async with runtime.write() as slow:
        await read(slow, slow_card, 10)
        async with runtime.write() as quick:
            await read(quick, quick_card, 20)
        await read(slow, slow_card, 30)
        seen, cursor = await news(start)
        assert seen == [(2, "20")]
    assert (await news(cursor))[0] == [(1, "10"), (3, "30")]
    assert (await news(start))[0] == [(2, "20"), (1, "10"), (3, "30")]


@asynccontextmanager
async def receiving(runtime, answer, **entry):
    """A receiver on loopback, with the runtime whose settings name it and the requests that it gets."""
    got = []

    async def take(request):
        got.append((request.path, dict(request.headers), await request.read()))
        return await answer(json.loads(got[-1][2] or "{}"))

    app = web.Application()
    app.router.add_route("*", "/{path}", take)
    async with TestServer(app) as server:
        named = [{"name": "billing", "url": str(server.make_url("/hook")), "secret": SECRET, **entry}]
        settings = runtime.settings.model_copy(update={"webhooks": SecretStr(json.dumps(named))})
        yield replace(runtime, settings=settings), got


async def test_webhooks_are_signed_retried_in_order_and_never_redirected(runtime, books):
    refusing = {"B"}

    async def answer(event):
        if event["data"]["reference"] in refusing:
            return web.Response(status=307, headers={"Location": "/elsewhere"})
        return web.Response(status=204)

    async def due_again():
        async with runtime.write() as tx:
            await tx.execute(update(webhook_states).values(due=0))

    def references():
        return [json.loads(body)["data"]["reference"] for _, _, body in got]

    account = await books.card("1")
    await books.pay(account, "2026-05-01", "100", "before")
    chosen = {"secret": f"{SECRET} {NEXT_SECRET}", "types": ["payment"]}
    async with receiving(runtime, answer, **chosen) as (named, got), ClientSession() as session:
        poster, replica = (Poster(named, receivers_in(named.settings)[0]) for _ in range(2))
        await poster.begin()
        for reference in "ABC":
            await books.pay(account, "2026-05-01", "100", reference)
        await asyncio.gather(poster.deliver(session), replica.deliver(session))
        assert not await poster.deliver(session)
        assert references() == ["A", "B"]
        for _ in range(ALERT_AFTER_FAILURES - 1):
            assert await books.look(list_alerts) == []
            await due_again()
            await poster.deliver(session)
        (alert,) = await books.look(list_alerts)
        assert "billing is not taking events (HTTP 307)" in alert.text.render("en")

        refusing.clear()
        await due_again()
        while await replica.deliver(session):
            pass
        assert references() == ["A", *"B" * (ALERT_AFTER_FAILURES + 1), "C"]
        assert await books.look(list_alerts) == []
        assert {path for path, _, _ in got} == {"/hook"}
        assert len({headers["webhook-id"] for _, headers, _ in got}) == 3
        for _, headers, body in got:
            for secret in (SECRET, NEXT_SECRET):
                assert Webhook(secret).verify(body, headers)["id"] == headers["webhook-id"]
            with pytest.raises(WebhookVerificationError):
                Webhook(OTHER_SECRET).verify(body, headers)

        got.clear()
        async with named.write() as tx:
            await resume(tx, "billing", after=0)
        await poster.deliver(session)
        assert references() == ["before", *"ABC"]


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
@pytest.mark.parametrize("listed", [False, True])
async def test_a_rehearsal_holds_back_a_receiver_that_is_not_marked_for_it(runtime, books, listed):
    async def answer(_event):
        return web.Response()

    async with receiving(runtime, answer, rehearsal=listed) as (named, got), ClientSession() as session:
        poster = Poster(named, receivers_in(named.settings)[0])
        await poster.begin()
        async with runtime.write(OPERATOR) as tx:
            await start_rehearsal(tx, recipients=[])
        await books.card("1")
        assert (await poster.deliver(session), len(got)) == (listed, int(listed))
        async with runtime.write(OPERATOR) as tx:
            await stop_rehearsal(tx)
        await poster.deliver(session)
        assert len(got) == 1


async def test_a_receiver_that_never_answers_holds_up_no_writer(runtime, books, monkeypatch):
    monkeypatch.setattr("api.event_webhooks.POLL_SECONDS", 0.01)
    asked, released = asyncio.Event(), asyncio.Event()

    async def answer(_event):
        asked.set()
        await released.wait()
        return web.Response()

    async with receiving(runtime, answer) as (named, _), asyncio.timeout(60):
        add_event_webhooks(app := web.Application(), named)
        async with TestServer(app):
            account = await books.card("1")
            await asked.wait()
            await books.pay(account, "2026-05-01", "100")
            waiting = await books.look(progress_of, name="billing")
            assert (waiting.position, waiting.failures) == (0, 0)  # Its request is still under way.
        released.set()


@pytest.mark.parametrize(
    ("entries", "key"),
    [
        ({"name": "a"}, "events.webhook.bad_setting"),
        ([{"url": None}], "events.webhook.bad_setting"),
        ([{"url": "localhost/hook"}], "events.webhook.bad_url"),
        ([{"secret": "whsec_c2hvcnQ="}], "events.webhook.bad_secret"),
        ([{"secret": "գաղտնաբառ"}], "events.webhook.bad_secret"),
        ([{"types": ["bils"]}], "events.no_such_type"),
        ([{}, {}], "events.webhook.name_twice"),
    ],
)
def test_a_receiver_that_could_not_work_is_refused_without_showing_its_secret(entries, key):
    sound = {"name": "a", "url": "http://localhost/hook", "secret": SECRET}
    written = json.dumps([sound | each for each in entries] if isinstance(entries, list) else entries)
    with pytest.raises(Refusal) as refused:
        receivers_in(Settings(webhooks=written))
    assert refused.value.text.key == key
    assert SECRET not in refused.value.text.render("en")


def test_the_operator_sees_and_moves_a_receiver(sqlite_url, monkeypatch):
    def webhooks(*arguments):
        return CliRunner().invoke(cli, ["--db", sqlite_url, "webhooks", *arguments])

    named = [{"name": "billing", "url": "http://localhost/hook", "secret": SECRET}]
    monkeypatch.setenv("LUYS_WEBHOOKS", json.dumps(named))
    assert "begins when luys serve next starts" in webhooks("list").stdout
    assert webhooks("resume", "biling").exception.text.key == "events.webhook.no_such"
    assert webhooks("resume", "billing", "--after", "9").exception.text.key == "events.cursor_ahead"
    assert "after position 0" in webhooks("resume", "billing").stdout
    assert "billing: delivered up to position 0 of 1" in webhooks("list").stdout
