"""A connection's money outside any card: the advance, its refund, and a penalty paid by transfer.

The advance goes to an account of its own (Connection 3), so it never pays for energy.
"""

from datetime import date
from decimal import Decimal

from sqlalchemy import insert

from core.refusals import Conflict, NotFound, Refusal
from core.rules.units import money
from core.services.approvals.acts import approvable
from core.services.billing.payments import unmatched
from core.services.calendar import load_calendar
from core.services.cases.records import Case, case_by_id
from core.services.connections.records import (
    Connection,
    change_connection,
    clear_alerts,
    lock_connection,
    record_step,
    select_connections,
)
from core.services.connections.wording import standing_of
from core.services.validation import MAX_REFERENCE, check_amount, check_day, checked_text
from core.storage.tables.connections import connection_entries, connections
from core.storage.transaction import Transaction
from locales import Text

_ENTRY = connection_entries.c
_NOTHING = money(0)


async def record_payment(
    tx: Transaction, *, case: Case, amount: Decimal, on: date, reference: str
) -> Connection:
    """Records money received towards the charge. The same payment, entered again, changes nothing."""
    tx.actor.require("agent")
    check_amount(amount)
    reference = checked_text(reference, "reference", limit=MAX_REFERENCE)
    await tx.lock(f"connection payment:{reference}")
    connection = await lock_connection(tx, case)
    named = connection_entries.select().with_only_columns(_ENTRY.case_id).where(_ENTRY.reference == reference)
    for other in await select_connections(tx, connections.c.case_id.in_(named)):
        for known in other.standing_entries:
            if (known.kind, known.reference) == ("payment", reference):
                if (other.case.id, known.amount, known.day) == (case.id, amount, on):
                    return connection
                raise Conflict(Text("connection.reference_used", number=other.case.number), field="reference")
    connection.require("signed", "paid", "unready")
    check_day(on, "on", earliest=connection.case.received, latest=tx.today)
    if amount > connection.balance:
        raise Refusal(Text("connection.over_charge", amount=connection.balance), field="amount")
    await _enter(tx, case, "payment", amount, reference, day=on)
    connection = await follow_payments(tx, await change_connection(tx, connection))
    told = Text("connection.told.payment", amount=amount, day=on), *await standing_of(tx, connection)
    await record_step(tx, connection.case, "payment", *told, amount=amount, day=on, reference=reference)
    return connection


async def take_unmatched(tx: Transaction, *, case: Case, unmatched_id: int) -> unmatched.UnmatchedPayment:
    """Counts a payment from a bank's file towards the charge, as of the day that it was paid.

    If staff have entered that very payment already, it still counts once.
    """
    tx.actor.require("agent")
    found = await unmatched.open_unmatched(tx, unmatched_id)
    for other in (await unmatched.unmatched_under(tx, [found.reference]))[found.reference]:
        if other.connection:  # Another bank's, which would be taken for a repeat.
            raise Conflict(Text("connection.reference_used", number=other.connection))
    await record_payment(tx, case=case, amount=found.amount, on=found.day, reference=found.reference)
    return await unmatched.decide_unmatched(tx, found, "advance", reason=None, case_id=case.id)


async def follow_payments(tx: Transaction, connection: Connection) -> Connection:
    """Starts the connection period on the day that completed the advance, or stops it if none has."""
    left, paid_on = connection.charge.advance, connection.signed_on
    for each in sorted(connection.standing_entries, key=lambda each: each.day):
        if paid_on and left > 0 and each.kind == "payment":
            left, paid_on = left - each.amount, max(paid_on, each.day)
    paid_on = None if left > 0 else paid_on
    if paid_on == connection.paid_on:
        return connection
    await clear_alerts(tx, connection.case)
    connect_by = (await load_calendar(tx)).after_days(paid_on, connection.days) if paid_on else None
    cleared = dict.fromkeys(("ends_from", "expected_on", "unready_on"))
    return await change_connection(tx, connection, paid_on=paid_on, connect_by=connect_by, **cleared)


@approvable("connection_refund", case=case_by_id)
async def pay_back(tx: Transaction, *, case: Case, reference: str, costs: Decimal = _NOTHING) -> Connection:
    """Records the transfer of all that is owed: an ended contract's payments less `costs`, and a penalty."""
    tx.actor.require("supervisor")
    reference = checked_text(reference, "reference", limit=MAX_REFERENCE)
    connection = await lock_connection(tx, case)
    held, penalty = connection.refundable, connection.penalty_to_transfer
    if not held and not penalty:
        if any(
            each.kind != "payment" and each.reference == reference for each in connection.standing_entries
        ):
            return connection
        raise Conflict(Text("connection.nothing_owed"))
    if costs:
        check_amount(costs, "costs")
        if connection.refund_is_whole:
            raise Refusal(Text("connection.no_costs", day=connection.whole_until), field="costs")
        if costs > held:
            raise Refusal(Text("connection.costs_too_high", amount=held), field="costs")
    for kind, amount in {"refund": held - costs, "costs": costs, "penalty": penalty}.items():
        if amount:
            await _enter(tx, case, kind, amount, reference)
            tx.note_posting(
                connection.case.card_id, f"connection_out_{kind}", amount if kind == "costs" else -amount
            )
    await clear_alerts(tx, case)
    connection = await change_connection(tx, connection)
    told = await standing_of(tx, connection)
    await record_step(
        tx, connection.case, "paid_back", *told, amount=held - costs + penalty, reference=reference
    )
    return connection


@approvable("connection_reversal", case=case_by_id)
async def reverse_entry(tx: Transaction, *, case: Case, entry_id: int, reason: str) -> Connection:
    """Takes back a payment that was entered by mistake, or a transfer with all its parts."""
    tx.actor.require("supervisor")
    reason = checked_text(reason, "reason")
    connection = await lock_connection(tx, case)
    standing = connection.standing_entries
    if (entry := next((each for each in standing if each.id == entry_id), None)) is None:
        raise NotFound(Text("connection.no_such_entry"), field="entry_id")
    if entry.kind == "payment":
        connection.require("offered", "signed", "paid", "unready")
        await unmatched.release_advance(tx, case_id=case.id, reference=entry.reference, reason=reason)
    wrong = [entry] if entry.kind == "payment" else [each for each in standing if each.kind != "payment"]
    for each in wrong:
        await _enter(tx, case, each.kind, -each.amount, each.reference, reverses_id=each.id)
    amount = money(sum(each.amount for each in wrong))
    tx.note_posting(connection.case.card_id, "connection_reversal", amount)
    connection = await follow_payments(tx, await change_connection(tx, connection))
    told = Text("connection.told.reversed", amount=amount, reason=reason), *await standing_of(tx, connection)
    await record_step(tx, connection.case, "reversed", *told, text=reason, amount=amount)
    return connection


async def _enter(
    tx: Transaction,
    case: Case,
    kind: str,
    amount: Decimal,
    reference: str,
    *,
    day: date | None = None,
    reverses_id: int | None = None,
) -> None:
    row = {"kind": kind, "amount": amount, "reference": reference, "reverses_id": reverses_id}
    entered = {"day": day or tx.today, "entered_at": tx.now, "entered_by": str(tx.actor)}
    await tx.execute(insert(connection_entries).values(case_id=case.id, **row, **entered))
