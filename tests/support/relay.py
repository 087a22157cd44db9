"""A TCP relay on loopback: a proxy before replicas, or a cable to a server that a test can cut."""

import asyncio
import itertools
from contextlib import suppress

from yarl import URL


class Relay:
    """Each connection goes to the next of `targets` that answers. They are URLs, and may change."""

    def __init__(self, *targets):
        self.targets = list(targets)
        self.turned_away = 0
        self._turns = itertools.count()
        self._open = set()
        self._is_cut = False

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._carry, "127.0.0.1", 0, backlog=1024)
        self.port = self._server.sockets[0].getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        return self

    async def __aexit__(self, *_):
        self._server.close()
        self.cut()
        await asyncio.sleep(0)

    def instead_of(self, url):
        return str(URL(url).with_host("127.0.0.1").with_port(self.port))

    def cut(self):
        """Drop every connection, and each new one until `mend`."""
        self._is_cut = True
        for writer in self._open:
            writer.transport.abort()

    def mend(self):
        self._is_cut = False

    async def _carry(self, near_reader, near_writer):
        writers = {near_writer}
        try:
            if (far := await self._connect()) is not None:
                writers.add(far[1])
                self._open |= writers
                if not self._is_cut:
                    await asyncio.gather(pour(near_reader, far[1]), pour(far[0], near_writer))
        finally:
            self._open -= writers
            for writer in writers:
                writer.close()

    async def _connect(self):
        first = next(self._turns) % max(len(self.targets), 1)
        for target in map(URL, [] if self._is_cut else self.targets[first:] + self.targets[:first]):
            with suppress(ConnectionError):
                return await asyncio.open_connection(target.host, target.port or 5432)
        self.turned_away += 1
        return None


async def pour(reader, writer):
    with suppress(ConnectionError):
        while chunk := await reader.read(65536):
            writer.write(chunk)
            await writer.drain()
    writer.close()
