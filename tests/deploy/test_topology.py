"""PostgreSQL, the migration, two replicas, nginx and Kannel together. One start serves all the checks."""

import asyncio
import itertools
import json
import os
from urllib.parse import quote

import pytest
from sqlalchemy import func, select
from yarl import URL

from core.runtime import open_runtime
from core.services.integration.api_keys import SCOPES, create_key
from core.services.staff.sessions import open_session
from core.settings import Settings
from core.storage.changes import announce
from core.storage.tables.messages import inbox, outbox
from tests.deploy.stack import REPLICAS, Stack
from tests.photos.meters import meter_photo
from tests.support.bot_api import WEBHOOK_SECRET, BotApi
from tests.support.console import add_member
from tests.support.customers import PHONE, household, recorded
from tests.support.databases import PostgresDatabase
from tests.support.kannel import INBOUND_KEY, PASSWORD, Operator
from tests.support.waiting import until

CARD = "7654321"


@pytest.fixture
def empty_database():
    if not (server := os.environ.get("LUYS_TEST_POSTGRES_URL")):
        pytest.skip("LUYS_TEST_POSTGRES_URL names no PostgreSQL server")
    with PostgresDatabase(server) as database:
        yield database.url


async def test_the_deployment_serves_and_loses_nothing_while_replicas_stop(empty_database, tmp_path, clock):
    stack = Stack(tmp_path, database_url=empty_database, now=clock.now())
    async with BotApi(trust=stack.trust) as telegram, stack:
        settings = telegram.settings(webhook_at=stack.public_url) | {
            "kannel_url": f"http://127.0.0.1:{stack.ports['sendsms']}/cgi-bin/sendsms",
            "kannel_user": "luys",
            "kannel_password": PASSWORD,
            "sms_sender": "1080",
            "sms_inbound_key": INBOUND_KEY,
        }
        variables = {f"LUYS_{name.upper()}": value for name, value in settings.items()}
        stack.fill_in(POSTGRES_PASSWORD=URL(empty_database).password or "unused", **variables)
        await stack.migrate()
        await asyncio.gather(*map(stack.start_replica, REPLICAS))
        await stack.start_proxy()
        reader, writer = await stack.start_kannel()
        operator = Operator(settings, writer)
        listening = asyncio.create_task(operator.listen(reader))

        async with open_runtime(Settings(database_url=empty_database), clock) as runtime:
            await household(runtime, CARD, language="hy")
            async with runtime.write() as tx:
                secret = (await create_key(tx, name="test", role="agent", scopes=SCOPES)).secret
            stack.http.headers["Authorization"] = f"Bearer {secret}"

            await only_what_is_public_is_served_in_public(stack)
            await an_sms_is_answered_and_its_delivery_reported(operator, runtime)
            await the_longest_sms_passes_the_proxy(stack)
            await a_photo_sent_to_one_replica_is_served_by_both(stack)
            async with await a_stream_of_changes_passes_the_proxy(stack, runtime) as stream:
                await each_replica_stops_under_traffic(stack, telegram, runtime)
                await stream.read()  # It was ended, not cut off.

        # With no replica left, the proxy has a failure to log.
        assert await status(stack, inbound(stack, "last", PHONE, "Ցուցմունք")) == 502
        listening.cancel()
        writer.close()
        assert [await stack.stop(name) for name in ("kannel", "proxy")] == [0, 0]
        hidden = [
            INBOUND_KEY,
            PASSWORD,
            WEBHOOK_SECRET,
            secret,
            CARD,
            PHONE[1:],
            "link-secret",
            quote("Ցուց"),
        ]
        for name in ("proxy", "kannel", *REPLICAS):
            assert [each for each in hidden if each in stack.log(name)] == [], name
        logged = [json.loads(line) for line in stack.log("proxy").splitlines()]
        assert (logged[-1]["area"], logged[-1]["status"]) == ("sms", "502")


async def status(stack, url):
    async with stack.http.get(URL(url, encoded=True), allow_redirects=False) as response:
        return response.status


def inbound(stack, message_id, sender, text):
    query = f"key={INBOUND_KEY}&id={message_id}&from={quote(sender)}&text={quote(text)}"
    return f"{stack.private_url}/sms/kannel/inbound?{query}"


