"""One JSON object a line, holding nothing that a customer wrote and no secret.

Libraries put addresses, tokens and values into their messages' arguments and into exceptions.
So a message is logged without its arguments, and an exception by its type and where it was raised.
"""

import json
import logging
import re
import sys
import traceback
from datetime import UTC, datetime
from pathlib import PurePath

from aiohttp import web
from aiohttp.abc import AbstractAccessLogger

_OUR_PACKAGES = ("api", "bot", "core")
_ORDINARY_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime"}
# In case a message has one written in: a bot token, a query string, a phone number or a code.
_SECRET = re.compile(r"\d+:[\w-]{20,}|\?\S+=\S*|\+?\d{6,}")
_PROBES = {"/healthz", "/readyz", "/metrics"}


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        ours = record.name.partition(".")[0] in _OUR_PACKAGES
        event = record.getMessage() if ours else str(record.msg).partition("\n")[0]
        line: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "event": _SECRET.sub("[hidden]", event),
        }
        if ours:
            line |= {name: value for name, value in vars(record).items() if name not in _ORDINARY_FIELDS}
        if record.exc_info and record.exc_info[1]:
            line["errors"] = _errors(record.exc_info[1])
        return json.dumps(line, ensure_ascii=False, default=str)


class AccessLog(AbstractAccessLogger):
    """Logs each request.

    It names the route, not the path, which may hold a card number or a document's secret.
    """

    def log(self, request: web.BaseRequest, response: web.StreamResponse, time: float) -> None:
        try:
            resource = request.match_info.route.resource if isinstance(request, web.Request) else None
        except AssertionError:  # A malformed request never met the router.
            resource = None
        route = resource.canonical if resource else None
        level = logging.DEBUG if route in _PROBES and response.status < 400 else logging.INFO
        about = {
            "method": request.method,
            "route": route,
            "status": response.status,
            "ms": round(time * 1000),
        }
        self.logger.log(level, "request", extra=about)


def log_as_json(level: str) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonLines())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for package in _OUR_PACKAGES:
        logging.getLogger(package).setLevel(level)


def _errors(error: BaseException | None) -> list[dict[str, object]]:
    """Describes an error and its causes for the log."""
    errors: list[dict[str, object]] = []
    while error is not None:
        frames = [
            f"{'/'.join(PurePath(frame.f_code.co_filename).parts[-3:])}:{line} {frame.f_code.co_name}"
            for frame, line in traceback.walk_tb(error.__traceback__)
        ]
        codes = {name: code for name in ("errno", "sqlstate") if (code := getattr(error, name, None))}
        errors.append({"type": type(error).__name__, **codes, "frames": frames})
        error = error.__cause__
    return errors
