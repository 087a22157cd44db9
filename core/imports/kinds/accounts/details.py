"""Creating cards, and changing the details of those that exist."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any

from sqlalchemy import BigInteger, bindparam, insert, select, update

from core.imports.kinds.accounts.columns import COLUMNS
from core.imports.kinds.accounts.holders import leave_out_disowned_numbers, warn_of_moves
from core.imports.loading import Load
from core.services.accounts.phone_changes import record_phone_changes
from core.services.accounts.search_index import index_accounts
from core.services.billing.collection.reviewing import review_cards
from core.services.billing.corrections.rechecks import queue_rechecks
from core.services.billing.ledger.bills import last_billed
from core.services.billing.payments.openings import follow_bill_from
from core.services.billing.penalties.late_penalties import revise_late_penalties
from core.services.outages.credits import reassess_cards
from core.services.outages.records import lock_outages
from core.storage.accounts import lock_accounts
from core.storage.stored import among, stored
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.audit import audit_events
from core.storage.tables.books import bills
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import METER_STANDS, READING_STANDS
from locales import Text

# A row's values by column name, with its number under "row".
Record = dict[str, Any]

_DEFAULTS = {
    "name": "",
    "address": "",
    "phone": None,
    "language": "hy",
    "group": "residential",
    "zones": 2,
    "ratio": 1000,
    "max_kw": None,
    "reversible": False,
    "losses_kwh": 0,
    "opening_balance": 0,
    "opening_surplus_day": 0,
    "opening_surplus_night": 0,
    "bill_from": None,
    "area": None,
    "settlement": None,
    "email": None,
    "opening_due": None,
}
_DEFAULT_DIGITS = 6
# The columns that hold from a day, with their names in CardTerms.
TERMS = {"group": "group", "losses_kwh": "losses_wh", "ratio": "ratio", "zones": "zones"}
# Elsewhere an empty cell leaves a known card's detail alone, lest a business become a household unnoticed.
_EMPTIED_BY_A_BLANK = {"address", "phone", "max_kw", "email"}
FIXED_ONCE_BILLED = {"opening_balance", "opening_surplus_day", "opening_surplus_night", "bill_from"}
_STORED_AS = {name: "tariff_group" if name == "group" else name for name in _DEFAULTS}
_HOLDS = {column.name: column.holds for column in COLUMNS}

PRESENT = select(
    accounts.c.card,
    accounts.c.id,
    *(stored(accounts.c[each]).label(name) for name, each in _STORED_AS.items()),
)
_UPDATE = (
    update(accounts)
    .where(accounts.c.id == bindparam("account_id"))
    .values(
        {
            each: bindparam(f"new_{name}", type_=stored(accounts.c[each]).type)
            for name, each in _STORED_AS.items()
        }
    )
)


async def create_cards(load: Load, records: Sequence[Record]) -> None:
    if not records:
        return
    tx = load.tx
    newest = await tx.scalar(select(accounts.c.id).order_by(accounts.c.id.desc()).limit(1)) or 0
    rows = [
        (
            each["card"],
            tx.now,
            *(default if each[name] is None else each[name] for name, default in _DEFAULTS.items()),
        )
        for each in records
    ]
    await tx.bulk_insert(accounts, ("card", "created_at", *_STORED_AS.values()), rows)
    made = select(accounts.c.card, accounts.c.id).where(accounts.c.id > newest)
    ids = dict((await tx.execute(made)).all())
    await tx.bulk_insert(
        meters,
        ("account_id", "serial", "digits", "decimals"),
        [
            (ids[each["card"]], each["meter"] or "", each["digits"] or _DEFAULT_DIGITS, each["decimals"])
            for each in records
        ],
    )
    await index_accounts(tx, [(ids[each["card"]], each["name"], each["address"] or "") for each in records])
    load.report.added += len(records)


async def update_cards(load: Load, records: Mapping[int, Record], present: Mapping[int, Any]) -> set[int]:
    """Updates known cards from the file's records.

    `records` and `present` are both by account. Returns the numbers of the rows that changed something.
    """
    tx, given = load.tx, set(load.report.columns)
    await leave_out_disowned_numbers(load, records, present)
    stale = [key for key, record in records.items() if _changes(record, present[key]._mapping, given)]
    if "settlement" in given:
        await lock_outages(tx)
    await lock_accounts(tx, stale)
    # Read again under the lock: the update writes whole rows.
    locked = {
        row.id: row._asdict() for row in await tx.execute(PRESENT.where(among(tx, accounts.c.id, stale)))
    }
    changes = {key: _changes(records[key], before, given) for key, before in locked.items()}
    await warn_of_moves(load, locked, changes)
    fixed = await fixed_by_bills(tx, [key for key in changes if changes[key].keys() & FIXED_ONCE_BILLED])
    for key in fixed:
        for name in sorted(changes[key].keys() & fixed[key]):
            was = shown(name, locked[key][name]) or "—"
            load.report.refuse(records[key]["row"], name, Text("imports.card.billed_already", value=was))
    await write_details(tx, locked, changes)
    trail = [(key, name, locked[key][name], value) for key in changes for name, value in changes[key].items()]
    await load.journal.note("details", trail)
    if given & {"meter", "digits", "decimals"}:
        trail += await _update_meters(load, records)
    if trail:
        await tx.execute(insert(audit_events), event_rows(tx, trail))
    return {records[key]["row"] for key, *_ in trail}


async def fixed_by_bills(tx: Transaction, ids: Collection[int]) -> dict[int, set[str]]:
    """Returns, by account, the columns that its bills have fixed. Imported ones follow a new `bill_from`."""
    if not (billed := await last_billed(tx, ids)):
        return {}
    own = await last_billed(tx, billed, own=True)
    return {key: {name for name in FIXED_ONCE_BILLED if key in own or name != "bill_from"} for key in billed}


async def write_details(tx: Transaction, locked: Mapping[int, Record], changes: Mapping[int, Record]) -> None:
    """Writes changes over these cards' rows of PRESENT, with all that follows. Both are by account."""
    if not (after := {key: locked[key] | changes[key] for key in changes}):
        return
    rows = [
        {"account_id": key, **{f"new_{name}": row[name] for name in _DEFAULTS}} for key, row in after.items()
    ]
    await tx.execute(_UPDATE, rows)
    await index_accounts(tx, [(key, row["name"], row["address"]) for key, row in after.items()])
    old_phones = {key: locked[key]["phone"] for key in changes if "phone" in changes[key]}
    await follow_bill_from(tx, [key for key in changes if "bill_from" in changes[key]])
    if redated := [key for key in changes if "opening_due" in changes[key]]:
        await revise_late_penalties(tx, changed_from=dict.fromkeys(redated, date.min))
        await review_cards(tx, redated)
    await record_phone_changes(tx, old_phones, in_bulk=True)
    if retyped := [key for key in changes if "settlement" in changes[key]]:
        await reassess_cards(tx, retyped)


