"""While the works go on: a customer who is not ready, and a changed date (Connection 8)."""

from datetime import date

from core.rules.connections import period_end
from core.services.approvals.acts import approvable
from core.services.calendar import load_calendar
from core.services.cases.records import Case, case_by_id
from core.services.connections.records import (
    Connection,
    alert_staff,
    change_connection,
    clear_alerts,
    lock_connection,
    record_step,
)
from core.services.connections.wording import standing_of
from core.services.validation import check_day, checked_text
from core.storage.transaction import Transaction
from locales import Text


@approvable("connection_date", case=case_by_id)
async def mark_unready(tx: Transaction, *, case: Case, reason: str) -> Connection:
    """Stops the connection period, because the customer cannot yet receive power."""
    tx.actor.require("agent")
    reason = checked_text(reason, "reason")
    before = (await lock_connection(tx, case)).require("paid")
    connection = await _change_period(tx, before, unready_on=tx.today, expected_on=None)
    told = Text("connection.told.reason", reason=reason), *await standing_of(tx, connection)
    await record_step(tx, connection.case, "unready", *told, text=reason)
    return connection


async def report_ready(tx: Transaction, *, case: Case, on: date | None = None) -> Connection:
    """Takes the customer's word that they are ready. It never shortens the contract's own period."""
    if tx.actor.kind != "customer":
        tx.actor.require("agent")
    connection, on = (await lock_connection(tx, case)).require("unready"), on or tx.today
    assert connection.unready_on and connection.connect_by
    check_day(on, "on", earliest=connection.unready_on, latest=tx.today)
    connect_by = max(connection.connect_by, period_end(await load_calendar(tx), "ready", on))
    connection = await change_connection(tx, connection, unready_on=None, connect_by=connect_by)
    await record_step(tx, connection.case, "ready", *await standing_of(tx, connection), deadline=connect_by)
    await alert_staff(tx, connection.case, "ready", tx.now.isoformat(), deadline=connect_by)
    return connection


@approvable("connection_date", case=case_by_id)
async def change_date(
    tx: Transaction,
    *,
    case: Case,
    expected: date,
    reason: str,
    learned: date | None = None,
    force_majeure: bool = False,
) -> Connection:
    """Tells the customer the day now expected. Only force majeure moves the deadline, and the penalty."""
    tx.actor.require("supervisor" if force_majeure else "agent")
    reason, learned = checked_text(reason, "reason"), learned or tx.today
    before = (await lock_connection(tx, case)).require("paid")
    assert before.paid_on
    calendar = await load_calendar(tx)
    check_day(learned, "learned", earliest=before.case.received, latest=tx.today)
    earliest = calendar.after_days(before.paid_on, before.days) if force_majeure else tx.today
    check_day(expected, "expected", earliest=earliest)
    moved = {"expected_on": None, "connect_by": expected} if force_majeure else {"expected_on": expected}
    if all(getattr(before, name) == value for name, value in moved.items()):
        return before
    connection = await (_change_period if force_majeure else change_connection)(tx, before, **moved)
    told = Text("connection.told.date_changed", reason=reason), *await standing_of(tx, connection)
    step = "excused" if force_majeure else "date_changed"
    await record_step(tx, connection.case, step, *told, text=reason, day=expected)
    if tx.today > (due := period_end(calendar, "change", learned)):
        await alert_staff(tx, connection.case, "told_late", learned, deadline=due)
    return connection


async def _change_period(tx: Transaction, before: Connection, **columns: object) -> Connection:
    """Changes the deadline. Doing away with a penalty takes a supervisor, and counts towards approval."""
    owed = before.distributor_penalty(tx.today).penalty
    if owed:
        tx.actor.require("supervisor")
    await clear_alerts(tx, before.case)
    connection = await change_connection(tx, before, **columns)
    tx.note_posting(
        before.case.card_id, "forestalled", owed - connection.distributor_penalty(tx.today).penalty
    )
    return connection
