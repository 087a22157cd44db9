"""`luys print-bills`."""

import errno
from functools import partial
from pathlib import Path
from typing import IO, TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import month_argument, run, show
from core.actors import OPERATOR
from core.refusals import Refusal
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()


@commands.command("print-bills")
def print_bills(
    context: typer.Context,
    month: Annotated[str, typer.Argument(metavar="YYYY-MM", help="The bills' settlement month.")],
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="By default paper-bills-YYYY-MM.pdf.")
    ] = None,
) -> None:
    """Write a month's paper bills into one PDF, to print and post."""
    from core.documents.print_file import print_file

    settled = month_argument(month)
    path = output or Path(f"paper-bills-{settled}.pdf")
    unfinished = Path(f"{path}.part")  # Half a file must not reach the printer.

    context.obj.kept = lambda: Text("manners.kept.no_file", path=path)

    async def write(written: IO[bytes], runtime: "Runtime") -> int:
        file = await print_file(runtime, month=settled, actor=OPERATOR)
        async for chunk in file.chunks:
            written.write(chunk)
        return file.bill_count

    try:
        with unfinished.open("wb") as written:
            count = run(context, partial(write, written))
        unfinished.replace(path)
    except OSError as error:
        if error.filename is None and error.errno != errno.ENOSPC:
            raise  # It is the database's trouble, not the file's.
        raise Refusal(Text("mail.print.unwritable", path=str(path), cause=error.strerror)) from None
    finally:
        if unfinished.is_file():
            unfinished.unlink()
    show(Text("mail.print.written", count=count, path=str(path)))
