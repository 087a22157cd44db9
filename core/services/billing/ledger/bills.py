"""Issued bills, as they were issued, and each month as it stands after corrections."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from sqlalchemy import Select, bindparam, func, select

from core.rules.card_terms import Groups
from core.rules.metering import REGISTERS, Part
from core.rules.months import Month
from core.rules.price import MonthPrices
from core.rules.steps import Step
from core.rules.tariffs import TariffBook
from core.rules.units import from_luma, from_wh
from core.services.billing.calculation.bill_steps import month_steps, prices_of
from core.services.billing.calculation.cards import is_latest_bill, load_billed_months
from core.services.billing.calculation.figures import Figures, figure_columns, read_workings
from core.services.billing.calculation.terms import as_rate, load_sheets
from core.services.billing.ledger.adjustments import Adjustment, list_adjustments
from core.storage.columns import month_of
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bill_lines, bills, ledger
from core.storage.transaction import Transaction
from locales import Text

_ROW = bills.c
_HEAD = [column for column in bills.c if column.name not in Figures._fields]
_OPENING_CORRECTIONS = (
    select(ledger.c.month, func.sum(ledger.c.amount))
    .where(ledger.c.account_id == bindparam("account_id"), ledger.c.kind == "opening")
    .group_by(ledger.c.month)
)
_BILLS_BEFORE = (
    select(*figure_columns(bills), *_HEAD, accounts.c.card)
    .join(accounts, accounts.c.id == _ROW.account_id)
    .where(_ROW.account_id == bindparam("account_id"), _ROW.month < bindparam("before"))
    .order_by(_ROW.month.desc())
    .limit(bindparam("limit"))
)
_LINES = (
    select(bill_lines)
    .where(bill_lines.c.account_id == bindparam("account_id"))
    .where(bill_lines.c.month.between(bindparam("first"), bindparam("last")))
    .order_by(bill_lines.c.month, bill_lines.c.position)
)
_AFTER_EVERY_BILL = Month.of(date.max)
_EVERY_BILL = 2**31 - 1


class Kwh(NamedTuple):
    day: Decimal
    night: Decimal

    @property
    def total(self) -> Decimal:
        return self.day + self.night


@dataclass(frozen=True, slots=True)
class RegisterUse:
    """The opening and closing values of one register of one meter on a bill.

    A source is a reading's, or "interpolated".
    """

    meter: str
    register: str
    opening: Decimal
    opening_on: date
    opening_source: str
    closing: Decimal
    closing_on: date
    closing_source: str
    ratio: Decimal


@dataclass(frozen=True, slots=True)
class BillLine:
    kind: str
    kwh: Decimal | None
    rate: Decimal | None
    amount: Decimal
    rule: str
    adjustment: Adjustment | None

    @property
    def label(self) -> Text:
        return self.adjustment.label if self.adjustment else Text(f"books.line.{self.kind}")


@dataclass(frozen=True, slots=True)
class Bill:
    """An issued bill.

    The debts are those at the month's start and end (§84): closing = opening − paid + total.
    """

    id: int
    account_id: int
    card: str
    name: str
    address: str
    month: Month
    issued: date
    due: date
    group: str  # the month's last
    groups: Groups
    total: Decimal
    vat: Decimal
    energy: Decimal
    distribution: Decimal
    opening_debt: Decimal
    paid: Decimal
    closing_debt: Decimal
    used: Kwh
    exported: Kwh
    billed: Kwh
    surplus: Kwh
    last_year: Kwh | None
    ratio: Decimal
    basis: str
    netted: bool
    marginal: bool
    registers: tuple[RegisterUse, ...]
    lines: tuple[BillLine, ...]
    steps: tuple[Step, ...]
    opening_corrected: Decimal = Decimal(0)  # what a correction of the opening debt added in its month
    corrected_cost: Decimal | None = None  # set by `as_shown`, on a bill that overran its contract

    @property
    def overran(self) -> bool:
        return self.corrected_cost is not None


@dataclass(frozen=True, slots=True)
class MonthUse:
    """The kWh and cost of one billed month.

    `closing` holds the day, night, day export and night export registers.
    """

    used: Kwh
    exported: Kwh
    billed: Kwh
    surplus: Kwh
    settled: Decimal
    energy: Decimal
    distribution: Decimal
    basis: str
    netted: bool
    closing: tuple[Decimal | None, ...]


@dataclass(frozen=True, slots=True)
class IssuedBill:
    id: int
    account_id: int
    card: str
    month: Month
    issued: date
    due: date
    total: Decimal
    basis: str
    latest: bool


async def find_bill(tx: Transaction, *, account_id: int, month: Month | None = None) -> Bill | None:
    """Returns the card's bill for a month or, with no month, its latest."""
    found = await list_bills(tx, account_id=account_id, before=month + 1 if month else None, limit=1)
    return found[0] if found and month in (None, found[0].month) else None


async def list_bills(
    tx: Transaction, *, account_id: int, before: Month | None = None, limit: int | None = 13
) -> list[Bill]:
    """Returns the card's bills, newest first."""
    bounds = {"before": before or _AFTER_EVERY_BILL, "limit": _EVERY_BILL if limit is None else limit}
    rows = (await tx.execute(_BILLS_BEFORE, {"account_id": account_id, **bounds})).all()
    if not rows:
        return []
    lines = await _lines(tx, account_id, rows[-1].month, rows[0].month)
    sheets = await load_sheets(tx, {row.price_sheet for row in rows})
    found = [_bill(row, lines[row.month], sheets[row.price_sheet]) for row in rows]
    added = dict((await tx.execute(_OPENING_CORRECTIONS, {"account_id": account_id})).all())
    return [
        replace(each, paid=each.paid + added[each.month], opening_corrected=added[each.month])
        if each.month in added
        else each
        for each in found
    ]


