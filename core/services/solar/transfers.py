"""The finance team's list of payouts: what to transfer where, marking it paid, and warnings of delay."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from sqlalchemy import func, or_, select

from core.refusals import Refusal
from core.services.billing.calculation.locks import lock_books
from core.services.billing.ledger.payouts import Payout, list_payouts, mark_paid, payout_by_id
from core.services.solar.bank_accounts import BankAccount, bank_accounts_of
from core.services.staff.alerts import raise_alert, withdraw_alert
from core.storage.tables.accounts import accounts
from core.storage.tables.memberships import payouts
from core.storage.transaction import Transaction
from locales import Text

WARNING_DAYS = 21

_ROW = payouts.c
# Those that the distributor still owes, or will once there is a price.
_OWED = _ROW.paid_on.is_(None), or_(_ROW.amount > 0, _ROW.amount.is_(None) & (_ROW.kwh > 0))


@dataclass(frozen=True, slots=True)
class Transfer:
    """A payout with whom to pay, and where.

    A paid one has no `bank_account`: the card's present one may not be where the money went.
    """

    payout: Payout
    name: str
    bank_account: BankAccount | None

    @property
    def bank_number(self) -> str | None:
        return self.bank_account.number if self.bank_account else None


@dataclass(frozen=True, slots=True)
class Owed:
    pay_by: date
    count: int
    amount: Decimal
    without_price: int


async def list_transfers(
    tx: Transaction,
    *,
    unpaid: bool = False,
    after_id: int = 0,
    limit: int = 50,
) -> list[Transfer]:
    """Returns a page of payouts with their bank accounts, oldest first."""
    tx.actor.require("agent")
    found = await list_payouts(tx, unpaid=unpaid, after_id=after_id, limit=limit)
    ids = {each.account_id for each in found}
    named = await tx.execute(select(accounts.c.id, accounts.c.name).where(accounts.c.id.in_(ids)))
    names, banks = {row.id: row.name for row in named}, await bank_accounts_of(tx, ids)
    return [
        Transfer(each, names[each.account_id], None if each.paid_on else banks.get(each.account_id))
        for each in found
    ]


async def record_transfers(
    tx: Transaction, *, payout_ids: Collection[int], reference: str, paid_on: date | None = None
) -> list[Payout]:
    """Marks payouts as paid: all of them, or none."""
    tx.actor.require("supervisor")
    if not payout_ids:
        raise Refusal(Text("solar.no_payout_chosen"), field="payout_ids")
    ids = sorted(set(payout_ids))
    await lock_books(tx, {(await payout_by_id(tx, each)).account_id for each in ids})
    paid = [await mark_paid(tx, payout_id=each, reference=reference, paid_on=paid_on) for each in ids]
    for pay_by in {each.pay_by for each in paid} - {each.pay_by for each in await owed_by_day(tx)}:
        await withdraw_alert(tx, key=f"payouts-due:{pay_by}")
        await withdraw_alert(tx, key=f"payouts-late:{pay_by}")
    return paid


async def owed_by_day(tx: Transaction) -> list[Owed]:
    totals = select(_ROW.pay_by, func.count(), func.sum(_ROW.amount), func.count(_ROW.amount)).where(*_OWED)
    return [
        Owed(pay_by, count, amount or Decimal(0), count - valued)
        for pay_by, count, amount, valued in await tx.execute(
            totals.group_by(_ROW.pay_by).order_by(_ROW.pay_by)
        )
    ]


async def warn_of_payouts(tx: Transaction) -> int:
    """Alerts supervisors to unpaid payouts, and returns how many alerts it raised.

    They hear once that the day is near, and once that it has passed.
    """
    raised = 0
    for owed in await owed_by_day(tx):
        if tx.today < owed.pay_by - timedelta(days=WARNING_DAYS):
            continue
        stage = "late" if tx.today > owed.pay_by else "due"
        text = Text(f"solar.alert.{stage}", count=owed.count, day=owed.pay_by, today=tx.today)
        if owed.without_price:
            text = Text("solar.alert.no_price", alert=text, count=owed.without_price)
        if await raise_alert(tx, key=f"payouts-{stage}:{owed.pay_by}", text=text):
            raised += 1
            if stage == "late":
                await withdraw_alert(tx, key=f"payouts-due:{owed.pay_by}")
    return raised
