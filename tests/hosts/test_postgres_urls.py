"""The URLs of managed PostgreSQL, several hosts, and PgBouncer, against servers of the test's own."""

import asyncio
import os
import socket
import subprocess
from contextlib import aclosing

import asyncpg
import pytest
from sqlalchemy import text

from api.doctor import storage
from core.refusals import Refusal
from core.runtime import open_runtime
from core.settings import Settings
from core.storage.changes import EVERYTHING, ChangeFeed, announce
from core.storage.copying import copy_database
from core.storage.database import Database
from core.storage.database_trouble import is_database_trouble
from core.storage.postgres_address import read_address
from core.storage.schema import stored_revision
from tests.support.books import Books
from tests.support.clusters import Clusters, free_port
from tests.support.outside import CHECKOUT
from tests.support.relay import Relay
from tests.support.rest import serving_api
from tests.support.waiting import until


@pytest.fixture(scope="module")
def clusters():
    with Clusters() as made:
        yield made


@pytest.fixture(scope="module")
def server(clusters):
    return clusters.primary(certified_for="IP:127.0.0.1")


@pytest.fixture
def database_url(sqlite_url):
    return sqlite_url


async def ask(url, query):
    database = Database(url)
    try:
        await stored_revision(database)
        async with database.reading() as connection:
            return tuple((await connection.execute(text(query))).one())
    finally:
        await database.close()


async def doctor(database):
    async with aclosing(storage.postgres(database)) as found:
        return [each.text.key async for each in found]


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("postgres://u:p%40ss@a:1,b:2/luys?password=x", "postgresql://u:***@a:1,b:2/luys"),
        ("postgresql+asyncpg://u:a/b?c@[::1]:5,b/luys?ssl=require", "postgresql://u:***@[::1]:5,b/luys"),
        ("postgresql://u@/luys?host=a:1&host=b:2", "postgresql://u@a:1,b:2/luys"),
        ("postgresql:///?host=a,b&port=1,2&dbname=luys", "postgresql://a:1,b:2/luys"),
        ("postgresql://%2Fsockets/luys", "postgresql:///sockets/luys"),
    ],
)
def test_hosts_are_read_in_each_form_and_shown_without_the_password(written, name):
    assert read_address(written).name == name


