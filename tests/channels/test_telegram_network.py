"""Telegram on a real network: a webhook that dies, chats that are slowed, a proxy and a local server."""

import asyncio
import ssl
from contextlib import asynccontextmanager
from unittest.mock import AsyncMock

import pytest
from aiogram.exceptions import AiogramError
from aiogram.types import WebhookInfo
from yarl import URL

from api.channels import check_channel_settings
from api.doctor import channels
from bot.telegram.connection import proxy_for
from bot.telegram.registration import Registration
from core.refusals import Refusal
from core.settings import Settings
from core.storage.outbox import Lane, Outgoing, enqueue
from core.storage.pacing import lock_channel
from core.storage.tables.cases import staff_alerts
from core.storage.tables.messages import outbox
from core.storage.tables.photos import photos
from tests.channels.marks import on_sqlite
from tests.channels.test_monitoring import metrics
from tests.channels.test_telegram_sending import queue
from tests.deploy.stack import new_certificate
from tests.going_live.test_doctor import faults
from tests.photos.meters import wall_photo
from tests.support.bot_api import BotApi
from tests.support.relay import pour
from tests.support.waiting import until

pytestmark = on_sqlite


@pytest.fixture
def _watchful(monkeypatch):
    monkeypatch.setattr("bot.telegram.channel.WATCH_SECONDS", 0.05)


async def alerts(service, **where):
    return [wording["en"] for wording in await service.rows(staff_alerts, "wording", **where)]


async def recovered(service, mode):
    async def is_well():
        is_up = (await metrics(service)).get(f"luys_telegram_up {mode}")
        return is_up and not await alerts(service, dismissed_at=None)

    await until(is_well)


@pytest.mark.usefixtures("_watchful")
async def test_a_webhook_that_is_deleted_or_fails_is_seen_and_registered_again(serve, telegram, proxy, clock):
    service, user = await serve(), telegram.user()
    await user.asks("EN")
    telegram.webhook = None
    assert "Բարև" in (await user.asks("HY")).text
    looks = telegram.calls["getWebhookInfo"]
    await until(lambda: telegram.calls["getWebhookInfo"] > looks + 1)
    assert ["was removed or changed" in alert for alert in await alerts(service, dismissed_at=None)] == [True]
    async with service.runtime.write() as tx:
        await tx.execute(staff_alerts.update().values(dismissed_at=tx.now))
    await recovered(service, "webhook")

    proxy.cut()
    user.says("EN")
    [alert] = await until(lambda: alerts(service, dismissed_at=None))
    assert "Connection refused" in alert
    figures = await metrics(service)
    assert (figures["luys_telegram_up webhook"], figures["luys_telegram_pending_updates webhook"]) == (0, 1)
    assert figures["luys_telegram_last_error_timestamp_seconds webhook"] > 0
    assert "Connection refused" in (await faults(service.runtime.settings, clock))["telegram"]

    telegram.webhook["secret_token"] = "set-by-somebody-else"
    proxy.mend()
    await user.hears()
    await recovered(service, "webhook")


@pytest.mark.usefixtures("_watchful")
async def test_with_only_the_token_it_leaves_a_webhook_alone_and_polls_once_that_is_gone(
    serve, telegram, clock
):
    production = telegram.webhook = {"url": f"{telegram.url}/production"}
    service = await serve(webhook=False)
    await until(lambda: telegram.calls["getWebhookInfo"] > 2)
    assert (telegram.webhook, set(telegram.calls)) == (production, {"getWebhookInfo"})
    assert "LUYS_TELEGRAM_TAKE_OVER" in (await alerts(service))[0]
    assert "LUYS_TELEGRAM_TAKE_OVER" in (await faults(service.runtime.settings, clock))["telegram"]
    assert (await metrics(service))["luys_telegram_up polling"] == 0

    telegram.webhook = None
    assert "Hello" in (await telegram.user().asks("EN")).text
    await recovered(service, "polling")


async def test_staff_hear_once_that_telegram_has_long_been_out_of_reach(runtime, monkeypatch):
    async def open_alerts():
        async with runtime.read() as tx:
            return len((await tx.execute(staff_alerts.select().filter_by(dismissed_at=None))).all())

    bot = AsyncMock()
    for patience, expected in ((600, 0), (0, 1)):
        monkeypatch.setattr("bot.telegram.registration.UNREACHABLE_SECONDS", patience)
        registration = Registration(runtime, bot)
        bot.get_webhook_info.side_effect = AiogramError
        for _ in range(2):
            with pytest.raises(AiogramError):
                await registration.look()
        assert await open_alerts() == expected
    bot.get_webhook_info.side_effect = [
        WebhookInfo(url="", has_custom_certificate=False, pending_update_count=0)
    ]
    assert await registration.look()
    assert await open_alerts() == 0


