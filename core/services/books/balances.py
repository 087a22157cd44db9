"""What a card owes, and on which bills."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import func, select

from core.rules import allocation
from core.rules.allocation import Allocation, Payment, allocate
from core.rules.months import Month
from core.rules.units import money
from core.services.books.adjustments import pending_adjustments
from core.storage.stored import among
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
    """`pending` waits for the next bill and is not in the balance. An opening debt counts as overdue."""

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


async def balance(tx: Transaction, *, account_id: int) -> Decimal:
    """Positive when the customer owes."""
    entries = select(func.sum(ledger.c.amount)).where(ledger.c.account_id == account_id).scalar_subquery()
    query = select(accounts.c.opening_balance, entries).where(accounts.c.id == account_id)
    opening, entered = (await tx.execute(query)).one()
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
    openings = select(accounts.c.id, accounts.c.opening_balance).where(among(tx, accounts.c.id, account_ids))
    debts = {
        account_id: [allocation.Debt(_OPENING, date.min, opening)]
        for account_id, opening in await tx.execute(openings)
    }
    charged: dict[int, list[Charged]] = {account_id: [] for account_id in debts}
    payments: dict[int, list[Payment]] = {account_id: [] for account_id in debts}
    moved = select(ledger.c.account_id, ledger.c.id, ledger.c.day, ledger.c.amount).where(
        among(tx, ledger.c.account_id, account_ids), ledger.c.kind != "bill"
    )
    for account_id, entry_id, day, amount in await tx.execute(moved):
        if amount < 0:
            payments[account_id].append(Payment(day, -amount))
        else:
            debts[account_id].append(allocation.Debt(entry_id, day, amount))
    issued = select(bills.c.account_id, *(bills.c[name] for name in Charged._fields))
    for row in await tx.execute(
        issued.where(among(tx, bills.c.account_id, account_ids)).order_by(bills.c.month)
    ):
        bill, own = Charged._make(row[1:]), debts[row[0]]
        charged[row[0]].append(bill)
        own.append(allocation.Debt(bill.month, bill.issued, bill.total - bill.penalties))
        if bill.penalties:
            own.append(allocation.Debt((bill.month, "penalties"), bill.issued, bill.penalties, True))
    return {each: Paid(charged[each], allocate(debts[each], payments[each])) for each in debts}
