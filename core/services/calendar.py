"""The operator's word on which days are worked."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import delete, select

from core.refusals import NotFound
from core.rules.calendar import Calendar
from core.services.validation import check_day, checked_text
from core.storage.audit import audit
from core.storage.tables.tariffs import calendar_overrides
from core.storage.transaction import Transaction
from locales import Text

_ROW = calendar_overrides.c
_OVERRIDES = select(_ROW.day, _ROW.working, _ROW.note).order_by(_ROW.day)


@dataclass(frozen=True, slots=True)
class Override:
    day: date
    working: bool
    note: str = ""


async def load_calendar(tx: Transaction) -> Calendar:
    return Calendar({day: working for day, working, _ in await tx.execute(_OVERRIDES)})


async def list_overrides(tx: Transaction) -> list[Override]:
    return [Override(*row) for row in await tx.execute(_OVERRIDES)]


def checked_override(override: Override) -> Override:
    check_day(override.day, "date")
    return Override(override.day, override.working, checked_text(override.note, "note", required=False))


async def set_overrides(tx: Transaction, *, overrides: Sequence[Override]) -> int:
    """Marks days as working days or days off.

    Returns how many days changed. Deadlines already set do not move.
    """
    tx.actor.require("supervisor")
    wanted = {override.day: checked_override(override) for override in overrides}
    present = set(await list_overrides(tx))
    changed = [override for override in wanted.values() if override not in present]
    for override in changed:
        values = {"working": override.working, "note": override.note, "entered_by": str(tx.actor)}
        row = tx.insert(calendar_overrides).values(day=override.day, **values)
        await tx.execute(row.on_conflict_do_update(index_elements=[_ROW.day], set_=values))
        await audit(tx, "calendar.set", day=override.day, working=override.working, note=override.note)
    return len(changed)


async def remove_override(tx: Transaction, *, day: date) -> None:
    tx.actor.require("supervisor")
    if not (await tx.execute(delete(calendar_overrides).where(_ROW.day == day))).rowcount:
        raise NotFound(Text("books.no_override", day=day), field="date")
    await audit(tx, "calendar.removed", day=day)
