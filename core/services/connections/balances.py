"""What a connection puts on its card: the balance, and the penalties either way."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from core.rules.connections import ConnectionPenalty, connection_penalty, unpaid_stretches, vat_inside
from core.rules.months import Month
from core.rules.steps import Step, step
from core.rules.units import money
from core.rules.yerevan import yerevan_date
from core.services.billing.calculation.cards import load_cards
from core.services.billing.ledger.adjustments import (
    CONNECTION_BALANCE,
    Adjustment,
    append_adjustment,
    list_adjustments,
)
from core.services.billing.ledger.balances import allocations
from core.services.billing.ledger.connection_balances import billed_balances, split_bill
from core.services.billing.ledger.supplementary_bills import list_supplementary_bills
from core.services.billing.penalties.excused_days import list_excused_periods
from core.services.connections.records import Connection
from core.storage.columns import month_key
from core.storage.transaction import Transaction

_LATE_PENALTY = "connection_penalty"


@dataclass(frozen=True, slots=True)
class BilledBalance:
    due: date
    unpaid: Decimal
    last_paid_on: date | None
    penalty: ConnectionPenalty  # through yesterday: paying today stops it here


async def posted_on_card(tx: Transaction, connection: Connection, kind: str = "") -> list[Adjustment]:
    if connection.account_id is None:
        return []
    every = await list_adjustments(tx, account_id=connection.account_id)
    return [each for each in every if each.key.startswith(_prefix(connection)) and kind in ("", each.kind)]


async def posted_balance(tx: Transaction, connection: Connection) -> Adjustment | None:
    posted = await posted_on_card(tx, connection, CONNECTION_BALANCE)
    return next((each for each in posted if not (each.reversed or each.reverses_id)), None)


async def balance_standing(tx: Transaction, connection: Connection) -> BilledBalance | None:
    """Returns how the balance stands, once one of our own bills has it."""
    line = await posted_balance(tx, connection)
    if line is None or line.billed_in is None or line.taken_by:
        return None
    card, month = line.account_id, line.billed_in
    charged, allocation, _ = (await allocations(tx, [card]))[card]
    bill = next(each for each in charged if each.month == month)
    extras = await list_supplementary_bills(tx, account_id=card)
    due = next((each.due for each in extras if each.issued == line.supplement_issued), bill.due)
    balances = (await billed_balances(tx, [card]))[card, month]
    split = split_bill(bill.total - bill.penalties, balances, allocation.paid[month])
    periods = await list_excused_periods(tx, account_id=card)
    excused = [(each.first_day, each.last_day) for each in periods if not each.withdrawn_on]
    paid, yesterday = split.paid[line.id], tx.today - timedelta(days=1)
    stretches = unpaid_stretches(line.amount, paid, due=due, as_of=yesterday, excused=excused)
    penalty = connection_penalty(owed_by="customer", amount=line.amount, stretches=stretches, on=due)
    return BilledBalance(due, split.unpaid[line.id], max((each.day for each in paid), default=None), penalty)


async def post_balance(tx: Transaction, connection: Connection) -> bool:
    """Posts the balance, as soon as the card's next bill cannot come in the month of the connection."""
    if not (connection.account_id and connection.connected_on and connection.balance):
        return False
    if await posted_balance(tx, connection):
        return False
    month = Month.of(connection.connected_on)
    if connection.purpose == "more_power" and tx.today < month.end:
        card = (await load_cards(tx, [connection.account_id]))[connection.account_id]
        if (card.last or 0) < month_key(month - 1):
            return False
    amount = connection.balance
    vat = vat_inside(amount, connection.connected_on)
    rest = step("connection.step.balance", "connection 6", paid=connection.paid, amount=amount, vat=vat)
    await _post(tx, connection, CONNECTION_BALANCE, amount, (connection.charge.steps[0], rest))
    return True


async def credit_late_connection(tx: Transaction, connection: Connection) -> None:
    if connection.account_id and (owed := connection.distributor_penalty(tx.today)).penalty:
        await _post(tx, connection, "distributor_penalty", -owed.penalty, owed.steps)


async def post_late_penalty(tx: Transaction, connection: Connection, billed: BilledBalance) -> Decimal:
    """Posts what the customer's penalty has changed by, and returns that.

    While the balance is unpaid, a rise is posted once a month, so that a bill has one line for it.
    """
    posted = await posted_on_card(tx, connection, _LATE_PENALTY)
    so_far = money(sum(each.amount for each in posted))
    change = billed.penalty.penalty - so_far
    latest = yerevan_date(posted[-1].posted_at) if posted else billed.due
    if not change or (change > 0 and billed.unpaid and Month.of(latest) == Month.of(tx.today)):
        return money(0)
    rest = [step("books.step.late_rest", None, billed=so_far, amount=change)] if so_far else []
    await _post(tx, connection, _LATE_PENALTY, change, (*billed.penalty.steps, *rest))
    return change


async def take_off_card(tx: Transaction, connection: Connection, reason: str) -> None:
    """Reverses all that the connection has put on its card."""
    posted = await posted_on_card(tx, connection)
    for each in posted:
        if each.kind != _LATE_PENALTY and not (each.reversed or each.reverses_id):
            await append_adjustment(
                tx,
                account_id=each.account_id,
                key=f"{each.key}:reversed",
                kind=each.kind,
                amount=-each.amount,
                rule=each.rule,
                cause=each.cause,
                note=reason,
                reverses_id=each.id,
            )
    if late := sum(each.amount for each in posted if each.kind == _LATE_PENALTY):
        undone = step("connection.step.penalty", "connection 32", penalty=money(0))
        await _post(tx, connection, _LATE_PENALTY, money(-late), [undone])


def _prefix(connection: Connection) -> str:
    return f"connection:{connection.case.id}:"


async def _post(
    tx: Transaction, connection: Connection, kind: str, amount: Decimal, steps: Sequence[Step]
) -> None:
    assert connection.account_id
    await append_adjustment(
        tx,
        account_id=connection.account_id,
        key=f"{_prefix(connection)}{len(await posted_on_card(tx, connection))}",
        kind=kind,
        amount=amount,
        rule=next(each.provision for each in reversed(steps) if each.provision),
        cause=connection.case.cause,
        steps=steps,
    )
