"""Replacing a card's meter."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from sqlalchemy import insert

from core.refusals import Conflict, Refusal
from core.services.accounts.shared_meters import open_cards_on
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_books
from core.services.billing.changes.card_terms import checked_terms
from core.services.billing.changes.terms_planning import TermsChange
from core.services.billing.changes.terms_recording import record_changes
from core.services.billing.corrections.differences import Correction
from core.services.billing.corrections.posting import correct_bills
from core.services.readings.meter_state import Registers, list_meters, meter_state
from core.services.readings.submitting import append_reading
from core.services.validation import MAX_REFERENCE, checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.tables.accounts import meters
from core.storage.transaction import Transaction
from locales import Text

DIGITS, DECIMALS = range(3, 10), range(4)


@approvable("meter_change", credits_only=True, when=lambda correction: correction.rewrites)
async def replace_meter(
    tx: Transaction,
    *,
    account: Account,
    on: date,
    last: Registers,
    serial: str,
    digits: int,
    decimals: int | None,
    first: Registers,
    ratio: Decimal | None = None,
    zones: int | None = None,
    insist: bool = False,
) -> Correction:
    """Records a change of meter and corrects the bills.

    `last` is what the old meter showed when it was removed, and `first` what the new one did. The new meter
    keeps the card's ratio and zones unless it is given its own.
    """
    tx.actor.require("agent")
    serial = checked_text(serial, "serial", limit=MAX_REFERENCE)
    for name, value, possible in (("digits", digits, DIGITS), ("decimals", decimals or 0, DECIMALS)):
        if value not in possible:
            raise Refusal(Text("meter.between", least=possible[0], most=possible[-1]), field=name)
    own_terms = checked_terms(ratio=ratio, zones=zones)
    await tx.lock("meters")
    await lock_books(tx, [account.id])
    old = await meter_state(tx, account=account, taken_on=on, source="staff")
    every = await list_meters(tx, account_id=account.id)
    if any(each.serial == serial for each in every):
        raise Conflict(Text("meter.serial_known", serial=serial), field="serial")
    for other in await open_cards_on(tx, serial):
        raise Conflict(Text("move.meter_taken", serial=serial, card=other), field="serial")
    if old.meter != every[-1] or old.meter.installed_on == on or any(e.taken_on > on for e in old.history):
        raise Conflict(Text("meter.change_too_early"), field="on")
    history = old.terms_history
    new_terms = history.on(on)._replace(zones=zones or history.on(on).zones)
    old_zones = history.zones_read(on, installed=old.meter.installed_on, removed=on)
    old = replace(old, terms=history.on(on - timedelta(days=1))._replace(zones=old_zones))
    old.check(last)
    replace(old, meter=replace(old.meter, digits=digits), terms=new_terms).check(first)
    if (doubt := old.doubt(last)) and doubt.kind != "high":
        raise Refusal(doubt.text, field=doubt.register)
    if doubt and not insist:
        raise Refusal(Text("meter.confirm_high", why=doubt.text), field="insist")
    new = {"serial": serial, "digits": digits, "decimals": decimals, "installed_on": on}
    new_id = await tx.scalar(insert(meters).values(account_id=account.id, **new).returning(meters.c.id))
    for meter_id, values in ((old.meter.id, last), (new_id, first)):
        reading_id = await append_reading(
            tx, account_id=account.id, meter_id=meter_id, taken_on=on, values=values, source="staff"
        )
    if own_terms:
        await record_changes(tx, [TermsChange(account.id, own_terms, on, serial, new_meter=True)])
    await audit(tx, "meter.replaced", account_id=account.id, day=on, old=old.meter.serial, new=serial)
    return await correct_bills(tx, account_id=account.id, cause=f"reading:{reading_id}", taken_on=on)
