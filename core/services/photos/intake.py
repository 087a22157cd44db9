"""Taking in a photo: cleaning it, storing it and reading it, off the event loop."""

import asyncio
import logging
import threading
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import case

from core.refusals import OverLimit, Refusal
from core.runtime import Runtime
from core.storage.accounts import Account
from core.storage.photo_files import save_photo_file
from core.storage.tables.photos import photos
from core.storage.transaction import Transaction
from locales import Text

# Past this many, a photo is kept unread and its sender types the digits, rather than wait.
PHOTOS_WAITING_TO_BE_READ = 16

_log = logging.getLogger(__name__)
_cleaning = ThreadPoolExecutor(2, "photo-cleaning")
_reading = ThreadPoolExecutor(1, "photo-reading")
_places = threading.BoundedSemaphore(PHOTOS_WAITING_TO_BE_READ)


@dataclass(frozen=True, slots=True)
class ExpectedDisplay:
    """What is known of the meter, to help the reader: its last whole kWh and its fraction digits."""

    previous: Sequence[int] = ()
    decimals: int | None = None


@dataclass(frozen=True, slots=True)
class ReceivedPhoto:
    """A photo that has been taken in, and what was read from it.

    Its file is stored, but under no card yet. `advice` is the reader's, or `busy` if it was not read.
    """

    digest: str
    reading: int | None = None
    confident: bool = False
    zone: str | None = None
    advice: str | None = None

    @classmethod
    def restored(cls, stored: Mapping[str, Any]) -> "ReceivedPhoto":
        return cls(**stored)


async def take_in_photos(
    runtime: Runtime, *, contents: Sequence[bytes], meter: ExpectedDisplay | None
) -> tuple[list[ReceivedPhoto], list[Refusal]]:
    """Cleans and stores each photo, and reads it if it is of a `meter`. Call it outside a transaction."""
    received, refusals = [], []
    for content in contents:
        try:
            jpeg = await asyncio.wrap_future(_cleaning.submit(_clean, content))
        except Refusal as refusal:
            refusals.append(refusal)
        else:
            digest = await save_photo_file(runtime.settings, jpeg)
            received.append(await _read_in_turn(jpeg, digest, meter) if meter else ReceivedPhoto(digest))
    return received, refusals


async def keep_photo(tx: Transaction, *, account: Account, photo: ReceivedPhoto) -> int:
    """Files a photo under a card, and returns its id.

    The same picture again is the same photo, and keeps what was first read.
    """
    row = {"account_id": account.id, "received_at": tx.now, "sent_by": str(tx.actor), **asdict(photo)}
    new = tx.insert(photos).values(row)
    unread = photos.c.reading.is_(None)
    seen = {
        name: case((unread, new.excluded[name]), else_=photos.c[name])
        for name in ("reading", "confident", "zone", "advice")
    }
    kept = new.on_conflict_do_update(index_elements=["account_id", "digest"], set_=seen)
    return int(await tx.scalar(kept.returning(photos.c.id)))


def _clean(content: bytes) -> bytes:
    # Imported here, like the reader: most commands never see a photo.
    from core.photos.intake import BadPhoto, clean_photo

    try:
        return clean_photo(content)
    except BadPhoto as bad:
        kind = OverLimit if bad.cause.startswith("too_") else Refusal
        raise kind(Text(f"meter.photo.{bad.cause}", **bad.limits), field="photo") from bad


async def _read_in_turn(jpeg: bytes, digest: str, meter: ExpectedDisplay) -> ReceivedPhoto:
    if not _places.acquire(blocking=False):
        return ReceivedPhoto(digest, advice="busy")
    try:
        return await asyncio.wrap_future(_reading.submit(_read, jpeg, digest, meter))
    except Exception:
        _log.exception("The reader failed on a photo, which is kept unread")
        return ReceivedPhoto(digest, advice="busy")
    finally:
        _places.release()


def _read(jpeg: bytes, digest: str, meter: ExpectedDisplay) -> ReceivedPhoto:
    from core.photos.reader import read_meter_for

    seen = read_meter_for(jpeg, previous=meter.previous, decimals=meter.decimals)
    return ReceivedPhoto(digest, seen.reading, seen.confident, seen.zone, seen.advice)
