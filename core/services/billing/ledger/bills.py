"""Issued bills, as they were issued, and each month as it stands after corrections."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from sqlalchemy import bindparam, exists, func, select, union_all

from core.rules.card_terms import Groups
from core.rules.metering import REGISTERS, Part
from core.rules.months import Month
from core.rules.price import MonthPrices
from core.rules.steps import Step, step
from core.rules.suppliers import pricing_of
from core.rules.tariffs import TariffBook
from core.rules.units import from_luma, from_wh, to_luma
from core.services.billing.calculation.bill_steps import month_steps, priced_parts, prices_of
from core.services.billing.calculation.cards import load_billed_months
from core.services.billing.calculation.figures import Figures, figure_columns, read_workings
from core.services.billing.calculation.imported import STATED, read_figures
from core.services.billing.calculation.terms import as_rate, book_of, load_sheets
from core.services.billing.ledger.adjustments import Adjustment, list_adjustments
from core.services.billing.ledger.carried_lines import carried_lines
from core.storage.columns import month_key, month_of
from core.storage.prepared import Prepared
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bill_lines, bills, ledger
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.tables.tariffs import price_sheets
from core.storage.transaction import Transaction
from locales import Text

_ROW = bills.c
_HEAD = [column for column in bills.c if column.name not in Figures._fields]
_OPENING_CORRECTED = select(func.sum(ledger.c.amount)).where(
    ledger.c.account_id == _ROW.account_id, ledger.c.month == _ROW.month, ledger.c.kind == "opening"
)
_BILLS_BEFORE = Prepared(
    select(*figure_columns(bills), *_HEAD, accounts.c.card, price_sheets.c.content.label("sheet"))
    .add_columns(_OPENING_CORRECTED.scalar_subquery().label("opening_corrected"))
    .add_columns(exists().where(imported_bills.c.account_id == _ROW.account_id).label("has_imported"))
    .join_from(bills, accounts, accounts.c.id == _ROW.account_id)
    .outerjoin(price_sheets, price_sheets.c.digest == _ROW.price_sheet)
    .where(_ROW.account_id == bindparam("account_id"), _ROW.month < bindparam("before"))
    .order_by(_ROW.month.desc())
    .limit(bindparam("limit"))
)
_LINES = Prepared(
    select(bill_lines)
    .where(bill_lines.c.account_id == bindparam("account_id"))
    .where(bill_lines.c.month.between(bindparam("first"), bindparam("last")))
    .order_by(bill_lines.c.month, bill_lines.c.position)
)
_OTHERS = imported_bills.c
# Where Luys has billed the month itself, the other system's bill is only compared.
_IMPORTED_BEFORE = (
    select(imported_bills, *accounts.c["card", "name", "address", "tariff_group", "ratio"])
    .join_from(imported_bills, accounts)
    .where(_OTHERS.account_id == bindparam("account_id"), _OTHERS.month < bindparam("before"), BILL_STANDS)
    .where(~exists().where(_ROW.account_id == _OTHERS.account_id, _ROW.month == _OTHERS.month))
    .order_by(_OTHERS.month.desc())
    .limit(bindparam("limit"))
)
_NO_DEBTS: dict[str, Any] = dict.fromkeys(("opening_debt", "paid", "closing_debt", "last_year"))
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

    The debts are those at the month's start and end (§84): closing = opening − paid + total. One that was
    `imported` from another system has none, and is `explained` only if Luys's working adds up to its total.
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
    vat: Decimal | None
    energy: Decimal
    distribution: Decimal
    opening_debt: Decimal | None
    paid: Decimal | None
    closing_debt: Decimal | None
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
    imported: bool = False
    counts: bool = True  # in the balance. An imported one may be history, or only compared
    explained: bool = True
    has_kwh: bool = True  # otherwise `used` and `billed` say nothing
    price_sheet: str = ""

    @property
    def overran(self) -> bool:
        return self.corrected_cost is not None

    @property
    def pricing(self) -> str:
        return pricing_of(self.steps)

    @property
    def supplier(self) -> str | None:
        """Returns the supplier who bills the month's energy, if this bill is for distribution alone."""
        named = (str(each.values["supplier"]) for each in self.steps if each.name == "supplier.step.supplied")
        return next(named, None)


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


