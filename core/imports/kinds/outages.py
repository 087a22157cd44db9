"""Outages, as a dispatching system lists them: a row for each area or card, under the outage's reference."""

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from typing import Any

from sqlalchemy import select

from core.formats.json_values import plain
from core.imports.cards import CardFinder
from core.imports.cells.words import Choice, read_identifier, read_text
from core.imports.columns import AREA, CARD, Column, Moment, Words
from core.imports.journal import Undo
from core.imports.loading import Kind, Load
from core.refusals import Refusal
from core.services.outages.areas import known_areas
from core.services.outages.entering import (
    LONGEST_CAUSE,
    Entry,
    change_outage,
    enter_outage,
    entry_of,
    take_back_outage,
)
from core.services.outages.records import find_outage, lock_outages, outage_by_id
from core.services.outages.watching import warnings_of
from core.storage.tables.accounts import accounts
from locales import Text

_KIND = Choice({"planned": "պլանային, плановое", "fault": "unplanned, emergency, վթարային, վթար, аварийное"})
_COLUMNS = (
    Column("reference", Words(read_identifier), "ref, outage, հղում, անջատման համար", required=True),
    AREA,
    replace(CARD, required=False),
    Column("kind", Words(_KIND), "type, տեսակ, вид"),
    Column("start", Moment(), "started, սկիզբ, начало", required=True),
    Column("expected_end", Moment(), "estimate, սպասվող ավարտ, ожидаемое окончание"),
    Column("end", Moment(), "ended, actual end, ավարտ, окончание"),
    Column("cause", Words(partial(read_text, limit=LONGEST_CAUSE)), "reason, պատճառ, причина"),
)
_DETAILS = ("kind", "start", "expected_end", "end", "cause")
_TIMES = {"start", "expected_end", "end"}
_COLUMN_OF = {"areas": "area", "cards": "card"}


@dataclass
class _Rows:
    """The rows of one outage. `details` holds each value with the row that first gave it."""

    numbers: list[int] = field(default_factory=list)
    areas: set[str] = field(default_factory=set)
    cards: set[str] = field(default_factory=set)
    details: dict[str, tuple[int, Any]] = field(default_factory=dict)

    @property
    def given(self) -> dict[str, Any]:
        """Returns the fields of an `Entry` that the rows fill. An empty cell leaves a known value alone."""
        values = {
            name: datetime.fromtimestamp(value, UTC) if name in _TIMES else value
            for name, (_, value) in self.details.items()
        }
        affected = {"areas": sorted(self.areas), "cards": sorted(self.cards)}
        return values | affected if self.areas or self.cards else values


async def _load(load: Load) -> None:
    await lock_outages(load.tx)
    by_reference = await _gather(load)
    # Oldest first, so that a month's outages are counted in the order in which they happened.
    for reference, rows in sorted(by_reference.items(), key=lambda each: each[1].details["start"][::-1]):
        try:
            await _store(load, reference, rows)
        except Refusal as refusal:
            name = refusal.field or ""
            row = rows.details[name][0] if name in rows.details else min(rows.numbers)
            load.report.refuse(row, _COLUMN_OF.get(name, refusal.field), refusal.text)


async def _gather(load: Load) -> dict[str, _Rows]:
    """Collects the rows by reference, leaving out the outages that have a bad one."""
    report, finder = load.report, CardFinder(load, select(accounts.c.card))
    by_reference: dict[str, _Rows] = {}
    spellings: dict[str, list[str]] = {}
    bad = set()
    async for batch in load.batches():
        cards = await finder.find([(row[0], row[3]) for row in batch if row[3]])
        for number, reference, area, card, *details in batch:
            rows, problems = by_reference.setdefault(reference, _Rows()), report.problem_count
            rows.numbers.append(number)
            if card in cards:
                rows.cards.add(cards[card][0].card)
            # Beside a card, an area only says where the card is. It must not darken the whole area.
            if area and not card:
                try:
                    spellings[area] = spellings.get(area) or await known_areas(load.tx, [area])
                    rows.areas.update(spellings[area])
                except Refusal as refusal:
                    report.refuse(number, "area", refusal.text)
            for name, value in zip(_DETAILS, details, strict=True):
                if (
                    value is not None
                    and (first := rows.details.setdefault(name, (number, value)))[1] != value
                ):
                    report.refuse(number, name, Text("imports.row.contradicts", row=first[0]))
            if report.problem_count > problems or (card and card not in cards):
                bad.add(reference)
    await finder.refuse_lookalikes(card_at=3)
    return {reference: rows for reference, rows in by_reference.items() if reference not in bad}


async def _store(load: Load, reference: str, rows: _Rows) -> None:
    tx, report = load.tx, load.report
    known = await find_outage(tx, reference)
    before = known and await entry_of(tx, known)
    if known is None:
        outage = await enter_outage(tx, Entry(**rows.given), reference=reference)
        report.added += len(rows.numbers)
    elif known.cancelled_at:
        report.remarks.append(Text("outage.stays_cancelled", reference=reference))
        return
    else:
        outage = await change_outage(tx, outage_id=known.id, **rows.given)
        if outage.revision == known.revision:
            return
        report.updated += len(rows.numbers)
    stored = await outage_by_id(tx, outage.id)
    await load.journal.note("outage", [outage.id, before, await entry_of(tx, stored)])
    for warning in await warnings_of(tx, outage):
        report.remarks.append(Text("outage.about_outage", reference=reference, news=warning))


async def _undo(undo: Undo) -> None:
    tx = undo.tx
    await lock_outages(tx)
    async for outage_id, before, after in undo.notes("outage"):
        outage = await outage_by_id(tx, outage_id)
        present = plain(await entry_of(tx, outage))
        try:
            if not outage.cancelled_at and present not in (before, after):
                undo.refuse(Text("undo.outage_changed", reference=outage.reference))
            elif before is None:
                await take_back_outage(tx, outage_id=outage_id, reason=undo.reason)
            elif not outage.cancelled_at:
                times = {name: before[name] and datetime.fromisoformat(before[name]) for name in _TIMES}
                await change_outage(tx, outage_id=outage_id, **before | times)
        except Refusal as refusal:
            undo.refuse(Text("outage.about_outage", reference=outage.reference, news=refusal.text))


KIND = Kind("agent", _COLUMNS, _load, _undo)
