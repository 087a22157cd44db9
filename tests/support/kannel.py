"""A real Kannel on loopback, with its fake SMSC standing in for the operator.

It has no route to Yerevan's fixed lines, which begin +37410.
"""

import asyncio
import itertools
import os
import re
import socket
from collections import defaultdict
from contextlib import AsyncExitStack, ExitStack, asynccontextmanager
from pathlib import Path
from urllib.parse import quote_from_bytes, unquote_to_bytes

import pytest
from aiohttp import ClientSession

from tests.support.waiting import PATIENCE_SECONDS, until

INBOUND_KEY = "test-inbound-key"
PASSWORD = "test-sendsms-password"

_BOXES = Path("/usr/sbin")
_SHORT_CODE = "1080"
_LINE = re.compile(rb"\S+ (?P<to>\S+) (?:udh (?P<header>\S+) )?(?P<coding>\S+) (?P<body>.*)", re.DOTALL)


class Operator:
    """The network's side of Kannel. `delivered` has each number's messages, their parts joined."""

    def __init__(self, settings, writer):
        self.settings = settings
        self.delivered = defaultdict(list)
        self.parts = 0
        self._writer = writer
        self._references = itertools.count(1)
        self._incomplete = defaultdict(dict)
        self._read = defaultdict(int)

    def texts(self, sender, text):
        """As a phone sends it, but with the parts of a long one in reverse."""
        body = text.encode("utf-16-be")
        lines = [f"ucs2 {quote_from_bytes(body)}"]
        if text.isascii() and len(text) <= 160:
            lines = [f"text {text}"]
        elif len(body) > 140:
            parts = [body[start : start + 134] for start in range(0, len(body), 134)]
            header = bytes([5, 0, 3, next(self._references), len(parts)])
            lines = [
                f"udh-data {quote_from_bytes(header + bytes([number]))} {quote_from_bytes(part)}"
                for number, part in enumerate(parts, 1)
            ]
        self._writer.write("".join(f"{sender} {_SHORT_CODE} {line}\n" for line in lines[::-1]).encode())

    async def delivers(self, number):
        """The next message to that number."""
        await until(lambda: len(self.delivered[number]) > self._read[number])
        self._read[number] += 1
        return self.delivered[number][self._read[number] - 1]

    async def listen(self, reader):
        while chunk := await reader.read(2**20):
            while not chunk.endswith(b"\n"):
                chunk += await reader.readline()
            # A plain text keeps its line breaks.
            for line in re.split(rb"\n(?=%b )" % _SHORT_CODE.encode(), chunk[:-1]):
                self._take(_LINE.fullmatch(line))

    def _take(self, line):
        self.parts += 1
        to, body = line["to"].decode(), line["body"]
        if line["coding"] != b"text":
            body = _unquoted(body)
        # Each part is decoded alone, as some phones do. The line does not name a part's alphabet.
        text = body.decode("utf-16-be" if b"\x00" in body or b"\x05" in body else "utf-8")
        *_, reference, count, number = _unquoted(line["header"]) if line["header"] else (None, 1, 1)
        parts = self._incomplete[to, reference]
        parts[number] = text
        if len(parts) == count:
            self.delivered[to].append("".join(text for _, text in sorted(parts.items())))
            del self._incomplete[to, reference]


def _unquoted(written):
    return unquote_to_bytes(written.replace(b"+", b" "))


