"""`luys check`."""

from typing import TYPE_CHECKING

import typer

from api.cli._invocation import run, show, tell
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()


@commands.command()
def check(context: typer.Context) -> None:
    """Verify the books. Prints each fault, and exits with 1 if there is any."""
    from core.services.billing.run.verification import check_books

    async def work(runtime: "Runtime") -> int:
        cards = bills = discrepancies = 0
        async for checked in check_books(runtime):
            cards, bills = cards + checked.cards, bills + checked.bills
            discrepancies += len(checked.discrepancies)
            for discrepancy in checked.discrepancies:
                show(discrepancy.text)
            for doubt in checked.doubts:
                show(doubt)
        if discrepancies:
            show(Text("bookkeeping.check.failed", count=discrepancies))
        elif cards:
            show(Text("bookkeeping.check.passed", cards=cards, bills=bills))
        if not cards:
            tell(Text("manners.empty", url=runtime.database.name))
        return discrepancies

    if run(context, work):
        raise typer.Exit(1)
