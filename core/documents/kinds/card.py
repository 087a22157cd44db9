"""What Luys holds of a registration card (§32), which the customer may ask for (§34, §36)."""

from collections.abc import Sequence
from decimal import Decimal

from core.documents.draft import Draft
from core.documents.parts import (
    BLANK,
    Cell,
    Fact,
    Part,
    Table,
    amount,
    day,
    holder_facts,
    money,
    month,
    number,
    reading,
)
from core.formats.steps import cite
from core.rules.metering import REGISTERS
from core.rules.yerevan import yerevan_date
from core.services.billing.changes.card_terms import TermsPeriod, list_periods
from core.services.billing.changes.feedings import list_feedings
from core.services.billing.changes.memberships import list_memberships
from core.services.billing.changes.minimum_loads import describe_load, list_minimum_loads
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.billing.ledger.balances import Owed, owed_on
from core.services.billing.ledger.bills import list_bills, monthly_use
from core.services.billing.ledger.payments import list_payments
from core.services.billing.ledger.payouts import list_payouts
from core.services.card_records.papers import list_papers
from core.services.readings.listing import EnteredReading, list_readings
from core.services.readings.meter_state import list_meters
from core.storage.accounts import Account
from core.storage.audit import audit_trail
from core.storage.transaction import Transaction
from locales import Text

# More rows than the ten years for which a card is kept (§33) could hold.
_ALL = 100_000
# The audit trail's subjects that are records of the card. How staff handled its cases is not one.
_CARDS_RECORDS = {
    *("card", "terms", "contact", "meter", "reading", "membership", "solar"),
    *("adjustment", "recalculation", "penalty", "payment", "refund", "payout"),
}


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    entered = await list_readings(tx, account_id=account.id, limit=None)
    periods = await list_periods(tx, account_id=account.id)
    present = [each for each in periods if not each.starts or each.starts <= tx.today][-1]
    tables = {
        "terms": _terms(periods),
        "meters": await _meters(tx, account),
        "netting": await _netting(tx, account),
        "loads": await _loads(tx, account),
        "papers": await _papers(tx, account),
        "months": await _months(tx, account),
        "payments": await _payments(tx, account),
        "adjustments": await _adjustments(tx, account),
        "payouts": await _payouts(tx, account),
        "readings": _readings([each for each in entered if each.status == "accepted"]),
        "held_readings": _readings([each for each in entered if each.status == "held"]),
        "rejected_readings": _readings(
            [each for each in entered if each.status in ("rejected", "withdrawn")]
        ),
        "changes": await _changes(tx, account),
    }
    parts = [
        Part(Text("document.card.particulars"), facts=await _particulars(tx, account, present)),
        *(
            Part(Text(f"document.card.part.{name}"), table=table)
            for name, table in tables.items()
            if table.rows
        ),
        Part(Text("document.card.about_title"), lines=[Text("document.card.about")]),
    ]
    data = {"subtitle": Text("document.card.subtitle", today=tx.today), "parts": parts}
    return Draft("sheet", f"card-{account.card}", Text("document.card.title", card=account.card), data)


async def _loads(tx: Transaction, account: Account) -> Table:
    """Lists the minimum loads and the sub-customers, each from its month."""
    rows: list[list[Cell]] = [
        [month(each.since), Text("duties.load.title"), describe_load(each.load)]
        for each in reversed(await list_minimum_loads(tx, account_id=account.id))
        if not each.taken_back_at
    ]
    rows += [
        [month(each.since), Text("feeding.page.title"), ", ".join(each.cards) or BLANK]
        for each in reversed(await list_feedings(tx, account_id=account.id))
        if not each.taken_back_at
    ]
    return Table([Text("console.word.from"), "", ""], rows, words=3)


async def _papers(tx: Transaction, account: Account) -> Table:
    papers = [each for each in await list_papers(tx, account_id=account.id) if not each.taken_back_at]
    head = [Text("console.word.date"), Text("console.word.kind"), Text("duties.paper.text")]
    return Table(head, [[day(each.dated), each.label, each.text] for each in reversed(papers)], words=3)


def _head(*columns: str) -> list[Text]:
    return [Text(f"document.column.{column}") for column in columns]


async def _particulars(tx: Transaction, account: Account, terms: TermsPeriod) -> list[Fact]:
    owed = await owed_on(tx, account_id=account.id)
    return [
        *holder_facts(account),
        (Text("document.card.phone"), account.phone or BLANK),
        (Text("document.group"), Text(f"step.group.{terms.group}")),
        (Text("document.card.zones"), Text(f"document.card.zones_{terms.zones}")),
        (Text("document.card.reversible"), Text("chat.yes" if account.reversible else "chat.no")),
        (Text("document.card.max_kw"), number(account.max_kw)),
        (Text("document.card.ratio"), number(terms.ratio)),
        (Text("document.card.losses"), number(terms.losses_kwh)),
        *_debt(owed),
    ]


def _debt(owed: Owed) -> list[Fact]:
    label = Text("document.bill.in_credit" if owed.deposit else "document.card.debt")
    waiting = (
        (Text("document.card.waiting_credit"), owed.waiting_credit),
        (Text("document.card.waiting_charge"), owed.waiting_charge),
    )
    return [
        (label, money(owed.deposit or owed.to_pay)),
        *((name, money(each)) for name, each in waiting if each),
    ]