async def count(runtime, table, **columns):
    async with runtime.read() as tx:
        return await tx.scalar(select(func.count()).select_from(table).filter_by(**columns))


async def only_what_is_public_is_served_in_public(stack):
    for path in ("/healthz", "/readyz", "/api/v1/openapi.json", f"/api/v1/accounts/{CARD}"):
        assert await status(stack, stack.public_url + path) == 200, path
    for path in ("/metrics", "/metrics/1", "/api/../metrics", "/sms/kannel/inbound", "/d/link-secret"):
        assert await status(stack, stack.public_url + path) == 404, path
    assert [await status(stack, f"{stack.private_url}/metrics/{number}") for number in (1, 2)] == [200, 200]
    async with stack.http.get(stack.public_url) as response:
        assert str(response.url) == f"{stack.public_url}/console/sign-in"
        assert response.cookies["luys_guest"]["secure"]


async def an_sms_is_answered_and_its_delivery_reported(operator, runtime):
    operator.texts(PHONE, "Ցուցմունք՝ ցերեկ 12270, գիշեր 4510")
    await until(lambda: any("ցերեկ 12270" in text for text in operator.delivered[PHONE]))
    assert await recorded(runtime) == ["12270 4510"]
    await until(lambda: count(runtime, outbox, kind="reply", state="delivered"))


async def the_longest_sms_passes_the_proxy(stack):
    assert await status(stack, inbound(stack, "long", "+37491000002", "֏" * 67 * 255)) == 200


async def a_photo_sent_to_one_replica_is_served_by_both(stack):
    photos = f"/api/v1/accounts/{CARD}/photos"
    # Padded beyond the megabyte at which nginx stops by default.
    content = meter_photo(12270) + bytes(3_000_000)
    async with stack.http.post(f"{stack.public_url}{photos}?read=false", data=content) as response:
        assert response.status == 201
        photo_id = (await response.json())["id"]
    for name in REPLICAS:
        assert await status(stack, f"http://127.0.0.1:{stack.ports[name]}{photos}/{photo_id}/image") == 200


async def a_stream_of_changes_passes_the_proxy(stack, runtime):
    member = await add_member(runtime, "Ani")
    async with runtime.write() as tx:
        cookies = {"luys_session": await open_session(tx, member=member)}
    address = f"{stack.public_url}/console/live/events"
    stream = await stack.http.get(address, cookies=cookies, headers={"Accept": "text/event-stream"})
    async with asyncio.timeout(30):
        await stream.content.readuntil(b"data: *\n\n")
        async with runtime.write() as tx:
            announce(tx, "news")
        assert b"news" in await stream.content.readuntil(b"news")
    return stream


async def each_replica_stops_under_traffic(stack, telegram, runtime):
    """Nobody has to try again: the first attempt of every request succeeds, and each has one effect."""
    users, statuses, done = [], [], asyncio.Event()
    numbers = itertools.count()
    sms_before = await count(runtime, inbox, channel="sms")

    async def chat():
        while not done.is_set():
            users.append(user := telegram.user())
            await user.asks("HELP")

    async def text():
        while not done.is_set():
            # A short code is stored and never answered.
            statuses.append(await status(stack, inbound(stack, next(numbers), "900", "HELP")))
            await asyncio.sleep(0.05)

    async def more_traffic():
        chats, texts = len(users), len(statuses)
        await until(lambda: len(users) > chats + 6 and len(statuses) > texts + 10)

    traffic = asyncio.gather(chat(), chat(), text(), text())
    try:
        await more_traffic()
        assert await stack.stop("replica-1") == 0
        await more_traffic()
        await stack.start_replica("replica-1")
        assert await stack.stop("replica-2") == 0
        await more_traffic()
    finally:
        done.set()
        await traffic

    async def all_sent():
        return not await count(runtime, outbox, channel="telegram", state="waiting")

    await until(all_sent)
    assert await stack.stop("replica-1") == 0
    assert set(statuses) == {200}
    assert await count(runtime, inbox, channel="sms") == sms_before + len(statuses)
    assert telegram.calls["webhook"] == len(users) == await count(runtime, inbox, channel="telegram")
    assert telegram.calls["sendMessage"] - telegram.flooded == await count(
        runtime, outbox, channel="telegram"
    )
