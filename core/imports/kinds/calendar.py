"""Days that the government has moved."""

from datetime import date
from functools import partial

from core.formats.json_values import plain
from core.imports.cells.words import YES_OR_NO, read_text
from core.imports.columns import Column, Day, Words
from core.imports.journal import Undo
from core.imports.loading import Kind, Load
from core.services.calendar import Override, list_overrides, remove_override, set_overrides
from core.services.validation import MAX_NOTE
from locales import Text

_COLUMNS = (
    Column("date", Day(), "day, ամսաթիվ, օր, дата", required=True),
    Column("working", Words(YES_OR_NO), "working day, աշխատանքային, աշխատանքային օր, рабочий", required=True),
    Column(
        "note",
        Words(partial(read_text, limit=MAX_NOTE)),
        "notes, նշում, նշումներ, ծանոթագրություն, примечание",
    ),
)


async def _load(load: Load) -> None:
    report = load.report
    present = {each.day: each for each in await list_overrides(load.tx)}
    wanted: dict[date, tuple[int, Override]] = {}
    async for batch in load.batches():
        for row, ordinal, working, note in batch:
            day = date.fromordinal(ordinal)
            if "note" not in report.columns and day in present:
                note = present[day].note
            first_row, first = wanted.setdefault(day, (row, Override(day, working == "yes", note or "")))
            if first.working != (working == "yes"):
                report.refuse(row, "working", Text("imports.row.contradicts", row=first_row))
    changed = await set_overrides(load.tx, overrides=[override for _, override in wanted.values()])
    report.added = len(wanted.keys() - present.keys())
    report.updated = changed - report.added
    stored = (each for each in await list_overrides(load.tx) if each != present.get(each.day))
    await load.journal.note("days", [(present.get(each.day), each) for each in stored if each.day in wanted])


async def _undo(undo: Undo) -> None:
    present = {each.day: plain(each) for each in await list_overrides(undo.tx)}
    async for changes in undo.notes("days"):
        for before, after in changes:
            day = date.fromisoformat(after["day"])
            if present.get(day) == before:
                continue
            if present.get(day) != after:
                undo.refuse(Text("undo.day_changed", day=day))
            elif before:
                await set_overrides(undo.tx, overrides=[Override(day, before["working"], before["note"])])
            else:
                await remove_override(undo.tx, day=day)


KIND = Kind("supervisor", _COLUMNS, _load, _undo)
