"""Reading a PostgreSQL URL as libpq does: its hosts, and its parameters put into asyncpg's terms."""

import os
import re
import ssl
from dataclasses import dataclass, field
from urllib.parse import unquote

from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError

from core.refusals import Refusal
from locales import Text

_URL = re.compile(r"(?P<start>[\w+]+://(?:[^:/]*(?::[^@]*)?@)?)(?P<hosts>[^/?]*)(?P<rest>.*)", re.DOTALL)
_HOST = re.compile(r"(?:\[(?P<ipv6>[^\]]+)\]|(?P<name>[^:\[\]]*))(?::(?P<port>[0-9]*))?")
_SSL_MODES = ("disable", "allow", "prefer", "require", "verify-ca", "verify-full")
_TLS_VERSIONS = ("TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3")
_SECONDS_TO_CONNECT, _SECONDS_FOR_ONE_OF_SEVERAL = 60, 5

# asyncpg reads the other PG variables itself.
_VARIABLES = {
    "sslmode": "PGSSLMODE",
    "sslrootcert": "PGSSLROOTCERT",
    "channel_binding": "PGCHANNELBINDING",
    "connect_timeout": "PGCONNECT_TIMEOUT",
    "application_name": "PGAPPNAME",
    "target_session_attrs": "PGTARGETSESSIONATTRS",
}
_OTHER_NAMES = {"ssl": "sslmode", "database": "dbname"}
_CHOICES = {
    "sslmode": _SSL_MODES,
    "channel_binding": ("disable", "prefer", "require"),
    "target_session_attrs": ("any", "read-write", "primary", "read-only", "standby", "prefer-standby"),
    "sslnegotiation": ("postgres", "direct"),
    "ssl_min_protocol_version": _TLS_VERSIONS,
    "ssl_max_protocol_version": _TLS_VERSIONS,
    "gsslib": ("gssapi", "sspi"),
    "keepalives": ("0", "1"),
    "pgbouncer": ("true", "false"),
    "direct_tls": ("true", "True", "1"),
    # Of these, only the values that ask for nothing that asyncpg lacks.
    "gssencmode": ("disable", "prefer"),
    "sslsni": ("1",),
    "sslcertmode": ("allow",),
    "sslcompression": ("0",),
    "client_encoding": ("UTF8", "utf8", "UTF-8", "utf-8", "auto"),
    "load_balance_hosts": ("disable", "random"),
}
_TCP = ("keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count", "tcp_user_timeout")
_NUMBERS = {*_TCP, "connect_timeout", "prepared_statement_cache_size"}
_FOR_THE_DRIVER = {
    *("user", "password", "dbname", "passfile", "service", "krbsrvname", "gsslib", "target_session_attrs"),
    *("sslmode", "sslrootcert", "sslcert", "sslkey", "sslpassword", "sslcrl", "sslnegotiation"),
    *("ssl_min_protocol_version", "ssl_max_protocol_version", "application_name", "options"),
}
_DRIVER_ARGUMENTS = {"command_timeout", "servicefile", "direct_tls"}
_KNOWN = {*_CHOICES, *_NUMBERS, *_FOR_THE_DRIVER, *_DRIVER_ARGUMENTS, "port", "fallback_application_name"}
_UNSUPPORTED = {"require_auth", "requirepeer", "requiressl", "sslcrldir", "hostaddr", "replication"}


@dataclass(frozen=True, slots=True)
class Host:
    """A server's name or socket folder, and its port. What is missing is left to `PGHOST` and `PGPORT`."""

    name: str | None
    port: int | None

    def __str__(self) -> str:
        name = f"[{self.name}]" if ":" in (self.name or "") else self.name or ""
        return f"{name}:{self.port}" if self.port else name


@dataclass(frozen=True, slots=True)
class PostgresAddress:
    name: str  # for people: no password and no parameters
    hosts: tuple[Host, ...]
    parameters: dict[str, str] = field(repr=False)  # those that asyncpg reads from a URL
    arguments: dict[str, str]  # those that it takes only as arguments
    tcp: dict[str, int]
    connect_seconds: int | None  # for each host
    cached_statements: int
    pooled: bool | None  # None leaves it to be found out
    binding_replaced: bool  # whether `verify-full` stands in for `channel_binding=require`


