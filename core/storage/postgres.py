"""Connecting to PostgreSQL: finding the primary among its hosts, and fitting in with a pooler before it."""

import logging
import socket
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

from sqlalchemy import event, text
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine
from sqlalchemy.util import await_

from core.storage.postgres_address import Host, PostgresAddress
from locales import Text

if TYPE_CHECKING:
    from asyncpg import Connection

_READ_ONLY = "25006"
_TCP_OPTIONS = {
    "keepalives_idle": "TCP_KEEPIDLE",
    "keepalives_interval": "TCP_KEEPINTVL",
    "keepalives_count": "TCP_KEEPCNT",
    "tcp_user_timeout": "TCP_USER_TIMEOUT",
}

log = logging.getLogger(__name__)


class PostgresServer:
    """Makes an engine's connections.

    A pooler such as PgBouncer may give each transaction another session. Behind one, no prepared statement
    is named or kept, and nothing listens.
    """

    def __init__(self, address: PostgresAddress) -> None:
        self.address = address
        self.pooled = bool(address.pooled)
        self._latest = address.hosts[0]

    def connect_for(self, engine: AsyncEngine) -> None:
        @event.listens_for(engine.sync_engine, "do_connect")
        def connect(dialect: Any, *_: object) -> Any:
            driver = await_(self._connect())

            async def connected() -> "Connection[Any]":
                return driver

            return dialect.loaded_dbapi.connect(
                async_creator_fn=connected,
                prepared_statement_cache_size=0 if self.pooled else self.address.cached_statements,
                prepared_statement_name_func=(lambda: "") if self.pooled else None,
            )

        @event.listens_for(engine.sync_engine, "handle_error")
        def leave_a_former_primary(context: ExceptionContext) -> None:
            if getattr(context.original_exception, "sqlstate", None) == _READ_ONLY:
                context.is_disconnect = True

    async def _connect(self) -> "Connection[Any]":
        """Tries each host in its own time, beginning with the one that last answered."""
        from asyncpg import exceptions

        if self.address.binding_replaced:
            _warn_of_binding()
        passing = (
            OSError,
            exceptions.OperatorInterventionError,
            exceptions.PostgresConnectionError,
            exceptions.TargetServerAttributeNotMatched,
        )
        causes = []
        for host in sorted(self.address.hosts, key=lambda each: each != self._latest):
            try:
                connection = await self._connect_to(host)
            except passing as error:
                cause = str(error) or type(error).__name__
                if isinstance(error, exceptions.TargetServerAttributeNotMatched):
                    cause = f"not {self.address.parameters.get('target_session_attrs')}"
                causes.append(f"{host}: {cause}" if len(self.address.hosts) > 1 else cause)
            else:
                if host != self._latest:
                    log.info("the database answers at %s", host)
                self._latest = host
                return connection
        raise ConnectionError("; ".join(causes))

    async def _connect_to(self, host: Host) -> "Connection[Any]":
        import asyncpg

        pooled = self.pooled
        arguments: dict[str, Any] = {"timeout": self.address.connect_seconds, **self.address.arguments}
        if pooled or not self.address.cached_statements:
            arguments["statement_cache_size"] = 0
        connection: Connection[Any] = await asyncpg.connect(
            f"postgresql://?{urlencode(self.address.parameters)}", host=host.name, port=host.port, **arguments
        )
        try:
            _watch_for_silence(connection, self.address.tcp)
            if pooled or self.address.pooled is False:
                return connection
            # A pooler greets its client with a process id of its own making.
            same = f"SELECT WHERE pg_backend_pid() = {connection.get_server_pid()}"
            if await connection.execute(same, timeout=self.address.connect_seconds) == "SELECT 1":
                return connection
        except BaseException:
            connection.terminate()
            raise
        self.pooled = True
        await connection.close()
        return await self._connect_to(host)


@dataclass(frozen=True, slots=True)
class Durability:
    """What a commit waits for, by the server's settings."""

    read_only: bool
    waits_for_disk: bool
    waits_for_standby: bool
    has_standby: bool


async def durability(connection: AsyncConnection) -> Durability:
    asked = text(
        "SELECT pg_is_in_recovery() OR current_setting('default_transaction_read_only')::boolean,"
        " current_setting('synchronous_commit'), current_setting('synchronous_standby_names'),"
        " EXISTS (SELECT FROM pg_stat_replication)"
    )
    read_only, commit, standbys, has_standby = (await connection.execute(asked)).one()
    waits_for_standby = bool(standbys) and commit not in ("off", "local")
    return Durability(read_only, commit != "off", waits_for_standby, has_standby)


def _watch_for_silence(connection: Any, tcp: dict[str, int]) -> None:
    """Sets libpq's keepalives, as far as the system has them. asyncpg has no argument for them."""
    link = connection._transport.get_extra_info("socket")
    if link is not None and link.family in (socket.AF_INET, socket.AF_INET6):
        link.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, tcp["keepalives"])
        for name, option in _TCP_OPTIONS.items():
            if tcp.get(name) and hasattr(socket, option):
                link.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), tcp[name])


@cache
def _warn_of_binding() -> None:
    log.warning(Text("hosts.binding_replaced").render("en"))