@pytest.mark.parametrize(
    ("rest", "named"),
    [
        ("/x?sslmod=require", "does not know: sslmod"),
        ("/x?sslmode=verify", "verify-ca, verify-full"),
        ("/x?ssl=true", "For ssl in"),
        ("/x?connect_timeout=soon", "connect_timeout must be"),
        ("/x?gssencmode=require", "gssencmode"),
        ("/x?require_auth=scram-sha-256", "cannot honour require_auth"),
        ("/x?channel_binding=require&sslmode=disable", "needs TLS"),
        ("/x?sslrootcert=system&sslmode=require", "needs sslmode=verify-full"),
        ("/x?sslmode=require&sslrootcert=no.pem", "no.pem"),
        (":99999/x", "hosts"),
        (",/x", "hosts"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(rest, named):
    with pytest.raises(Refusal, match=named):
        read_address(f"postgresql://u@127.0.0.1{rest}")


async def test_a_managed_url_connects_as_securely_as_it_asks(server, monkeypatch):
    authority = server.folder / "server.crt"
    seen = (
        "SELECT ssl, current_setting('application_name'), current_setting('work_mem')"
        " FROM pg_stat_ssl WHERE pid = pg_backend_pid()"
    )
    usual = "connect_timeout=30&application_name=ours&options=-c%20work_mem%3D7MB&keepalives_idle=30"
    for asked in ("sslmode=verify-full&channel_binding=prefer", "sslmode=require&channel_binding=require"):
        url = f"{server.url}?{asked}&sslrootcert={authority}&{usual}"
        assert await ask(url, seen) == (True, "ours", "7MB")
        with pytest.raises(Refusal, match="certificate"):
            await ask(url.replace("127.0.0.1", "localhost"), seen)
    bound = f"{server.url}?sslmode=require&channel_binding=require"
    with pytest.raises(Refusal, match="certificate"):
        await ask(bound, seen)
    monkeypatch.setenv("SSL_CERT_FILE", str(authority))
    assert await ask(bound, seen) == (True, "luys", "4MB")
    database = Database(bound)
    assert await doctor(database) == ["hosts.binding_replaced"]
    await database.close()


async def test_the_doctor_sees_that_commits_wait_for_a_standby_that_is_not_there(server):
    async def standby_is(name):
        connection = await asyncpg.connect(host="127.0.0.1", port=server.port, user="postgres")
        await connection.execute(f"ALTER SYSTEM SET synchronous_standby_names = '{name}'")
        await connection.execute("SELECT pg_reload_conf()")
        await connection.close()

    database = Database(server.url)
    try:
        await standby_is("gone")
        assert await until(lambda: doctor(database)) == ["hosts.doctor.standby_away"]
    finally:
        await standby_is("")
        await database.close()


async def test_hosts_that_are_down_silent_or_read_only_are_passed_over(server):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        ports = (free_port(), silent.getsockname()[1], server.port)
        hosts = ",".join(f"127.0.0.1:{port}" for port in ports)
        database = Database(f"postgresql://postgres@{hosts}/postgres?connect_timeout=2")
        assert await doctor(database) == ["hosts.doctor.no_standby"]
        await database.close()
    reading_only = f"postgresql://postgres@{hosts}/postgres?options=-c%20default_transaction_read_only%3Don"
    with pytest.raises(Refusal, match=f"{server.port}: not read-write") as refused:
        await ask(reading_only, "SELECT 1")
    assert is_database_trouble(refused.value)


async def test_all_works_through_pgbouncer_but_the_backup_which_says_why(clusters, server, runtime, clock):
    server.sql("CREATE DATABASE pooled")
    direct, url = (
        each.url.removesuffix("postgres") + "pooled" for each in (server, clusters.pgbouncer(server))
    )
    card = await Books(runtime).card("1", ("2026-04-01", 0, 0), ("2026-05-01", 150, 60))
    async with runtime.read() as tx:
        await copy_database(tx, Database(url), lambda *_: None)
    async with open_runtime(Settings(database_url=url), clock) as pooled:
        books = Books(pooled)
        await books.run("2026-04")
        assert {len(bills) for bills in await asyncio.gather(*(books.bills(card) for _ in range(8)))} == {1}
        async with serving_api(pooled) as api:
            assert b"2026-04" in await api.get("/exports/bills")
        assert await doctor(pooled.database) == ["hosts.doctor.pooled"]
        feed = ChangeFeed(pooled.database)
        with pytest.MonkeyPatch.context() as patch, feed.subscription() as subscription:
            patch.setattr("core.storage.changes._POOLED_SECONDS", 0.01)
            for _ in range(2):
                assert await subscription.take(within_seconds=60) == {EVERYTHING}
        await feed.close()

    def back_up(address):
        variables = os.environ | {"LUYS_DATABASE_URL": address, "LUYS_DATA_DIR": "."}
        return subprocess.run(
            [CHECKOUT / "deploy/backup", "copy"], env=variables, capture_output=True, text=True
        )

    assert "PgBouncer" in back_up(url).stderr
    several = direct.replace("@", f"@127.0.0.1:{free_port()},") + "?ssl=require&connect_timeout=30"
    assert (done := back_up(several)).returncode == 0, done.stderr

    async with Relay(direct) as cable:
        secured = cable.instead_of(direct) + f"?sslmode=verify-full&sslrootcert={server.folder}/server.crt"
        async with open_runtime(Settings(database_url=secured), clock) as plain, serving_api(plain) as api:
            feed = ChangeFeed(plain.database)
            with feed.subscription() as subscription:
                await subscription.take(within_seconds=60)
                async with plain.write() as tx:
                    announce(tx, "alerts")
                assert await subscription.take(within_seconds=60) == {"alerts"}
            await feed.close()
            # A client repeats a 500. It would take a 400 as final.
            cable.cut()
            for _ in range(2):
                assert (await api.refused("GET", "/accounts/1"))[:2] == (500, "api.internal")