def read_address(written: str) -> PostgresAddress:
    """Reads a URL, and refuses a parameter that is unknown or that cannot be honoured."""
    parts = _URL.fullmatch(written)
    try:
        url = make_url(parts["start"] + parts["rest"] if parts else "")
    except (ArgumentError, ValueError):
        raise Refusal(Text("common.database_url"), field="db") from None
    assert parts
    query = dict(url.normalized_query)
    listed = ",".join(query.pop("host", ())) or parts["hosts"]
    given = {name: os.environ.get(variable) for name, variable in _VARIABLES.items()}
    given |= {"user": url.username, "password": url.password, "dbname": url.database}
    given |= {_OTHER_NAMES.get(name, name): values[-1] for name, values in query.items()}
    asked = {name: value for name, value in given.items() if value}
    as_written = {_OTHER_NAMES.get(name, name): name for name in query}
    for name, value in asked.items():
        _check(name, value, written=as_written.get(name, name))

    hosts = _hosts(listed, asked.get("port", ""))
    several = len(hosts) > 1
    if several and asked.get("target_session_attrs", "any") == "any":
        asked["target_session_attrs"] = "read-write"
    asked.setdefault("application_name", asked.get("fallback_application_name", "luys"))
    binding_replaced = _settle_tls(asked, hosts)
    # A host that loses power closes no connection, so only silence shows that it is gone.
    tcp = {"keepalives": 1, "keepalives_idle": 10, "keepalives_interval": 5, "keepalives_count": 4}
    tcp |= {"tcp_user_timeout": 30_000} if several else {}
    seconds = asked.get("connect_timeout", _SECONDS_FOR_ONE_OF_SEVERAL if several else _SECONDS_TO_CONNECT)
    user = f"{url.username}{':***' if url.password else ''}@" if url.username else ""
    return PostgresAddress(
        name=f"postgresql://{user}{','.join(map(str, hosts))}/{asked.get('dbname', '')}",
        hosts=hosts,
        parameters={name: asked[name] for name in asked.keys() & _FOR_THE_DRIVER},
        arguments={name: asked[name] for name in asked.keys() & _DRIVER_ARGUMENTS},
        tcp=tcp | {name: int(asked[name]) for name in _TCP if name in asked},
        connect_seconds=int(seconds) or None,
        cached_statements=int(asked.get("prepared_statement_cache_size", 100)),
        pooled=asked["pgbouncer"] == "true" if "pgbouncer" in asked else None,
        binding_replaced=binding_replaced,
    )


def _check(name: str, value: str, *, written: str) -> None:
    if name in _UNSUPPORTED:
        raise Refusal(Text("hosts.url.unsupported", name=name), field="db")
    if name not in _KNOWN:
        raise Refusal(Text("hosts.url.unknown", name=name), field="db")
    if name in _CHOICES and value not in _CHOICES[name]:
        raise Refusal(Text("hosts.url.choice", name=written, choices=", ".join(_CHOICES[name])), field="db")
    if name in _NUMBERS and not re.fullmatch("[0-9]{1,9}", value):
        raise Refusal(Text("hosts.url.number", name=name), field="db")


def _hosts(listed: str, ports: str) -> tuple[Host, ...]:
    entries, defaults = listed.split(","), ports.split(",")
    if len(defaults) not in (1, len(entries)) or (len(entries) > 1 and not all(entries)):
        raise Refusal(Text("hosts.url.hosts"), field="db")
    hosts = []
    for entry, default in zip(entries, defaults * len(entries), strict=False):
        found = _HOST.fullmatch(f"[{entry}]" if entry.count(":") > 1 and entry[0] != "[" else entry)
        port = (found and found["port"]) or default
        if not found or (port and not (re.fullmatch("[0-9]{1,5}", port) and 0 < int(port) < 65536)):
            raise Refusal(Text("hosts.url.hosts"), field="db")
        hosts.append(Host(unquote(found["ipv6"] or found["name"]) or None, int(port) if port else None))
    return tuple(hosts)


def _settle_tls(asked: dict[str, str], hosts: tuple[Host, ...]) -> bool:
    """Puts what asyncpg lacks into terms that it has. Tells whether channel binding was replaced.

    Channel binding keeps out a server in the middle. asyncpg has none, so the certificate must do that.
    """
    binding = asked.get("channel_binding") == "require"
    if binding:
        over_tcp = all(host.name and not host.name.startswith("/") for host in hosts)
        if asked.get("sslmode") == "disable" or not over_tcp:
            raise Refusal(Text("hosts.url.binding_needs_tls"), field="db")
        asked["sslmode"] = "verify-full"
        asked.setdefault("sslrootcert", "system")
    if asked.get("sslrootcert") == "system":
        # Anyone can get some certificate from a public authority, so the name has to be checked too.
        if asked.setdefault("sslmode", "verify-full") != "verify-full":
            raise Refusal(Text("hosts.url.system_needs_full"), field="db")
        import certifi

        asked["sslrootcert"] = ssl.get_default_verify_paths().cafile or certifi.where()
    if asked.get("sslmode") in _SSL_MODES[3:]:
        for name in ("sslrootcert", "sslcert", "sslkey", "sslcrl"):
            if name in asked and not (os.path.isfile(asked[name]) and os.access(asked[name], os.R_OK)):
                raise Refusal(Text("hosts.url.file", name=name, path=asked[name]), field="db")
    return binding
