"""Undoing a readings file: its readings and quantities, and the meters and terms that it brought."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from sqlalchemy import select, update

from core.formats.json_values import plain
from core.imports.journal import Undo
from core.imports.kinds.accounts.terms import take_back_terms
from core.imports.kinds.readings.storing import METER_DETAILS
from core.services.billing.changes.quantities import withdraw_quantities
from core.services.readings.withdrawing import accept_those_that_fit, held_against_others, withdraw_readings
from core.storage.stored import among
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import readings
from core.storage.withdrawals import READING_STANDS
from locales import Text


async def undo_readings(undo: Undo) -> None:
    tx = undo.tx
    await take_back_terms(undo)
    held: dict[int, None] = {}
    async for ids in undo.resting_on_it(readings):
        cards = await withdraw_readings(tx, ids, reason=undo.reason, import_id=undo.record.id)
        held |= dict.fromkeys(await held_against_others(tx, cards))
    async for ids in undo.added(quantities):
        await withdraw_quantities(tx, ids, reason=undo.reason, import_id=undo.record.id)
    async for changes in undo.notes("meters"):
        await _restore_meters(undo, changes)
    await accept_those_that_fit(tx, held, cause=undo.cause)


async def _restore_meters(undo: Undo, changes: Sequence[Any]) -> None:
    """Withdraws the meters that the file brought, and puts back what it changed of the others."""
    tx, meter = undo.tx, meters.c
    read_on = select(readings.c.taken_on).where(
        readings.c.account_id == meter.account_id, readings.c.meter_id == meter.id, READING_STANDS
    )
    last_read = read_on.order_by(readings.c.taken_on.desc()).limit(1).scalar_subquery().label("last_read")
    query = select(meters, accounts.c.card, last_read).join_from(meters, accounts)
    found = await tx.execute(query.where(among(tx, meter.id, [each[0] for each in changes])))
    present = {row.id: row for row in found}
    for meter_id, before, after in changes:
        row = present[meter_id]
        if before is None:
            if row.last_read:
                undo.refuse(Text("undo.meter_read", card=row.card, serial=row.serial, day=row.last_read))
            # Its readings name it for good. The mark frees its serial for the right file.
            values: dict[str, Any] = {"serial": f"{row.serial}~{meter_id}", "withdrawn_at": tx.now}
        else:
            changed = [name for name in METER_DETAILS if before[name] != after[name]]
            if any(plain(getattr(row, name)) not in (before[name], after[name]) for name in changed):
                undo.refuse(Text("undo.meter_changed", card=row.card, serial=row.serial))
            values = {name: before[name] for name in changed}
            if values.get("installed_on"):
                values["installed_on"] = date.fromisoformat(values["installed_on"])
        if values:
            await tx.execute(update(meters).where(meter.id == meter_id).values(values))