async def test_a_429_holds_only_its_chat_until_many_chats_get_one_together(serve, telegram):
    service, slowed, other = await serve(), telegram.user(), telegram.user()
    telegram.slow_down(slowed, 600)
    await queue(service, slowed, "reply")
    await until(lambda: telegram.calls["sendMessage"])
    await queue(service, other, "1")
    await other.hears()
    await until(lambda: service.rows(outbox, "id", state="sent"))
    await queue(service, slowed, "notice", lane=Lane.NOTICE)
    await queue(service, other, "2", lane=Lane.NOTICE)
    await other.hears()
    assert telegram.calls["sendMessage"] == 3

    crowd = [telegram.user() for _ in range(5)]
    async with service.runtime.write() as tx:
        for user in crowd:
            telegram.slow_down(user, 600)
        to_all = [
            Outgoing(channel="telegram", address=str(each.id), language="en", text="1") for each in crowd
        ]
        await enqueue(tx, to_all)

    async def channel_waits():
        async with service.runtime.read() as tx:
            now, free_at = await lock_channel(tx, "telegram")
        return free_at > now + 500

    await until(channel_waits)


async def test_a_local_servers_files_are_read_from_its_folder(serve, telegram, tmp_path, no_chat_pace):
    telegram.local_folder = tmp_path
    service = await serve()
    user = await service.customer()
    user.sends_photo(wall_photo(), caption="CLAIM the meter is gone")
    assert "is registered" in (await user.hears()).text
    assert len(await service.rows(photos, "id")) == 1
    user.sends_file(bytes(21 * 2**20), "m.jpg", "image/jpeg", size_told=False)
    assert "too large" in (await user.hears()).text
    assert telegram.calls["download"] == 0


@asynccontextmanager
async def company_proxy(to):
    """Yields its address and the requests that it got. It tunnels to one server, whatever is asked."""
    requests = []

    async def tunnel(reader, writer):
        requests.append((await reader.readuntil(b"\r\n\r\n")).decode())
        if "Proxy-Authorization" not in requests[-1]:
            writer.write(b"HTTP/1.1 407 Who is it\r\n\r\n")
            writer.close()
            return
        far_reader, far_writer = await asyncio.open_connection(to.host, to.port)
        writer.write(b"HTTP/1.1 200 OK\r\n\r\n")
        await asyncio.gather(pour(reader, far_writer), pour(far_reader, writer))

    server = await asyncio.start_server(tunnel, "127.0.0.1", 0)
    try:
        yield f"127.0.0.1:{server.sockets[0].getsockname()[1]}", requests
    finally:
        server.close()


async def test_it_goes_through_the_companys_proxy_and_trusts_its_authority(
    serve, database_url, clock, tmp_path, monkeypatch
):
    new_certificate(tmp_path)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "certificate", tmp_path / "certificate_key")
    for name in ("https_proxy", "no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    async with BotApi(serving_tls=tls) as telegram, company_proxy(URL(telegram.url)) as (address, requests):
        settings = Settings(**telegram.settings(), database_url=database_url)
        monkeypatch.setenv("HTTPS_PROXY", address)
        assert "password" in (await faults(settings, clock))["telegram"]
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "certificate_key"))
        assert "doctor.bad_authority" in [each.text.key async for each in channels.channels(settings)]
        monkeypatch.setenv("HTTPS_PROXY", f"http://luys:secret@{address}")
        assert "SSL_CERT_FILE" in (await faults(settings, clock))["telegram"]
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "certificate"))
        assert "telegram" not in await faults(settings, clock)

        requests.clear()
        await serve(webhook=False, **telegram.settings())
        assert "Hello" in (await telegram.user().asks("EN")).text
        assert {tuple(each.split()[:2]) for each in requests} == {("CONNECT", URL(telegram.url).authority)}
        assert "Proxy-Authorization: Basic bHV5czpzZWNyZXQ=" in requests[0]

    assert "HTTPS_PROXY" in (await faults(settings, clock))["telegram"]
    assert proxy_for(URL(telegram.url).with_scheme("http")) is None
    monkeypatch.setenv("HTTPS_PROXY", f"socks5://{address}")
    with pytest.raises(Refusal, match="HTTPS_PROXY"):
        check_channel_settings(settings)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    assert proxy_for(URL(telegram.url)) is None
