"""Systems other than ours: an old SQLite, and Windows."""

import asyncio
import signal

import pytest
from aiohttp import web

from api.doctor.examination import examine
from api.serving import serve_until_stopped
from core.refusals import Refusal
from core.runtime import open_runtime
from core.settings import Settings
from tests.support.outside import CHECKOUT


async def test_an_old_sqlite_is_refused_with_the_cause(monkeypatch, clock):
    monkeypatch.setattr("sqlite3.sqlite_version_info", (3, 34, 1))
    with pytest.raises(Refusal, match=r"SQLite 3\.34\.1, and Luys needs 3\.35"):
        async with open_runtime(Settings(), clock):
            pass
    found = {name: each async for name, each in examine(Settings(), clock, offline=True)}
    assert (found["database"].level, found["database"].text.key) == ("fault", "hosts.old_sqlite")


async def test_serving_stops_on_ctrl_c_where_the_loop_has_no_signal_handlers(monkeypatch):
    def missing(*_):
        raise NotImplementedError

    handlers = {}
    monkeypatch.setattr(asyncio.get_running_loop(), "add_signal_handler", missing)
    monkeypatch.setattr(signal, "signal", handlers.__setitem__)
    await serve_until_stopped(
        web.Application(), host="127.0.0.1", port=0, on_ready=lambda _: handlers[signal.SIGINT](2, None)
    )
    assert handlers.keys() == {signal.SIGINT, signal.SIGTERM}


def test_no_module_that_windows_lacks_is_imported_at_the_top():
    lacking = {"fcntl", "grp", "pwd", "pty", "resource", "syslog", "termios", "tty", "uvloop"}
    for package in ("api", "bot", "core", "locales", "migrations"):
        for path in (CHECKOUT / package).rglob("*.py"):
            lines = [line for line in path.read_text().splitlines() if line.startswith(("import ", "from "))]
            assert not lacking & {line.split()[1] for line in lines}, path