def _terms(periods: Sequence[TermsPeriod]) -> Table:
    """Tabulates the terms through time. Terms that never changed are among the particulars already."""
    head: list[Cell] = [Text("terms.page.starts"), Text("document.group")]
    head += [Text(f"document.card.{name}") for name in ("zones", "ratio", "losses")]
    rows: list[list[Cell]] = [
        [
            day(each.starts) if each.starts else Text("terms.from_the_start"),
            Text(f"step.group.{each.group}"),
            Text(f"document.card.zones_{each.zones}"),
            number(each.ratio),
            number(each.losses_kwh),
        ]
        for each in periods
    ]
    return Table(head, rows if len(rows) > 1 else [], words=3)


async def _meters(tx: Transaction, account: Account) -> Table:
    own = await list_meters(tx, account_id=account.id)
    rows = [[meter.serial or BLANK, number(meter.digits), day(meter.installed_on)] for meter in own]
    return Table(_head("meter", "digits", "installed"), rows)


async def _netting(tx: Transaction, account: Account) -> Table:
    rows = [
        [
            Text("document.card.founder" if each.founder_id == account.id else "document.card.member"),
            number(each.plant_kw),
            day(each.signed_on),
            month(each.since),
            month(each.until - 1 if each.until else None),
        ]
        for each in await list_memberships(tx, account_id=account.id)
    ]
    return Table(_head("role", "plant_kw", "signed", "first_month", "last_month"), rows)


async def _months(tx: Transaction, account: Account) -> Table:
    """Builds the table of the card's billed months.

    The kWh are as corrected; the amounts as issued, with the corrections listed apart.
    """
    use = await monthly_use(tx, account_id=account.id)
    netted = any(each.netted for each in use.values())
    rows = []
    for bill in await list_bills(tx, account_id=account.id, limit=None):
        now = use.get(bill.month, bill)
        used = now.used if bill.has_kwh or bill.month in use else (None, None)
        quantities = [*used, *((now.exported.total, now.surplus.total) if netted else ())]
        rows.append(
            [month(bill.month), *map(number, quantities), amount(bill.total), amount(bill.closing_debt)]
        )
    produced = ("exported", "surplus") if netted else ()
    return Table(_head("month", "day_kwh", "night_kwh", *produced, "bill", "closing_debt"), rows)


async def _payments(tx: Transaction, account: Account) -> Table:
    rows = [
        [day(entry.day), entry.label, entry.reference or BLANK, amount(-entry.amount)]
        for entry in await list_payments(tx, account_id=account.id)
    ]
    return Table(_head("taken", "kind", "reference", "amount"), rows, words=3)


async def _adjustments(tx: Transaction, account: Account) -> Table:
    rows = [
        [
            day(yerevan_date(each.posted_at)),
            Text("document.card.adjustment", label=each.label, provision=cite(each.rule), reason=each.reason),
            number(each.kwh),
            amount(each.amount),
            month(each.billed_in),
        ]
        for each in (await list_adjustments(tx, account_id=account.id))[::-1]
    ]
    head: list[Cell] = [*_head("taken"), "", Text("document.kwh"), *_head("amount", "billed_in")]
    return Table(head, rows, words=2)


async def _payouts(tx: Transaction, account: Account) -> Table:
    rows = [
        [month(each.through), number(each.kwh), amount(each.amount), day(each.pay_by), day(each.paid_on)]
        for each in await list_payouts(tx, account_id=account.id, limit=_ALL)
    ]
    return Table([*_head("last_month"), Text("document.kwh"), *_head("amount", "pay_by", "paid_on")], rows)


def _readings(entered: list[EnteredReading]) -> Table:
    flows = {"reading": REGISTERS[:2]}
    if any("export_day" in each.values for each in entered):
        flows["exported"] = REGISTERS[2:]
    rows = [
        [
            day(each.taken_on),
            each.meter or BLANK,
            Text(f"document.source.{each.source}"),
            _person(each.entered_by),
            *(_zones(*map(each.values.get, registers)) for registers in flows.values()),
        ]
        for each in entered
    ]
    return Table(_head("taken", "meter", "read_by", "entered_by", *flows), rows, words=4)


def _zones(by_day: Decimal | None, by_night: Decimal | None) -> Cell:
    """Writes the day and night registers in one cell: four columns of registers do not fit the page."""
    return (
        reading(by_day) if by_night is None else Text("document.card.both_zones", day=by_day, night=by_night)
    )


async def _changes(tx: Transaction, account: Account) -> Table:
    """Builds the table of changes to the card (§32(13)).

    It leaves out the old values, which may be an earlier customer's name and number.
    """
    rows = [
        [Text("document.cell.time", value=each.at), Text(f"audit.action.{each.action}"), _person(each.actor)]
        for each in await audit_trail(tx, account_id=account.id, limit=_ALL)
        if each.action.partition(".")[0] in _CARDS_RECORDS
    ]
    return Table(_head("taken", "change", "entered_by"), rows, words=3)


def _person(actor: str) -> Cell:
    kind, _, name = actor.partition(":")
    return name if kind == "staff" else Text(f"document.card.by.{kind}", name=name)
