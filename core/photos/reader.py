"""Reads the register of an electricity meter from its photo, offline."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.photos.advice import Advice, advise
from core.photos.candidates import Search
from core.photos.intake import decode_photo
from core.photos.zones import Zone, find_zone


@dataclass(frozen=True)
class PhotoReading:
    """What was read from a meter's photo.

    `advice` says what would help when not `confident`, if the photo shows a cause.
    """

    reading: int | None
    confident: bool
    zone: Zone | None
    advice: Advice | None


def read_meter(jpeg: bytes, *, previous: int | None = None, decimals: int | None = None) -> PhotoReading:
    """Reads the whole kWh on a meter's display.

    It blocks while it works, and is safe to call from several threads.
    """
    return read_meter_for(jpeg, previous=() if previous is None else (previous,), decimals=decimals)


def read_meter_for(jpeg: bytes, *, previous: Sequence[int], decimals: int | None) -> PhotoReading:
    """Reads a photo like `read_meter`, for a meter whose display may show any of several registers."""
    picture = np.asarray(decode_photo(jpeg))
    search = Search(previous, decimals)
    search.look(picture, upright=1.0, overturned=0.1)
    if not search.certain:
        search.look(np.ascontiguousarray(np.rot90(picture)), upright=0.3, overturned=0.3)
    best = search.best
    if best is None or not best.legible:
        return PhotoReading(reading=None, confident=False, zone=None, advice="no_meter")
    return PhotoReading(
        reading=best.guess.reading,
        confident=search.certain,
        zone=find_zone(best.picture, best.row) if best.lcd else None,
        advice=None if search.certain else advise(best.picture, best.row),
    )
