"""Entering an outage, correcting or ending it, and cancelling one that never was."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from itertools import count
from typing import Any

from sqlalchemy import insert, select

from core.refusals import Conflict, NotFound, Refusal
from core.rules.units import money
from core.rules.yerevan import YEREVAN, yerevan_date
from core.services.batches.garbage_collection import rare_garbage_collection
from core.services.outages.affected_cards import cards_handed_over, set_cards
from core.services.outages.areas import known_areas
from core.services.outages.credits import credit_if_small, reassess
from core.services.outages.notices import announce
from core.services.outages.records import (
    Kind,
    Outage,
    find_outage,
    lock_outages,
    named_cards,
    outage_by_id,
    store,
)
from core.services.outages.watching import overdue_alert_key
from core.services.policies.subjects import outages as policies
from core.services.policies.values import policy_value
from core.services.staff.alerts import withdraw_alert
from core.services.validation import MAX_REFERENCE, check_day, checked_text
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.outages import outages
from core.storage.transaction import Transaction
from locales import Text

LONGEST_CAUSE = 200
# Anything longer or further off is taken for a mistyped month or year.
_LONGEST_DAYS, _FURTHEST_DAYS = 27, 366
_CLOCKS_DIFFER = timedelta(minutes=5)
_BATCH = 5000
_LIMITS = {
    "hours": {"town": policies.HOURS_TOWN, "village": policies.HOURS_VILLAGE, "other": policies.HOURS_OTHER},
    "monthly": {
        "town": policies.MONTHLY_TOWN,
        "village": policies.MONTHLY_VILLAGE,
        "other": policies.MONTHLY_OTHER,
    },
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """All that a dispatcher says of an outage."""

    start: datetime
    kind: Kind = "fault"
    areas: Sequence[str] = ()
    cards: Sequence[str] = ()
    expected_end: datetime | None = None
    end: datetime | None = None
    cause: str = ""


async def entry_of(tx: Transaction, outage: Outage) -> Entry:
    return Entry(
        start=outage.starts_at,
        kind=outage.kind,
        areas=outage.areas,
        cards=await named_cards(tx, outage.id),
        expected_end=outage.expected_end_at,
        end=outage.ended_at,
        cause=outage.cause,
    )


async def enter_outage(tx: Transaction, entry: Entry, *, reference: str = "") -> Outage:
    """Enters an outage, tells those affected and, if it is over, credits what it has earned them.

    With no reference it is given one. The same entry under the same reference changes nothing.
    """
    tx.actor.require("agent")
    reference = " ".join(checked_text(reference, "reference", limit=MAX_REFERENCE, required=False).split())
    if not reference.isprintable():
        raise Refusal(Text("books.text_unprintable"), field="reference")
    await lock_outages(tx)
    if known := await find_outage(tx, reference):
        if known.cancelled_at or await _checked(tx, entry, was := await entry_of(tx, known)) != was:
            raise Conflict(Text("outage.reference_taken", reference=reference), field="reference")
        return known
    entry = await _checked(tx, entry, None)
    named = await _accounts_of(tx, entry.cards)
    row = insert(outages).values(
        **_columns(entry),
        reference=reference or await _new_reference(tx),
        card_count=0,
        limits=await _limits(tx),
        revision=1,
        entered_at=tx.now,
        entered_by=str(tx.actor),
        credit_state="assessing" if entry.end else "settled",
        credit_position=0,
        credit_pending=money(0),
        credit_approved=money(0),
    )
    outage = await outage_by_id(tx, await tx.scalar(row.returning(outages.c.id)))
    await audit(tx, "outage.entered", reference=outage.reference, **_for_the_trail(entry))
    with rare_garbage_collection():
        outage, added, _ = await set_cards(tx, outage, named)
        await announce(tx, None, outage, added=added, removed={})
    return await credit_if_small(tx, outage)


async def change_outage(tx: Transaction, *, outage_id: int, **changes: Any) -> Outage:
    """Changes the named fields of an outage's `Entry`, with the notices and credits that follow."""
    tx.actor.require("agent")
    await lock_outages(tx)
    before = await outage_by_id(tx, outage_id)
    if before.cancelled_at:
        raise Conflict(Text("outage.was_cancelled"))
    was = await entry_of(tx, before)
    entry = await _checked(tx, replace(was, **changes), was)
    if entry == was:
        return before
    named = await _accounts_of(tx, entry.cards)
    outage = await store(
        tx, before, **_columns(entry), limits=before.limits if was.end else await _limits(tx)
    )
    added: dict[int, str] = {}
    removed: dict[int, str] = {}
    # Once it is over, a card that later joins or leaves its area changes nothing.
    if not was.end or (was.areas, was.cards) != (entry.areas, entry.cards):
        outage, added, removed = await set_cards(tx, outage, named)
    elif (old_day := yerevan_date(was.start)) != (new_day := yerevan_date(entry.start)):
        moved = await cards_handed_over(tx, old_day, new_day)
        outage, added, removed = await set_cards(tx, outage, named, only=moved)
    old, new = _for_the_trail(was), _for_the_trail(entry)
    changed = [name for name in old if old[name] != new[name]]
    trail = {"before": {name: old[name] for name in changed}, "after": {name: new[name] for name in changed}}
    await audit(tx, "outage.changed", reference=outage.reference, account_id=None, **trail)
    return await _follow_up(tx, before, outage, added, removed)


