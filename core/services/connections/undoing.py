"""Taking back the latest step of a connection. Money is taken back entry by entry, in `payments`."""

from sqlalchemy import delete, update

from core.refusals import Conflict
from core.rules.deadlines import case_deadline
from core.services.billing.calculation.locks import lock_books
from core.services.calendar import load_calendar
from core.services.cases.lateness import take_lateness_off_card
from core.services.cases.records import Case, case_by_id, change_case
from core.services.connections.balances import take_off_card
from core.services.connections.connecting import set_permitted_kw
from core.services.connections.payments import follow_payments
from core.services.connections.records import (
    Connection,
    change_connection,
    clear_alerts,
    connection_of,
    lock_connection,
    record_step,
)
from core.services.connections.wording import standing_of
from core.services.moves.closing import rebill
from core.services.moves.locks import lock_meters
from core.services.validation import checked_text
from core.storage.accounts import account_by_id
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.connections import connections
from core.storage.tables.people import links
from core.storage.transaction import Transaction
from locales import Text


def step_to_undo(connection: Connection) -> str:
    """Names the step that `undo_step` would take back. Each has `connection.undo.NAME`."""
    if connection.stage == "signed" and connection.ends_from:
        return "notice"
    return "signed" if connection.stage == "paid" else connection.stage


async def undo_step(tx: Transaction, *, case: Case, step: str, reason: str) -> Case:
    """Takes back the latest step, which the caller names so that a repeat cannot take back another."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    await lock_meters(tx)
    connection = await lock_connection(tx, case)
    if step != (latest := step_to_undo(connection)):
        raise Conflict(Text("connection.undo_other", step=Text(f"connection.undo.{latest}")), field="step")
    if any(each.kind != "payment" or step == "offered" for each in connection.standing_entries):
        raise Conflict(Text("connection.undo_money_first"))
    await clear_alerts(tx, case)
    told = [Text("connection.told.undone", step=Text(f"connection.undo.{step}"), reason=reason)]
    if step == "offered":
        case = await _reopen(tx, connection.case)
        told.append(Text("approval.reopen.told_deadline", deadline=case.deadline))
    else:
        if step == "connected" and connection.account_id:
            await _restore_card(tx, connection, reason)
        cleared = {
            "signed": ("signed_on", "advance_by"),
            "notice": ("ends_from",),
            "unready": ("unready_on",),
            "connected": ("connected_on", "account_id", "kw_before"),
            "ended": ("ended_on", "whole_until"),
        }[step]
        await follow_payments(tx, await change_connection(tx, connection, **dict.fromkeys(cleared)))
        case = await case_by_id(tx, case.id)
        told += await standing_of(tx, await connection_of(tx, case))
    await record_step(tx, case, "undone", *told, text=reason)
    return case


async def _reopen(tx: Transaction, case: Case) -> Case:
    """Puts the application back in the queue. A deadline that has passed starts anew."""
    await tx.execute(delete(connections).filter_by(case_id=case.id))
    anew: dict[str, object] = {}
    if case.deadline < tx.today:
        deadline = case_deadline(await load_calendar(tx), kind=case.kind, received=tx.today).day
        anew = {"counts_from": tx.today, "deadline": deadline}
    return await change_case(tx, case, status="open", answer=None, closed_on=None, alerted=None, **anew)


async def _restore_card(tx: Transaction, connection: Connection, reason: str) -> None:
    """Gives a card its former kW back, or leaves a new one with no day of its own."""
    assert connection.account_id
    await lock_books(tx, [connection.account_id])
    account = await account_by_id(tx, connection.account_id)
    if connection.purpose == "more_power":
        await take_off_card(tx, connection, reason)
        if account.max_kw == connection.kw:  # Else it has been changed again since.
            await set_permitted_kw(tx, account, connection.kw_before)
        return
    if account.closed_on:
        raise Conflict(Text("move.undo_later_first", card=account.card))
    assert account.bill_from
    await take_off_card(tx, connection, reason)
    if connection.case.card_id == account.id:
        await take_lateness_off_card(tx, connection.case, reason=reason)
    cancelled = {"closed_on": account.opened_on, "final_month": account.bill_from - 1}
    await tx.execute(update(accounts).where(accounts.c.id == account.id).values(cancelled))
    await tx.execute(delete(links).filter_by(account_id=account.id))
    await audit(tx, "move.opening_undone", account_id=account.id, reason=reason)
    await rebill(tx, [account.id])
