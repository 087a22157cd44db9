"""What every command shares: the options before it, a runtime to work in, and how it reports."""

import gc
import os
import sys
import threading
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeVar

import typer

from core.refusals import Refusal
from core.rules.months import Month
from locales import Language, Text

if TYPE_CHECKING:
    from core.clock import Clock
    from core.runtime import Runtime
    from core.settings import Settings

Result = TypeVar("Result")

_USUAL_COLLECTION = gc.get_threshold()
_WHILE_STARTING = 300_000  # objects before the garbage collector's first pass: more than a start makes

# By command: what stays of it, if it is stopped after its first commit.
_KEPT = {
    "bill": "manners.kept.bill",
    "import": "manners.kept.import",
    "undo": "manners.kept.undo",
    "jobs": "manners.kept.jobs",
}


@dataclass
class Invocation:
    database_url: str | None
    now: str | None
    # Says what stays if the command is stopped now. A command that knows better than `run` sets it.
    kept: Callable[[], Text] | None = None

    def settings(self) -> "Settings":
        from pydantic import ValidationError

        from core.settings import Settings

        try:
            return Settings(database_url=self.database_url) if self.database_url else Settings()
        except ValidationError as error:
            first = error.errors()[0]
            name = "_".join(["luys", *map(str, first["loc"])]).upper()
            cause: Text | str = first["msg"].removeprefix("Value error, ")
            if first["type"] == "string_pattern_mismatch" and name.endswith("_URL"):
                cause = Text("common.not_a_url")
            raise Refusal(Text("common.bad_setting", name=name, cause=cause)) from None

    def clock(self) -> "Clock":
        from core.clock import Clock

        try:
            start = datetime.fromisoformat(self.now) if self.now else None
            if start:
                Month.parse(str(Month.of(start)))  # Its bounds on the year keep dates from overflowing.
            return Clock(start)
        except (ValueError, OverflowError):
            raise Refusal(Text("common.bad_moment", value=self.now), field="now") from None


@contextmanager
def starting() -> Iterator[None]:
    """Keeps the garbage collector off a command's modules: until `started`, and again when the process ends.

    Importing makes many objects and little garbage, and searching them would take a quarter of the start.
    """
    gc.set_threshold(_WHILE_STARTING)
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(*_USUAL_COLLECTION)


def started() -> None:
    """Lets the garbage collector work as usual, on what is made from now on."""
    if gc.get_threshold()[0] == _WHILE_STARTING:
        gc.freeze()
        gc.set_threshold(*_USUAL_COLLECTION)


def run(
    context: typer.Context, work: Callable[["Runtime"], Awaitable[Result]], *, serving: bool = False
) -> Result:
    """Does a command's work in a runtime.

    The `serving` one gets the quicker event loop, and logs for itself that it created the database.
    """
    import asyncio

    from core.runtime import open_runtime
    from core.services.billing.collection.reviewing import review_credited

    invocation: Invocation = context.obj

    async def in_runtime() -> Result:
        async with open_runtime(invocation.settings(), invocation.clock(), review_credited) as runtime:
            if runtime.created and not serving:
                tell(Text("manners.created", url=runtime.database.name))
            opened = runtime.database.commits
            invocation.kept = invocation.kept or (lambda: _kept(context, runtime.database.commits > opened))
            started()
            return await work(runtime)

    async def until_stopped() -> Result:
        try:
            return await in_runtime()
        except asyncio.CancelledError:
            # After Ctrl-C, SQLite's thread may outlive the loop, and print a traceback about that.
            threading.excepthook = lambda _: None
            raise

    if serving and sys.platform != "win32":
        import uvloop

        return uvloop.run(until_stopped())
    return asyncio.run(until_stopped())


def _kept(context: typer.Context, committed: bool) -> Text:
    if not committed or context.params.get("dry_run"):
        return Text("manners.kept.nothing")
    return Text(_KEPT.get(context.command.name or "", "manners.kept.finished"))


def month_argument(written: str) -> Month:
    try:
        return Month.parse(written)
    except ValueError:
        raise Refusal(Text("common.bad_month", value=written), field="month") from None


def language() -> Language:
    """Returns the command line's language.

    It is not read through Settings, since a broken setting has to be reported in some language too.
    """
    return "hy" if os.environ.get("LUYS_CLI_LANGUAGE") == "hy" else "en"


def show(result: Text) -> None:
    typer.echo(result.render(language()))


def tell(message: Text) -> None:
    typer.echo(message.render(language()), err=True)


@contextmanager
def reporting_stops(context: Any) -> Iterator[None]:
    """Says what was kept of a command that Ctrl-C, a full disk or a lost database has stopped."""

    def kept() -> Text:
        return context.obj.kept() if context.obj and context.obj.kept else Text("manners.kept.nothing")

    try:
        yield
    except KeyboardInterrupt:
        tell(Text("manners.interrupted", kept=kept()))
        raise
    except (Refusal, BrokenPipeError, typer.Exit):
        raise
    except Exception as error:
        if not (isinstance(error, OSError) or "sqlalchemy" in sys.modules):
            raise
        from core.storage.database_trouble import outside_cause

        if not (cause := outside_cause(error)):
            raise
        raise Refusal(Text("manners.failed", cause=cause, kept=kept())) from error


@contextmanager
def reporting_refusals() -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        tell(refusal.text)
        sys.exit(1)
