"""Faults of the networks, which all replicas share. Each has one alert for staff while it lasts."""

from datetime import datetime
from typing import Literal

from sqlalchemy import delete, select, update

from core.services.staff.alerts import raise_alert, withdraw_alert
from core.storage.queues import NOW
from core.storage.tables.messages import network_faults
from core.storage.transaction import Transaction
from locales import Text

Fault = Literal["sms_link", "telegram_updates"]

# While a fault lasts, one message in this long finds out whether it still does.
PROBE_SECONDS = 10.0

_ROW = network_faults.c


async def begin_fault(tx: Transaction, name: Fault, alert: Text) -> None:
    """Records the fault and alerts staff, unless it is known already."""
    new = tx.insert(network_faults).values(name=name, since=tx.now, next_probe=NOW + PROBE_SECONDS)
    if since := await tx.scalar(new.on_conflict_do_nothing().returning(_ROW.since)):
        await raise_alert(tx, key=_alert_key(name, since), text=alert)


async def end_fault(tx: Transaction, name: Fault) -> None:
    if since := await tx.scalar(delete(network_faults).where(_ROW.name == name).returning(_ROW.since)):
        await withdraw_alert(tx, key=_alert_key(name, since))


async def fault_since(tx: Transaction, name: Fault) -> datetime | None:
    since: datetime | None = await tx.scalar(select(_ROW.since).where(_ROW.name == name))
    return since


async def is_probe_due(tx: Transaction, name: Fault) -> bool:
    """Tells whether a message may try the network again."""
    return bool(await tx.scalar(select(_ROW.next_probe <= NOW).where(_ROW.name == name)))


async def note_probe(tx: Transaction, name: Fault) -> None:
    await tx.execute(update(network_faults).where(_ROW.name == name).values(next_probe=NOW + PROBE_SECONDS))


def _alert_key(name: Fault, since: datetime) -> str:
    return f"network:{name}:{since.timestamp()}"
