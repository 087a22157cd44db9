"""What every command shares: the options before it, a runtime to work in, and how it reports."""

import os
import sys
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, TypeVar

import typer

from core.refusals import Refusal
from core.rules.months import Month
from locales import Language, Text

if TYPE_CHECKING:
    from core.clock import Clock
    from core.runtime import Runtime
    from core.settings import Settings

Result = TypeVar("Result")


@dataclass(frozen=True)
class Invocation:
    database_url: str | None
    now: str | None

    def settings(self) -> "Settings":
        from pydantic import ValidationError

        from core.settings import Settings

        try:
            return Settings(database_url=self.database_url) if self.database_url else Settings()
        except ValidationError as error:
            first = error.errors()[0]
            name = "_".join(["luys", *map(str, first["loc"])]).upper()
            raise Refusal(Text("common.bad_setting", name=name, cause=first["msg"])) from None

    def clock(self) -> "Clock":
        from core.clock import Clock

        try:
            start = datetime.fromisoformat(self.now) if self.now else None
            if start:
                Month.parse(str(Month.of(start)))  # Its bounds on the year keep dates from overflowing.
            return Clock(start)
        except (ValueError, OverflowError):
            raise Refusal(Text("common.bad_moment", value=self.now), field="now") from None


def run(context: typer.Context, work: Callable[["Runtime"], Awaitable[Result]]) -> Result:
    import asyncio

    from core.runtime import open_runtime
    from core.services.billing.collection.reviewing import review_credited

    invocation: Invocation = context.obj

    async def in_runtime() -> Result:
        async with open_runtime(invocation.settings(), invocation.clock(), review_credited) as runtime:
            return await work(runtime)

    return asyncio.run(in_runtime())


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
def reporting_refusals() -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        tell(refusal.text)
        sys.exit(1)
