"""How often customers confirm what the reader saw in their photos."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from sqlalchemy import select

from core.rules.metering import REGISTERS
from core.services.readings.meter_state import ZONE_PAIRS, Registers, adds_up
from core.storage.tables.photos import photos, reading_photos
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction

PHOTOS_COUNTED = 1000

Verdict = Literal["confirmed", "corrected", "total", "dropped"]

_LATEST = (
    select(photos.c.id, photos.c.reading)
    .where(photos.c.confident)
    .order_by(photos.c.id.desc())
    .limit(PHOTOS_COUNTED)
    .subquery()
)
_WITH_READINGS = (
    select(_LATEST, *readings.c[REGISTERS])
    .select_from(_LATEST.outerjoin(reading_photos, reading_photos.c.photo_id == _LATEST.c.id))
    .outerjoin(readings, readings.c.id == reading_photos.c.reading_id)
    .order_by(readings.c.id)
)


@dataclass(frozen=True, slots=True)
class PhotoFigures:
    """The latest photos that were `read` with confidence. Those not confirmed or corrected led to nothing."""

    read: int
    confirmed: int
    corrected: int

    @property
    def percent(self) -> int | None:
        return 100 * self.confirmed // self.read if self.read else None


async def photo_figures(tx: Transaction) -> PhotoFigures:
    """Judges each photo by the last reading that it backs. A photo of the total register does not count."""
    rows = await tx.execute(_WITH_READINGS)
    counts = Counter({row.id: verdict_on(row.reading, registers_in(row)) for row in rows}.values())
    return PhotoFigures(counts.total() - counts["total"], counts["confirmed"], counts["corrected"])


def registers_in(row: Any) -> dict[str, Decimal]:
    return {name: value for name in REGISTERS if (value := getattr(row, name)) is not None}


def verdict_on(seen: int | None, recorded: Registers) -> Verdict:
    """Compares the number seen in a photo with the reading that was recorded with it, if any was."""
    if not recorded:
        return "dropped"
    if any(seen == int(value) for value in recorded.values()):
        return "confirmed"
    pairs = [(recorded[day], recorded[night]) for day, night in ZONE_PAIRS if {day, night} <= set(recorded)]
    return "total" if seen is not None and any(adds_up(seen, *pair) for pair in pairs) else "corrected"
