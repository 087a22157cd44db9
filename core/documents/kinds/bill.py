"""The bill: every field of §84, and how it was worked out."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from core.documents.draft import Draft
from core.documents.kinds.usage_chart import usage_chart
from core.documents.parts import (
    BLANK,
    Cell,
    Fact,
    Part,
    Table,
    amount,
    day,
    money,
    month_named,
    number,
    reading,
)
from core.documents.qr_codes import qr_svg
from core.formats.steps import cite
from core.rules.units import trimmed
from core.services.billing.ledger.balances import Owed, owed_on
from core.services.billing.ledger.bills import Bill, Kwh, RegisterUse, last_billed
from core.services.billing.ledger.supplementary_bills import list_supplementary_bills
from core.services.billing.ledger.ways_to_pay import WaysToPay
from core.services.explanations.bill import REGISTER_STEPS, explain_bill, step_sections
from core.services.explanations.owed import describe_waiting
from core.services.explanations.sections import Section
from core.services.reports.usage import Usage, usage_by_month
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text

# The sections that the bill's own tables show, in whole or in part.
_TABULATED = frozenset({"quantity", "netting", "price", "debt", "imported"})


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    explanation = await explain_bill(tx, account=account, month=month_named(subject))
    bill = explanation.bill
    usage = await usage_by_month(tx, account_id=account.id)
    # Later corrections must not make the chart disagree with the bill around it.
    if bill.has_kwh:
        usage[bill.month] = Usage(bill.used, bill.basis != "read", bill.netted)
    if bill.imported and (year_before := usage.get(bill.month - 12)):
        bill = replace(bill, last_year=year_before.kwh)
    owed, ways = await owed_on(tx, account_id=account.id), await WaysToPay.load(tx)
    qr_content = ways.qr_content(account.card, owed.to_pay)
    supplements = await _supplements(tx, account, bill)
    data = {
        "subtitle": Text("document.bill.subtitle", month=bill.month, issued=bill.issued),
        "customer": _customer(bill),
        "pay": await _to_pay(tx, bill, owed, supplemented=bool(supplements)),
        "ways": _ways_to_pay(ways, account, owed),
        "readings": _readings(bill),
        "charges": _charges(bill),
        "debt": _debt(bill),
        "quantities": _quantities(bill),
        "chart_title": Text("document.chart.title"),
        "chart": usage_chart(usage, bill.month),
        "explanation_title": Text("document.bill.explanation"),
        "sections": [
            *supplements,
            *step_sections(
                [step for step in bill.steps if step.name not in REGISTER_STEPS and not bill.overran]
            ),
            *(
                # How a later correction was worked out belongs to the bill that carries it.
                replace(section, lines=section.lines[:1])
                if section.kind == "corrected" and not bill.overran
                else section
                for section in explanation.sections
                if section.kind not in _TABULATED
            ),
            *(comparison.section for comparison in explanation.comparisons),
        ],
        "rights": Text("document.bill.rights"),
    }
    pictures = {"qr.svg": qr_svg(qr_content)} if qr_content else {}
    return Draft("bill", f"bill-{bill.card}-{bill.month}", Text("document.bill.title"), data, "pdf", pictures)


async def _supplements(tx: Transaction, account: Account, bill: Bill) -> list[Section]:
    """Lists the supplementary bills that follow a final bill, or the latest. They have no PDF."""
    issued = await list_supplementary_bills(tx, account_id=account.id)
    if not (later := [each for each in issued if each.month >= bill.month]):
        return []
    is_final = account.closed_on is not None and account.closed_on <= bill.month.end
    if not is_final and (await last_billed(tx, [account.id])).get(account.id) != bill.month:
        return []
    return [
        Section(
            "supplement",
            Text("move.statement.supplement", issued=each.issued, due=each.due),
            (*each.line_texts, Text("move.supplement.total", total=each.total)),
        )
        for each in later
    ]


def _customer(bill: Bill) -> list[Fact]:
    return [
        (Text("document.customer"), bill.name),
        (Text("document.address"), bill.address or BLANK),
        (Text("document.card_number"), bill.card),
        (Text("document.group"), _groups(bill)),
        *([(Text("supplier.page.supplier"), bill.supplier)] if bill.supplier else []),
    ]


def _groups(bill: Bill) -> Text:
    if not bill.groups:
        return Text(f"step.group.{bill.group}")
    dated = [
        Text("terms.group_from", group=Text(f"step.group.{name}"), day=since)
        for since, name in bill.groups
        if name
    ]
    return Text("document.list", items=dated)


async def _to_pay(tx: Transaction, bill: Bill, owed: Owed, *, supplemented: bool) -> dict[str, object]:
    """Fills the box at the top. The latest bill, or one that overran, asks for today's figure."""
    if bill.closing_debt is not None and owed == Owed(bill.closing_debt):
        return _as_issued(bill)
    if not bill.overran and (await last_billed(tx, [bill.account_id])).get(bill.account_id) != bill.month:
        return _as_issued(bill, Text("document.bill.to_pay_now", today=tx.today, amount=owed.to_pay))
    label = Text("document.bill.in_credit_on" if owed.deposit else "document.bill.to_pay_on", today=tx.today)
    due = _when_due(bill, owed.to_pay)
    if supplemented and owed.to_pay > 0:  # What exceeds this bill need not be an earlier debt.
        due = [Text("document.bill.this_by", due=bill.due), Text("move.supplement.included")]
    notes = [*due, *describe_waiting(owed)]
    return {"label": label, "amount": money(owed.deposit or owed.to_pay), "notes": notes}


