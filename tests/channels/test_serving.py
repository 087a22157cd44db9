"""`luys serve` as a process: starting, stopping, dying, and what it writes."""

import json
import re
import socket

import pytest
from aiohttp import ClientSession

from api.channels import check_channel_settings
from api.serving import listening
from core.refusals import Refusal
from core.settings import Settings
from tests.channels.marks import on_postgres, on_sqlite
from tests.photos.meters import wall_photo
from tests.support.bot_api import TOKEN, WEBHOOK_SECRET
from tests.support.customers import PHONE, household, recorded
from tests.support.kannel import INBOUND_KEY, PASSWORD, running_kannel
from tests.support.poison import POISON, claims_poisoned
from tests.support.relay import Relay
from tests.support.serving import Replica
from tests.support.waiting import until

pytestmark = pytest.mark.usefixtures("no_chat_pace")


@pytest.fixture
def replica(tmp_path, clock, proxy, database_url):
    return lambda **settings: Replica(
        tmp_path, clock=clock, proxy=proxy, **{"database_url": database_url, **settings}
    )


async def hears(user, words):
    """Past a reply that is sent again after a crash."""
    while words not in (await user.hears()).text:
        pass


@on_sqlite
async def test_with_no_channel_it_serves_the_rest_runs_the_jobs_and_stops_cleanly(runtime, replica):
    await household(runtime)
    async with replica() as luys, ClientSession(luys.url) as http:
        for path in ("/healthz", "/readyz", "/metrics", "/console/", "/api/v1/openapi.json"):
            async with http.get(path) as response:
                assert response.status == 200, path
        await until(lambda: any(event["event"].startswith("job issue_bills did") for event in luys.events))
        assert await luys.stop() == 0
    assert luys.events[-1]["event"] == "stopped"
    assert [event for event in luys.events if event["level"] == "error"] == []


async def test_a_restart_in_mid_dialog_loses_nothing_nor_what_came_meanwhile(
    runtime, replica, telegram, proxy
):
    await household(runtime)
    user = telegram.user()
    webhook_at = proxy.url if runtime.database.postgres else None
    async with replica(**telegram.settings(webhook_at=webhook_at)) as luys:
        user.shares_contact(PHONE)
        user.says("READ 12270")
        await hears(user, "so far: day 12270")
        assert await luys.stop() == 0
        user.says("4510")
        await luys.start()
        await hears(user, "day 12270, night 4510")
    assert await recorded(runtime) == ["12270 4510"]
    assert sum("so far: day" in heard.text for heard in user.heard) == 1


@on_postgres
async def test_one_replica_polls_at_a_time_and_the_other_takes_over(replica, telegram):
    user = telegram.user()
    async with replica(**telegram.settings()) as first:
        await user.asks("EN")
        async with replica(**telegram.settings()):
            await until(lambda: telegram.calls["setMyCommands"] == 4)
            await user.asks("HY")
            assert telegram.calls["conflict"] == 0
            assert await first.stop() == 0
            assert "Hello" in (await user.asks("EN")).text


@on_sqlite
async def test_the_log_is_json_without_secrets_numbers_or_words_even_when_all_goes_wrong(
    runtime, replica, telegram, proxy, tmp_path
):
    await household(runtime, "7654321")
    user = telegram.user()
    async with (
        running_kannel(tmp_path, luys_at=proxy.url) as operator,
        Relay() as cable,
        claims_poisoned(runtime),
    ):
        kannel_url = operator.settings["kannel_url"]
        settings = operator.settings | telegram.settings(webhook_at=proxy.url)
        async with replica(
            **settings | {"kannel_url": cable.instead_of(kannel_url), "log_level": "DEBUG"}
        ) as luys:
            telegram.fail("sendMessage", 502)
            user.says("LINK 7654321")
            await until(lambda: cable.turned_away)
            cable.targets.append(kannel_url)
            code = re.search(r"\b[0-9]{6}\b", await operator.delivers(PHONE))[0]
            user.says(code)
            telegram.fail("download", 404)
            user.sends_photo(wall_photo(), caption="CLAIM whispered")
            telegram.publish(user.id, "message", {"text": "whispered"})
            operator.texts(PHONE, f"CLAIM {POISON}")
            async with ClientSession(luys.url) as http:
                for path in ("/api/v1/accounts/7654321", f"/whispered?key={INBOUND_KEY}"):
                    (await http.get(path)).close()
            await hears(user, "is registered")
            await until(lambda: "message failed" in luys.output)
            await luys.stop()

    events = {json.loads(line)["event"] for line in luys.output.splitlines()}
    assert events >= {"not sent", "a download failed", "message failed", "request"}
    secrets = [*TOKEN.split(":"), WEBHOOK_SECRET, INBOUND_KEY, PASSWORD, code]
    for private in (*secrets, PHONE[4:], str(user.id), "7654321", "whispered", POISON):
        assert private not in luys.output


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"kannel_url": "http://127.0.0.1/"}, "LUYS_SMS_INBOUND_KEY"),
        (
            {"telegram_token": TOKEN, "telegram_webhook_url": "http://127.0.0.1/"},
            "LUYS_TELEGRAM_WEBHOOK_SECRET",
        ),
        ({"telegram_token": "no token"}, "BotFather"),
        (
            {
                "telegram_token": TOKEN,
                "telegram_webhook_url": "http://127.0.0.1/",
                "telegram_webhook_secret": "a b",
            },
            "only Latin letters",
        ),
    ],
)
def test_a_channel_that_is_half_set_up_stops_the_start(settings, named):
    with pytest.raises(Refusal) as refused:
        check_channel_settings(Settings(**settings))
    assert named in refused.value.text.render("en")


async def test_a_taken_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(Refusal) as refused:
        async with listening(None, host="127.0.0.1", port=taken.getsockname()[1]):
            pass
    assert "already in use" in refused.value.text.render("en")
