"""What Luys holds of a registration card (§32), which the customer may ask for (§34, §36)."""

from sqlalchemy import select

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
from core.explaining.steps import cite
from core.rules.metering import REGISTERS
from core.rules.units import from_wh
from core.rules.yerevan import yerevan_date
from core.services.books.adjustments import list_adjustments
from core.services.books.balances import balance
from core.services.books.bills import list_bills, monthly_use
from core.services.books.cards import load_cards
from core.services.books.memberships import list_memberships
from core.services.books.payments import list_entries
from core.services.books.payouts import list_payouts
from core.storage.accounts import Account
from core.storage.tables.accounts import meters
from core.storage.transaction import Transaction
from locales import Text

# More rows than the ten years for which a card is kept (§33) could hold.
_ALL = 100_000


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    tables = {
        "meters": await _meters(tx, account),
        "netting": await _netting(tx, account),
        "months": await _months(tx, account),
        "payments": await _payments(tx, account),
        "adjustments": await _adjustments(tx, account),
        "payouts": await _payouts(tx, account),
        "readings": await _readings(tx, account),
    }
    parts = [
        Part(Text("document.card.particulars"), facts=await _particulars(tx, account)),
        *(
            Part(Text(f"document.card.part.{name}"), table=table)
            for name, table in tables.items()
            if table.rows
        ),
        Part(Text("document.card.about_title"), lines=[Text("document.card.about")]),
    ]
    data = {"subtitle": Text("document.card.subtitle", today=tx.today), "parts": parts}
    return Draft("sheet", f"card-{account.card}", Text("document.card.title", card=account.card), data)


def _head(*columns: str) -> list[Text]:
    return [Text(f"document.column.{column}") for column in columns]


async def _particulars(tx: Transaction, account: Account) -> list[Fact]:
    owed = await balance(tx, account_id=account.id)
    return [
        *holder_facts(account),
        (Text("document.card.phone"), account.phone or BLANK),
        (Text("document.group"), Text(f"step.group.{account.tariff_group}")),
        (Text("document.card.zones"), Text(f"document.card.zones_{account.zones}")),
        (Text("document.card.reversible"), Text("chat.yes" if account.reversible else "chat.no")),
        (Text("document.card.max_kw"), number(account.max_kw)),
        (Text("document.card.ratio"), number(account.ratio)),
        (Text("document.card.losses"), number(account.losses_kwh)),
        (Text("document.card.debt" if owed >= 0 else "document.bill.in_credit"), money(abs(owed))),
    ]


async def _meters(tx: Transaction, account: Account) -> Table:
    own = await tx.execute(select(meters).where(meters.c.account_id == account.id).order_by(meters.c.id))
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
    """The kWh are as corrected; the amounts as issued, with the corrections listed apart."""
    use = await monthly_use(tx, account_id=account.id)
    netted = any(each.netted for each in use.values())
    rows = []
    for bill in await list_bills(tx, account_id=account.id, limit=None):
        now = use[bill.month]
        quantities = [*now.used, *((now.exported.total, now.surplus.total) if netted else ())]
        rows.append(
            [month(bill.month), *map(number, quantities), amount(bill.total), amount(bill.closing_debt)]
        )
    produced = ("exported", "surplus") if netted else ()
    return Table(_head("month", "day_kwh", "night_kwh", *produced, "bill", "closing_debt"), rows)


async def _payments(tx: Transaction, account: Account) -> Table:
    rows = [
        [day(entry.day), entry.reference or BLANK, amount(-entry.amount)]
        for entry in await list_entries(tx, account_id=account.id, limit=_ALL)
        if entry.kind != "bill"
    ]
    return Table(_head("taken", "reference", "amount"), rows, words=2)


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


async def _readings(tx: Transaction, account: Account) -> Table:
    readings = (await load_cards(tx, [account.id]))[account.id].readings
    shown = [at for at in range(len(REGISTERS)) if any(each.values[at] is not None for each in readings)]
    rows: list[list[Cell]] = [
        [
            day(each.taken_on),
            each.serial or BLANK,
            Text(f"document.source.{each.source}"),
            *(BLANK if (value := each.values[at]) is None else reading(from_wh(value)) for at in shown),
        ]
        for each in sorted(readings, key=lambda each: (each.taken_on, each.id), reverse=True)
    ]
    registers = [Text(f"document.register.{REGISTERS[at]}") for at in shown]
    return Table([*_head("taken", "meter", "read_by"), *registers], rows, words=3)
