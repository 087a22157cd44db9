"""Meter readings, history and meter changes."""

import asyncio
from collections.abc import Mapping, Sequence
from typing import Any

from core.imports.cards import CardFinder
from core.imports.cells.words import Choice, read_identifier
from core.imports.columns import CARD, KWH, METER_HEADINGS, Column, Day, Words, YearMonth
from core.imports.kinds.readings.judging import has_reading_before, hold_implausible, new_entries, only_rises
from core.imports.kinds.readings.meters import names_other_meters, place_entries
from core.imports.kinds.readings.quantities import record_rows
from core.imports.kinds.readings.rows import Card, Entry, day_of
from core.imports.kinds.readings.storing import CARDS_AND_METERS, card_from, load_history, write_cards
from core.imports.loading import Kind, Load
from core.imports.report import Report
from core.imports.table import Row
from core.rules.metering import REGISTERS
from core.rules.units import from_wh
from locales import Text

# Far enough back to reach last month's reading, wherever in their windows the two fall.
_RECENT_DAYS = 36
_SOURCE = Choice(
    {
        "distributor": "բաշխող",
        "customer": "սպառող, բաժանորդ",
        "staff": "աշխատակից",
        "estimate": "estimated, գնահատում",
    }
)
_COLUMNS = (
    CARD,
    Column("date", Day(), "reading date, ամսաթիվ, ցուցմունքի ամսաթիվ, дата", required=True),
    Column("day", KWH, "day reading, T1, Т1, ցերեկ, ցերեկային, ցերեկային ցուցմունք, день", required=True),
    Column("night", KWH, "night reading, T2, Т2, գիշեր, գիշերային, գիշերային ցուցմունք, ночь"),
    Column(
        "export_day",
        KWH,
        "day export, ցերեկային արտահանում, արտահանում ցերեկ, ցերեկային առաքում, առաքում ցերեկ",
    ),
    Column(
        "export_night",
        KWH,
        "night export, գիշերային արտահանում, արտահանում գիշեր, գիշերային առաքում, առաքում գիշեր",
    ),
    Column("source", Words(_SOURCE), "աղբյուր, источник"),
    Column("meter", Words(read_identifier), METER_HEADINGS),
    Column("quantity_for", YearMonth(), "քանակի ամիս"),
)


async def _load(load: Load) -> None:
    tx, report = load.tx, load.report
    finder = CardFinder(load, CARDS_AND_METERS)
    async for batch in load.batches():
        found = await finder.find([row[:2] for row in batch])
        await record_rows(load, [row for row in batch if row[9]], found)
        cards = await asyncio.to_thread(_gather, batch, found, tx.today.toordinal(), report)
        await load_history(tx, cards, since=day_of(min(row[2] for row in batch) - _RECENT_DAYS))
        await load_history(tx, await asyncio.to_thread(_needing_all_history, cards))
        await asyncio.to_thread(_judge, cards, report)
        if not report.problem_count:
            await write_cards(tx, [card for card in cards.values() if card.entries or card.meters[0].changed])
    await finder.refuse_lookalikes(card_at=1)


def _gather(
    batch: Sequence[Row], found: Mapping[str, list[Any]], today: int, report: Report
) -> dict[int, Card]:
    cards: dict[int, Card] = {}
    for row in batch:
        if row[9] or (rows := found.get(row[1])) is None:
            continue
        if row[2] > today:
            report.refuse(row[0], "date", Text("imports.row.future", day=day_of(row[2])))
            continue
        if (card := cards.get(rows[0][1])) is None:
            card = cards[rows[0][1]] = card_from(rows)
        values = row[3:7]
        if card.zones == 1:
            if values[1] or values[3]:
                report.refuse(row[0], REGISTERS[1 if values[1] else 3], Text("imports.reading.one_zone"))
            values = values[0], None, values[2], None
        card.entries.append(Entry(row[0], row[2], values, row[7] or "distributor", row[8], card.meters[-1]))
    return cards


def _needing_all_history(cards: Mapping[int, Card]) -> dict[int, Card]:
    return {
        account_id: card
        for account_id, card in cards.items()
        if names_other_meters(card) or not has_reading_before(card) or not only_rises(card)
    }


def _judge(cards: Mapping[int, Card], report: Report) -> None:
    for card in cards.values():
        problems = report.problem_count
        if card.whole and names_other_meters(card):
            place_entries(card, lambda entry, cause: report.refuse(entry.row, "meter", cause))
        card.entries = new_entries(card)
        if len(card.entries) > 1:
            distinct = {(each.meter, each.day, each.source) for each in card.entries}
            report.tallies["superseded"] += len(card.entries) - len(distinct)
        for entry in card.entries:
            if max(filter(None, entry.values), default=0) >= 1000 * 10**entry.meter.digits:
                _refuse_too_long(entry, report)
        if card.whole and report.problem_count == problems and not only_rises(card):
            hold_implausible(card)
            report.held += sum(each.held_cause is not None for each in card.entries)
        report.added += len(card.entries)


def _refuse_too_long(entry: Entry, report: Report) -> None:
    digits = entry.meter.digits
    for register, value in zip(REGISTERS, entry.values, strict=True):
        if value and value >= 1000 * 10**digits:
            report.refuse(
                entry.row, register, Text("meter.does_not_fit", value=from_wh(value), digits=digits)
            )


KIND = Kind("supervisor", _COLUMNS, _load)
