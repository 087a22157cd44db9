"""Issuing one batch of bills, in one transaction (§83, §84, §86)."""

import asyncio
import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import select

from core.rules.deadlines import payment_deadline
from core.rules.errors import RuleError
from core.rules.tariffs import HOUSEHOLDS
from core.rules.units import to_luma, to_wh
from core.services.batches.garbage_collection import rare_garbage_collection
from core.services.billing.calculation.calculator import Calculator, Hold, Worked
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.calculation.figures import Figures
from core.services.billing.calculation.handovers import APART, has_step
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.locks import join_billing, lock_books
from core.services.billing.calculation.terms import keep_sheets, load_terms
from core.services.billing.calculation.terms_history import record_baselines
from core.services.billing.calculation.usage import measured_use, out_of_step
from core.services.billing.corrections.effects import CARDS_LISTED
from core.services.billing.corrections.fault_costs import post_fault_costs
from core.services.billing.corrections.feeding_charges import settle_charges
from core.services.billing.corrections.posting import correct_circles
from core.services.billing.ledger.adjustments import OWED_PENALTIES, Adjustment, pending_adjustments
from core.services.billing.ledger.holds import HeldBill, held_bill, naming_reviews, replace_holds
from core.services.billing.ledger.payouts import Settled, settle_first
from core.services.billing.penalties.late_penalties import post_late_penalties
from core.services.billing.run.backlogs import backlog_holds
from core.services.billing.run.oversized import oversized_bills
from core.services.billing.run.postage import post_postage
from core.services.calendar import load_calendar
from core.storage.columns import month_of
from core.storage.stored import among, key_before, key_year_before, stored
from core.storage.tables.books import bill_lines, bills, ledger, rechecks
from core.storage.transaction import Transaction

_BILL_COLUMNS = (
    *("account_id", "month", "issued", "due", "name", "address", "total", "penalties", "vat"),
    *("opening_debt", "closing_debt", "last_year_day", "last_year_night", *Figures._fields),
)
_LINE_COLUMNS = ("account_id", "month", "position", "kind", "kwh", "rate", "amount", "rule", "adjustment_id")
_ENTRY_COLUMNS = ("account_id", "month", "day", "kind", "amount", "entered_at", "entered_by")
# Another batch or a chat turn in this process makes a score of queries, and each waits for the next pause.
_CARDS_BETWEEN_PAUSES = 25


class BillChange(NamedTuple):
    """A bill's total beside what its card's month before cost, in luma. A first bill has 0 before it."""

    card: str
    month: int
    total: int
    before: int


def largest_changes(changes: Iterable[BillChange]) -> list[BillChange]:
    return heapq.nlargest(CARDS_LISTED, changes, key=lambda each: abs(each.total - each.before))


@dataclass(slots=True)
class Batch:
    issued: int = 0
    luma: int = 0
    held: list[HeldBill] = field(default_factory=list)
    largest: list[BillChange] = field(default_factory=list)
    cards: int = 0
    rows_loaded: int = 0  # their bills and readings


async def issue_batch(
    tx: Transaction, account_ids: Collection[int], through: int, *, hold_backlogs: bool = False
) -> Batch:
    await join_billing(tx)
    through = (await load_external_months(tx)).own_through(through)
    circles = await lock_books(tx, account_ids)
    with rare_garbage_collection():
        return await _issue_locked(tx, circles, through, hold_backlogs)


async def _issue_locked(
    tx: Transaction, circles: list[list[int]], through: int, hold_backlogs: bool
) -> Batch:
    cards = await load_cards(tx, [each for circle in circles for each in circle], only_for=through)
    await _date_old_changes(tx, cards)
    blocked = await _correct_first(tx, circles, cards)

    terms = await load_terms(tx)
    calculator = Calculator(terms, tx.today)
    waiting = backlog_holds(circles, cards, through) if hold_backlogs else {}
    for count, circle in enumerate(circles, 1):
        if circle[0] not in blocked and waiting.keys().isdisjoint(circle):
            calculator.unbilled([cards[each] for each in circle], through)
        if count % _CARDS_BETWEEN_PAUSES == 0:
            await asyncio.sleep(0)
    due = {
        account_id: months
        for account_id, worked in calculator.outcome.worked.items()
        if (months := _still_to_bill(cards[account_id], worked))
    }

    pending = await _post_or_hold(tx, circles, cards, due, calculator.outcome.holds)
    settled = [
        Settled(account_id, cards[account_id].tariff_group, month_of(month), worked.period, wh)
        for account_id, months in due.items()
        for month, worked in months.items()
        if worked.period and (wh := worked.figures.settled)
    ]
    await settle_first(tx, terms.book, settled)
    await settle_charges(tx, terms, cards, due)
    await keep_sheets(tx, terms)
    batch = await _write_bills(tx, cards, due, pending)
    await _net_leavers(tx, circles, cards, due)

    holds = {
        account_id: Hold(_first_waiting(cards[account_id], hold), hold.error)
        for account_id, hold in calculator.outcome.holds.items()
        if (cards[account_id].last or 0) < through
    }
    holds = await naming_reviews(tx, holds)
    holds |= {each: hold for each, hold in waiting.items() if each not in blocked}
    await replace_holds(tx, cards.keys() - blocked.keys(), holds, through=through)
    batch.held = _as_held(tx, cards, holds | blocked)
    batch.cards = len(cards)
    batch.rows_loaded = sum([len(card.billed_months) + len(card.readings) for card in cards.values()])
    return batch


