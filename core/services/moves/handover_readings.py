"""Checking a hand-over reading, and passing a meter's later readings to its next card."""

from dataclasses import replace
from datetime import date

from sqlalchemy import delete, func, insert, select

from core.refusals import Conflict, Refusal
from core.rules.metering import REGISTERS, counts_from
from core.rules.months import Month
from core.rules.plausibility import still_standing
from core.rules.units import from_wh
from core.services.billing.calculation.cards import COUNTS
from core.services.readings.meter_state import MeterState, Registers, list_meters, meter_state, register_name
from core.services.readings.submitting import append_reading
from core.storage.accounts import Account
from core.storage.tables.accounts import meters
from core.storage.tables.moves import reading_copies
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import held_readings, reading_reviews, readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import QUANTITY_STANDS
from locales import Text

_READING = readings.c


async def handover_state(tx: Transaction, *, account: Account, on: date) -> MeterState:
    """Returns the state of the card's meter for judging a hand-over reading, whether or not it is closed."""
    if on > tx.today:
        raise Refusal(Text("move.in_the_future"), field="on")
    state = await meter_state(tx, account=replace(account, closed_on=None), taken_on=on, source="staff")
    own = [each for each in state.history if each.meter_id == state.meter.id]
    first = min(own, key=lambda each: (each.taken_on, -each.id), default=None)
    if first and first.taken_on < on and counts_from(first.taken_on) == counts_from(on):
        # The card's or the meter's first reading is not superseded by a later one of its window.
        later = still_standing([each for each in own if each.taken_on > on], taken_on=on, source="staff")
        return replace(state, unsuperseded=[first, *later])
    return state


def check_handover(state: MeterState, values: Registers, *, insist: bool) -> None:
    """Refuses a reading that lacks a register or does not fit the others. A high one takes `insist`."""
    state.check(values)
    for name in state.wanted:
        if name not in values:
            raise Refusal(Text("meter.register_missing", register=register_name(name)), field=name)
    if state.meter.installed_on == state.taken_on:
        first = min((each for each in state.history if each.meter_id == state.meter.id), key=lambda e: e.id)
        if any(
            values.get(n) != from_wh(v) for n, v in zip(REGISTERS, first.values, strict=True) if v is not None
        ):
            raise Conflict(Text("move.meter_changed_that_day"), field="on")
    if (doubt := state.doubt(values)) and doubt.kind != "high":
        raise Refusal(doubt.text, field=doubt.register)
    if doubt and not insist:
        raise Refusal(Text("meter.confirm_high", why=doubt.text), field="insist")


async def copy_meters(tx: Transaction, *, source_id: int, target_id: int, since: date) -> dict[str, int]:
    """Gives the target card the meters that stood from that day on. Returns all its meters' ids by serial."""
    known = {each.serial: each.id for each in await list_meters(tx, account_id=target_id)}
    every = await list_meters(tx, account_id=source_id)
    for meter, following in zip(every, [*every[1:], None], strict=True):
        if meter.serial not in known and not (following and (following.installed_on or since) <= since):
            row = {"serial": meter.serial, "digits": meter.digits, "decimals": meter.decimals}
            installed_on = meter.installed_on if known else None
            new = insert(meters).values(account_id=target_id, installed_on=installed_on, **row)
            known[meter.serial] = await tx.scalar(new.returning(meters.c.id))
    return known


async def copy_readings(tx: Transaction, *, source_id: int, target_id: int, since: date) -> None:
    """Gives the target card what the meter showed after that day, and the months that it reported whole.

    Photos stay with the card that sent them. Readings that wait for staff are copied as waiting.
    """
    meter_ids = await copy_meters(tx, source_id=source_id, target_id=target_id, since=since)
    facts = meters.c.serial, _READING.taken_on, _READING.source, *(_READING[name] for name in REGISTERS)
    waiting = _READING.id.in_(select(held_readings.c.reading_id))
    later = select(*facts).join_from(readings, meters).where(_READING.taken_on > since, COUNTS | waiting)
    known = {tuple(row) for row in await tx.execute(later.where(_READING.account_id == target_id))}
    original = select(reading_copies.c.original_id).where(reading_copies.c.reading_id == _READING.id)
    first_entered = func.coalesce(original.scalar_subquery(), _READING.id)
    own = later.add_columns(_READING.held_cause, waiting, first_entered).where(
        _READING.account_id == source_id
    )
    for *fact, held_cause, waits, original_id in (await tx.execute(own.order_by(_READING.id))).all():
        serial, taken_on, source, *values = fact
        if tuple(fact) not in known and serial in meter_ids:
            copy_id = await append_reading(
                tx,
                account_id=target_id,
                meter_id=meter_ids[serial],
                taken_on=taken_on,
                values=dict(zip(REGISTERS, values, strict=True)),
                source=source,
                held_cause=held_cause if waits else None,
            )
            await tx.execute(insert(reading_copies).values(reading_id=copy_id, original_id=original_id))
    mark = counts_from(since)
    whole = quantities.c.month >= (Month.of(mark) if mark.day == 1 else Month.of(mark) + 1)
    reported = (
        select(quantities)
        .where(quantities.c.account_id == source_id, whole, QUANTITY_STANDS)
        .order_by(quantities.c.id)
    )
    for row in (await tx.execute(reported)).all():
        copied = {name: value for name, value in row._asdict().items() if name != "id"}
        await tx.execute(insert(quantities), copied | {"account_id": target_id})


async def drop_held_readings(tx: Transaction, account_id: int, *, since: date, reason: str) -> None:
    """Takes out of staff's queue the card's readings that are not before that day, and so not its own."""
    held = select(_READING.id).join(held_readings).where(_READING.account_id == account_id)
    if ids := (await tx.execute(held.where(_READING.taken_on >= since))).scalars().all():
        decision = {"accepted": False, "reason": reason, "decided_at": tx.now, "decided_by": str(tx.actor)}
        await tx.execute(insert(reading_reviews), [{"reading_id": each, **decision} for each in ids])
        await tx.execute(delete(held_readings).where(held_readings.c.reading_id.in_(ids)))
