"""PostgreSQL servers of a test's own on loopback: a primary, its standby, and PgBouncer before one."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.support.waiting import PATIENCE_SECONDS

# Neither program runs as root.
_OWNER = {"user": "postgres", "group": "postgres", "extra_groups": []} if os.geteuid() == 0 else {}
_SETTINGS = """
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
fsync = off
shared_buffers = 32MB
wal_retrieve_retry_interval = 200ms
"""


def program(name):
    folders = [*sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True), "/usr/sbin"]
    found = shutil.which(name, path=os.pathsep.join([*map(str, folders), os.environ["PATH"]]))
    if not found:
        assert not os.environ.get("CI"), f"{name} is not installed"
        pytest.skip(f"{name} is not installed")
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


class Server:
    def __init__(self, folder, port, process):
        self.folder, self.port, self._process = folder, port, process
        self.url = f"postgresql://postgres@127.0.0.1:{port}/postgres"

    def sql(self, statement):
        return _run("psql", "-XAt", "-c", statement, self.url).strip()

    def wait_for(self, query):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            try:
                if self.sql(query) == "t":
                    return
            except AssertionError:
                assert self._process.poll() is None, (self.folder / "log").read_text()
            assert time.monotonic() < deadline, query
            time.sleep(0.05)

    def set(self, name, value):
        self.sql(f"ALTER SYSTEM SET {name} = '{value}'")
        self.sql("SELECT pg_reload_conf()")
        self.wait_for(f"SELECT current_setting('{name}') = '{value}'")

    def promote(self):
        assert self.sql("SELECT pg_promote()") == "t"

    def crash(self):
        """Every process ends at once, with no checkpoint and nothing more sent to a standby."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()


class Clusters:
    """Makes servers, and removes them all on leaving. Its calls block."""

    def __enter__(self):
        self._stack = ExitStack()
        return self

    def __exit__(self, *_):
        self._stack.close()

    def primary(self, *, certified_for=None):
        """With a name to certify it offers TLS, and `server.crt` in its folder is its own authority."""
        folder, settings = self._folder(), _SETTINGS
        _run(
            "initdb", "-D", folder / "data", "-U", "postgres", "-A", "trust", "-N", "-E", "UTF8", "--locale=C"
        )
        if certified_for:
            key, certificate = folder / "server.key", folder / "server.crt"
            _run(
                *("openssl", "req", "-x509", "-nodes", "-newkey", "rsa:2048", "-subj", "/CN=test"),
                *("-addext", f"subjectAltName={certified_for}", "-keyout", key, "-out", certificate),
            )
            settings += f"ssl = on\nssl_cert_file = '{certificate}'\nssl_key_file = '{key}'\n"
        with (folder / "data/postgresql.conf").open("a") as file:
            file.write(settings)
        return self._postgres(folder)

    def standby(self, *, following_port):
        folder, source = self._folder(), f"postgresql://postgres@127.0.0.1:{following_port}"
        _run("pg_basebackup", "-D", folder / "data", "-d", source, "-R", "-N", "-c", "fast", "--no-manifest")
        return self._postgres(folder)

    def pgbouncer(self, server):
        """In transaction mode. Its few sessions are lent in turn, so a client seldom meets one twice."""
        folder, port = self._folder(), free_port()
        (folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={server.port} user=postgres\n[pgbouncer]\n"
            f"listen_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n"
            "pool_mode = transaction\ndefault_pool_size = 4\nserver_round_robin = 1\n"
        )
        bouncer = self._start(folder, port, "pgbouncer", folder / "pgbouncer.ini")
        self._stack.callback(bouncer._process.kill)
        return bouncer

    def _postgres(self, folder):
        port = free_port()
        return self._start(folder, port, "postgres", "-D", folder / "data", "-p", str(port))

    def _start(self, folder, port, name, *arguments):
        with (folder / "log").open("w") as log:
            process = subprocess.Popen([program(name), *arguments], stderr=log, cwd=folder, **_OWNER)
        server = Server(folder, port, process)
        self._stack.callback(server.crash)
        server.wait_for("SELECT true")
        return server

    def _folder(self):
        """Not under pytest's folder, which only its owner can enter."""
        folder = Path(self._stack.enter_context(tempfile.TemporaryDirectory(prefix="luys-postgres-")))
        if _OWNER:
            shutil.chown(folder, "postgres", "postgres")
        return folder


def _run(name, *arguments):
    variables = {key: value for key, value in os.environ.items() if not key.startswith("PG")}
    if _OWNER:
        variables["HOME"] = "/nonexistent"
    done = subprocess.run(
        [program(name), *arguments], capture_output=True, text=True, cwd="/", env=variables, **_OWNER
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
