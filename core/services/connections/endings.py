"""Ending a contract before the connection: at the customer's wish, or for an unpaid advance."""

from datetime import date

from core.refusals import Conflict
from core.rules.connections import period_end
from core.rules.contracts import first_day_after_notice
from core.services.calendar import load_calendar
from core.services.cases.records import Case
from core.services.connections.offers import redeem_binding_code
from core.services.connections.records import (
    Connection,
    Stage,
    alert_staff,
    change_connection,
    clear_alerts,
    lock_connection,
    record_step,
)
from core.services.connections.wording import standing_of
from core.services.validation import check_day
from core.storage.transaction import Transaction
from locales import Text

UNDER_WAY: tuple[Stage, ...] = ("offered", "signed", "paid", "unready")


async def whole_refund_until(tx: Transaction, connection: Connection) -> date | None:
    """Returns the last day to ask for all the money back: from the advance, or else the latest part of it."""
    days = [each.day for each in connection.standing_entries if each.kind == "payment"]
    return period_end(await load_calendar(tx), "refund", connection.paid_on or max(days)) if days else None


async def end_with_code(tx: Transaction, *, case: Case, code: str) -> Connection | None:
    connection = (await lock_connection(tx, case)).require(*UNDER_WAY)
    if not await redeem_binding_code(tx, connection, "end", code):
        return None
    return await _end(tx, connection, tx.today, "given_up")


async def record_ending(tx: Transaction, *, case: Case, asked: date) -> Connection:
    """Ends the contract on the customer's written request, which is also the request for a refund."""
    tx.actor.require("agent")
    connection = (await lock_connection(tx, case)).require(*UNDER_WAY)
    earliest = connection.paid_on or connection.signed_on or connection.offered_on
    check_day(asked, "asked", earliest=earliest, latest=tx.today)
    return await _end(tx, connection, asked, "given_up")


async def give_notice(tx: Transaction, *, case: Case) -> Connection:
    """Warns that the contract will end for its overdue advance. Paying it cancels the notice."""
    tx.actor.require("agent")
    connection = (await lock_connection(tx, case)).require("signed")
    assert connection.advance_by
    if tx.today <= connection.advance_by:
        raise Conflict(Text("connection.advance_not_late", deadline=connection.advance_by))
    if not connection.ends_from:
        ends_from = first_day_after_notice(await load_calendar(tx), tx.today)
        await clear_alerts(tx, case)
        connection = await change_connection(tx, connection, ends_from=ends_from)
        await record_step(tx, connection.case, "noticed", *await standing_of(tx, connection), day=ends_from)
    return connection


async def end_unpaid(tx: Transaction, *, case: Case) -> Connection:
    tx.actor.require("agent")
    connection = (await lock_connection(tx, case)).require("signed")
    if not connection.ends_from or tx.today < connection.ends_from:
        raise Conflict(Text("connection.notice_first"))
    return await _end(tx, connection, tx.today, "ended_unpaid")


async def ask_for_transfer(tx: Transaction, connection: Connection) -> None:
    """Alerts staff to money that only a transfer can pay, once for each time that it falls due."""
    if owed := connection.refundable + connection.penalty_to_transfer:
        await alert_staff(
            tx, connection.case, "pay_back", f"{tx.today}:{len(connection.entries)}", amount=owed
        )


async def _end(tx: Transaction, connection: Connection, on: date, step: str) -> Connection:
    whole_until = await whole_refund_until(tx, connection)
    connection = await change_connection(tx, connection, ended_on=on, whole_until=whole_until, attend_on=None)
    await clear_alerts(tx, connection.case)
    await record_step(tx, connection.case, step, *await standing_of(tx, connection), day=on)
    await ask_for_transfer(tx, connection)
    return connection
