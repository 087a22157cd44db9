import asyncio

import pytest
from pydantic import SecretStr

from bot.mail import smtp
from bot.workers.outbox import OutboxWorker
from core.services.messaging import deliveries
from core.services.messaging.dispatch import Rate
from tests.solar.street import Street
from tests.support.console import Desk, add_member, console_server
from tests.support.mail_server import mail_server
from tests.support.rest import serving_api

READINGS = (
    ("2026-04-01", 1000, 400),
    ("2026-05-01", 1300, 450),
    ("2026-06-01", 1400, 500),
    ("2026-07-01", 1500, 550),
)


@pytest.fixture
def street(runtime):
    return Street(runtime)


@pytest.fixture
def house(street):
    """Makes cards that use 16,468.00 in April, and 6,472.00 in each of May and June. Today is 5 May."""
    return lambda n, **columns: street.house(
        n, *READINGS, reversible=False, **{"address": "1 Abovyan"} | columns
    )


@pytest.fixture
async def aram(house):
    return await house(1)


@pytest.fixture
async def mail(runtime, monkeypatch):
    """The mail server, to which the real worker is sending."""
    monkeypatch.setattr(deliveries, "FIRST_RETRY_SECONDS", 0.01)
    monkeypatch.setattr(smtp, "PAUSE_SECONDS", 0.01)
    async with mail_server() as server:
        runtime.settings.smtp_url, runtime.settings.mail_from = SecretStr(server.url), "bills@example.com"
        worker = OutboxWorker(runtime, "email", smtp.SmtpSender(runtime), Rate(100))
        running = asyncio.create_task(worker.run())
        yield server
        worker.stop()
        await running


@pytest.fixture
async def api(runtime):
    async with serving_api(runtime) as api:
        yield api


@pytest.fixture
async def desk(runtime):
    async with console_server(runtime) as server:
        await add_member(runtime, "Lilit", "supervisor")
        desk = Desk(server)
        await desk.sign_in("Lilit")
        yield desk
        await desk.session.close()
