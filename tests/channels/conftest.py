"""The whole application on loopback, in the test's own process, between a Bot API server and Kannel."""

from contextlib import AsyncExitStack
from dataclasses import dataclass

import pytest
from aiohttp import ClientSession
from sqlalchemy import select

from api.server import create_app
from api.serving import listening
from core.runtime import Runtime, open_runtime
from core.settings import Settings
from core.storage.tables.messages import inbox, outbox
from tests.support.bot_api import BotApi
from tests.support.customers import PHONE, household
from tests.support.kannel import Operator, running_kannel
from tests.support.relay import Relay
from tests.support.waiting import until


@dataclass
class Service:
    runtime: Runtime
    telegram: BotApi
    operator: Operator | None
    proxy: Relay
    http: ClientSession

    async def customer(self, card="1000001", phone=PHONE, **columns):
        """A household's Telegram user, linked by their contact, with nothing left to read."""
        account = await household(self.runtime, card, phone=phone, **columns)
        user = self.telegram.user()
        user.account = account
        user.shares_contact(phone)
        while not (await user.hears()).buttons:
            pass
        return user

    async def rows(self, table, *columns, **where):
        query = select(*(table.c[name] for name in columns)).filter_by(**where).order_by(table.c.id)
        async with self.runtime.read() as tx:
            return [tuple(row) if len(row) > 1 else row[0] for row in await tx.execute(query)]

    async def settled(self):
        """Once all that was sent to Luys is answered."""

        async def idle():
            if self.telegram.unconfirmed or await self.rows(inbox, "id", state="waiting"):
                return False
            return not await self.rows(outbox, "id", state="waiting")

        await until(idle)


@pytest.fixture
async def telegram():
    async with BotApi() as telegram:
        yield telegram


@pytest.fixture
async def proxy():
    async with Relay() as proxy:
        yield proxy


@pytest.fixture
async def serve(database_url, clock, telegram, proxy, tmp_path):
    async with AsyncExitStack() as stack:

        async def start(*, webhook=True, sms=False, **settings):
            enter = stack.enter_async_context
            operator = await enter(running_kannel(tmp_path, luys_at=proxy.url)) if sms else None
            settings = {
                "database_url": database_url,
                **telegram.settings(webhook_at=proxy.url if webhook else None),
                **(operator.settings if operator else {}),
                **settings,
            }
            runtime = await enter(open_runtime(Settings(**settings), clock))
            url = await enter(listening(create_app(runtime, scheduler=False), host="127.0.0.1", port=0))
            proxy.targets.append(url)
            return Service(runtime, telegram, operator, proxy, await enter(ClientSession(url)))

        yield start


@pytest.fixture
def no_chat_pace(monkeypatch):
    """For tests that are about something else, and would wait a second for each reply."""
    monkeypatch.setattr("bot.workers.running.CHAT_SECONDS", 0.0)
    monkeypatch.setattr("tests.support.bot_api.CHAT_BURST", 1000)
