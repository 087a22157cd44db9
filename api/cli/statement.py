"""`luys statement`."""

import json
from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli._invocation import language, run
from locales import Text

if TYPE_CHECKING:
    from core.runtime import Runtime
    from core.services.billing.ledger.bills import Bill
    from core.services.billing.ledger.payouts import Payout
    from core.services.reports.statement import Statement

commands = typer.Typer()

# A heading, an indented line, or a line in columns: what, how much of it, and the amount.
Row = Text | tuple[Text] | tuple[Text, Text | None, Decimal]


@commands.command("statement")
def print_statement(
    context: typer.Context,
    card: Annotated[str, typer.Argument(metavar="CARD")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Print one card's bills, balance, surplus, payouts and cases."""
    from core.services.reports.statement import statement
    from core.storage.accounts import account_by_card

    async def work(runtime: "Runtime") -> "Statement":
        async with runtime.read() as tx:
            return await statement(tx, account=await account_by_card(tx, card))

    found = run(context, work)
    typer.echo(json.dumps(found.to_json(), ensure_ascii=False) if as_json else _laid_out(list(_rows(found))))


def _rows(statement: "Statement") -> Iterator[Row]:
    yield Text("bookkeeping.statement.card", card=statement.card, name=statement.name)
    if statement.opening_balance:
        yield Text("external.statement.opening", amount=statement.opening_balance)
    for bill in statement.bills:
        yield from _bill_rows(bill)
    for extra in statement.supplementary_bills:
        yield Text("move.statement.supplement", issued=extra.issued, due=extra.due)
        yield from ((line.label, _quantity(line.kwh, None), line.amount) for line in extra.lines)
        yield Text("bookkeeping.statement.total"), None, extra.total
    if statement.closed_on:
        yield Text("move.card_closed", card=statement.card, day=statement.closed_on)
    if not statement.bills:
        yield Text("bookkeeping.statement.no_bills")
    if held := statement.held:
        yield Text("bookkeeping.held", card=held.card, month=held.month, cause=held.text)
    if statement.pending:
        yield Text("bookkeeping.statement.pending")
        yield from ((each.label, _quantity(each.kwh, None), each.amount) for each in statement.pending)
    if statement.payments:
        yield Text("payments.statement.title")
    for entry in statement.payments:
        facts = {"day": entry.day, "kind": entry.label, "reference": entry.reference, "amount": entry.amount}
        yield (Text("payments.statement.entry", **facts),)
    if statement.payouts:
        yield Text("bookkeeping.statement.payouts")
        yield from ((_payout(each),) for each in statement.payouts)
    if statement.feeding_payouts:
        yield Text("feeding.page.payouts")
        yield from ((each.text,) for each in statement.feeding_payouts)
    if statement.cases:
        yield Text("bookkeeping.statement.cases")
    for case in statement.cases:
        dates = {"received": case.received, "deadline": case.deadline}
        yield (
            Text(
                "bookkeeping.statement.case",
                number=case.number,
                kind=case.kind_label,
                status=case.status_label,
                **dates,
            ),
        )
    owed = statement.owed
    if owed.waiting_credit:
        yield Text("bookkeeping.statement.less_credit", balance=owed.balance, credit=owed.waiting_credit)
    if owed.to_pay:
        yield Text("bookkeeping.statement.owes", amount=owed.to_pay)
    elif owed.deposit:
        yield Text("bookkeeping.statement.deposit", amount=owed.deposit)
    else:
        yield Text("bookkeeping.statement.settled")


def _bill_rows(bill: "Bill") -> Iterator[Row]:
    yield Text("bookkeeping.statement.bill", month=bill.month, issued=bill.issued, due=bill.due)
    if bill.imported:
        yield (Text("external.statement.imported" if bill.counts else "external.statement.not_counted"),)
    if bill.basis != "read":
        yield (Text(f"bookkeeping.statement.basis.{bill.basis}"),)
    yield from ((line.label, _quantity(line.kwh, line.rate), line.amount) for line in bill.lines)
    yield Text("bookkeeping.statement.total"), None, bill.total
    if bill.surplus.total:
        yield (Text("bookkeeping.statement.surplus", day=bill.surplus.day, night=bill.surplus.night),)


def _quantity(kwh: Decimal | None, rate: Decimal | None) -> Text | None:
    if not kwh:
        return None
    return Text(
        "bookkeeping.statement.kwh" if rate is None else "bookkeeping.statement.priced", kwh=kwh, rate=rate
    )


def _payout(payout: "Payout") -> Text:
    settled = {"month": payout.through, "kwh": payout.kwh, "amount": payout.amount}
    if payout.amount is None:
        return Text("bookkeeping.statement.payout_waits", **settled)
    if payout.paid_on:
        return Text("bookkeeping.statement.payout_paid", paid_on=payout.paid_on, **settled)
    return Text("bookkeeping.statement.payout", pay_by=payout.pay_by, **settled)


def _laid_out(rows: list[Row]) -> str:
    cells = [[_written(cell) for cell in row] if isinstance(row, tuple) else _written(row) for row in rows]
    columns = [row for row in cells if isinstance(row, list) and len(row) > 1]
    what, quantity, amount = (max((len(row[index]) for row in columns), default=0) for index in range(3))
    lines = []
    for row in cells:
        if isinstance(row, str):
            lines.append(f"\n{row}")
        elif len(row) == 1:
            lines.append(f"  {row[0]}")
        else:
            lines.append(f"  {row[0]:<{what}}  {row[1]:>{quantity}}  {row[2]:>{amount}}")
    return "\n".join(lines).lstrip()


def _written(cell: Text | Decimal | None) -> str:
    if isinstance(cell, Decimal):
        cell = Text("bookkeeping.statement.amount", amount=cell)
    return "" if cell is None else cell.render(language())
