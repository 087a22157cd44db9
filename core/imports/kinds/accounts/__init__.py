"""Registration cards, with their meters and APP memberships."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from sqlalchemy import exists, select

from core.imports.cards import CardFinder, several_cards
from core.imports.cells.words import word_key
from core.imports.kinds.accounts.columns import COLUMNS
from core.imports.kinds.accounts.contracts import bound_contracts
from core.imports.kinds.accounts.details import PRESENT, TERMS, Record, create_cards, update_cards
from core.imports.kinds.accounts.producers import Point, add_points, point_in
from core.imports.kinds.accounts.terms import change_terms
from core.imports.kinds.accounts.undoing import undo_accounts
from core.imports.loading import Kind, Load
from core.imports.shared_meters import MeterGuard
from core.imports.table import Row
from core.rules.months import Month
from core.storage.columns import month_key
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import bills
from core.storage.tables.card_terms import card_terms
from locales import Text

_FIELDS = ("row", *(column.name for column in COLUMNS))


async def _load(load: Load) -> None:
    report, finder = load.report, CardFinder(load, PRESENT)
    load.preview.months.add(Month.of(load.tx.today) + 1)
    keeps_zeros = await load.spool.has_leading_zeros()
    points: list[Point] = []
    otherwise_unchanged: set[int] = set()
    new_lengths: set[int] = set()
    guard = MeterGuard(load)
    if "meter" in report.columns:
        await guard.watch()
    async for batch in load.batches():
        records = [_record(row) for row in batch]
        present = await finder.exactly({each["card"] for each in records})
        rows = _once_each(load, await _with_zeros_restored(load, finder, records, present, keeps_zeros))
        records = _first_of_each(rows)
        new = [each for each in records if each["card"] not in present]
        known = {present[each["card"]][0].id: each for each in records if each["card"] in present}
        if load.bill_from:
            await _default_first_month(load, month_key(load.bill_from), new, known)
        await load.journal.note_repeats(accounts, known)
        await create_cards(load, new)
        if {"opened_on", "closed_on"}.intersection(report.columns):
            await bound_contracts(load, new, known)
        changed = await update_cards(load, known, {each[0].id: each[0] for each in present.values()})
        dated = [each for each in rows if each["from"] or each["card"] in present]
        created = await finder.exactly({each["card"] for each in dated} - present.keys())
        changed |= await change_terms(load, dated, present | created)
        report.updated += len(changed)
        new_lengths |= {len(each["card"]) for each in new if each["card"].isdecimal()}
        for record in records:
            if point := point_in(load, record):
                points.append(point)
                if record["card"] in present and point.row not in changed:
                    otherwise_unchanged.add(point.row)
    if report.added or report.updated:
        await guard.refuse_newly_shared()
    await finder.refuse_lookalikes(card_at=1)
    report.updated += len(await add_points(load, points) & otherwise_unchanged)
    if len(new_lengths) > 1 and not keeps_zeros:
        report.remarks.append(Text("imports.note.uneven_cards"))


async def _default_first_month(
    load: Load, month: int, new: Sequence[Record], known: Mapping[int, Record]
) -> None:
    """Fills the empty `bill_from` cells, but for cards whose first month a bill or a hand-over has fixed."""
    card = accounts.c
    fixed = card.opened_on.is_not(None) | exists().where(bills.c.account_id == card.id)
    free = await load.tx.execute(select(card.id).where(among(load.tx, card.id, known), ~fixed))
    for record in (*new, *(known[each] for each in free.scalars())):
        record["bill_from"] = record["bill_from"] or month


def _record(row: Row) -> Record:
    record = dict(zip(_FIELDS, row, strict=True))
    if record["reversible"]:
        record["reversible"] = record["reversible"] == "yes"
    if record["opening_due"]:
        record["opening_due"] = date.fromordinal(record["opening_due"])
    return record


async def _with_zeros_restored(
    load: Load,
    finder: CardFinder,
    records: Sequence[Record],
    present: dict[str, list[Any]],
    keeps_zeros: bool,
) -> list[Record]:
    """Returns the records, with their cards' lost leading zeros put back.

    An unknown 123 may be a new card or the known 0123. The name, or zeros elsewhere in the file, tell.
    """
    fitting = await finder.with_zeros({each["card"] for each in records} - present.keys())
    kept = []
    for record in records:
        fits = fitting.get(record["card"], {})
        namesakes = [card for card, (row,) in fits.items() if word_key(row.name) == word_key(record["name"])]
        if len(fits) == len(namesakes) == 1:
            record["card"] = namesakes[0]
            present |= fits
            load.report.tallies["zeros_restored"] += 1
        elif fits and not keeps_zeros:
            load.report.refuse(record["row"], "card", several_cards(record["card"], [record["card"], *fits]))
            continue
        kept.append(record)
    return kept


def _first_of_each(rows: Sequence[Record]) -> list[Record]:
    firsts: dict[str, Record] = {}
    for row in rows:
        firsts.setdefault(row["card"], row)
    return list(firsts.values())


def _once_each(load: Load, records: Sequence[Record]) -> list[Record]:
    """Returns the rows without repeats, the earliest `from` first. A card's rows may differ only in terms."""
    firsts: dict[str, Record] = {}
    by_day: dict[tuple[str, int], Record] = {}
    for record in records:
        first = firsts.setdefault(record["card"], record)
        rival = by_day.setdefault((record["card"], record["from"] or 0), record)
        if first is record:
            continue
        if rival != record | {"row": rival["row"]}:
            load.report.refuse(record["row"], "card", Text("imports.row.contradicts", row=rival["row"]))
        elif first != record | {name: first[name] for name in ("row", "from", "meter", *TERMS)}:
            load.report.refuse(record["row"], "card", Text("imports.row.contradicts", row=first["row"]))
    return sorted(by_day.values(), key=lambda each: each["from"] or 0)


KIND = Kind("supervisor", COLUMNS, _load, undo_accounts, (accounts, card_terms))
