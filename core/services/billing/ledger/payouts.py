"""What an APP's surplus earns (§88.23 to §88.25). A payout goes to a bank: it never enters the balance."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import ColumnElement, func, insert, select, update

from core.refusals import Conflict, NotFound
from core.rules.months import Month
from core.rules.settlement import SettlementPeriod, payout
from core.rules.steps import Step, step
from core.rules.tariffs import TariffBook
from core.rules.units import from_wh
from core.runtime import Runtime
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.terms import as_rate, load_tariffs
from core.services.validation import MAX_REFERENCE, check_day, checked_text
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.memberships import payouts
from core.storage.transaction import Transaction
from locales import Text

_ROW = payouts.c
_BATCH = 100
_MAX_ID = 2**63 - 1


@dataclass(frozen=True, slots=True)
class Payout:
    """A payment due to a producer for its surplus.

    Sequence 0 is the settlement. Later ones are differences, and negative where too much was settled.
    """

    id: int
    account_id: int
    card: str
    through: Month
    sequence: int
    period: SettlementPeriod
    kwh: Decimal
    pay_by: date
    price: Decimal | None
    amount: Decimal | None
    paid_on: date | None
    paid_reference: str | None

    @property
    def steps(self) -> tuple[Step, ...]:
        if not self.sequence:
            return payout(kwh=self.kwh, period=self.period, price=self.price).steps
        if self.amount is None:
            return (step("books.step.payout_difference_waits", "88.24", kwh=self.kwh),)
        values = {"kwh": self.kwh, "rate": self.price, "amount": self.amount}
        return (Step("books.step.payout_difference", "88.24", values),)


class Settled(NamedTuple):
    account_id: int
    tariff_group: str
    through: Month
    period: SettlementPeriod
    wh: int


async def list_payouts(
    tx: Transaction,
    *,
    account_id: int | None = None,
    unpaid: bool = False,
    after_id: int = 0,
    limit: int | None = 50,
) -> list[Payout]:
    """Returns a page of payouts, oldest first."""
    conditions = [_ROW.id > after_id]
    if account_id is not None:
        conditions.append(_ROW.account_id == account_id)
    if unpaid:
        conditions.append(_ROW.paid_on.is_(None))
    return await _select(tx, *conditions, limit=limit)


async def payout_by_id(tx: Transaction, payout_id: int) -> Payout:
    if 0 < payout_id <= _MAX_ID and (found := await _select(tx, _ROW.id == payout_id)):
        return found[0]
    raise NotFound(Text("books.no_such_payout"), field="payout_id")


async def mark_paid(
    tx: Transaction, *, payout_id: int, reference: str, paid_on: date | None = None
) -> Payout:
    tx.actor.require("supervisor")
    reference = checked_text(reference, "reference", limit=MAX_REFERENCE)
    check_day(paid_on := paid_on or tx.today, "paid_on", latest=tx.today)
    await lock_books(tx, [(await payout_by_id(tx, payout_id)).account_id])
    owed = await payout_by_id(tx, payout_id)
    if owed.amount is None:
        raise Conflict(Text("books.payout_not_valued"))
    if owed.paid_on is not None:
        if owed.paid_reference == reference:
            return owed
        raise Conflict(Text("books.payout_already_paid", day=owed.paid_on))
    paid = {"paid_on": paid_on, "paid_reference": reference, "paid_by": str(tx.actor)}
    await tx.execute(update(payouts).where(_ROW.id == payout_id).values(paid))
    await audit(tx, "payout.paid", account_id=owed.account_id, amount=owed.amount, reference=reference)
    return await payout_by_id(tx, payout_id)


async def settle_first(tx: Transaction, book: TariffBook, settled: Sequence[Settled]) -> None:
    """Stores the first payouts for months that are being billed, and so have no payout yet."""
    rows = []
    for account_id, group, through, period, wh in settled:
        kwh, price = from_wh(wh), book.surplus_price(period.start, period.end, group)
        value = {"price": price, "amount": payout(kwh=kwh, period=period, price=price).amount}
        rows.append(_new_row(tx, account_id, through, 0, period, kwh) | value)
    if rows:
        await tx.execute(insert(payouts), rows)


async def settle(
    tx: Transaction,
    book: TariffBook,
    *,
    account_id: int,
    through: Month,
    period: SettlementPeriod | None,
    wh: int,
) -> None:
    """Appends the difference that brings what is settled with that month to `wh`.

    With no `period`, the month no longer settles.
    """
    earlier = await _select(tx, _ROW.account_id == account_id, _ROW.through == through)
    kwh = from_wh(wh) - sum(each.kwh for each in earlier)
    period = earlier[0].period if earlier else period
    if kwh and period:
        await _append(tx, account_id, through, len(earlier), period, kwh)
        await _value(tx, book, account_id, through)


async def revalue_payouts(tx: Transaction) -> None:
    """Reopens payouts after a surplus price has changed.

    What was valued at the old price gets a difference, to be valued.
    """
    book = await load_tariffs(tx)
    periods = select(_ROW.period_first, _ROW.period_last, accounts.c.tariff_group, _ROW.price).join(accounts)
    newer = payouts.alias("newer")
    newest = select(func.max(newer.c.sequence)).where(
        newer.c.account_id == _ROW.account_id, newer.c.through == _ROW.through
    )
    current = _ROW.sequence == newest.scalar_subquery()
    for first, last, group, price in (await tx.execute(periods.where(current).distinct())).all():
        if price is not None and book.surplus_price(first.start, last.end, group) != price:
            same = (_ROW.period_first == first, _ROW.period_last == last, _ROW.price == price)
            for each in await _select(tx, current, *same, accounts.c.tariff_group == group):
                await _append(tx, each.account_id, each.through, each.sequence + 1, each.period, Decimal(0))


async def unprice_payouts(tx: Transaction) -> list[Payout]:
    """Makes payouts wait again whose price was withdrawn, with none in its place.

    Returns those of them that are paid already, which it leaves as they are.
    """
    book, paid = await load_tariffs(tx), []
    priced = _ROW.price.is_not(None)
    periods = select(_ROW.period_first, _ROW.period_last, accounts.c.tariff_group).join(accounts)
    for first, last, group in (await tx.execute(periods.where(priced).distinct())).all():
        if book.surplus_price(first.start, last.end, group) is None:
            of_group = _ROW.account_id.in_(select(accounts.c.id).where(accounts.c.tariff_group == group))
            same = priced, _ROW.period_first == first, _ROW.period_last == last, of_group
            unpaid = update(payouts).where(*same, _ROW.paid_on.is_(None))
            await tx.execute(unpaid.values(price=None, amount=None))
            paid += await _select(tx, *same)
    return paid


async def settle_payouts(runtime: Runtime) -> int:
    """Fills in the amounts that waited for a price which is now loaded. Returns how many."""
    valued = after_id = 0
    while True:
        async with runtime.read() as tx:
            waiting = select(payouts, accounts.c.tariff_group).join(accounts).where(_ROW.amount.is_(None))
            page = waiting.where(_ROW.paid_on.is_(None), _ROW.id > after_id).order_by(_ROW.id).limit(_BATCH)
            rows, book = (await tx.execute(page)).all(), await load_tariffs(tx)
        if not rows:
            return valued
        after_id = rows[-1].id
        priced = [
            row
            for row in rows
            if book.surplus_price(row.period_first.start, row.period_last.end, row.tariff_group) is not None
        ]
        if priced:
            async with runtime.write() as tx:
                await lock_books(tx, {row.account_id for row in priced})
                book = await load_tariffs(tx)
                for row in priced:
                    valued += await _value(tx, book, row.account_id, row.through)


async def _append(
    tx: Transaction, account_id: int, through: Month, sequence: int, period: SettlementPeriod, kwh: Decimal
) -> None:
    await tx.execute(insert(payouts), _new_row(tx, account_id, through, sequence, period, kwh))


def _new_row(
    tx: Transaction, account_id: int, through: Month, sequence: int, period: SettlementPeriod, kwh: Decimal
) -> dict[str, object]:
    return {
        "account_id": account_id,
        "through": through,
        "sequence": sequence,
        "period_first": period.first,
        "period_last": period.through,
        "kwh": kwh,
        "pay_by": period.pay_by,
        "settled_at": tx.now,
    }


async def _value(tx: Transaction, book: TariffBook, account_id: int, through: Month) -> int:
    """Prices a settlement's unvalued payouts, and returns how many.

    Each amount brings the period's sum to the value of its kWh so far, which is thus rounded once.
    """
    rows = await _select(tx, _ROW.account_id == account_id, _ROW.through == through)
    period = rows[0].period
    group = await tx.scalar(select(accounts.c.tariff_group).where(accounts.c.id == account_id))
    if (price := book.surplus_price(period.start, period.end, group)) is None:
        return 0
    kwh = earned = Decimal(0)
    for row in rows:
        kwh += row.kwh
        amount = row.amount
        if amount is None:
            amount = (payout(kwh=kwh, period=period, price=price).amount or 0) - earned
            await tx.execute(update(payouts).where(_ROW.id == row.id).values(price=price, amount=amount))
        earned += amount
    return sum(row.amount is None for row in rows)


async def _select(
    tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[Payout]:
    query = select(payouts, accounts.c.card).join(accounts).where(*conditions).order_by(_ROW.id).limit(limit)
    return [
        Payout(
            row.id,
            row.account_id,
            row.card,
            row.through,
            row.sequence,
            SettlementPeriod(row.period_first, row.period_last),
            row.kwh,
            row.pay_by,
            None if row.price is None else as_rate(row.price),
            row.amount,
            row.paid_on,
            row.paid_reference,
        )
        for row in await tx.execute(query)
    ]
