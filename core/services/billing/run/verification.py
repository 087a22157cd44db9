"""Verifying the books: each bill against its lines, prices and ledger, each month against the readings."""

from collections import Counter, defaultdict, namedtuple
from collections.abc import AsyncIterator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

from sqlalchemy import Table, func, select

from core.rules.card_terms import Groups
from core.rules.errors import RuleError
from core.rules.minimum_load import added_wh
from core.rules.months import Month
from core.rules.price import MonthPrices
from core.rules.tariffs import TariffBook
from core.rules.units import divide_rounding
from core.runtime import Runtime
from core.services.accounts.shared_meters import shared_meters
from core.services.batches.garbage_collection import rare_garbage_collection
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.figures import read_workings
from core.services.billing.calculation.imported import load_imported
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.locks import circles
from core.services.billing.calculation.terms import load_sheets, load_terms
from core.services.billing.corrections.differences import differences
from core.services.billing.corrections.feeding_charges import unsettled_charges
from core.services.billing.corrections.imported_months import unposted_bills
from core.services.billing.ledger.adjustments import OWED_PENALTIES
from core.services.billing.ledger.stated_balances import balance_gaps
from core.services.billing.payments.histories import broken_changes
from core.services.billing.run.connection_money import unbalanced_connections
from core.services.billing.run.doubtful_bills import doubtful_months
from core.storage.columns import month_key, month_of
from core.storage.stored import among, key_before, stored
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments, bill_lines, bills, ledger, rechecks
from core.storage.tables.memberships import payouts
from core.storage.tables.moves import supplementary_bills, supplementary_lines
from core.storage.transaction import Transaction
from locales import Text

_BATCH = 200
# Wh times thousandths of a dram, in luma.
_WH_RATE_PER_LUMA = 10_000
_UNCHECKED = {
    *("steps", "note", "name", "address", "entered_at", "entered_by"),
    *("reference", "source", "change_reference"),
}


@dataclass(frozen=True, slots=True)
class Discrepancy:
    card: str
    month: Month
    kind: str

    @property
    def text(self) -> Text:
        if self.kind == "connection":  # It may have no card, and is named by its case.
            return Text("connection.unbalanced", number=self.card)
        return Text(
            "bookkeeping.check.fault",
            card=self.card,
            month=self.month,
            fault=Text(f"bookkeeping.fault.{self.kind}"),
        )


@dataclass(slots=True)
class Checked:
    cards: int
    bills: int = 0
    discrepancies: list[Discrepancy] = field(default_factory=list)
    # Bills that add up but may be wrong. They are for staff to look at, and fail no check.
    doubts: list[Text] = field(default_factory=list)


@dataclass(slots=True)
class _Rows:
    """One card's rows of the books, in stored form."""

    bills: Sequence[Any]
    lines: Sequence[Any]
    entries: Sequence[Any]
    adjustments: Sequence[Any]
    payouts: Sequence[Any]


async def check_books(runtime: Runtime) -> AsyncIterator[Checked]:
    """Verifies the books, and yields what it finds.

    It reads a batch of cards at a time, each from one snapshot, so it can run beside everything else.
    """
    after_id = 0
    while True:
        async with runtime.read() as tx:
            page = select(accounts.c.id).where(accounts.c.id > after_id).order_by(accounts.c.id).limit(_BATCH)
            if not (ids := (await tx.execute(page)).scalars().all()):
                shared, unbalanced = await shared_meters(tx), await unbalanced_connections(tx)
                break
            with rare_garbage_collection():
                checked = await _check_batch(tx, ids)
        after_id = ids[-1]
        yield checked
    if unbalanced:
        yield Checked(0, discrepancies=[Discrepancy(*each, "connection") for each in unbalanced])
    if shared:
        yield Checked(0, doubts=[Text("move.shared.doubt", serial=e.serial, cards=e.cards) for e in shared])


