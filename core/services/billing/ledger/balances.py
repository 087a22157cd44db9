"""What a card owes, and on which bills."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import bindparam, exists, func, literal, select, union_all

from core.rules import allocation
from core.rules.allocation import Allocation, Payment, allocate
from core.rules.months import Month
from core.rules.units import money
from core.services.billing.ledger.adjustments import (
    OWED_PENALTIES,
    Adjustment,
    adjustments_by_card,
    pending_adjustments,
)
from core.services.billing.ledger.credits import netted, place_credits
from core.services.billing.ledger.payments import STANDING
from core.services.billing.ledger.stated_balances import STATED_BALANCE
from core.storage.stored import CardsQuery, among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments, bills, ledger
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.tables.moves import supplementary_bills
from core.storage.transaction import Transaction

_OPENING = "opening"
_NOTHING = money(0)


@dataclass(frozen=True, slots=True)
class UnpaidBill:
    month: Month
    due: date
    amount: Decimal
    overdue: bool


@dataclass(frozen=True, slots=True)
class Owed:
    """A card's balance, and what waits for its next bill. Both waiting amounts are positive.

    A waiting credit counts at once, and a waiting charge only when it is billed.
    """

    balance: Decimal
    waiting_credit: Decimal = _NOTHING
    waiting_charge: Decimal = _NOTHING

    @property
    def to_pay(self) -> Decimal:
        """The one figure that a customer is asked for, anywhere."""
        return max(_NOTHING, self.balance - self.waiting_credit)

    @property
    def deposit(self) -> Decimal:
        """What the customer may ask to have paid back."""
        return max(_NOTHING, self.waiting_credit - self.balance)

    @property
    def pending(self) -> Decimal:
        return self.waiting_charge - self.waiting_credit


@dataclass(frozen=True, slots=True, kw_only=True)
class Debt(Owed):
    """What a card has to pay, bill by bill. An opening debt with no due date counts as overdue."""

    overdue: Decimal
    next_due: date | None
    unpaid: tuple[UnpaidBill, ...]
    opening_due: date | None = None  # while some of the opening debt is unpaid

    @property
    def first_due(self) -> date | None:
        return min(filter(None, [self.opening_due, *(bill.due for bill in self.unpaid)]), default=None)


@dataclass(frozen=True, slots=True)
class OpeningDebt:
    """What a card owed when its books opened, as corrected, and how much of it is unpaid."""

    amount: Decimal
    due: date | None
    unpaid: Decimal


class Charged(NamedTuple):
    """What a bill asks for. Each credit is taken off the bill that it corrects, not the one that shows it."""

    month: Month
    issued: date
    due: date
    tariff_group: str  # empty for another system's bill
    total: Decimal
    penalties: Decimal
    # The due date and the charges of each supplementary bill that came earlier in the same month.
    sooner: tuple[tuple[date, Decimal], ...] = ()


class Paid(NamedTuple):
    """A card's bills, and where its payments went. A bill's principal is under its month."""

    bills: list[Charged]
    allocation: Allocation
    opening: OpeningDebt


_ENTERED = select(func.sum(ledger.c.amount)).where(ledger.c.account_id == accounts.c.id).scalar_subquery()
_BALANCE = select(accounts.c.opening_balance, _ENTERED).where(accounts.c.id == bindparam("account_id"))
# Most cards have no adjustment, and are spared the query for them.
_ADJUSTED = exists().where(adjustments.c.account_id == accounts.c.id).label("adjusted")
_BALANCES = CardsQuery(
    lambda among: select(accounts.c.id, accounts.c.opening_balance, _ENTERED, _ADJUSTED).where(
        among(accounts.c.id)
    )
)
_OPENINGS = CardsQuery(
    lambda among: select(accounts.c.id, accounts.c.opening_balance, accounts.c.opening_due, _ADJUSTED).where(
        among(accounts.c.id)
    )
)
_MOVED = CardsQuery(
    lambda among: select(*ledger.c["account_id", "id", "payment_id", "kind", "day", "amount"]).where(
        among(ledger.c.account_id), STANDING | ledger.c.kind.in_(("history", "opening", STATED_BALANCE))
    )
)
_CHARGED = CardsQuery(
    lambda among: union_all(
        *(
            select(table.c.account_id, *(table.c[name] for name in Charged._fields[:-1])).where(
                among(table.c.account_id)
            )
            for table in (bills, supplementary_bills)
        ),
        select(
            *imported_bills.c["account_id", "month", "issued", "due"],
            literal(""),
            imported_bills.c.total,
            literal(0),
        ).where(among(imported_bills.c.account_id), BILL_STANDS, imported_bills.c.counts),
    ).order_by("month", "issued")
)


async def balance(tx: Transaction, *, account_id: int) -> Decimal:
    """Returns the card's balance, which is positive when the customer owes. Ask them for `to_pay`."""
    opening, entered = (await tx.execute(_BALANCE, {"account_id": account_id})).one()
    return money(opening + (entered or 0))


