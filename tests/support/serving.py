"""Real `luys serve` processes, forked like the other commands."""

import json
import tempfile
from pathlib import Path

from tests.support.command import PROCESSES, environment, run_forked
from tests.support.waiting import until


class Replica:
    """`async with Replica(folder, database_url=url) as replica`, and it serves at `replica.url`.

    With a `clock`, each start takes its time from it. With a `proxy`, it is behind that relay while it runs.
    """

    def __init__(self, folder, *, clock=None, proxy=None, **settings):
        self._folder, self._clock, self._proxy = Path(folder), clock, proxy
        self._settings = {"data_dir": self._folder / "data", **settings}
        self._logs = []
        self._process = self.url = None

    async def __aenter__(self):
        try:
            await self.start()
        except BaseException:
            await self.kill()
            raise
        return self

    async def __aexit__(self, *_):
        await self.kill()

    @property
    def pid(self):
        return self._process.pid

    @property
    def output(self):
        """All that it has written, over all of its starts."""
        return "".join(log.read_text() for log in self._logs)

    @property
    def events(self):
        return _events(self.output)

    async def start(self):
        with tempfile.NamedTemporaryFile(dir=self._folder, suffix=".log", delete=False) as file:
            log = Path(file.name)
        self._logs.append(log)
        now = ["--now", self._clock.now().isoformat()] if self._clock else []
        arguments = ([*now, "serve", "--port", "0"], environment(**self._settings), log.parent, log, log)
        self._process = PROCESSES.Process(target=run_forked, args=arguments)
        self._process.start()

        def address():
            assert self._process.is_alive(), log.read_text()
            return next((event["url"] for event in _events(log.read_text()) if "url" in event), None)

        self.url = await until(address)
        if self._proxy:
            self._proxy.targets.append(self.url)

    async def stop(self):
        """SIGTERM. Returns the exit status."""
        self._process.terminate()
        return await self._ended()

    async def kill(self):
        if self._process:
            self._process.kill()
            await self._ended()

    async def _ended(self):
        if self._proxy and self.url in self._proxy.targets:
            self._proxy.targets.remove(self.url)
        await until(lambda: self._process.exitcode is not None)
        return self._process.exitcode


def _events(output):
    return [json.loads(line) for line in output.splitlines() if line.startswith("{") and line.endswith("}")]
