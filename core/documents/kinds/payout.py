"""One settlement period's payout: how the surplus built up, what it earns, and where it goes."""

from collections.abc import Sequence
from decimal import Decimal

from core.documents.draft import Draft
from core.documents.parts import (
    Cell,
    Part,
    Table,
    amount,
    day,
    holder_facts,
    money,
    month,
    month_named,
    number,
)
from core.formats.steps import explain_step
from core.refusals import NotFound
from core.services.billing.ledger.payouts import Payout, list_payouts
from core.services.solar.bank_accounts import bank_account_of
from core.services.solar.surplus import NettedMonth, surplus_of
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    payouts = await list_payouts(tx, account_id=account.id, limit=None)
    through = month_named(subject) or max((each.through for each in payouts), default=None)
    if not (rows := [each for each in payouts if each.through == through]):
        raise NotFound(Text("solar.document.no_payout", card=account.card), field="subject")
    first = rows[0]
    # An APP that ended and began again was settled twice in one period.
    since = max([first.period.first, *(each.through + 1 for each in payouts if each.through < first.through)])
    netted = (await surplus_of(tx, account=account)).months
    months = [each for each in netted if each.surplus and since <= each.month <= first.through]
    facts = [
        (Text("solar.document.settled_kwh"), number(sum(each.kwh for each in rows))),
        (
            Text("solar.document.amount"),
            Text("solar.document.waits") if _total(rows) is None else money(_total(rows)),
        ),
        (Text("solar.document.pay_by"), day(first.pay_by)),
    ]
    if any(each.paid_on is None for each in rows):
        bank = await bank_account_of(tx, account.id)
        given = (
            Text("solar.document.bank_ending", ending=bank.ending) if bank else Text("solar.document.no_bank")
        )
        facts.append((Text("solar.document.bank"), given))
    parts = [
        Part(Text("solar.document.producer"), facts=holder_facts(account)),
        Part(Text("solar.document.payout"), facts=facts, note=Text("solar.document.not_on_the_bill")),
        Part(
            Text("solar.document.working"),
            table=_entries(rows),
            lines=[explain_step(step) for each in rows for step in each.steps],
        ),
        *(
            [
                Part(
                    Text("solar.document.months"),
                    table=_months(months),
                    note=Text("solar.document.months_note"),
                )
            ]
            if months
            else []
        ),
    ]
    subtitle = Text("solar.document.period", first=months[0].month if months else since, last=first.through)
    title = Text("solar.document.payout_title")
    return Draft("sheet", f"payout-{account.card}-{through}", title, {"subtitle": subtitle, "parts": parts})


def _total(rows: Sequence[Payout]) -> Decimal | None:
    amounts = [each.amount for each in rows if each.amount is not None]
    return sum(amounts, Decimal(0)) if len(amounts) == len(rows) else None


def _entries(rows: Sequence[Payout]) -> Table:
    head: list[Cell] = ["", Text("document.kwh"), Text("solar.document.price")]
    head += [Text("document.column.amount"), Text("document.column.paid_on")]
    entries = [
        [
            Text("solar.document.difference" if each.sequence else "solar.document.settlement"),
            *(number(each.kwh), amount(each.price), amount(each.amount), day(each.paid_on)),
        ]
        for each in rows
    ]
    return Table(head, entries)


def _months(months: Sequence[NettedMonth]) -> Table:
    columns = ("imported", "exported", "payable", "change", "accumulated")
    rows = [
        [
            month(each.month),
            *map(number, (each.imported.total, each.exported.total, each.payable.total, each.change)),
            number(each.settled or (each.surplus.total if each.surplus else None)),
        ]
        for each in months
    ]
    return Table([Text("document.column.month"), *(Text(f"solar.column.{name}") for name in columns)], rows)
