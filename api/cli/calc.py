"""`luys calc`."""

import json
import sys
from typing import Annotated

import typer

from api.cli._invocation import language, tell
from core.refusals import Refusal
from locales import Text

commands = typer.Typer()

_KINDS = (
    "bill, net-metering, deadline, late-penalty, distributor-penalty, tampering-penalty, "
    "sub-customer-charge, minimum-load, "
    "supplier-switch, supplier-notice, distribution-bill, "
    "connection-penalty, recalculation or estimate. "
    "Not Armenian law: equal-instalments, tariff-switch, unmetered-use, "
    "reactive-energy, quality-compensation."
)


@commands.command()
def calc(kind: Annotated[str, typer.Argument(metavar="KIND", help=_KINDS)]) -> None:
    """Apply the rules, with no database, to each JSON line on standard input.

    Prints one JSON line for each. A bad line gives {"error": ..., "field": ...}; the rest are still
    answered, and the exit status is 1.
    """
    from core.services.calc.kinds import calculate, find_calculation, read_json

    find_calculation(kind)
    refused = 0
    for line in sys.stdin.buffer:
        try:
            answer = calculate(kind, read_json(line), language())
        except Refusal as refusal:
            answer = {"error": refusal.text.render(language()), "field": refusal.field}
            refused += 1
        sys.stdout.buffer.write(json.dumps(answer, ensure_ascii=False).encode() + b"\n")
        sys.stdout.buffer.flush()
    if refused:
        tell(Text("rule.lines_refused", count=refused))
        raise typer.Exit(1)
