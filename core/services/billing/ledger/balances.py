"""What a card owes, and on which bills."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import bindparam, func, select

from core.rules import allocation
from core.rules.allocation import Allocation, Payment, allocate
from core.rules.months import Month
from core.rules.units import money
from core.services.billing.ledger.adjustments import pending_adjustments
from core.storage.stored import CardsQuery
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills, ledger
from core.storage.transaction import Transaction

_OPENING = "opening"


@dataclass(frozen=True, slots=True)
class UnpaidBill:
    month: Month
    due: date
    amount: Decimal
    overdue: bool


@dataclass(frozen=True, slots=True)
class Debt:
    """What a card owes.

    `pending` waits for the next bill and is not in the balance. An opening debt counts as overdue.
    """

    balance: Decimal
    overdue: Decimal
    deposit: Decimal
    pending: Decimal
    next_due: date | None
    unpaid: tuple[UnpaidBill, ...]


class Charged(NamedTuple):
    month: Month
    issued: date
    due: date
    tariff_group: str
    total: Decimal
    penalties: Decimal


class Paid(NamedTuple):
    """A card's bills, and where its payments went. A bill's principal is under its month."""

    bills: list[Charged]
    allocation: Allocation


_ENTERED = select(func.sum(ledger.c.amount)).where(ledger.c.account_id == accounts.c.id).scalar_subquery()
_BALANCE = select(accounts.c.opening_balance, _ENTERED).where(accounts.c.id == bindparam("account_id"))
_OPENINGS = CardsQuery(
    lambda among: select(accounts.c.id, accounts.c.opening_balance).where(among(accounts.c.id))
)
_MOVED = CardsQuery(
    lambda among: select(ledger.c.account_id, ledger.c.id, ledger.c.day, ledger.c.amount).where(
        among(ledger.c.account_id), ledger.c.kind != "bill"
    )
)
_CHARGED = CardsQuery(
    lambda among: (
        select(bills.c.account_id, *(bills.c[name] for name in Charged._fields))
        .where(among(bills.c.account_id))
        .order_by(bills.c.month)
    )
)


async def balance(tx: Transaction, *, account_id: int) -> Decimal:
    """Returns the card's balance, which is positive when the customer owes."""
    opening, entered = (await tx.execute(_BALANCE, {"account_id": account_id})).one()
    return money(opening + (entered or 0))


async def debt_of(tx: Transaction, *, account_id: int) -> Debt:
    return (await debts_of(tx, account_ids=[account_id]))[account_id]


async def debts_of(tx: Transaction, *, account_ids: Collection[int]) -> dict[int, Debt]:
    pending = dict.fromkeys(account_ids, money(0))
    for adjustment in await pending_adjustments(tx, account_ids):
        pending[adjustment.account_id] += adjustment.amount
    debts = {}
    for account_id, (charged, paid) in (await allocations(tx, account_ids)).items():
        unpaid = tuple(
            UnpaidBill(bill.month, bill.due, amount, bill.due < tx.today)
            for bill in charged
            if (amount := paid.unpaid[bill.month] + paid.unpaid.get((bill.month, "penalties"), 0))
        )
        debts[account_id] = Debt(
            balance=sum(paid.unpaid.values()) - paid.deposit,
            overdue=paid.unpaid[_OPENING] + sum(bill.amount for bill in unpaid if bill.overdue),
            deposit=paid.deposit,
            pending=pending[account_id],
            next_due=min((bill.due for bill in unpaid if not bill.overdue), default=None),
            unpaid=unpaid,
        )
    return debts


async def allocations(tx: Transaction, account_ids: Collection[int]) -> dict[int, Paid]:
    """Returns, by account, its bills and which of them its payments went to."""
    debts = {
        account_id: [allocation.Debt(_OPENING, date.min, opening)]
        for account_id, opening in await _OPENINGS.rows(tx, account_ids)
    }
    charged: dict[int, list[Charged]] = {account_id: [] for account_id in debts}
    payments: dict[int, list[Payment]] = {account_id: [] for account_id in debts}
    for account_id, entry_id, day, amount in await _MOVED.rows(tx, account_ids):
        if amount < 0:
            payments[account_id].append(Payment(day, -amount))
        else:
            debts[account_id].append(allocation.Debt(entry_id, day, amount))
    for row in await _CHARGED.rows(tx, account_ids):
        bill, own = Charged._make(row[1:]), debts[row[0]]
        charged[row[0]].append(bill)
        own.append(allocation.Debt(bill.month, bill.issued, bill.total - bill.penalties))
        if bill.penalties:
            own.append(allocation.Debt((bill.month, "penalties"), bill.issued, bill.penalties, True))
    return {each: Paid(charged[each], allocate(debts[each], payments[each])) for each in debts}