async def _check_batch(tx: Transaction, ids: Sequence[int]) -> Checked:
    # A group is checked with the batch that holds its first card.
    found = [circle for circle in await circles(tx, ids) if circle[0] >= ids[0]]
    members = [each for circle in found for each in circle]
    cards, terms = await load_cards(tx, members), await load_terms(tx)
    tables = [
        await _by_account(tx, table, members) for table in (bills, bill_lines, ledger, adjustments, payouts)
    ]
    queued = await _by_account(
        tx, rechecks, [*members, *(e for card in cards.values() for e in card.sub_customers)]
    )
    sheets = await load_sheets(tx, {bill.price_sheet for own in tables[0].values() for bill in own})
    broken = await broken_changes(tx, members)
    supplements = await _supplements(tx, members)
    # The cards of an undone import are verified too, but are nobody's and so are not counted.
    standing = select(func.count()).where(
        among(tx, accounts.c.id, members), accounts.c.withdrawn_at.is_(None)
    )
    checked = Checked(await tx.scalar(standing))
    imported = await load_imported(tx, members)
    checked.bills += sum(bill.counts for own in imported.values() for bill in own.values())
    checked.discrepancies += [
        Discrepancy(cards[each.account_id].card, month_of(each.month), "ledger")
        for each in await unposted_bills(tx, members, imported)
    ]
    checked.discrepancies += [
        Discrepancy(cards[each].card, Month.of(gap.day), "stated_balance")
        for each, gap in (await balance_gaps(tx, members)).items()
    ]
    for circle in found:
        discrepancies = []
        for account_id in circle:
            card, rows = cards[account_id], _Rows(*(table[account_id] for table in tables))
            checked.bills += len(rows.bills)
            checked.doubts += [
                Text(f"terms.doubt.{kind}", card=card.card, month=month_of(month))
                for month, kind in doubtful_months(card)
            ]
            discrepancies += [(card, *each) for each in _card_discrepancies(card, rows, sheets)]
            discrepancies += [(card, month, "reversal") for month in broken[account_id]]
            discrepancies += [
                (card, *each) for each in _supplement_discrepancies(supplements[account_id], rows)
            ]
        fed = [one for each in circle for one in cards[each].sub_customers]
        if not discrepancies and not any(queued[each] for each in (*circle, *fed)):
            changed, worked, holds = differences([cards[each] for each in circle], terms, tx.today)
            discrepancies += [
                (cards[each.account_id], month_key(each.month), "feeding")
                for each in await unsettled_charges(tx, terms, cards, worked, circle)
            ]
            discrepancies += [
                (cards[each], one.month, "recomputed") for each in changed for one in changed[each]
            ]
            discrepancies += [
                (cards[each], key_before(hold.month), "recomputed") for each, hold in holds.items()
            ]
        checked.discrepancies += [
            Discrepancy(card.card, month_of(month), kind) for card, month, kind in discrepancies
        ]
    return checked


async def _supplements(tx: Transaction, ids: Sequence[int]) -> dict[int, list[tuple[int, int, int]]]:
    """Returns, by account, each supplementary bill's month, total and sum of lines, oldest first."""
    bill = supplementary_bills.c
    lines = select(func.sum(stored(adjustments.c.amount))).join_from(adjustments, supplementary_lines)
    summed = lines.where(supplementary_lines.c.bill_id == bill.id).scalar_subquery()
    query = select(bill.account_id, stored(bill.month), stored(bill.total), summed).order_by(bill.id)
    found = defaultdict(list)
    for account_id, month, total, of_lines in await tx.execute(query.where(among(tx, bill.account_id, ids))):
        found[account_id].append((month, total, of_lines))
    return found


def _supplement_discrepancies(
    issued: Sequence[tuple[int, int, int]], rows: _Rows
) -> Iterator[tuple[int, str]]:
    yield from ((month, "lines") for month, total, of_lines in issued if total != of_lines)
    entered = Counter((each.month, each.amount) for each in rows.entries if each.kind == "supplement")
    entered.subtract((month, total) for month, total, _ in issued)
    yield from ((month, "ledger") for (month, _), count in entered.items() if count)


async def _by_account(tx: Transaction, table: Table, ids: Sequence[int]) -> dict[int, list[Any]]:
    record = _record_of(table)
    query = select(*(stored(table.c[name]) for name in record._fields))
    found = await tx.execute(query.where(among(tx, table.c.account_id, ids)).order_by(*table.primary_key))
    rows = defaultdict(list)
    for row in map(record._make, found.all()):
        rows[row.account_id].append(row)
    return rows


@cache
def _record_of(table: Table) -> Any:
    """Makes a named tuple type for the table's rows.

    Its fields are many times quicker to read than a Row's.
    """
    return namedtuple("Record", [column.name for column in table.c if column.name not in _UNCHECKED])


