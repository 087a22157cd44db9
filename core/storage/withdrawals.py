"""The conditions that leave out what has been withdrawn, and what every withdrawal records."""

from typing import Any

from sqlalchemy import exists

from core.storage.tables.accounts import meters
from core.storage.tables.imports import quantity_withdrawals, reading_withdrawals, tariff_withdrawals
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import readings
from core.storage.tables.tariffs import tariffs
from core.storage.transaction import Transaction

READING_STANDS = ~exists().where(reading_withdrawals.c.reading_id == readings.c.id).correlate(readings)
QUANTITY_STANDS = ~exists().where(quantity_withdrawals.c.quantity_id == quantities.c.id)
TARIFF_STANDS = ~exists().where(tariff_withdrawals.c.edition == tariffs.c.edition)
METER_STANDS = meters.c.withdrawn_at.is_(None)


def withdrawal_values(tx: Transaction, reason: str, import_id: int | None) -> dict[str, Any]:
    return {"import_id": import_id, "reason": reason, "entered_at": tx.now, "entered_by": str(tx.actor)}


def correction_cause(import_id: int | None) -> str:
    """Returns the cause of the corrections that follow a withdrawal. It names the import that is undone."""
    return f"undo:{import_id}" if import_id else "undo"
