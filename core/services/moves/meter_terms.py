"""Giving a reopened card the ratio and zones of the meters that were put in after it had closed."""

from datetime import date

from core.services.billing.calculation.terms_history import terms_history
from core.services.billing.changes.terms_planning import TermsChange
from core.services.billing.changes.terms_recording import record_changes
from core.services.readings.meter_state import list_meters
from core.storage.accounts import Account
from core.storage.transaction import Transaction


async def copy_meter_terms(tx: Transaction, *, source: Account, target_id: int, since: date) -> None:
    """Records the terms of the meters installed since that day. The target card has the meters already."""
    history, changes = await terms_history(tx, source), []
    for meter in await list_meters(tx, account_id=source.id):
        if (day := meter.installed_on) and day >= since:
            terms = {"ratio": history.on(day).ratio, "zones": history.on(day).zones}
            changes.append(TermsChange(target_id, terms, day, meter.serial, new_meter=True))
    await record_changes(tx, changes)
