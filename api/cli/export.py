"""`luys export`."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import aclosing, contextmanager
from functools import partial
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO, TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import month_argument, run, tell
from core.actors import OPERATOR
from core.refusals import Refusal
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()

_KINDS = "accounts, readings, bills, payments, ledger, debts, totals, or another. A wrong one lists them all."


@commands.command("export")
def export(
    context: typer.Context,
    kind: Annotated[str, typer.Argument(metavar="KIND", help=_KINDS)],
    month: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="Only that month's.")] = None,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A .csv or .xlsx file, in place of standard output.")
    ] = None,
) -> None:
    """Write cards, readings, bills, payments, the ledger, debts or a month's totals as CSV or XLSX."""
    from core.exports.export import Selection
    from core.exports.exporting import begin_export

    selection = Selection(month=None if month is None else month_argument(month))
    ending = output.suffix.lower() if output else ".csv"
    if ending not in (".csv", ".xlsx"):
        raise Refusal(Text("export.bad_ending", path=str(output)), field="output")

    async def write(written: IO[bytes], runtime: "Runtime") -> int:
        file = await begin_export(runtime, OPERATOR, kind, selection, "csv" if ending == ".csv" else "xlsx")
        async with aclosing(file.chunks()) as chunks:
            async for chunk in chunks:
                written.write(chunk)
        written.flush()
        return file.row_count

    try:
        if output is None:
            run(context, partial(write, sys.stdout.buffer))
            return
        with _whole_or_absent(output) as written:
            count = run(context, partial(write, written))
    except OSError as error:
        if error.filename is None and error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise  # It is the database's trouble, or a closed pipe, on which Typer ends quietly.
        raise Refusal(Text("export.unwritable", path=str(output or "stdout"), cause=error.strerror)) from None
    tell(Text("export.written", count=count, path=str(output)))


@contextmanager
def _whole_or_absent(path: Path) -> Iterator[IO[bytes]]:
    """Yields a file that takes the path's place only once it is complete. Only its owner can read it."""
    unfinished = None
    try:
        with NamedTemporaryFile(dir=path.parent, prefix=".luys-", suffix=".part", delete=False) as file:
            unfinished = Path(file.name)
            yield file
            os.fsync(file.fileno())
        if path.exists():
            unfinished.chmod(path.stat().st_mode & 0o666)
        unfinished.replace(path)
    finally:
        if unfinished:
            unfinished.unlink(missing_ok=True)
