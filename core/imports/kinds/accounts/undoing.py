"""Undoing an accounts file: the details, terms and memberships that it changed, and the cards it made."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from sqlalchemy import delete, insert, or_, select, update

from core.imports.journal import Undo
from core.imports.kinds.accounts.details import (
    PRESENT,
    event_rows,
    fixed_by_bills,
    shown,
    write_details,
)
from core.imports.kinds.accounts.removing import remove_cards
from core.imports.kinds.accounts.terms import take_back_terms
from core.rules.months import Month
from core.services.billing.calculation.locks import lock_books
from core.services.billing.corrections.rechecks import queue_rechecks
from core.services.outages.records import lock_outages
from core.storage.stored import among, stored
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.audit import audit_events
from core.storage.tables.books import bills
from core.storage.tables.memberships import memberships
from core.storage.tables.readings import readings
from core.storage.withdrawals import READING_STANDS
from locales import Text

_OF_A_METER = {"meter": "serial", "digits": "digits", "decimals": "decimals"}


async def undo_accounts(undo: Undo) -> None:
    undo.preview.months.add(Month.of(undo.tx.today) + 1)
    await lock_outages(undo.tx)
    await take_back_terms(undo)
    await restore_details(undo)
    async for changes in undo.notes("meters"):
        await _restore_meters(undo, changes)
    async for added in undo.notes("memberships"):
        await _remove_memberships(undo, added)
    async for added in undo.notes("memberships"):
        await _refuse_groups_left_without_founder(undo, added)
    async for ids in undo.added(accounts):
        await remove_cards(undo, ids)


async def restore_details(undo: Undo) -> None:
    async for changes in undo.notes("details"):
        await _restore_details(undo, changes)


async def _restore_details(undo: Undo, changes: Sequence[Any]) -> None:
    tx, ids = undo.tx, {each[0] for each in changes}
    await lock_books(tx, ids)
    rows = {row.id: row._asdict() for row in await tx.execute(PRESENT.where(among(tx, accounts.c.id, ids)))}
    fixed, restored, trail = await fixed_by_bills(tx, ids), dict[int, dict[str, Any]](), []
    for key, name, before, after in changes:
        if name == "opening_due":  # A note holds a date as text.
            before, after = (day and date.fromisoformat(day) for day in (before, after))
        if (row := rows.get(key)) is None or row[name] == before:
            continue
        if row[name] != after:
            undo.refuse(_changed_since(row["card"], name, row[name]))
        elif name in fixed.get(key, ()):
            undo.refuse(Text("undo.card_billed", card=row["card"], column=name))
        else:
            restored.setdefault(key, {})[name] = before
            trail.append((key, name, after, before))
    await write_details(tx, rows, restored)
    if trail:
        await tx.execute(insert(audit_events), event_rows(tx, trail, reason=undo.reason))


async def _restore_meters(undo: Undo, changes: Sequence[Any]) -> None:
    tx, trail = undo.tx, []
    for meter_id, name, before, after in changes:
        query = select(meters, accounts.c.card).join(accounts).where(meters.c.id == meter_id)
        meter, column = (await tx.execute(query)).first(), _OF_A_METER[name]
        if meter is None or (present := getattr(meter, column)) == before:
            continue
        if present != after:
            undo.refuse(_changed_since(meter.card, name, present))
        elif name == "digits" and await _shows_more_digits(undo, meter, before):
            undo.refuse(Text("undo.meter_digits", card=meter.card, digits=before))
        else:
            await tx.execute(update(meters).where(meters.c.id == meter_id).values({column: before}))
            trail.append((meter.account_id, name, after, before))
            if name == "digits":
                await queue_rechecks(tx, billed=bills.c.account_id == meter.account_id, cause=undo.cause)
    if trail:
        await tx.execute(insert(audit_events), event_rows(tx, trail, reason=undo.reason))


async def _shows_more_digits(undo: Undo, meter: Any, digits: int) -> bool:
    row, size = readings.c, 1000 * 10**digits
    own = select(row.id).where(row.account_id == meter.account_id, row.meter_id == meter.id, READING_STANDS)
    return bool(
        await undo.tx.scalar(own.where(or_(stored(row.day) >= size, stored(row.night) >= size)).limit(1))
    )


def _changed_since(card: str, name: str, value: Any) -> Text:
    return Text("undo.card_changed", card=card, column=name, value=shown(name, value) or "—")


async def _remove_memberships(undo: Undo, added: Sequence[Mapping[str, Any]]) -> None:
    tx, row = undo.tx, memberships.c
    wanted = {(each["account_id"], each["founder_id"], each["since"]) for each in added}
    ids = {key for each in wanted for key in each[:2]}
    await lock_books(tx, ids)
    query = select(memberships, accounts.c.card).join(accounts, accounts.c.id == row.account_id)
    found = await tx.execute(query.where(among(tx, row.account_id, ids)))
    own = [each for each in found if (each.account_id, each.founder_id, str(each.since)) in wanted]
    for each in own:
        if each.until:
            undo.refuse(Text("undo.membership_ended", card=each.card))
    await tx.execute(delete(memberships).where(among(tx, row.id, [each.id for each in own])))
    await queue_rechecks(tx, billed=among(tx, bills.c.account_id, ids), cause=undo.cause)
    undo.preview.include(ids)


async def _refuse_groups_left_without_founder(undo: Undo, added: Sequence[Mapping[str, Any]]) -> None:
    row, founding = memberships.c, memberships.alias("founding")
    founders = [each["account_id"] for each in added if each["account_id"] == each["founder_id"]]
    founded = select(founding.c.id).where(
        founding.c.account_id == row.founder_id,
        founding.c.founder_id == row.founder_id,
        founding.c.since <= row.since,
        or_(founding.c.until.is_(None), founding.c.until > row.since),
    )
    members = select(accounts.c.card).join(memberships, accounts.c.id == row.account_id)
    left = members.where(among(undo.tx, row.founder_id, founders), ~founded.exists())
    for card in (await undo.tx.execute(left)).scalars():
        undo.refuse(Text("undo.group_joined", card=card))
