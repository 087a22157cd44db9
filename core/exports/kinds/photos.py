"""Meter photos with the readings confirmed for them, in the columns that `luys read-meter -` measures."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from sqlalchemy import select

from core.exports.export import CARD_STANDS, Batches, Export, Rows, Selection, streamed
from core.rules.metering import REGISTERS
from core.services.billing.calculation.cards import COUNTS
from core.services.readings.photo_figures import registers_in, verdict_on
from core.storage.stored import among
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.photos import photos, reading_photos
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction

_COLUMNS = (
    *("file", "previous", "decimals", "reading", "register", "seen", "confident"),
    *("card", "photo_id", "date", *REGISTERS),
)
_READING, _PHOTO = readings.c, photos.c


def _rows(tx: Transaction, selection: Selection) -> Batches:
    async def shape(batch: Sequence[Any]) -> Rows:
        history = defaultdict(list)
        counting = select(_READING.meter_id, _READING.taken_on, *_READING[REGISTERS]).where(
            among(tx, _READING.account_id, {row.account_id for row in batch}), COUNTS
        )
        for reading in await tx.execute(counting.order_by(_READING.taken_on, _READING.id)):
            history[reading.meter_id].append(reading)
        kept = (row for row in batch if verdict_on(row.reading, registers_in(row)) != "total")
        return [_shaped(tx, row, history[row.meter_id]) for row in kept]

    later = reading_photos.alias()
    replaced = select(later).where(later.c.photo_id == _PHOTO.id, later.c.reading_id > _READING.id).exists()
    query = (
        select(*_PHOTO["id", "digest", "reading", "confident", "zone"], accounts.c.card, meters.c.decimals)
        .add_columns(*_READING[("account_id", "meter_id", "taken_on", *REGISTERS)])
        .join_from(photos, reading_photos)
        .join(readings, _READING.id == reading_photos.c.reading_id)
        .join(meters, meters.c.id == _READING.meter_id)
        .join(accounts, accounts.c.id == _READING.account_id)
        .where(COUNTS, CARD_STANDS, ~replaced, selection.has_day(_READING.taken_on))
    )
    return streamed(tx, query.order_by(_PHOTO.id), shape)


def _shaped(tx: Transaction, row: Any, history: Sequence[Any]) -> Sequence[Any]:
    register = _register_shown(row)
    earlier = [registers_in(each) for each in history if each.taken_on < row.taken_on]
    previous = next(
        (int(each[register]) for each in reversed(earlier) if register and register in each), None
    )
    reading = int(getattr(row, register)) if register else None
    file = tx.settings.photo_dir.absolute() / row.digest[:2] / row.digest[2:4] / f"{row.digest}.jpg"
    return (
        *(
            str(file),
            previous,
            row.decimals,
            reading,
            register,
            row.reading,
            "yes" if row.confident else "no",
        ),
        *(row.card, row.id, row.taken_on, *(getattr(row, name) for name in REGISTERS)),
    )


def _register_shown(row: Any) -> str | None:
    """Returns the register nearest to the number seen. For an unread photo, the only one that it can be."""
    recorded = registers_in(row)
    if row.reading is not None:
        return min(recorded, key=lambda name: (abs(int(recorded[name]) - row.reading), name != row.zone))
    return next(iter(recorded)) if len(recorded) == 1 else None


PHOTOS = Export("photos", "readings", _COLUMNS, _rows, order=230)