async def owed_on(tx: Transaction, *, account_id: int) -> Owed:
    return (await owed_by_card(tx, account_ids=[account_id]))[account_id]


async def owed_by_card(tx: Transaction, *, account_ids: Collection[int]) -> dict[int, Owed]:
    """Returns, by account, what is to pay. It costs far less than finding which bills are unpaid."""
    rows, waiting = await _BALANCES.rows(tx, account_ids), defaultdict(list)
    for adjustment in await pending_adjustments(tx, [row.id for row in rows if row.adjusted]):
        waiting[adjustment.account_id].append(adjustment)
    owed = {}
    for account_id, opening, entered, _ in rows:
        amounts = [each.amount for each in netted(waiting.get(account_id, ()))]
        owed[account_id] = Owed(
            balance=money(opening + (entered or 0)),
            waiting_credit=sum((-amount for amount in amounts if amount < 0), _NOTHING),
            waiting_charge=sum((amount for amount in amounts if amount > 0), _NOTHING),
        )
    return owed


async def debt_of(tx: Transaction, *, account_id: int) -> Debt:
    return (await debts_of(tx, account_ids=[account_id]))[account_id]


async def debts_of(tx: Transaction, *, account_ids: Collection[int]) -> dict[int, Debt]:
    return await debts_behind(tx, await owed_by_card(tx, account_ids=account_ids))


async def debts_behind(tx: Transaction, owed: Mapping[int, Owed]) -> dict[int, Debt]:
    """Finds, by account, the unpaid bills behind what is owed."""
    debts = {}
    for account_id, (charged, paid, opening) in (await allocations(tx, owed)).items():
        unpaid = tuple(
            UnpaidBill(bill.month, due, amount, due < tx.today)
            for bill in charged
            for due, amount in _unpaid_parts(bill, paid)
            if amount
        )
        # A refund, keyed by its entry's id, is owed at once if the payment behind it is reversed.
        refunded = sum(amount for key, amount in paid.unpaid.items() if isinstance(key, int))
        opening_due = opening.due if opening.unpaid and opening.due and opening.due >= tx.today else None
        late = refunded + (_NOTHING if opening_due else opening.unpaid)
        debts[account_id] = Debt(
            *astuple(owed[account_id]),
            overdue=late + sum(bill.amount for bill in unpaid if bill.overdue),
            next_due=min(
                filter(None, [opening_due, *(bill.due for bill in unpaid if not bill.overdue)]), default=None
            ),
            unpaid=unpaid,
            opening_due=opening.due if opening.unpaid else None,
        )
    return debts


def _unpaid_parts(bill: Charged, paid: Allocation) -> list[tuple[date, Decimal]]:
    """Returns what is unpaid of a month by each due date. A later bill gives an earlier one no more time."""
    left, parts = paid.unpaid[bill.month], []
    covered = bill.total - bill.penalties - left
    for due, amount in bill.sooner:
        parts.append((due, part := min(left, max(amount - max(covered, _NOTHING), _NOTHING))))
        left, covered = left - part, covered - amount
    return [*parts, (bill.due, left + paid.unpaid.get((bill.month, "penalties"), 0))]


async def opening_debt_of(tx: Transaction, *, account_id: int) -> OpeningDebt:
    return (await allocations(tx, [account_id]))[account_id].opening


async def owed_by_day(tx: Transaction, days: Mapping[int, date]) -> dict[int, Owed]:
    """Returns, by account, what to ask for by its day: without an opening debt that falls due after it."""
    owed, card = await owed_by_card(tx, account_ids=days), accounts.c
    if days:
        dated = select(card.id, card.opening_due).where(card.opening_due > min(days.values()))
        later = [
            each for each, due in await tx.execute(dated.where(among(tx, card.id, days))) if due > days[each]
        ]
        for each, paid in (await allocations(tx, later)).items():
            owed[each] = replace(owed[each], balance=owed[each].balance - paid.opening.unpaid)
    return owed


