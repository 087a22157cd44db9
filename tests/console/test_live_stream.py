"""The stream of changed topics, heard at one replica while another writes."""

import asyncio
from contextlib import asynccontextmanager

import pytest
from sqlalchemy import text

from core.refusals import Refusal
from core.runtime import open_runtime
from core.storage.changes import announce
from core.storage.savepoints import rehearsal
from locales import Text
from tests.support.console import console_server


@asynccontextmanager
async def stream_of(desk):
    async def hear():
        return (await asyncio.wait_for(response.content.readuntil(b"\n\n"), 10)).decode().strip()

    wanted = {"Accept": "text/event-stream"}
    async with desk.session.get(desk.url("/live/events"), headers=wanted) as response:
        assert response.headers["X-Accel-Buffering"] == "no"
        assert await hear() == "data: *"
        yield hear


@pytest.fixture
async def elsewhere(runtime):
    async with open_runtime(runtime.settings, runtime.clock) as other:
        yield other


async def test_only_what_is_committed_is_heard_until_the_session_ends(elsewhere, new_desk, claim):
    desk = await new_desk("Ani")
    async with stream_of(desk) as hear:
        with pytest.raises(Refusal):
            async with elsewhere.write() as tx:
                announce(tx, "refused")
                raise Refusal(Text("live.lost"))
        async with elsewhere.write() as tx:
            announce(tx, "one", "two")
            async with rehearsal(tx):
                announce(tx, "previewed")
        assert await hear() == "data: one two"

        case = await claim("Too much.")
        assert await hear() == f"data: {case.topic} cases counts"

        async with elsewhere.write() as tx:
            announce(tx, *(f"case:{number}" for number in range(5000)))
        assert await hear() == "data: *"

        await desk.send("/sign-out")
        assert await hear() == "event: ended\ndata:"
        assert await hear() == ""


async def test_a_bill_run_says_nothing_and_a_stopping_server_ends_its_streams(elsewhere, new_desk, books):
    async with console_server(elsewhere) as server, stream_of(await new_desk("Ani", at=server)) as hear:
        await books.card("1234567", ("2026-04-01", 1000, 400), ("2026-05-01", 1300, 450))
        await books.run("2026-04")
        async with books.runtime.write() as tx:
            announce(tx, "last")
        assert await hear() == "data: last"
        await server.app.shutdown()
        assert await hear() == ""


@pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
async def test_everything_is_refreshed_after_the_listening_connection_was_cut(runtime, new_desk):
    cut = """SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE datname = current_database() AND query LIKE 'LISTEN%'"""
    async with stream_of(await new_desk("Ani")) as hear:
        async with runtime.write() as tx:
            assert await tx.scalar(text(cut))
        assert await hear() == "data: *"
        async with runtime.write() as tx:
            announce(tx, "again")
        assert await hear() == "data: again"