async def cancel_outage(tx: Transaction, *, outage_id: int, reason: str) -> Outage:
    """Cancels an outage that was called off or entered by mistake.

    Those who heard of it are told, its reports go back on the board, and its credits are taken back.
    """
    tx.actor.require("agent")
    reason = checked_text(reason, "reason")
    await lock_outages(tx)
    before = await outage_by_id(tx, outage_id)
    if before.cancelled_at:
        return before
    await audit(tx, "outage.cancelled", reference=before.reference, reason=reason)
    return await _follow_up(tx, before, await store(tx, before, cancelled_at=tx.now), {}, {})


async def take_back_outage(tx: Transaction, *, outage_id: int, reason: str) -> Outage:
    """Cancels an outage and frees its reference, so that a corrected file can bring it in again."""
    outage = await cancel_outage(tx, outage_id=outage_id, reason=reason)
    mark = f" (#{outage.id})"
    return await store(tx, outage, reference=outage.reference.removesuffix(mark) + mark)


async def _follow_up(
    tx: Transaction, before: Outage, outage: Outage, added: dict[int, str], removed: dict[int, str]
) -> Outage:
    if before.ended_at or outage.ended_at:
        outage = await reassess(tx, outage)
    else:
        outage = await store(tx, outage, revision=outage.revision + 1)
    if outage.status != "ongoing" or overdue_alert_key(before) != overdue_alert_key(outage):
        await withdraw_alert(tx, key=overdue_alert_key(before))
    with rare_garbage_collection():
        await announce(tx, before, outage, added=added, removed=removed)
    return await credit_if_small(tx, outage)


async def _checked(tx: Transaction, entry: Entry, was: Entry | None) -> Entry:
    """Returns an entry in its stored form, or refuses it. What stays as it was is not judged again."""
    kept = [area for area in entry.areas if was and area in was.areas]
    areas = await known_areas(tx, (area for area in entry.areas if area not in kept))
    entry = replace(
        entry,
        areas=sorted({*kept, *areas}),
        cards=sorted({card.strip() for card in entry.cards} - {""}),
        cause=" ".join(checked_text(entry.cause, "cause", limit=LONGEST_CAUSE, required=False).split()),
    )
    if not entry.areas and not entry.cards:
        raise Refusal(Text("outage.nobody_affected"), field="areas")
    if not was or entry != replace(was, areas=entry.areas, cards=entry.cards, cause=entry.cause):
        _check_times(entry, tx.now)
    return entry


def _check_times(entry: Entry, now: datetime) -> None:
    check_day(yerevan_date(entry.start), "start", latest=yerevan_date(now) + timedelta(days=_FURTHEST_DAYS))
    longest, latest = timedelta(days=_LONGEST_DAYS), now + _CLOCKS_DIFFER
    if entry.kind == "fault" and entry.start > latest:
        raise Refusal(Text("outage.fault_in_future"), field="start")
    for name, end in (("end", entry.end), ("expected_end", entry.expected_end)):
        if end and end <= entry.start:
            raise Refusal(Text("outage.ends_before_start", start=entry.start), field=name)
        if end and end - entry.start > longest:
            raise Refusal(Text("outage.too_long", days=_LONGEST_DAYS), field=name)
    if entry.end and entry.end > latest:
        raise Refusal(Text("outage.end_in_future"), field="end")
    if not entry.end and now - entry.start > longest:
        raise Refusal(Text("outage.too_long", days=_LONGEST_DAYS), field="start")


async def _accounts_of(tx: Transaction, cards: Sequence[str]) -> dict[int, str]:
    found: dict[int, str] = {}
    storable = [card for card in cards if card.isprintable()]
    for start in range(0, len(storable), _BATCH):
        named = accounts.c.card.in_(storable[start : start + _BATCH])
        found.update((await tx.execute(select(accounts.c.id, accounts.c.card).where(named))).all())
    if unknown := set(cards) - set(found.values()):
        raise NotFound(Text("common.no_such_card", card=min(unknown)), field="cards")
    return found


async def _limits(tx: Transaction) -> dict[str, dict[str, int]]:
    return {
        name: {settlement: await policy_value(tx, policy) for settlement, policy in by_settlement.items()}
        for name, by_settlement in _LIMITS.items()
    }


async def _new_reference(tx: Transaction) -> str:
    prefix = f"L-{tx.today:%Y%m%d}-"
    todays = select(outages.c.reference).where(outages.c.reference.startswith(prefix))
    taken: Collection[str] = set((await tx.execute(todays)).scalars())
    return next(f"{prefix}{number}" for number in count(len(taken) + 1) if f"{prefix}{number}" not in taken)


def _columns(entry: Entry) -> dict[str, Any]:
    return {
        "kind": entry.kind,
        "cause": entry.cause,
        "areas": entry.areas,
        "starts_at": entry.start.astimezone(UTC),
        "expected_end_at": entry.expected_end and entry.expected_end.astimezone(UTC),
        "ended_at": entry.end and entry.end.astimezone(UTC),
    }


def _for_the_trail(entry: Entry) -> dict[str, Any]:
    times = {"start": entry.start, "expected_end": entry.expected_end, "end": entry.end}
    return {
        "kind": entry.kind,
        "cause": entry.cause,
        "areas": entry.areas,
        "cards": entry.cards if len(entry.cards) <= 50 else len(entry.cards),
        **{name: at and f"{at.astimezone(YEREVAN):%Y-%m-%d %H:%M}" for name, at in times.items()},
    }