async def allocations(tx: Transaction, account_ids: Collection[int]) -> dict[int, Paid]:
    """Returns, by account, its bills and which of them its payments went to."""
    cards = await _OPENINGS.rows(tx, account_ids)
    openings = {card.id: card.opening_balance for card in cards}
    dues = {card.id: card.opening_due for card in cards}
    made_up: dict[int, tuple[int, Decimal]] = {}
    debts: dict[int, list[allocation.Debt]] = {account_id: [] for account_id in openings}
    charged: dict[int, list[Charged]] = {account_id: [] for account_id in debts}
    payments: dict[int, list[Payment]] = {account_id: [] for account_id in debts}
    moved, offset = await _MOVED.rows(tx, account_ids), defaultdict[tuple[int, int], Decimal](Decimal)
    for account_id, _, payment_id, kind, _, amount in moved:
        if kind == "history":
            offset[account_id, payment_id] += amount
    for account_id, entry_id, payment_id, kind, day, amount in moved:
        if kind == "opening":
            openings[account_id] += amount
        elif kind == "payment" and not offset.get((account_id, payment_id or entry_id)):
            payments[account_id].append(Payment(day, -amount))
        elif kind == "refund":
            debts[account_id].append(allocation.Debt(entry_id, day, amount))
        elif kind == STATED_BALANCE:
            last_id, so_far = made_up.get(account_id, (0, _NOTHING))
            made_up[account_id] = max(last_id, entry_id), so_far + amount
    adjusted = await adjustments_by_card(tx, [card.id for card in cards if card.adjusted])
    for row in await _CHARGED.rows(tx, account_ids):
        bill, earlier = Charged(*row[1:]), charged[row[0]]
        if earlier and earlier[-1].month == bill.month:  # A supplementary bill shares its month with another.
            same = earlier.pop()
            sooner_bills = same.sooner
            if same.due < bill.due:
                sooner_bills += ((same.due, _charges_on(same, adjusted.get(row[0], ()))),)
            bill = bill._replace(
                total=bill.total + same.total, penalties=bill.penalties + same.penalties, sooner=sooner_bills
            )
        earlier.append(bill)
    # What a stated balance has beyond the bills is an old debt, and is owed at once.
    for account_id, (entry_id, amount) in made_up.items():
        debts[account_id].append(allocation.Debt(entry_id, date.min, amount))
    for account_id, posted in adjusted.items():
        # What another system has taken is inside its totals already.
        apart = [each for each in posted if not each.taken_by]
        charged[account_id], credited = _after_credits(charged[account_id], apart)
        payments[account_id] += credited
    found = {}
    for account_id, own in debts.items():
        for bill in charged[account_id]:
            own.append(allocation.Debt(bill.month, bill.issued, bill.total - bill.penalties))
            if bill.penalties:
                own.append(allocation.Debt((bill.month, "penalties"), bill.issued, bill.penalties, True))
        amount, due = openings[account_id], dues[account_id]
        # An opening debt is the oldest, but gives way to the bills that fall due before it.
        sooner = [bill.issued for bill in charged[account_id] if due and amount > 0 and bill.due < due]
        own.insert(
            len(own) if sooner else 0, allocation.Debt(_OPENING, max(sooner, default=date.min), amount)
        )
        paid = allocate(own, payments[account_id])
        found[account_id] = Paid(charged[account_id], paid, OpeningDebt(amount, due, paid.unpaid[_OPENING]))
    return found


def _charges_on(supplement: Charged, posted: Sequence[Adjustment]) -> Decimal:
    """Returns what a supplementary bill charges, without penalties and what has been reversed since."""
    own = (each for each in posted if each.supplement_issued == supplement.issued and not each.reversed)
    return sum((each.amount for each in own if each.amount > 0 and each.kind not in OWED_PENALTIES), _NOTHING)


def _after_credits(
    issued: Sequence[Charged], posted: Sequence[Adjustment]
) -> tuple[list[Charged], list[Payment]]:
    """Moves each credit to the bill that it corrects. Returns the bills, and other credits as payments."""
    by_month = {bill.month: bill for bill in issued}

    def change(month: Month, amount: Decimal, of_penalties: bool) -> None:
        bill = by_month[month]
        penalties = bill.penalties + amount if of_penalties else bill.penalties
        by_month[month] = bill._replace(total=bill.total + amount, penalties=penalties)

    # First each bill is left with its charges alone, less those that its own credits cancel.
    for sign, lines in ((-1, posted), (1, [each for each in netted(posted) if each.amount > 0])):
        for line in lines:
            if line.billed_in and line.billed_in in by_month:
                change(line.billed_in, sign * line.amount, line.kind in OWED_PENALTIES and line.amount > 0)
    payments = []
    for credit in place_credits(posted):
        if credit.against and credit.against in by_month:
            change(credit.against, -credit.amount, credit.of_penalties)
        else:
            payments.append(Payment(credit.day, credit.amount))
    return list(by_month.values()), payments