def _configuration(admin, boxes, sendsms, inbound_url, log):
    here = "127.0.0.1"
    groups = {
        "core": [
            f"admin-port = {admin}",
            f"admin-interface = {here}",
            "admin-password = test",
            f"smsbox-port = {boxes}",
            f"smsbox-interface = {here}",
            "dlr-storage = internal",
            "sms-combine-concatenated-mo = true",
        ],
        "smsbox": [
            f"bearerbox-host = {here}",
            f"sendsms-port = {sendsms}",
            f"sendsms-interface = {here}",
            f"log-file = {log}",
            "log-level = 1",
            "mo-recode = true",
            "max-pending-requests = 1",
            "http-request-retry = 100",
            "http-queue-delay = 1",
        ],
        "sendsms-user": [
            "username = luys",
            f"password = {PASSWORD}",
            "max-messages = 10",
            "concatenation = true",
        ],
        "sms-service": [
            "keyword = default",
            "catch-all = true",
            "max-messages = 0",
            f'get-url = "{inbound_url}"',
        ],
    }
    return "".join("\n".join([f"group = {name}", *lines, "\n"]) for name, lines in groups.items())


async def _connect(port):
    async with asyncio.timeout(PATIENCE_SECONDS):
        while True:
            try:
                return await asyncio.open_connection("127.0.0.1", port)
            except ConnectionError:
                await asyncio.sleep(0.05)


def _free_ports(count):
    with ExitStack() as held:
        listeners = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [listener.getsockname()[1] for listener in listeners]


async def _until_the_boxes_have_joined(settings):
    """smsbox opens its port before bearerbox has accepted it, and bearerbox shuffles SMS that come meanwhile.

    Only bearerbox can refuse a number. It routes to a box once it has dealt with that box's first message.
    """
    query = {"username": "luys", "password": PASSWORD, "from": _SHORT_CODE, "to": "+37410000000", "text": "?"}
    async with ClientSession() as session:
        for _ in range(2):
            async with session.get(settings["kannel_url"], params=query) as response:
                assert (await response.text()).startswith("Not routable")


@asynccontextmanager
async def running_boxes(folder, *, luys_at, smsc, ports=None):
    """Runs Kannel with this `smsc` group, and yields the settings for the Luys at that address."""
    if not (_BOXES / "bearerbox").exists():
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Kannel is not installed")
    admin, boxes, sendsms = ports or _free_ports(3)
    file = folder / "kannel.conf"
    inbound_url = f"{luys_at}/sms/kannel/inbound?key={INBOUND_KEY}&id=%I&ts=%T&from=%p&text=%b"
    log = folder / f"smsbox-{sendsms}.txt"
    file.write_text(_configuration(admin, boxes, sendsms, inbound_url, log) + smsc)
    async with AsyncExitStack() as stack:
        for box, port in (("bearerbox", boxes), ("smsbox", sendsms)):
            process = await asyncio.create_subprocess_exec(_BOXES / box, "-v", "4", file)
            stack.push_async_callback(process.wait)
            stack.callback(process.kill)
            (await _connect(port))[1].close()
        # Its port is open sooner, but it cannot take a message yet.
        await until(lambda: b"Connected to bearerbox" in log.read_bytes())
        yield {
            "kannel_url": f"http://127.0.0.1:{sendsms}/cgi-bin/sendsms",
            "kannel_user": "luys",
            "kannel_password": PASSWORD,
            "kannel_callback_url": luys_at,
            "sms_sender": _SHORT_CODE,
            "sms_inbound_key": INBOUND_KEY,
        }


@asynccontextmanager
async def running_kannel(folder, *, luys_at):
    """Yields the `Operator`, whose `settings` are for the Luys at that address."""
    port, *others = _free_ports(4)
    fake = ["group = smsc", "smsc = fake", "smsc-id = fake", f"port = {port}", "our-host = 127.0.0.1"]
    smsc = "\n".join([*fake, 'denied-prefix = "+37410"', ""])
    async with (
        running_boxes(folder, luys_at=luys_at, smsc=smsc, ports=others) as settings,
        AsyncExitStack() as stack,
    ):
        reader, writer = await _connect(port)
        stack.callback(writer.close)
        await _until_the_boxes_have_joined(settings)
        operator = Operator(settings, writer)
        stack.callback(asyncio.create_task(operator.listen(reader)).cancel)
        yield operator
