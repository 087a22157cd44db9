"""What happens to a connection by itself: deadlines near and pass, and the balance falls due."""

from datetime import date, timedelta

from sqlalchemy import select

from core.formats.steps import explain_step
from core.rules.connections import last_billing_day
from core.services.billing.calculation.cards import load_cards
from core.services.billing.calculation.locks import join_billing, lock_books
from core.services.billing.ledger.supplementary_bills import issue_supplementary_bill
from core.services.calendar import load_calendar
from core.services.cases.records import case_by_id
from core.services.connections.balances import (
    balance_standing,
    post_balance,
    post_late_penalty,
    posted_balance,
)
from core.services.connections.endings import ask_for_transfer
from core.services.connections.records import (
    Connection,
    alert_staff,
    change_connection,
    lock_connection,
    record_step,
)
from core.services.connections.wording import standing_of
from core.storage.tables.connections import connections
from core.storage.transaction import Transaction
from locales import Text

_DAY = timedelta(days=1)
_BUSINESS_DAYS_OF_WARNING = 3
# A payment can be reversed, or days excused, after the balance was paid.
_WATCHED_AFTER_PAYMENT = timedelta(days=90)


async def connections_needing_attention(tx: Transaction) -> list[int]:
    due = select(connections.c.case_id).where(connections.c.attend_on <= tx.today)
    return sorted((await tx.execute(due)).scalars())


async def attend_to_connection(tx: Transaction, case_id: int) -> int:
    """Does what is due today, and returns 1 if there was anything."""
    await join_billing(tx)
    connection = await lock_connection(tx, await case_by_id(tx, case_id))
    if connection.attend_on is None or connection.attend_on > tx.today:
        return 0
    acted, again = False, None
    if connection.stage == "signed":
        acted, again = await _watch_advance(tx, connection)
    elif connection.stage == "paid":
        acted, again = await _watch_works(tx, connection)
    elif connection.account_id and connection.balance:
        acted, again = await _watch_balance(tx, connection)
    else:
        await ask_for_transfer(tx, connection)
    await change_connection(tx, connection, attend_on=again)
    return int(acted)


async def _watch_advance(tx: Transaction, connection: Connection) -> tuple[bool, date | None]:
    assert connection.advance_by
    if tx.today < (day := connection.ends_from or connection.advance_by + _DAY):
        return False, day
    name = "may_end" if connection.ends_from else "advance_late"
    return await alert_staff(tx, connection.case, name, day), None


async def _watch_works(tx: Transaction, connection: Connection) -> tuple[bool, date | None]:
    case, deadline = connection.case, connection.connect_by
    assert deadline
    if tx.today <= deadline:
        near = (await load_calendar(tx)).after_business_days(tx.today, _BUSINESS_DAYS_OF_WARNING) >= deadline
        return near and await alert_staff(tx, case, "due_soon", deadline, deadline=deadline), tx.today + _DAY
    if first := await alert_staff(tx, case, "late", deadline, deadline=deadline):
        told = Text("connection.told.late"), *await standing_of(tx, connection)
        await record_step(tx, case, "late", *told, deadline=deadline)
    return first, None


async def _watch_balance(tx: Transaction, connection: Connection) -> tuple[bool, date | None]:
    card, tomorrow = connection.account_id, tx.today + _DAY
    assert card and connection.connected_on
    await lock_books(tx, [card])
    acted = await post_balance(tx, connection)
    line = await posted_balance(tx, connection)
    if line and not line.billed_in and tx.today >= last_billing_day(connection.connected_on):
        acted |= await issue_supplementary_bill(tx, (await load_cards(tx, [card]))[card])
    if (billed := await balance_standing(tx, connection)) is None:
        return acted, None if line and line.taken_by else tomorrow
    if change := await post_late_penalty(tx, connection, billed):
        key = "connection.told.penalty_charged" if change > 0 else "connection.told.penalty_lowered"
        told = *map(explain_step, billed.penalty.steps), Text(key, amount=abs(change), card=connection.card)
        await record_step(tx, connection.case, "penalty", *told, amount=change)
    over = not billed.unpaid and tx.today > (billed.last_paid_on or billed.due) + _WATCHED_AFTER_PAYMENT
    return acted or bool(change), None if over else tomorrow
