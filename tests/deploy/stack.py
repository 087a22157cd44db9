"""docker-compose.yml as plain processes on loopback.

Commands, settings and configuration come from the real files. Only addresses and paths are replaced.
"""

import asyncio
import os
import socket
import ssl
import subprocess
from contextlib import ExitStack, suppress

from aiohttp import ClientError, ClientSession, TCPConnector

from tests.deploy.files import compose, example_variables, program, read, replaced
from tests.support.command import LUYS, environment
from tests.support.waiting import until

REPLICAS = ("replica-1", "replica-2")
_PORTS = (*REPLICAS, "public", "private", "admin", "boxes", "sendsms", "operator")


class Stack:
    def __init__(self, folder, *, database_url, now):
        self.folder, self._database_url, self._now = folder, database_url, now
        with ExitStack() as held:
            sockets = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in _PORTS]
            self.ports = {name: each.getsockname()[1] for name, each in zip(_PORTS, sockets, strict=True)}
        self.public_url = f"https://127.0.0.1:{self.ports['public']}"
        self.private_url = f"http://127.0.0.1:{self.ports['private']}"
        self.trust = new_certificate(folder)
        self._processes = {}

    async def __aenter__(self):
        self.http = ClientSession(connector=TCPConnector(ssl=self.trust))
        return self

    async def __aexit__(self, *_):
        await self.http.close()
        for process in self._processes.values():
            with suppress(ProcessLookupError):
                os.killpg(process.pid, 9)
            process.wait()

    def fill_in(self, **variables):
        """The operator's .env file."""
        self._variables = example_variables() | {"LUYS_PUBLIC_URL": self.public_url} | variables
        self._services = compose(self._variables)["services"]

    async def migrate(self):
        self._run_luys("migrate")
        assert await self.ended("migrate") == 0, self.log("migrate")

    async def start_replica(self, name):
        self._run_luys(name)
        check = [LUYS[0], *self._on_loopback(name, self._services[name]["healthcheck"]["test"][2:])]
        await self._until_up(name, lambda: self._answers(f"http://127.0.0.1:{self.ports[name]}/healthz"))
        assert await (await asyncio.create_subprocess_exec(*check)).wait() == 0

    async def start_proxy(self):
        places = {
            f"{self._services[name]['networks']['default']['ipv4_address']}:8080": self._address(name)
            for name in REPLICAS
        } | {
            "listen 8443": f"listen {self._address('public')}",
            "listen 8081": f"listen {self._address('private')}",
            " /tmp/": f" {self.folder}/",
            "/run/secrets/": f"{self.folder}/",
        }
        (file := self.folder / "nginx.conf").write_text(replaced(read("deploy/nginx.conf"), places))
        # Started by root, its workers would become a user who cannot enter the test's folder.
        options = "daemon off;" + (" user root;" if os.geteuid() == 0 else "")
        self._run("proxy", [program("nginx"), "-e", "stderr", "-c", file, "-g", options], os.environ)
        await self._until_up("proxy", lambda: self._answers(f"{self.private_url}/readyz"))

    async def start_kannel(self):
        """Returns the streams of an operator's connection to it."""
        program("bearerbox")
        fake = "group = smsc\nsmsc = fake\nsmsc-id = fake\nour-host = 127.0.0.1\n"
        (self.folder / "operator").write_text(f"{fake}port = {self.ports['operator']}\n")
        places = {
            "13000": self.ports["admin"],
            "13001": self.ports["boxes"],
            "13013": self.ports["sendsms"],
            "0.0.0.0": "127.0.0.1",
            "proxy:8081": self._address("private"),
            "/var/spool/kannel": self.folder / "spool",
            "/run/secrets/": f"{self.folder}/",
        }
        script = replaced(read("deploy/kannel/start"), places)
        variables = {name: value or "" for name, value in self._services["kannel"]["environment"].items()}
        self._run("kannel", ["bash", "-c", script], os.environ | variables)
        (await self._until_up("kannel", lambda: _connection(self.ports["sendsms"])))[1].close()
        return await self._until_up("kannel", lambda: _connection(self.ports["operator"]))

    async def stop(self, name):
        """As Docker does: SIGTERM, and the exit status, which must come within the grace period."""
        self._processes[name].terminate()
        return await self.ended(name, seconds=int(self._services[name]["stop_grace_period"].rstrip("s")))

    async def ended(self, name, **patience):
        await until(lambda: self._processes[name].poll() is not None, **patience)
        return self._processes[name].returncode

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def _run_luys(self, name):
        service = self._services[name]
        places = {
            "LUYS_DATABASE_URL": self._database_url,
            "LUYS_DATA_DIR": str(self.folder / "data"),
            "LUYS_KANNEL_CALLBACK_URL": replaced(
                service["environment"]["LUYS_KANNEL_CALLBACK_URL"], {"proxy:8081": self._address("private")}
            ),
        }
        variables = environment() | self._variables | service["environment"] | places
        arguments = self._on_loopback(name, service["command"][1:])
        self._run(name, [*LUYS, "--now", self._now.isoformat(), *arguments], variables)

    def _on_loopback(self, name, words):
        port = str(self.ports.get(name))
        return [word.replace("0.0.0.0", "127.0.0.1").replace("8080", port) for word in words]

    def _run(self, name, command, variables):
        with (self.folder / f"{name}.log").open("a") as log:
            self._processes[name] = subprocess.Popen(
                command, env=variables, cwd=self.folder, stdout=log, stderr=log, start_new_session=True
            )

    async def _until_up(self, name, condition):
        async def up():
            assert self._processes[name].poll() is None, self.log(name)
            return await condition()

        return await until(up, seconds=120, every=0.1)

    async def _answers(self, url):
        with suppress(ClientError):
            async with self.http.get(url) as response:
                return response.ok

    def _address(self, name):
        return f"127.0.0.1:{self.ports[name]}"


async def _connection(port):
    with suppress(ConnectionError):
        return await asyncio.open_connection("127.0.0.1", port)


def new_certificate(folder):
    kind = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes"]
    names = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"]
    files = ["-out", folder / "certificate", "-keyout", folder / "certificate_key"]
    subprocess.run(
        [program("openssl"), "req", "-x509", *kind, *names, *files], check=True, capture_output=True
    )
    return ssl.create_default_context(cafile=folder / "certificate")