async def find_bill(tx: Transaction, *, account_id: int, month: Month | None = None) -> Bill | None:
    """Returns the card's bill for a month or, with no month, its latest."""
    found = await list_bills(tx, account_id=account_id, before=month + 1 if month else None, limit=1)
    return found[0] if found and month in (None, found[0].month) else None


async def list_bills(
    tx: Transaction, *, account_id: int, before: Month | None = None, limit: int | None = 13
) -> list[Bill]:
    """Returns the card's bills, newest first."""
    bounds = {"before": before or _AFTER_EVERY_BILL, "limit": _EVERY_BILL if limit is None else limit}
    rows = await _BILLS_BEFORE.rows(tx, account_id=account_id, **bounds)
    found = await _imported_bills(tx, account_id, bounds) if not rows or rows[0].has_imported else []
    if rows:
        lines = await _lines(tx, account_id, rows[-1].month, rows[0].month)
        found += [
            _own_bill(row, lines[row.month], book_of(row.sheet), row.opening_corrected or Decimal(0))
            for row in rows
        ]
    return sorted(found, key=lambda bill: bill.month, reverse=True)[:limit]


async def bill_prices(tx: Transaction, *, bill: Bill) -> MonthPrices:
    """Returns the prices at which the bill's kWh were charged."""
    sheet = (await load_sheets(tx, [bill.price_sheet]))[bill.price_sheet]
    return MonthPrices(
        sheet,
        group=bill.group,
        month=bill.month,
        kind=bill.pricing,
        marginal=bill.marginal,
        groups=bill.groups,
    )


async def monthly_use(tx: Transaction, *, account_id: int) -> dict[Month, MonthUse]:
    """Returns every billed month, oldest first, with its corrections.

    Of another system's months, it has those that Luys could work out from the readings.
    """
    checked = select(_OTHERS.month, _OTHERS.figures).where(_OTHERS.account_id == account_id, BILL_STANDS)
    months = {
        month_key(month): figures
        for month, written in await tx.execute(checked)
        if (figures := read_figures(written))
    }
    return {
        month_of(month): MonthUse(
            **_quantities(figures),
            settled=from_wh(figures.settled),
            closing=tuple(None if value is None else from_wh(value) for value in figures.closing),
        )
        for month, figures in sorted((months | await load_billed_months(tx, account_id)).items())
    }


async def last_billed(
    tx: Transaction, account_ids: Collection[int], *, own: bool = False
) -> dict[int, Month]:
    """Returns, by account, the month of the latest bill that counts in its balance, or of Luys's `own`."""
    latest = (
        select(row.account_id, func.max(row.month))
        .where(among(tx, row.account_id, account_ids), *counted)
        .group_by(row.account_id)
        for row, counted in ((_ROW, ()), (_OTHERS, (BILL_STANDS, _OTHERS.counts)))
        if row is _ROW or not own
    )
    return dict(sorted((row[0], row[1]) for row in await tx.execute(union_all(*latest))))


async def _lines(tx: Transaction, account_id: int, first: Month, last: Month) -> dict[Month, list[BillLine]]:
    rows = await _LINES.rows(tx, account_id=account_id, first=first, last=last)
    adjusted = any(row.adjustment_id for row in rows)
    posted = {each.id: each for each in await list_adjustments(tx, account_id=account_id)} if adjusted else {}
    lines = defaultdict(list)
    for row in rows:
        rate = None if row.rate is None else as_rate(row.rate)
        lines[row.month].append(
            BillLine(row.kind, row.kwh, rate, row.amount, row.rule, posted.get(row.adjustment_id))
        )
    return lines


