"""`luys bill`."""

from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import month_argument, run, show
from core.actors import OPERATOR
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime
    from core.services.billing.ledger.holds import HeldBill

commands = typer.Typer()


@commands.command()
def bill(
    context: typer.Context,
    month: Annotated[
        str, typer.Argument(metavar="YYYY-MM", help="The last month to bill. It must have ended.")
    ],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Report what would be issued, and change nothing.")
    ] = False,
) -> None:
    """Issue every bill not yet issued up to and including a month, and list those that are held."""
    import gc

    gc.disable()  # Importing makes many objects and little garbage.
    from core.jobs.tasks.case_deadlines import case_deadlines
    from core.rules.units import from_luma
    from core.services.billing.calculation.external_months import load_external_months
    from core.services.billing.corrections.effects import signed
    from core.services.billing.run.bill_run import issue_bills
    from core.storage.columns import month_key, month_of

    gc.freeze()
    gc.enable()
    through = month_argument(month)

    async def work(runtime: "Runtime") -> None:
        if not dry_run:
            # A missed deadline's penalty belongs on the next bill, whether or not a scheduler has run.
            await case_deadlines.work(runtime)
        done = await issue_bills(
            runtime, through=through, dry_run=dry_run, overlap=True, actor=OPERATOR, on_held=_show_held
        )
        show(
            Text(
                "bookkeeping.would_issue" if dry_run else "bookkeeping.issued",
                count=done.issued,
                total=done.total,
            )
        )
        async with runtime.read() as tx:
            if span := (await load_external_months(tx)).span_of(month_key(through)):
                show(Text("external.not_billed_here", month=month_of(span[0])))
        if dry_run and done.largest:
            show(Text("effect.largest"))
            for card, key, total, before in done.largest:
                amounts = {"total": from_luma(total), "change": signed(from_luma(total - before))}
                show(
                    Text(
                        "effect.bill" if before else "effect.first_bill",
                        card=card,
                        month=month_of(key),
                        **amounts,
                    )
                )
        if done.held:
            show(Text("bookkeeping.held_count", count=done.held))

    run(context, work)


def _show_held(held: "HeldBill") -> None:
    show(Text("bookkeeping.held", card=held.card, month=held.month, cause=held.text))
    if held.total is not None:
        show(Text("effect.held_bill", total=held.total, highest=held.highest))