def _still_to_bill(card: Card, worked: Mapping[int, Worked]) -> dict[int, Worked]:
    """Leaves out what is billed, and another system's months, which are worked out only for the surplus."""
    last = card.last or 0
    return {month: each for month, each in worked.items() if month > last and month not in card.external}


def _first_waiting(card: Card, hold: Hold) -> int:
    month = max(hold.month, card.due_from or 0)
    return card.external.own_from(month) or month


async def _net_leavers(
    tx: Transaction,
    circles: Sequence[Sequence[int]],
    cards: Mapping[int, Card],
    due: Mapping[int, Mapping[int, Worked]],
) -> None:
    """Corrects the final bills that were issued before their groups, now that those are billed."""
    for circle in (each for each in circles if len(each) > 1):
        months = {month for each in circle for month in due.get(each, ())}
        leavers = [
            each
            for month in months
            for each in circle
            if has_step(cards[each].billed_months.get(month), APART)
        ]
        if leavers:
            await correct_circles(tx, [circle], dict.fromkeys(leavers, "membership"))


async def park_batch(tx: Transaction, account_ids: Collection[int], through: int) -> Batch:
    """Holds the bills of a card, and of its group, whose batch failed for no reason that the rules name."""
    ids = [each for circle in await lock_books(tx, account_ids) for each in circle]
    cards = await load_cards(tx, ids)
    failed = RuleError("held.failed", "card")
    holds = {card.id: Hold(min(card.due_from or through, through), failed) for card in cards.values()}
    await replace_holds(tx, ids, holds, through=through)
    return Batch(held=_as_held(tx, cards, holds))


def _as_held(tx: Transaction, cards: Mapping[int, Card], holds: Mapping[int, Hold]) -> list[HeldBill]:
    return [
        held_bill(account_id, cards[account_id].card, month_of(month), error, tx.now)
        for account_id, (month, error) in sorted(holds.items())
    ]


async def _date_old_changes(tx: Transaction, cards: dict[int, Card]) -> None:
    """Gives a history to the cards whose ratio or zones release 0.1 changed since their last bill.

    The change then belongs to the newest meter, and one that was removed keeps what it was billed with.
    """
    changed = [
        card.id
        for card in cards.values()
        if card.last
        and not card.history
        and ((billed := card.billed_months[card.last]).ratio, billed.zones) != (card.ratio, card.zones)
    ]
    if changed:
        await record_baselines(tx, changed)
        cards |= await load_cards(tx, changed)


async def _post_or_hold(
    tx: Transaction,
    circles: Sequence[Sequence[int]],
    cards: Mapping[int, Card],
    due: dict[int, dict[int, Worked]],
    holds: dict[int, Hold],
) -> dict[int, list[Adjustment]]:
    """Posts the recalculations and late penalties that go on the due bills, and returns all that waits.

    A bill that then proves too large moves from `due` to `holds`, and nothing stays posted for it.
    """
    while True:
        async with tx.connection.begin_nested() as savepoint:
            for account_id, months in due.items():
                if cards[account_id].recalculations:
                    await post_fault_costs(tx, cards[account_id], months)
            await post_late_penalties(tx, [each for each in due if _may_owe_penalties(cards[each])])
            pending = defaultdict(list)
            for adjustment in await pending_adjustments(tx, due):
                pending[adjustment.account_id].append(adjustment)
            if not (oversized := await oversized_bills(tx, due, pending)):
                return pending
            await savepoint.rollback()
        for circle in circles:
            if months_held := [oversized[each].month for each in circle if each in oversized]:
                _hold_from(min(months_held), circle, oversized, due, holds)


def _hold_from(
    month: int,
    circle: Sequence[int],
    oversized: Mapping[int, Hold],
    due: dict[int, dict[int, Worked]],
    holds: dict[int, Hold],
) -> None:
    """Takes the circle's bills from that month on out of `due`. A group is billed whole or held whole."""
    for_others = Hold(month, RuleError("held.group", "card", month=month_of(month)))
    for account_id in circle:
        if account_id in due and max(due[account_id]) >= month:
            own = oversized.get(account_id)
            holds[account_id] = own if own and own.month == month else for_others
            due[account_id] = {each: worked for each, worked in due[account_id].items() if each < month}
            if not due[account_id]:
                del due[account_id]


def _may_owe_penalties(card: Card) -> bool:
    """Tells whether the card has a bill, and is or once was a business."""
    groups = (
        [each.group for each in card.history.entries if each.group] if card.history else [card.tariff_group]
    )
    return bool(card.last) and not HOUSEHOLDS.issuperset(groups)