async def _imported_bills(tx: Transaction, account_id: int, bounds: dict[str, Any]) -> list[Bill]:
    if not (rows := (await tx.execute(_IMPORTED_BEFORE, {"account_id": account_id, **bounds})).all()):
        return []
    agreed = {row.id: figures for row in rows if (figures := read_figures(row.agreed))}
    sheets = await load_sheets(tx, {figures.price_sheet for figures in agreed.values()})
    posted = await list_adjustments(tx, account_id=account_id) if any(row.carries for row in rows) else []
    return [
        _agreed_bill(row, agreed[row.id], posted, sheets[agreed[row.id].price_sheet])
        if row.id in agreed
        else _unexplained_bill(row)
        for row in rows
    ]


def _agreed_bill(row: Any, figures: Figures, posted: Sequence[Adjustment], sheet: TariffBook) -> Bill:
    """Shows another system's bill with Luys's own lines, which add up to its total."""
    lines = [
        BillLine(line.kind, line.kwh, as_rate(line.rate), line.amount, line.rule, None)
        for priced in priced_parts(figures, read_workings(figures.workings), row.month, sheet)
        for line in priced.lines
    ]
    carried = [each for each in posted if each.id in (row.carries or ())]
    lines += [
        BillLine(each.kind, each.kwh, None, each.amount, each.rule, each)
        for each in carried_lines(row.month, to_luma(row.total), [figures.cost], carried)
    ]
    bill = _bill(row, figures, lines, sheet)
    return replace(
        bill, imported=True, counts=row.counts, basis="read" if bill.basis == STATED else bill.basis
    )


def _unexplained_bill(row: Any) -> Bill:
    """Shows another system's bill with only what that system said."""
    has_kwh = row.day is not None or row.night is not None
    kwh, none = Kwh(row.day or Decimal(0), row.night or Decimal(0)), Kwh(Decimal(0), Decimal(0))
    now = read_figures(row.figures)
    shown: dict[str, Any] = {
        **_NO_DEBTS,
        "vat": None,
        "used": kwh,
        "billed": kwh,
        "exported": none,
        "energy": row.total,
        "distribution": Decimal(0),
        "groups": (),
        "registers": (),
        "basis": "read",
        "netted": False,
        "marginal": False,
    }
    return Bill(
        **_heading(row),
        **shown,
        group=row.tariff_group,
        total=row.total,
        ratio=row.ratio,
        surplus=_quantities(now)["surplus"] if now else none,
        lines=(BillLine("imported", kwh.total if has_kwh else None, None, row.total, "84", None),),
        steps=(step("external.step.unexplained", None),),
        imported=True,
        counts=row.counts,
        explained=False,
        has_kwh=has_kwh,
    )


def _own_bill(row: Any, lines: Sequence[BillLine], sheet: TariffBook, opening_corrected: Decimal) -> Bill:
    return _bill(
        row,
        Figures._make(row[: len(Figures._fields)]),
        lines,
        sheet,
        vat=row.vat,
        opening_debt=row.opening_debt,
        paid=row.opening_debt + row.total - row.closing_debt + opening_corrected,
        opening_corrected=opening_corrected,
        closing_debt=row.closing_debt,
        last_year=None if row.last_year_day is None else Kwh(row.last_year_day, row.last_year_night),
    )


def _heading(row: Any) -> dict[str, Any]:
    names = ("id", "account_id", "card", "name", "address", "month", "issued", "due")
    return {name: getattr(row, name) for name in names}


def _bill(row: Any, figures: Figures, lines: Sequence[BillLine], sheet: TariffBook, **stored: Any) -> Bill:
    workings = read_workings(figures.workings)
    prices = prices_of(figures, workings, row.month, sheet)
    vat = prices.vat_step(figures.cost)
    return Bill(
        **_heading(row),
        group=figures.tariff_group,
        groups=workings.groups,
        total=row.total,
        **{"vat": from_luma(prices.vat_luma(figures.cost)), **_NO_DEBTS, **stored},
        price_sheet=figures.price_sheet,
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