def _card_discrepancies(
    card: Card, rows: _Rows, sheets: Mapping[str, TariffBook]
) -> Iterator[tuple[int, str]]:
    posted = {each.id: each for each in rows.adjustments}
    lines, entries = _by_month(rows.lines), _by_month(rows.entries)
    issued = sorted(rows.bills, key=lambda bill: bill.month)
    debt, previous = card.opening_balance, None
    for bill in issued:
        own = lines[bill.month]
        closing_debt = card.opening_balance + sum(
            each.amount for each in rows.entries if each.month <= bill.month
        )
        corrected = sum(
            each.amount
            for each in rows.adjustments
            if each.month == bill.month and each.key.startswith("revision:")
        )
        # After months that another system billed, the debt is brought forward from the ledger.
        before = key_before(bill.month)
        forward = closing_debt - sum(each.amount for each in entries[bill.month])
        resumed = before in card.external and bill.opening_debt == forward
        corrected_figures = card.billed_months[bill.month]
        checks = {
            "gap": previous in (None, before) or card.external.own_through(before) <= (previous or 0),
            "lines": _lines_add_up(bill, own),
            "ledger": [each.amount for each in entries[bill.month] if each.kind == "bill"] == [bill.total],
            "debt": (bill.opening_debt, bill.closing_debt) == (forward if resumed else debt, closing_debt),
            "adjustment": all(_bills(line, posted) for line in own if line.adjustment_id),
            "correction": bill.energy + bill.distribution + corrected == corrected_figures.cost,
            "payout": _paid_out(
                [each for each in rows.payouts if each.through == bill.month], corrected_figures.settled
            ),
        }
        try:
            checks["price"] = _priced_right(bill, own, sheets[bill.price_sheet])
        except (RuleError, KeyError, ValueError, TypeError):
            checks["unreadable"] = False
        yield from ((bill.month, kind) for kind, passed in checks.items() if not passed)
        debt, previous = bill.closing_debt, bill.month
    for entry in rows.entries:
        if entry.kind == "bill" and entry.month not in card.billed_months:
            yield entry.month, "ledger"
    yield from ((each.through, "payout") for each in rows.payouts if each.through not in card.billed_months)


def _by_month(rows: Sequence[Any]) -> dict[int, list[Any]]:
    by_month = defaultdict(list)
    for row in rows:
        by_month[row.month].append(row)
    return by_month


def _lines_add_up(bill: Any, lines: Sequence[Any]) -> bool:
    penalties = sum(line.amount for line in lines if line.kind in OWED_PENALTIES and line.amount > 0)
    return (bill.total, bill.penalties) == (sum(line.amount for line in lines), penalties)


def _bills(line: Any, posted: Mapping[int, Any]) -> bool:
    adjustment = posted.get(line.adjustment_id)
    return adjustment is not None and (adjustment.kind, adjustment.amount) == (line.kind, line.amount)


def _paid_out(own: Sequence[Any], settled_wh: int) -> bool:
    if sum(each.kwh for each in own) != settled_wh:
        return False
    valued = [each for each in own if each.amount is not None]
    if not valued:
        return True
    worth = divide_rounding(sum(each.kwh for each in valued) * (valued[-1].price or 0), _WH_RATE_PER_LUMA)
    return bool(sum(each.amount for each in valued) == worth)


def _priced_right(bill: Any, lines: Sequence[Any], sheet: TariffBook) -> bool:
    workings = read_workings(bill.workings)
    prices = _prices(sheet, bill.tariff_group, workings.groups, bill.month, bill.marginal, workings.pricing)
    day, night = added_wh(workings.steps)
    energy = prices.price(bill.billed_day - day, bill.billed_night - night)
    if day or night:
        added = prices.price_minimum_load(day, night)
        energy = energy._replace(lines=energy.lines + added.lines, luma=energy.luma + added.luma)
    expected = energy.lines
    if workings.distributed:
        carriage = _prices(sheet, bill.tariff_group, workings.groups, bill.month, False, "distribution")
        expected = expected + carriage.price(*workings.distributed).lines
    cost = sum(line.luma for line in expected)
    for_energy = energy.luma if prices.kind == "energy" else 0
    shown = [(line.kind, line.kwh, line.rate, line.amount) for line in lines if not line.adjustment_id]
    return shown == [(line.kind, line.wh, line.rate * 1000, line.luma) for line in expected] and (
        bill.energy,
        bill.distribution,
        bill.vat,
    ) == (for_energy, cost - for_energy, prices.vat_luma(cost))


@lru_cache(maxsize=1024)
def _prices(
    sheet: TariffBook, group: str, groups: Groups, month: int, marginal: bool, kind: str
) -> MonthPrices:
    return MonthPrices(sheet, group=group, month=month_of(month), marginal=marginal, kind=kind, groups=groups)
