"""Withdrawing wrong readings, each by an entry that names it, and freeing those held because of them."""

from collections.abc import Collection
from datetime import date

from sqlalchemy import delete, select

from core.refusals import Conflict
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.corrections.differences import Correction
from core.services.billing.corrections.posting import correct_bills
from core.services.billing.corrections.rechecks import queue_for_readings
from core.services.messaging.notifications import notify
from core.services.readings.closing_meter import closing_meter_state
from core.services.readings.listing import EnteredReading, reading_by_id
from core.services.readings.meter_state import Source, meter_state, written_values
from core.services.readings.reviewing import record_review
from core.services.validation import checked_text
from core.storage.accounts import account_by_id
from core.storage.audit import audit
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.imports import reading_withdrawals
from core.storage.tables.moves import reading_copies
from core.storage.tables.readings import held_readings, readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import READING_STANDS, correction_cause, withdrawal_values
from locales import Text

_ROW = readings.c


@approvable("reading_withdrawal", credits_only=True)
async def withdraw_reading(tx: Transaction, *, reading_id: int, reason: str) -> Correction:
    """Withdraws one reading and corrects the bills. A second time it does nothing.

    The customer is told the reason if the reading was theirs.
    """
    tx.actor.require("agent")
    reason = checked_text(reason, "reason")
    reading = await reading_by_id(tx, reading_id)
    account_id, day, cause = reading.account_id, reading.taken_on, correction_cause(None)
    await lock_books(tx, [account_id])
    handovers = select(accounts.c.opening_reading_id, accounts.c.closing_reading_id)
    if reading_id in (await tx.execute(handovers.where(accounts.c.id == account_id))).one():
        raise Conflict(Text("undo.reading.handover"), field="reading_id")
    if not await withdraw_readings(tx, [reading_id], reason=reason):
        return Correction()
    await audit(tx, "reading.withdrawn", account_id=account_id, day=day, reason=reason)
    if reading.source == "customer" and reading.status != "rejected":
        values = written_values(reading.values)
        text = Text("meter.review_rejected", card=reading.card, day=day, values=values, reason=reason)
        await notify(tx, account_id=account_id, key=f"reading-withdrawal:{reading_id}", text=text)
    await accept_those_that_fit(tx, await held_against_others(tx, [account_id]), cause=cause)
    return await correct_bills(tx, account_id=account_id, cause=cause, taken_on=day)


async def withdraw_readings(
    tx: Transaction, reading_ids: Collection[int], *, reason: str, import_id: int | None = None
) -> set[int]:
    """Withdraws those of these readings that stand, and queues the corrections. Returns their accounts.

    The copies that a move gave to another card go with them.
    """
    copies = select(reading_copies.c.reading_id).where(among(tx, reading_copies.c.original_id, reading_ids))
    reading_ids = [*reading_ids, *(await tx.execute(copies)).scalars()]
    chosen = among(tx, _ROW.id, reading_ids)
    await lock_books(tx, set((await tx.execute(select(_ROW.account_id).where(chosen))).scalars()))
    standing = select(_ROW.id, _ROW.account_id, _ROW.taken_on).where(chosen, READING_STANDS)
    rows, shared = (await tx.execute(standing)).all(), withdrawal_values(tx, reason, import_id)
    columns = "reading_id", "account_id", *shared
    await tx.bulk_insert(reading_withdrawals, columns, [(*row[:2], *shared.values()) for row in rows])
    await tx.execute(delete(held_readings).where(among(tx, held_readings.c.reading_id, reading_ids)))
    earliest: dict[int, date] = {}
    for _, account_id, day in rows:
        earliest[account_id] = min(day, earliest.get(account_id, day))
    await queue_for_readings(tx, earliest=earliest, cause=correction_cause(import_id))
    return set(earliest)


async def held_against_others(tx: Transaction, account_ids: Collection[int]) -> list[int]:
    """Returns these cards' readings that wait for staff because another contradicts them, oldest first."""
    held = select(_ROW.id).join_from(held_readings, readings)
    held = held.where(among(tx, _ROW.account_id, account_ids), _ROW.held_cause != "high")
    return list((await tx.execute(held.order_by(_ROW.taken_on, _ROW.id))).scalars())


async def accept_those_that_fit(tx: Transaction, reading_ids: Collection[int], *, cause: str) -> int:
    """Accepts the held readings that nothing contradicts any more, and queues the corrections.

    Returns how many it accepted.
    """
    accepted = 0
    for reading_id in reading_ids:
        await lock_books(tx, [(await reading_by_id(tx, reading_id)).account_id])
        reading = await reading_by_id(tx, reading_id)
        if reading.status == "held" and await _fits(tx, reading):
            await record_review(tx, reading, accept=True)
            await queue_for_readings(tx, earliest={reading.account_id: reading.taken_on}, cause=cause)
            accepted += 1
    return accepted


async def _fits(tx: Transaction, reading: EnteredReading) -> bool:
    account, day = await account_by_id(tx, reading.account_id), reading.taken_on
    source: Source = "staff" if reading.source in ("staff", "distributor") else "customer"
    state = await meter_state(tx, account=account, taken_on=day, source=source)
    if state.meter.serial != reading.meter:
        state = await closing_meter_state(tx, account=account, taken_on=day)
    if state.meter.serial != reading.meter:
        return False
    doubt = state.doubt(reading.values)
    # As when it is entered: only a customer's reading is held for being high.
    return doubt is None or (doubt.kind == "high" and reading.source != "customer")
