"""A mobile operator's SMPP 3.4 server on loopback, as much of one as Kannel's transceiver needs.

It writes a message's id in hexadecimal when it accepts it, and in decimal in the receipt.
"""

import asyncio
import itertools
import re
import struct
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from io import BytesIO

from tests.support.outside import CHECKOUT

_SUBMIT, _DELIVER, _BIND, _RESPONSE = 0x04, 0x05, 0x09, 0x80000000
_HEADER = struct.Struct(">IIII")  # length, command, status, sequence
_HAS_HEADER, _IS_RECEIPT, _UCS2 = 0x40, 0x04, 8


@dataclass(frozen=True)
class Part:
    to: str
    text: str
    valid_until: datetime | None
    at: float


class SmppServer:
    """`async with SmppServer() as operator`. It hangs up on Kannel until `is_up` is set."""

    def __init__(self):
        self.parts, self.is_up, self.link = [], False, None
        self._ids = itertools.count(0xA1B2C3)

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", 0)
        return self

    async def __aexit__(self, *_):
        self._server.close()

    def smsc_group(self, **changes):
        """The example that Luys ships, filled in for this server."""
        port = self._server.sockets[0].getsockname()[1]
        values = {"host": "127.0.0.1", "port": port, "smsc-username": "luys", "smsc-password": "test"}
        group = (CHECKOUT / "deploy/kannel/operator.example.conf").read_text()
        for name, value in (values | changes).items():
            group, count = re.subn(rf"(?m)^{name} =.*$", f"{name} = {value}", group)
            assert count == 1, name
        return group + "reconnect-delay = 1\n"

    def texts(self, sender, text):
        self._deliver(sender, 0, _UCS2, text.encode("utf-16-be"))

    async def _serve(self, reader, writer):
        with suppress(asyncio.IncompleteReadError, ConnectionError):
            while self.is_up:
                length, command, _, sequence = _HEADER.unpack(await reader.readexactly(_HEADER.size))
                body = await reader.readexactly(length - _HEADER.size)
                if command == _BIND:
                    self.link = writer
                    self._write(_BIND | _RESPONSE, sequence, b"operator\0")
                elif command == _SUBMIT:
                    self._accept(BytesIO(body), sequence)
                elif not command & _RESPONSE:
                    self._write(command | _RESPONSE, sequence, b"")
        writer.close()

    def _accept(self, body, sequence):
        def string(skipping=0):
            body.read(skipping)
            return b"".join(iter(lambda: body.read(1), b"\0")).decode()

        _service, _sender, to = string(), string(2), "+" + string(2)
        kind = body.read(3)[0]
        _scheduled, validity = string(), string()
        wants_receipt, _, coding, _, length = body.read(5)
        content = body.read(length)
        if kind & _HAS_HEADER:
            content = content[content[0] + 1 :]
        until = datetime.strptime(validity, "%y%m%d%H%M%S000+").replace(tzinfo=UTC) if validity else None
        text = content.decode("utf-16-be" if coding == _UCS2 else "latin-1")
        self.parts.append(Part(to, text, until, time.monotonic()))
        number = next(self._ids)
        self._write(_SUBMIT | _RESPONSE, sequence, b"%x\0" % number)
        if wants_receipt:
            dates = "submit date:2605051000 done date:2605051000"
            receipt = f"id:{number} sub:001 dlvrd:001 {dates} stat:DELIVRD err:000 text:"
            self._deliver(to, _IS_RECEIPT, 0, receipt.encode())

    def _deliver(self, sender, kind, coding, content):
        addresses = b"\0\1\1%b\0\0\0%b\0" % (sender.lstrip("+").encode(), b"1080")
        options = bytes([kind, 0, 0, 0, 0, 0, 0, coding, 0, len(content)])
        self._write(_DELIVER, next(self._ids), addresses + options + content)

    def _write(self, command, sequence, body):
        self.link.write(_HEADER.pack(_HEADER.size + len(body), command, 0, sequence) + body)