async def bill_prices(tx: Transaction, *, bill: Bill) -> MonthPrices:
    """Returns the energy prices at which the bill was issued."""
    digest = await tx.scalar(select(_ROW.price_sheet).where(_ROW.id == bill.id))
    sheet = (await load_sheets(tx, [digest]))[digest]
    return MonthPrices(sheet, group=bill.group, month=bill.month, marginal=bill.marginal, groups=bill.groups)


async def monthly_use(tx: Transaction, *, account_id: int) -> dict[Month, MonthUse]:
    """Returns every billed month, oldest first, with its corrections."""
    return {
        month_of(month): MonthUse(
            **_quantities(figures),
            settled=from_wh(figures.settled),
            closing=tuple(None if value is None else from_wh(value) for value in figures.closing),
        )
        for month, figures in sorted((await load_billed_months(tx, account_id)).items())
    }


async def last_billed(tx: Transaction, account_ids: Collection[int]) -> dict[int, Month]:
    query = select(_ROW.account_id, func.max(_ROW.month)).where(among(tx, _ROW.account_id, account_ids))
    return {row[0]: row[1] for row in await tx.execute(query.group_by(_ROW.account_id))}


async def issued_bills(
    tx: Transaction,
    *,
    issued_from: date,
    issued_before: date | None = None,
    after_id: int = 0,
    limit: int = 500,
) -> list[IssuedBill]:
    """Returns a page of the bills issued in a period.

    They come in the order of their ids, which is the order in which they were committed.
    """
    query = _issued().where(
        _ROW.id > after_id, _ROW.issued >= issued_from, _ROW.issued < (issued_before or date.max)
    )
    if issued_before == issued_from + timedelta(days=1):
        query = query.where(_ROW.issued == issued_from)  # lets the index give the order too
    return [IssuedBill(*row) for row in await tx.execute(query.order_by(_ROW.id).limit(limit))]


async def bills_of_month(tx: Transaction, *, month: Month, account_ids: Collection[int]) -> list[IssuedBill]:
    query = _issued().where(among(tx, _ROW.account_id, account_ids), _ROW.month == month)
    return [IssuedBill(*row) for row in await tx.execute(query)]


def _issued() -> Select[*tuple[Any, ...]]:
    columns = {**bills.c, "card": accounts.c.card, "latest": is_latest_bill()}
    return select(*(columns[field.name] for field in fields(IssuedBill))).join_from(bills, accounts)


async def _lines(tx: Transaction, account_id: int, first: Month, last: Month) -> dict[Month, list[BillLine]]:
    rows = (await tx.execute(_LINES, {"account_id": account_id, "first": first, "last": last})).all()
    adjusted = any(row.adjustment_id for row in rows)
    posted = {each.id: each for each in await list_adjustments(tx, account_id=account_id)} if adjusted else {}
    lines = defaultdict(list)
    for row in rows:
        rate = None if row.rate is None else as_rate(row.rate)
        lines[row.month].append(
            BillLine(row.kind, row.kwh, rate, row.amount, row.rule, posted.get(row.adjustment_id))
        )
    return lines


def _bill(row: Any, lines: Sequence[BillLine], sheet: TariffBook) -> Bill:
    figures = Figures._make(row[: len(Figures._fields)])
    workings = read_workings(figures.workings)
    vat = prices_of(figures, workings, row.month, sheet).vat_step(figures.cost)
    return Bill(
        id=row.id,
        account_id=row.account_id,
        card=row.card,
        name=row.name,
        address=row.address,
        month=row.month,
        issued=row.issued,
        due=row.due,
        group=figures.tariff_group,
        groups=workings.groups,
        total=row.total,
        vat=row.vat,
        opening_debt=row.opening_debt,
        paid=row.opening_debt + row.total - row.closing_debt,
        closing_debt=row.closing_debt,
        last_year=None if row.last_year_day is None else Kwh(row.last_year_day, row.last_year_night),
        ratio=from_wh(figures.ratio),
        marginal=figures.marginal,
        registers=tuple(use for part in workings.parts for use in _register_uses(part, figures.ratio)),
        lines=tuple(lines),
        steps=(*month_steps(figures, workings, row.month, sheet), *([vat] if figures.cost else [])),
        **_quantities(figures),
    )


def _quantities(figures: Figures) -> dict[str, Any]:
    return {
        "used": Kwh(from_wh(figures.used_day), from_wh(figures.used_night)),
        "exported": Kwh(from_wh(figures.exported_day), from_wh(figures.exported_night)),
        "billed": Kwh(from_wh(figures.billed_day), from_wh(figures.billed_night)),
        "surplus": Kwh(from_wh(figures.surplus_day), from_wh(figures.surplus_night)),
        "energy": from_luma(figures.energy),
        "distribution": from_luma(figures.distribution),
        "basis": figures.basis,
        "netted": figures.founder_id is not None,
    }


def _register_uses(part: Part, month_ratio: int) -> Iterator[RegisterUse]:
    old, new = part.opening, part.closing
    for index, opening, closing in zip(part.registers, old.values, new.values, strict=True):
        yield RegisterUse(
            part.serial,
            REGISTERS[index],
            from_wh(opening),
            old.on,
            old.source,
            from_wh(closing),
            new.on,
            new.source,
            from_wh(part.ratio or month_ratio),
        )
