"""Meter readings, history and meter changes."""

import asyncio
from collections.abc import Mapping, Sequence
from contextlib import aclosing
from typing import Any

from core.imports.cells.words import Choice, read_identifier
from core.imports.columns import CARD, KWH, METER_HEADINGS, Column, Day, Words, YearMonth
from core.imports.kinds.accounts.columns import COLUMNS as ACCOUNT_COLUMNS
from core.imports.kinds.readings.holders import pass_to_holders
from core.imports.kinds.readings.judging import (
    has_reading_before,
    hold_implausible,
    new_entries,
    only_rises,
    overruled_by,
    repeated_readings,
)
from core.imports.kinds.readings.meters import names_other_meters, place_entries
from core.imports.kinds.readings.next_readings import store_next_readings
from core.imports.kinds.readings.quantities import record_rows
from core.imports.kinds.readings.rows import Card, Entry, Stored, day_of
from core.imports.kinds.readings.storing import (
    History,
    MeteredCardFinder,
    card_from,
    fetch_history,
    fetch_recent,
    write_cards,
)
from core.imports.kinds.readings.terms import check_description, describe_meters, describes_meters, terms_of
from core.imports.kinds.readings.undoing import undo_readings
from core.imports.loading import Kind, Load
from core.imports.report import Report
from core.imports.shared_meters import MeterGuard
from core.imports.table import Row
from core.rules.metering import REGISTERS
from core.rules.units import from_wh
from core.storage.tables.card_terms import card_terms
from core.storage.tables.quantities import quantities as quantities_table
from core.storage.tables.readings import readings
from locales import Text

_SOURCE = Choice(
    {
        "distributor": "բաշխող",
        "customer": "սպառող, բաժանորդ",
        "staff": "աշխատակից",
        "estimate": "estimated, գնահատում",
    }
)
_OF_A_METER = ("ratio", "zones", "digits")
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
    *(column for name in _OF_A_METER for column in ACCOUNT_COLUMNS if column.name == name),
)


async def _load(load: Load) -> None:
    """Stores the file's readings, judging those that need it.

    The database writes one batch while a thread judges the next. No card is in both.
    """
    tx, finder = load.tx, MeteredCardFinder(load)
    guard, judged = MeterGuard(load), list[Card]()
    async with aclosing(store_next_readings(load)) as others:
        async for named in others:
            found = await finder.find([row[:2] for row in named])
            batch = await pass_to_holders(load, finder, named, found)
            if not {rows[0][1] for rows in found.values()}.isdisjoint(card.id for card in judged):
                await _write(load, guard, judged)  # One meter's rows may come under two holders' cards.
                judged, found = [], await finder.find([row[:2] for row in batch if row[1] in found])
            await record_rows(load, [row for row in batch if row[9]], found)
            recent = await fetch_recent(tx, {rows[0][1] for rows in found.values()}, batch)
            judging = asyncio.create_task(
                asyncio.to_thread(_judge_the_usual, batch, found, recent, tx.today.toordinal(), load)
            )
            await _write(load, guard, judged)
            usual, unusual = await judging
            if unusual:
                whole = await fetch_history(tx, unusual)
                await asyncio.to_thread(_judge_the_unusual, unusual, whole, load)
            judged = [*usual, *unusual.values()]
    await _write(load, guard, judged)
    await guard.refuse_newly_shared()
    await finder.refuse_lookalikes(card_at=1)


async def _write(load: Load, guard: MeterGuard, cards: Sequence[Card]) -> None:
    if not load.report.problem_count:
        written = [card for card in cards if card.entries or any(m.changed or m.terms for m in card.meters)]
        if any(meter.changed or not meter.id for card in written for meter in card.meters):
            await guard.watch()
        await write_cards(load, written)
        await load.journal.note_repeats(readings, [each for card in cards for each in card.repeated])


def _judge_the_usual(
    batch: Sequence[Row], found: Mapping[str, list[Any]], recent: History, today: int, load: Load
) -> tuple[list[Card], dict[int, Card]]:
    """Judges the simple cards of a batch.

    Returns the cards that their recent readings suffice to judge, and by account those that need all of
    theirs.
    """
    report = load.report
    cards = _gather(batch, found, today, report)
    recent.give_to(cards)
    usual, unusual = [], {}
    for card in cards.values():
        if names_other_meters(card) or describes_meters(card):
            unusual[card.id] = card
            continue
        _fit_zones(card, report)
        if not has_reading_before(card) or not only_rises(card):
            unusual[card.id] = card
        else:
            _keep_new_entries(card, load)
            usual.append(card)
    return usual, unusual


def _judge_the_unusual(cards: Mapping[int, Card], whole: History, load: Load) -> None:
    report = load.report
    whole.give_to(cards)
    for card in cards.values():
        problems = report.problem_count
        if names_other_meters(card):
            place_entries(card, lambda entry, cause: report.refuse(entry.row, "meter", cause))
        if describes_meters(card):
            describe_meters(card, report)
        _fit_zones(card, report)
        _keep_new_entries(card, load)
        if report.problem_count == problems and not only_rises(card):
            hold_implausible(card)
            report.held += sum(each.held_cause is not None for each in card.entries)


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
        entry = Entry(row[0], row[2], row[3:7], row[7] or "distributor", row[8], card.meters[-1])
        if any(cells := row[10:13]):
            entry.describes = {name: cell for name, cell in zip(_OF_A_METER, cells, strict=True) if cell}
        card.entries.append(entry)
    return cards


def _fit_zones(card: Card, report: Report) -> None:
    """Empties a single-zone meter's night cells, and refuses a new row that has a night reading for one."""
    if card.history is None and card.zones == 2:
        return
    for entry in card.entries:
        values = entry.values
        if terms_of(card, entry).zones == 2 or any(
            (each.meter_id, each.day, each.values) == (entry.meter.id, entry.day, values)
            for each in card.stored
        ):
            continue
        if values[1] or values[3]:
            report.refuse(entry.row, REGISTERS[1 if values[1] else 3], Text("imports.reading.one_zone"))
        entry.values = values[0], None, values[2], None


def _reinstated(card: Card, repeated: Sequence[Stored], load: Load) -> list[Stored]:
    """Returns the repeated readings that are to count again, and reports those that stay overruled.

    A file takes back only its own source's word, and so never what staff decided in its place.
    """
    reinstated = []
    for each in repeated:
        if rival := overruled_by(card, each, repeated):
            if not each.counts or rival.source != each.source:
                load.report.tallies["overruled"] += 1
            elif load.reinstate:
                reinstated.append(each)
            else:
                load.report.tallies["replaced"] += 1
    return reinstated


def _keep_new_entries(card: Card, load: Load) -> None:
    report = load.report
    if len(new := new_entries(card)) < len(card.entries):
        repeated = repeated_readings(card)
        card.repeated = [each.id for each in repeated]
        if reinstated := _reinstated(card, repeated, load):
            new = new_entries(card, reinstated)
    card.entries = new
    report.added += len(card.entries)
    if len(card.entries) > 1:
        distinct = {(each.meter, each.day, each.source) for each in card.entries}
        report.tallies["superseded"] += len(card.entries) - len(distinct)
    for entry in card.entries:
        if entry.describes:
            check_description(card, entry, report)
        digits = entry.meter.digits
        size = 1000 * 10**digits
        for index, value in enumerate(entry.values):
            if value and value >= size:
                too_long = Text("meter.does_not_fit", value=from_wh(value), digits=digits)
                report.refuse(entry.row, REGISTERS[index], too_long)


KIND = Kind("supervisor", _COLUMNS, _load, undo_readings, (readings, quantities_table, card_terms))
