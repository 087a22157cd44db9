"""A real Kannel on loopback, with its fake SMSC standing in for the operator."""

import asyncio
import os
import socket
from contextlib import AsyncExitStack, ExitStack, asynccontextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

_BOXES = Path("/usr/sbin")


def _configuration(admin, boxes, smsc, sendsms, inbound_url):
    here = "127.0.0.1"
    groups = {
        "core": [
            f"admin-port = {admin}",
            f"admin-interface = {here}",
            "admin-password = test",
            f"smsbox-port = {boxes}",
            f"smsbox-interface = {here}",
            "dlr-storage = internal",
        ],
        "smsc": ["smsc = fake", "smsc-id = fake", f"port = {smsc}", f"our-host = {here}"],
        "smsbox": [
            f"bearerbox-host = {here}",
            f"sendsms-port = {sendsms}",
            f"sendsms-interface = {here}",
            "mo-recode = true",
        ],
        "sendsms-user": ["username = luys", "password = test", "max-messages = 10", "concatenation = true"],
        "sms-service": [
            "keyword = default",
            "catch-all = true",
            "max-messages = 0",
            f'get-url = "{inbound_url}"',
        ],
    }
    return "".join("\n".join([f"group = {name}", *lines, "\n"]) for name, lines in groups.items())


async def _connect(port):
    async with asyncio.timeout(15):
        while True:
            try:
                return await asyncio.open_connection("127.0.0.1", port)
            except ConnectionError:
                await asyncio.sleep(0.05)


@asynccontextmanager
async def running_kannel(folder, *, inbound_url):
    """Yields `settings` for Luys, and the operator's side as a `reader` and a `writer` of lines."""
    if not (_BOXES / "bearerbox").exists():
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Kannel is not installed")
    with ExitStack() as held:
        ports = [
            held.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(4)
        ]
    _, boxes, smsc, sendsms = ports
    file = folder / "kannel.conf"
    file.write_text(_configuration(*ports, inbound_url))
    async with AsyncExitStack() as stack:
        for box, port in (("bearerbox", boxes), ("smsbox", sendsms)):
            process = await asyncio.create_subprocess_exec(_BOXES / box, "-v", "4", file)
            stack.push_async_callback(process.wait)
            stack.callback(process.kill)
            (await _connect(port))[1].close()
        reader, writer = await _connect(smsc)
        stack.callback(writer.close)
        url = f"http://127.0.0.1:{sendsms}/cgi-bin/sendsms"
        settings = {"kannel_url": url, "kannel_user": "luys", "kannel_password": "test", "sms_sender": "1080"}
        yield SimpleNamespace(settings=settings, reader=reader, writer=writer)
