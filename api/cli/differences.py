"""`luys differences`."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import month_argument, run, show
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime

commands = typer.Typer()

_PAGE = 1000
_FIELDS = ("card", "month", "cause", "total", "expected", "difference", "kwh", "expected_kwh", "corrected")


@commands.command()
def differences(
    context: typer.Context,
    month: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="Only this month's bills.")] = None,
    cause: Annotated[str | None, typer.Option(help="Only those with this cause, such as band.")] = None,
    reviewed: Annotated[bool, typer.Option("--all", help="Also those that staff have reviewed.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a bill.")] = False,
) -> None:
    """List the imported bills that differ from what the readings and the law give, with the cause."""
    from core.formats.json_values import plain
    from core.services.billing.corrections.posting import correct_queued
    from core.services.billing.ledger.bill_differences import list_bill_differences

    only = month_argument(month) if month else None

    async def work(runtime: "Runtime") -> None:
        await correct_queued(runtime)
        count = after_id = 0
        while True:
            async with runtime.read() as tx:
                found = await list_bill_differences(
                    tx,
                    month=only,
                    cause=cause,
                    reviewed=None if reviewed else False,
                    after_id=after_id,
                    limit=_PAGE,
                )
            if not found:
                break
            count, after_id = count + len(found), found[-1].id
            for each in found:
                facts = {name: getattr(each, name) for name in _FIELDS}
                if as_json:
                    typer.echo(json.dumps(plain(facts), ensure_ascii=False))
                else:
                    key = "external.listed.unknown" if each.expected is None else "external.listed.known"
                    cause_text = each.text
                    if each.corrected:
                        cause_text = Text("external.listed.corrected", cause=cause_text)
                    show(Text(key, **facts | {"cause": cause_text}))
        if not as_json:
            show(Text("external.listed.count", count=count))

    run(context, work)