def event_rows(tx: Transaction, trail: Sequence[tuple[int, str, Any, Any]], **more: str) -> list[Record]:
    """Returns the audit trail's rows for changes, each given as its account, column, old and new value."""
    event = {"at": tx.now, "actor": str(tx.actor), "action": "card.updated"}
    return [
        {
            **event,
            "account_id": key,
            "details": {"column": name, "before": shown(name, old), "after": shown(name, new), **more},
        }
        for key, name, old, new in trail
    ]


def _changes(record: Record, before: Mapping[Any, Any], given: Collection[str]) -> dict[str, Any]:
    wanted = {
        name: default if record[name] is None else record[name]
        for name, default in _DEFAULTS.items()
        if name not in TERMS and (record[name] is not None or (name in _EMPTIED_BY_A_BLANK and name in given))
    }
    return {name: value for name, value in wanted.items() if value != before[name]}


def shown(name: str, value: Any) -> str | None:
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, bool):
        return "yes" if value else "no"
    return None if value is None else _HOLDS[name].show(value)


async def _update_meters(load: Load, records: Mapping[int, Record]) -> list[tuple[int, str, Any, Any]]:
    """Updates the cards' meters, and returns the changes for the audit trail.

    A serial may be put right until its meter has readings. Then a change needs its two readings.
    """
    tx = load.tx
    in_order = select(meters).where(METER_STANDS).order_by(meters.c.installed_on.nulls_first(), meters.c.id)
    own: dict[int, list[Any]] = {}
    for meter in await tx.execute(in_order.where(among(tx, meters.c.account_id, records))):
        own.setdefault(meter.account_id, []).append(meter)
    trail, noted = [], list[tuple[int, str, Any, Any]]()
    for key, record in records.items():
        serial = (record["meter"] or "").casefold().lstrip("0")
        named = next(
            (each for each in own[key] if serial and each.serial.casefold().lstrip("0") == serial), None
        )
        meter = named or own[key][-1]
        wanted = {name: record[name] for name in ("digits", "decimals")} | {
            "serial": None if named else record["meter"]
        }
        # A row with no serial that describes a removed meter is from before the change.
        alike = own[key] if not serial else [meter]
        changes = {
            name: value
            for name, value in wanted.items()
            if value is not None and all(value != getattr(each, name) for each in alike)
        }
        if changes and await _may_change(load, record, meter, changes):
            await tx.execute(update(meters).where(meters.c.id == meter.id).values(changes))
            if "digits" in changes:  # They decide how far a register went when it rolled over.
                await queue_rechecks(tx, billed=bills.c.account_id == key, cause="terms")
            for name, value in changes.items():
                change = "meter" if name == "serial" else name, getattr(meter, name), value
                trail.append((key, *change))
                noted.append((meter.id, *change))
    await load.journal.note("meters", noted)
    return trail


async def _may_change(load: Load, record: Record, meter: Any, changes: Mapping[str, Any]) -> bool:
    read = select(readings.c.id).where(
        readings.c.account_id == meter.account_id, readings.c.meter_id == meter.id, READING_STANDS
    )
    if "serial" in changes and meter.serial and await load.tx.scalar(read.limit(1)):
        load.report.refuse(
            record["row"], "meter", Text("imports.meter.change_by_readings", serial=meter.serial)
        )
        return False
    if "digits" in changes:
        size = bindparam("size", 1000 * 10 ** changes["digits"], BigInteger)
        longer = read.where((stored(readings.c.day) >= size) | (stored(readings.c.night) >= size))
        if await load.tx.scalar(longer.limit(1)):
            load.report.refuse(record["row"], "digits", Text("imports.meter.too_few_digits"))
            return False
    return True