def _ways_to_pay(ways: WaysToPay, account: Account, owed: Owed) -> dict[str, object] | None:
    """Fills the strip under the box. Its links and code are for today's sum, whichever bill this is."""
    if not (owed.to_pay and ways.has_any):
        return None
    return {
        "title": Text("paying.document.title", amount=owed.to_pay),
        "lines": [
            *([ways.words] if ways.words else []),
            *([Text("paying.document.in_telegram")] if ways.in_telegram else []),
            *([Text("paying.qr.caption")] if ways.qr_template else []),
        ],
        "links": [link._asdict() for link in ways.links(account.card, owed.to_pay)],
        "has_code": bool(ways.qr_template),
    }


def _as_issued(bill: Bill, *notes: Text) -> dict[str, object]:
    if bill.closing_debt is None:
        return {"label": Text("document.bill.this_bill"), "amount": money(bill.total), "notes": notes}
    label = Text("document.bill.to_pay" if bill.closing_debt >= 0 else "document.bill.in_credit")
    due = _when_due(bill, bill.closing_debt)
    return {"label": label, "amount": money(abs(bill.closing_debt)), "notes": [*due, *notes]}


def _when_due(bill: Bill, to_pay: Decimal) -> list[Text]:
    if to_pay <= 0:
        return [Text("document.bill.nothing_due", due=bill.due)]
    if (earlier := min(to_pay - bill.total, to_pay)) > 0:
        # The due date is this bill's alone: it gives an older debt no more time.
        return [
            Text("document.bill.of_it_earlier", amount=earlier),
            Text("document.bill.this_by", due=bill.due),
        ]
    return [Text("document.bill.pay_by", due=bill.due)]


def _readings(bill: Bill) -> Part:
    title = Text("document.bill.readings")
    if bill.overran:
        return Part(title, lines=[Text("move.step.overran")])
    if bill.imported and not bill.registers:
        return Part(title, lines=[Text("external.document.no_readings")])
    if not bill.registers:
        why = "quantity.no_readings" if bill.basis == "read" else "document.bill.no_readings"
        return Part(title, lines=[Text(why)])
    columns = ("meter", "register", "previous", "taken", "last", "taken", "read_by")
    head = [Text(f"document.column.{column}") for column in columns]
    return Part(title, table=Table(head, [_register_row(use) for use in bill.registers], words=2))


def _register_row(use: RegisterUse) -> list[Cell]:
    sources = [
        Text(f"document.source.{each}") for each in dict.fromkeys((use.opening_source, use.closing_source))
    ]
    return [
        use.meter or BLANK,
        Text(f"document.register.{use.register}"),
        reading(use.opening),
        day(use.opening_on),
        reading(use.closing),
        day(use.closing_on),
        Text("document.list", items=sources),
    ]


def _charges(bill: Bill) -> Part:
    rows = [
        [
            Text("step.cited", sentence=line.label, provision=cite(line.rule)),
            "" if line.kwh is None else number(line.kwh),
            "" if line.rate is None else amount(line.rate),
            amount(line.amount),
        ]
        for line in bill.lines
    ]
    head: list[Cell] = [
        "",
        Text("document.kwh"),
        Text("document.column.rate"),
        Text("document.column.amount"),
    ]
    label = Text("document.bill.this_bill") if bill.vat is None else Text("document.bill.total", vat=bill.vat)
    total: list[Cell] = [label, "", "", amount(bill.total)]
    return Part(Text("document.bill.charges"), table=Table(head, rows, total))


def _debt(bill: Bill) -> Part:
    if bill.paid is None:
        return Part(Text("external.document.copy"), lines=[Text("external.document.copy_of")])
    rows = [
        [Text("document.bill.opening_debt"), amount(bill.opening_debt)],
        [Text("document.bill.paid" if bill.paid >= 0 else "document.bill.refunded"), amount(0 - bill.paid)],
        [Text("document.bill.this_bill"), amount(bill.total)],
    ]
    if bill.opening_corrected:
        rows.insert(1, [Text("payments.entry.opening"), amount(bill.opening_corrected)])
    total = [Text("document.bill.closing_debt"), amount(bill.closing_debt)]
    table = Table(["", Text("document.column.amount")], rows, total)
    return Part(
        Text("why.title.debt"), table=table, note=Text("document.bill.paid_later", day=bill.month.last_day)
    )


def _quantities(bill: Bill) -> Part:
    head: list[Cell] = ["", *(Text(f"document.column.{name}") for name in ("day", "night", "total"))]
    return Part(Text("document.bill.quantities"), table=Table(head, list(_quantity_rows(bill))))


def _quantity_rows(bill: Bill) -> Iterator[list[Cell]]:
    yield _zoned(Text("document.bill.used"), bill.used if bill.has_kwh else None)
    yield _zoned(Text("document.bill.last_year", month=bill.month - 12), bill.last_year)
    if bill.netted:
        yield _zoned(Text("document.bill.exported"), bill.exported)
        yield _zoned(Text("document.bill.payable"), bill.billed)
        yield _zoned(Text("document.bill.surplus"), bill.surplus)
    elif bill.has_kwh and bill.billed != bill.used:  # It feeds others, or has a minimum load.
        yield _zoned(Text("duties.document.billed"), bill.billed)


def _zoned(label: Text, kwh: Kwh | None) -> list[Cell]:
    if kwh is None:
        return [label, BLANK, BLANK, BLANK]
    return [label, number(kwh.day), number(kwh.night), number(trimmed(kwh.total))]
