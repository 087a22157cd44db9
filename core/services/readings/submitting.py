"""Entering one reading."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from sqlalchemy import insert

from core.rules.metering import REGISTERS, counts_from
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.corrections.differences import Correction
from core.services.billing.corrections.posting import correct_bills
from core.services.photos.store import attach_photos, checked_photos
from core.services.readings.listing import last_entered
from core.services.readings.meter_state import Doubt, MeterState, Registers, Source, meter_state
from core.storage.accounts import Account
from core.storage.prepared import Prepared
from core.storage.tables.readings import held_readings, readings
from core.storage.transaction import Transaction

_APPEND = Prepared(insert(readings).returning(readings.c.id))


@dataclass(frozen=True, slots=True)
class Submission:
    """What came of submitting a reading.

    A `questioned` reading is not recorded. One that is `repeated` was on record already.
    """

    status: Literal["accepted", "held", "questioned"]
    values: Registers
    state: MeterState
    reading_id: int | None = None
    doubt: Doubt | None = None
    repeated: bool = False
    correction: Correction = field(default_factory=Correction)


@approvable("reading", credits_only=True, when=lambda submission: submission.correction.rewrites)
async def submit_reading(
    tx: Transaction,
    *,
    account: Account,
    values: Registers,
    source: Source = "customer",
    taken_on: date | None = None,
    photo_ids: Sequence[int] = (),
    insist: bool = False,
) -> Submission:
    """Checks and records a reading, and corrects the bills that it changes.

    An implausible reading is questioned. With `insist` it is held, but staff may vouch for a high one.
    """
    state = await locked_meter_state(tx, account=account, taken_on=taken_on, source=source)
    return await submit_on(tx, state, values=values, source=source, photo_ids=photo_ids, insist=insist)


async def locked_meter_state(
    tx: Transaction, *, account: Account, taken_on: date | None = None, source: Source = "customer"
) -> MeterState:
    """Locks the card's books and loads its meter's state, which then holds until a reading is submitted."""
    await lock_books(tx, [account.id])
    return await meter_state(tx, account=account, taken_on=taken_on, source=source)


async def submit_on(
    tx: Transaction,
    state: MeterState,
    *,
    values: Registers,
    source: Source = "customer",
    photo_ids: Sequence[int] = (),
    insist: bool = False,
) -> Submission:
    """Does the work of `submit_reading` for the chat, which has the `locked_meter_state` already."""
    account = state.account
    state.check(values)
    photo_ids = await checked_photos(tx, account_id=account.id, photo_ids=photo_ids)
    doubt = state.doubt(values)
    if twin := await _twin(tx, state, values, source):
        await attach_photos(tx, reading_id=twin[0], photo_ids=photo_ids)
        return Submission("held" if twin[1] else "accepted", values, state, twin[0], doubt, repeated=True)
    if doubt and not insist:
        return Submission("questioned", values, state, doubt=doubt)
    held_cause = doubt.kind if doubt and (source == "customer" or doubt.kind != "high") else None
    reading_id = await append_reading(
        tx,
        account_id=account.id,
        meter_id=state.meter.id,
        taken_on=state.taken_on,
        values=values,
        source=source,
        held_cause=held_cause,
    )
    await attach_photos(tx, reading_id=reading_id, photo_ids=photo_ids)
    if held_cause:
        return Submission("held", values, state, reading_id, doubt)
    correction = await correct_bills(
        tx, account_id=account.id, cause=f"reading:{reading_id}", taken_on=state.taken_on
    )
    return Submission("accepted", values, state, reading_id, doubt, correction=correction)


async def append_reading(
    tx: Transaction,
    *,
    account_id: int,
    meter_id: int,
    taken_on: date,
    values: Registers,
    source: Source,
    held_cause: str | None = None,
) -> int:
    """Stores a reading unchecked, and returns its id.

    The caller has locked the card's books, and corrects its bills afterwards.
    """
    row = {
        "account_id": account_id,
        "meter_id": meter_id,
        "taken_on": taken_on,
        **{name: values.get(name) for name in REGISTERS},
        "source": source,
        "held_cause": held_cause,
        "entered_at": tx.now,
        "entered_by": str(tx.actor),
    }
    reading_id: int = await _APPEND.scalar(tx, **row)
    if held_cause:
        await tx.execute(insert(held_readings).values(reading_id=reading_id))
    return reading_id


async def _twin(
    tx: Transaction, state: MeterState, values: Registers, source: Source
) -> tuple[int, bool] | None:
    """Finds this same reading on record, and returns its id and whether it waits for staff.

    One entered since may have superseded it.
    """
    last = await last_entered(tx, account_id=state.account.id)
    if last is None or last.accepted is False or (last.meter_id, last.source) != (state.meter.id, source):
        return None
    same = all(getattr(last, name) == values.get(name) for name in REGISTERS)
    if not same or counts_from(last.taken_on) != counts_from(state.taken_on):
        return None
    return last.id, last.held_cause is not None and last.accepted is None