async def _correct_first(
    tx: Transaction, circles: Sequence[Sequence[int]], cards: dict[int, Card]
) -> dict[int, Hold]:
    """Corrects the cards' earlier bills before new ones are issued.

    A month may open only where the one before closed. Returns the holds where that cannot be arranged.
    """
    queued = select(rechecks.c.account_id).where(among(tx, rechecks.c.account_id, cards))
    waiting = set((await tx.execute(queued)).scalars())
    causes = {card.id: "reading" for card in cards.values() if card.id not in waiting and out_of_step(card)}
    if not waiting and not causes:
        return {}
    stale = [circle for circle in circles if any(each in waiting or each in causes for each in circle)]
    corrected, holds = await correct_circles(tx, stale, causes)
    cards |= await load_cards(tx, corrected.keys() & cards.keys())  # A host may be in another batch.
    return {each: hold for each, hold in holds.items() if each in cards}


async def _write_bills(
    tx: Transaction,
    cards: Mapping[int, Card],
    due: Mapping[int, Mapping[int, Worked]],
    pending: dict[int, list[Adjustment]],
) -> Batch:
    if not due:
        return Batch()
    moved = await _money_moved(tx, [cards[each] for each in due])
    postage = await post_postage(tx, due)
    rows = _Rows(tx, payment_deadline(await load_calendar(tx), tx.today).day)
    changes = []
    for count, (account_id, months) in enumerate(due.items(), 1):
        if count % _CARDS_BETWEEN_PAUSES == 0:
            await asyncio.sleep(0)
        card = cards[account_id]
        debt = card.opening_balance if card.debt is None else card.debt
        counted, entries = card.last or 0, moved.get(account_id, ())
        before = card.billed_months[card.last].cost if card.last else 0
        for month, worked in months.items():
            if (
                previous := key_before(month)
            ) in card.external:  # Its bills and payments are brought forward.
                debt += sum([amount for entered, amount in entries if counted < entered <= previous])
                counted = previous
            paid = -sum([amount for entered, amount in entries if counted < entered <= month])
            earlier = months.get(key_year_before(month))
            last_year = earlier.figures.use if earlier else measured_use(card, key_year_before(month))
            luma = rows.luma
            added = [*pending.pop(account_id, ()), *postage.get((account_id, month), ())]
            debt = rows.add(card, month, worked, added, debt, paid, last_year)
            changes.append(BillChange(card.card, month, rows.luma - luma, before))
            counted, before = month, worked.figures.cost
    await tx.bulk_insert(ledger, _ENTRY_COLUMNS, rows.entries)
    batch = Batch(len(rows.bills), rows.luma, largest=largest_changes(changes))
    await tx.lock("bill ids")  # They commit in order, since the announcements go through them by id.
    await tx.bulk_insert(bills, _BILL_COLUMNS, rows.bills)
    await tx.bulk_insert(bill_lines, _LINE_COLUMNS, rows.lines)
    return batch


async def _money_moved(tx: Transaction, cards: Sequence[Card]) -> dict[int, list[tuple[int, int]]]:
    """Returns, by account: the month and amount of each payment and refund that no bill has counted yet."""
    by_last = defaultdict(list)
    for card in cards:
        by_last[card.last].append(card.id)
    moved = defaultdict(list)
    for last, ids in by_last.items():
        query = select(ledger.c.account_id, stored(ledger.c.month), stored(ledger.c.amount)).where(
            among(tx, ledger.c.account_id, ids), stored(ledger.c.month) > (last or 0)
        )
        for account_id, month, amount in await tx.execute(query):
            moved[account_id].append((month, amount))
    return moved


class _Rows:
    def __init__(self, tx: Transaction, due: date) -> None:
        self.today, self.due, self.entered = tx.today, due, (tx.now, str(tx.actor))
        self.bills: list[tuple[Any, ...]] = []
        self.lines: list[tuple[Any, ...]] = []
        self.entries: list[tuple[Any, ...]] = []
        self.luma = 0

    def add(
        self,
        card: Card,
        month: int,
        worked: Worked,
        adjustments: Sequence[Adjustment],
        opening_debt: int,
        paid: int,
        last_year: Sequence[int] | None,
    ) -> int:
        """Adds the rows of one bill, and returns its closing debt."""
        for position, line in enumerate(worked.lines):
            rate = int(line.rate * 1000)
            self.lines.append(
                (card.id, month, position, line.kind, line.wh, rate, line.luma, line.rule, None)
            )
        total = cost = worked.figures.cost
        penalties = 0
        for position, each in enumerate(adjustments, len(worked.lines)):
            amount, wh = to_luma(each.amount), None if each.kwh is None else to_wh(each.kwh)
            self.lines.append((card.id, month, position, each.kind, wh, None, amount, each.rule, each.id))
            total += amount
            if each.kind in OWED_PENALTIES and amount > 0:
                penalties += amount
        closing_debt = opening_debt - paid + total
        self.bills.append(
            (
                *(card.id, month, self.today, self.due, card.name, card.address),
                *(total, penalties, worked.prices.vat_luma(cost), opening_debt, closing_debt),
                *(last_year or (None, None)),
                *worked.figures,
            )
        )
        self.entries.append((card.id, month, self.today, "bill", total, *self.entered))
        self.luma += total
        return closing_debt
