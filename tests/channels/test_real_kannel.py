"""Sending through a real Kannel."""

import asyncio
from urllib.parse import unquote_to_bytes

from aiohttp import ClientSession, web
from aiohttp.test_utils import RawTestServer

from bot.sms.kannel import KannelSender, report_signature
from core.runtime import open_runtime
from core.settings import Settings
from core.storage.outbox import Outgoing
from tests.support.kannel import running_kannel


async def test_a_long_armenian_reply_leaves_whole_and_its_report_is_signed(sqlite_url, clock, tmp_path):
    reports = asyncio.Queue()

    async def take_report(request):
        reports.put_nowait(dict(request.query))
        return web.Response()

    text = "ա" * 66 + "😀 Հաշիվը 1 094,40 ֏ է։" * 4
    async with (
        RawTestServer(take_report) as ours,
        running_kannel(tmp_path, inbound_url=ours.make_url("/")) as kannel,
    ):
        settings = Settings(
            database_url=sqlite_url,
            sms_inbound_key="key",
            kannel_callback_url=str(ours.make_url("/")),
            **kannel.settings,
        )
        async with open_runtime(settings, clock) as runtime, ClientSession() as session, asyncio.timeout(10):
            message = Outgoing(id=7, channel="sms", address="+37491000001", language="hy", text=text)
            await KannelSender(runtime, session).send(message)
            lines = [await kannel.reader.readline() for _ in range(3)]
            report = await reports.get()
    parts = [unquote_to_bytes(line.split()[-1].replace(b"+", b" ")).decode("utf-16-be") for line in lines]
    assert "".join(parts) == text.replace("😀", " 😀", 1)
    assert report == {"id": "7", "status": "1", "signature": report_signature(settings, "7")}
