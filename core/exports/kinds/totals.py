"""A month's totals with VAT: from the opening balance, through the bills and payments, to the closing one.

The balances come from the ledger and the charges from the bills, so their agreeing is a real check.
"""

from decimal import Decimal
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, exists, func, select, union_all

from core.exports.export import Batches, Export, Selection
from core.rules.connections import vat_inside
from core.rules.months import Month
from core.rules.units import money
from core.services.billing.ledger.adjustments import CONNECTION_BALANCE, OWED_PENALTIES
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments, bill_lines, bills, ledger
from core.storage.tables.moves import supplementary_bills, supplementary_lines
from core.storage.transaction import Transaction

_BILL, _ENTRY = bills.c, ledger.c
_WITH_VAT = frozenset({"correction", "recalculation", CONNECTION_BALANCE})
_WITHOUT_VAT = OWED_PENALTIES | {"distributor_penalty"}


class _Total(NamedTuple):
    item: str
    group: str | None = None
    records: int | None = None
    kwh: Decimal | None = None
    amount: Decimal = money(0)
    vat: Decimal | None = None
    without_vat: Decimal | None = None
    distribution: Decimal | None = None


async def _rows(tx: Transaction, selection: Selection) -> Batches:
    month = selection.month or Month.of(tx.today) - 1
    totals = [_Total("opening_balance", amount=await _balance(tx, _ENTRY.month < month))]
    totals += await _supply(tx, month)
    for query in (_added_to_bills(month), _other_entries(month)):
        totals += [
            _Total(kind, None, count, None, money(sum_)) for kind, count, sum_ in await tx.execute(query)
        ]
    totals = [_with_vat(each, month) for each in totals]
    closing = await _balance(tx, _ENTRY.month <= month)
    if difference := closing - sum(each.amount for each in totals):
        totals.append(_Total("unexplained", amount=difference))
    yield [(month, *each) for each in (*totals, _Total("closing_balance", amount=closing))]


def _with_vat(total: _Total, month: Month) -> _Total:
    """Corrections are priced at the tariffs, which include VAT. Penalties carry none."""
    if total.item not in _WITH_VAT | _WITHOUT_VAT:
        return total
    vat = vat_inside(total.amount, month.start) if total.item in _WITH_VAT else money(0)
    return total._replace(vat=vat, without_vat=total.amount - vat)


async def _balance(tx: Transaction, entered: ColumnElement[bool]) -> Decimal:
    opening = await tx.scalar(select(func.sum(accounts.c.opening_balance)))
    return money((opening or 0) + (await tx.scalar(select(func.sum(_ENTRY.amount)).where(entered)) or 0))


async def _supply(tx: Transaction, month: Month) -> list[_Total]:
    """Returns each group's energy and distribution. A bill's VAT is worked out on the two together."""
    summed = (_BILL.billed_day, _BILL.billed_night, _BILL.energy, _BILL.distribution, _BILL.vat)
    query = select(_BILL.tariff_group, func.count(), *map(func.sum, summed)).where(_BILL.month == month)
    rows = await tx.execute(query.group_by(_BILL.tariff_group).order_by(_BILL.tariff_group))
    return [
        _Total("supply", group, count, day + night, energy + carried, vat, energy + carried - vat, carried)
        for group, count, day, night, energy, carried, vat in rows
    ]


def _added_to_bills(month: Month) -> Select[*tuple[Any, ...]]:
    line = bill_lines.c
    added = union_all(
        select(line.kind, line.amount).where(line.month == month, line.adjustment_id.is_not(None)),
        select(adjustments.c.kind, adjustments.c.amount)
        .select_from(adjustments.join(supplementary_lines).join(supplementary_bills))
        .where(supplementary_bills.c.month == month),
    ).subquery()
    kind = added.c.kind
    return select(kind, func.count(), func.sum(added.c.amount)).group_by(kind).order_by(kind)


def _other_entries(month: Month) -> Select[*tuple[Any, ...]]:
    """Sums the entries that are not those of our own bills."""
    issued = exists().where(_BILL.account_id == _ENTRY.account_id, _BILL.month == _ENTRY.month)
    return (
        select(_ENTRY.kind, func.count(), func.sum(_ENTRY.amount))
        .where(_ENTRY.month == month, _ENTRY.kind != "supplement", (_ENTRY.kind != "bill") | ~issued)
        .group_by(_ENTRY.kind)
        .order_by(_ENTRY.kind)
    )


TOTALS = Export("totals", "billing", ("month", *_Total._fields), _rows, order=70)
